// Further real logins of the user demo, and compositors inside them.
import { join } from "node:path";
import { whenListening } from "./remote.js";

const HEADLESS = { WLR_BACKENDS: "headless", WLR_RENDERER: "pixman", WLR_LIBINPUT_NO_DEVICES: "1" };
let made = 0;

/** Where programs can be run: on a login's console, or in a compositor. */
class Place {
  constructor(desktop) {
    this.desktop = desktop;
    this.name = `place-${++made}`;
    this.driver = `node /opt/test/driver.mjs /mnt/control/${this.name}.sock`;
    desktop.drivers[this.name] = join(desktop.control, `${this.name}.sock`);
  }

  ready() {
    return whenListening(this.desktop.drivers[this.name]);
  }

  spawn(command, env) {
    return this.desktop.spawn(command, { as: this.name, env });
  }

  async run(command, env) {
    const { code, stdout, stderr } = await this.spawn(command, env).write(null).result();
    if (code !== 0) throw new Error(`${command} ended with ${code}: ${stderr}${stdout}`);
    return stdout.trim();
  }

  /** From now on `desktop.user`, `type`, `drawn` and the like act here. */
  enter() {
    this.desktop.drivers.session = this.desktop.drivers[this.name];
    return this;
  }
}

class Login extends Place {
  /** Starts sway with these lines in its config. `process` is sway itself, and `display` its socket's name. */
  startSway(...lines) {
    return this.#start("sway", lines);
  }

  /** The same under uwsm, which runs it as a unit of the user manager. `process` is `uwsm start`. */
  startSwayWithUwsm(...lines) {
    // uwsm would look these up on the foreground virtual terminal, and a container has none.
    const seat = "env XDG_SEAT=seat0 XDG_VTNR=1";
    return this.#start(`${seat} uwsm start -- sway`, ["exec uwsm finalize SWAYSOCK", ...lines]);
  }

  async #start(command, lines) {
    const sway = new Place(this.desktop);
    const config = [
      "output * resolution 1280x800 bg #66799e solid_color",
      "exec wtype -k Shift_L -s 4000000",
      `exec SEAT_DISPLAY=$WAYLAND_DISPLAY ${sway.driver}`,
      ...lines,
    ];
    await this.desktop.root(`cat > /run/${sway.name}.conf`, `${config.join("\n")}\n`);
    // Its children outlive it, and must not hold its output open.
    sway.process = this.spawn(`exec ${command} -c /run/${sway.name}.conf >/dev/null 2>&1`, HEADLESS);
    await sway.ready();
    sway.display = await sway.run("echo $WAYLAND_DISPLAY");
    return sway;
  }

  end() {
    const gone = `while loginctl show-session ${this.id} >/dev/null 2>&1; do sleep 0.05; done`;
    return this.desktop.root(`loginctl terminate-session ${this.id}; ${gone}`);
  }
}

/** Logs in through PAM, as `login` does for "tty" and a display manager for "wayland". */
export async function logIn(desktop, type = "tty") {
  const login = new Login(desktop);
  const session = `-E XDG_SESSION_TYPE=${type} -E XDG_SESSION_CLASS=user -E LANG=C.UTF-8`;
  await desktop.root(`systemd-run -p User=demo -p PAMName=login ${session} ${login.driver}`);
  await login.ready();
  login.id = await login.run("echo $XDG_SESSION_ID");
  return login;
}

/** Starts the real sshd on the container's own loopback, and returns the words that log the user in through it. */
export async function startSshd(desktop) {
  await desktop.root("ssh-keygen -A; echo ListenAddress 127.0.0.1 > /etc/ssh/sshd_config.d/test.conf");
  await desktop.root("systemctl start ssh");
  const keys = `mkdir -p ~/.ssh && cd ~/.ssh && [ -e id_ed25519 ] || ssh-keygen -q -t ed25519 -N "" -f id_ed25519
    cp id_ed25519.pub authorized_keys
    echo "127.0.0.1 $(cat /etc/ssh/ssh_host_ed25519_key.pub)" > known_hosts`;
  await desktop.root(["setpriv", "--reuid=demo", "--regid=demo", "--init-groups", "--reset-env", "sh"], keys);
  return ["ssh", "-q", "-o", "BatchMode=yes", "demo@127.0.0.1"];
}
