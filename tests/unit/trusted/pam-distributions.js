// The `auth` rules that each distribution gives polkit, written from their facts: modules, order and controls.
const auth = (...rules) => rules.flatMap((rule) => (rule ? `auth ${rule}\n` : [])).join("");
const NIX = "/nix/store/0000-linux-pam/lib/security";

/** Each takes the rules of the devices, and puts them where that distribution's tools or manual would. */
export const arch = (...devices) => ({
  "polkit-1": auth(...devices, "include system-auth"),
  "system-auth": [
    auth("required pam_faillock.so preauth"),
    `-${auth("[success=2 default=ignore] pam_systemd_home.so")}`,
    auth(
      "[success=1 default=bad] pam_unix.so try_first_pass nullok",
      "[default=die] pam_faillock.so authfail",
      "optional pam_permit.so",
      "required pam_env.so",
      "required pam_faillock.so authsucc",
    ),
  ].join(""),
});

const ONLY_IF = "[default=1 ignore=ignore success=ok]";

export const fedora =
  ({ sssd, faillock }) =>
  (...devices) => ({
    "polkit-1": auth("include system-auth"),
    "system-auth": auth(
      "required pam_env.so",
      "required pam_faildelay.so delay=2000000",
      faillock && "required pam_faillock.so preauth silent",
      ...devices,
      sssd && `${ONLY_IF} pam_usertype.so isregular`,
      sssd && `${ONLY_IF} pam_localuser.so`,
      "sufficient pam_unix.so nullok",
      sssd && `${ONLY_IF} pam_usertype.so isregular`,
      sssd && "sufficient pam_sss.so forward_pass",
      faillock && "required pam_faillock.so authfail",
      "required pam_deny.so",
    ),
  });

export const debian = (...devices) => ({
  "polkit-1": `${auth(...devices)}@include common-auth\n`,
  "common-auth": auth(
    "[success=1 default=ignore] pam_unix.so nullok",
    "requisite pam_deny.so",
    "required pam_permit.so",
    "optional pam_cap.so",
  ),
});

export const opensuse = (...devices) => ({
  "polkit-1": auth("include common-auth"),
  "common-auth": auth(
    "required pam_env.so",
    ...devices,
    "optional pam_gnome_keyring.so",
    "required pam_unix.so try_first_pass",
  ),
});

export const nixos = (...devices) => ({
  "polkit-1": auth(
    ...devices,
    `sufficient ${NIX}/pam_unix.so likeauth try_first_pass # unix (order 11600)`,
    `required ${NIX}/pam_deny.so # deny (order 12400)`,
  ),
});

/** Name, files, and whether pam_faillock is among them. */
export const DISTRIBUTIONS = [
  ["Arch", arch, true],
  ["Fedora, local", fedora({}), false],
  ["Fedora, local with faillock", fedora({ faillock: true }), true],
  ["Fedora, sssd", fedora({ sssd: true }), false],
  ["Fedora, sssd with faillock", fedora({ sssd: true, faillock: true }), true],
  ["Debian", debian, false],
  ["openSUSE", opensuse, false],
  ["NixOS", nixos, false],
];
