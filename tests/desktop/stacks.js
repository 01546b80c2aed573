// PAM stacks for /etc/pam.d/polkit-1.
export const stack = (...auth) =>
  `${auth.map((rule) => `auth ${rule}\n`).join("")}account required pam_unix.so\n`;

export const UNIX = "required pam_unix.so nodelay";
export const PASSWORD_ONLY = stack(UNIX);
export const SILENT_SUCCESS = stack("required pam_permit.so");

/** The shape of Arch's system-auth. */
export const faillock = (...first) =>
  stack(
    "required pam_faillock.so preauth nodelay",
    ...first,
    "[success=1 default=bad] pam_unix.so try_first_pass nullok nodelay",
    "[default=die] pam_faillock.so authfail nodelay",
    "optional pam_permit.so",
    "required pam_faillock.so authsucc nodelay",
  );

export const KEY_CUE = "Please touch the FIDO authenticator.";
export const FINGER_CUE = "Place your finger on the fingerprint reader";

/** Rules that show a cue and then wait, as a key or a reader would, until `touch` gives the verdict. */
export const device = (cue, control = "sufficient") => [
  `optional pam_echo.so ${cue}`,
  `${control} pam_exec.so quiet /opt/test/device.sh`,
];

export async function touch(desktop, accepted) {
  // Without blocking, so that a FIFO whose reader was killed is passed over.
  const write = "dd of=/dev/shm/device/verdict oflag=nonblock conv=nocreat 2>/dev/null";
  await desktop.root(`until echo ${accepted ? 0 : 1} | ${write}; do sleep 0.02; done`);
}
