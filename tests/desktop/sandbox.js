const DROP_IN = "/etc/systemd/system/polkit-agent-helper@.service.d";

/** Adds a drop-in to the socket helper's unit, until the test ends. */
export async function helperDropIn(desktop, text, name = "override") {
  desktop.later(() => desktop.root("systemctl daemon-reload"));
  await desktop.write(`${DROP_IN}/${name}.conf`, `${text}\n`);
  await desktop.root("systemctl daemon-reload");
}

/** Lets pam_oath rewrite /etc/users.oath under the socket helper. */
export const allowOath = (desktop) => helperDropIn(desktop, "[Service]\nReadWritePaths=/etc", "oath");

/** Lets pam_u2f make a challenge and look for a key under the socket helper. */
export const allowKeys = (desktop) =>
  helperDropIn(
    desktop,
    "[Service]\nPrivateDevices=no\nDeviceAllow=/dev/urandom r\nDeviceAllow=char-hidraw rw",
    "keys",
  );
