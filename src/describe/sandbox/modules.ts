// The files, devices and network access that each known PAM module needs. A module that only talks to a daemon,
// as pam_fprintd and pam_gaze do, works in the helper's sandbox and is not listed.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readText } from "../../base/files/read.ts";
import { FAILLOCK_SETTINGS, howdyOptions, isHowdy } from "../../trusted/pam/modules.ts";
import { optionsOf, type Rule } from "../../trusted/pam/stack.ts";

export interface UserWithHome {
  uid: number;
  name: string;
  home: string;
}

export type Need =
  /** With `skippedIfMissing`, the module lets a user pass if it does not find their file. */
  | { kind: "read" | "write"; path: string; skippedIfMissing?: boolean }
  /** `allow` is the device's name for DeviceAllow=, and `nodes` is the start of the paths of its device files. */
  | { kind: "device"; what: string; allow: string; access: "r" | "rw"; nodes: string }
  | { kind: "network" | "netlink" };

/** One rule of the PAM stack, as it applies to one user. */
interface RuleInUse {
  options: Map<string, string>;
  rule: Rule;
  user: UserWithHome;
}

interface KnownModule {
  module: RegExp;
  /** The files that the module reads options from, besides the rule's arguments. */
  settings?: string[];
  needs(use: RuleInUse): (Need | false)[];
  /**
   * Whether the module may let the stack go on although its needs are not met. `homeIsDenied` means that opening the
   * home folder is refused, as opposed to the folder looking empty.
   */
  survives?(use: RuleInUse, homeIsDenied: boolean): boolean;
}

const device = (what: string, allow: string, nodes: string, access: "r" | "rw" = "rw"): Need => ({
  kind: "device",
  what,
  allow,
  access,
  nodes,
});
const RANDOM = device("/dev/urandom", "/dev/urandom", "/dev/urandom", "r");
const SECURITY_KEY = device("a security key", "char-hidraw", "/dev/hidraw");
const USB = device("a USB key", "char-usb_device", "/dev/bus/usb");
const CAMERA = device("the camera", "char-video4linux", "/dev/video");
const NETWORK: Need = { kind: "network" };

const read = (path: string): Need => ({ kind: "read", path });
const write = (path: string): Need => ({ kind: "write", path });
const expandPath = (path: string, { name, home }: UserWithHome): string =>
  path.replace(/\$\{USER\}|\$\{HOME\}|^~(?=\/)/g, (found) => (found === "${USER}" ? name : home));
/** The module writes a new file beside the old one and renames it, so the whole folder has to be writable. */
const rewrite = (file: string, user: UserWithHome): Need =>
  write(dirname(resolve("/", expandPath(file, user))));
const hasAnyOption =
  (...names: string[]) =>
  ({ options }: RuleInUse) =>
    names.some((name) => options.has(name));

function keysFile({ options, user }: RuleInUse): string {
  const usual = options.has("sshformat") ? ".ssh/id_ecdsa_sk" : ".config/Yubico/u2f_keys";
  const file = options.get("authfile") ?? usual;
  const expanded = file.replace(/%[u%]/g, (found) => (found === "%u" ? user.name : "%"));
  return resolve(user.home, options.has("expand") ? expanded : file);
}

const secretFile = ({ options, user }: RuleInUse): string =>
  expandPath(options.get("secret") ?? "~/.google_authenticator", user);

/** With `nouserok` or `nullok`, a module skips a user who has not enrolled. It still fails if it may not open their file. */
const looksUnenrolled = (
  file: string,
  mark: string,
  { home }: UserWithHome,
  homeIsDenied: boolean,
): boolean => !(homeIsDenied && file.startsWith(`${home}/`)) && !readText(file)?.includes(mark);

function tallyFolder({ options }: RuleInUse): string {
  const folder = options.get("dir");
  return folder?.startsWith("/") ? resolve(folder) : "/run/faillock";
}

/** /dev/uinput is left out. Howdy uses it only to press Enter, and if it can't, the agent sends that empty answer. */
function howdyNeeds(rule: Rule): (Need | false)[] {
  const options = howdyOptions(rule);
  const saves = ["save_failed", "save_successful"].some((key) =>
    /^(true|yes|on|1)$/i.test(options.get(key) ?? ""),
  );
  return [CAMERA, saves && rule.module === "pam_howdy" && write("/var/log/howdy")];
}

const KNOWN_MODULES: KnownModule[] = [
  {
    module: /^pam_u2f$/,
    settings: ["/etc/security/pam_u2f.conf"],
    needs: (use) => [read(keysFile(use)), RANDOM, !use.options.has("manual") && SECURITY_KEY],
    survives: (use, homeIsDenied) =>
      use.options.has("alwaysok") ||
      (use.options.has("nouserok") &&
        looksUnenrolled(keysFile(use), `${use.user.name}:`, use.user, homeIsDenied)),
  },
  {
    module: /^pam_oath$/,
    needs: ({ options, user }) => [options.has("usersfile") && rewrite(options.get("usersfile") ?? "", user)],
    survives: hasAnyOption("alwaysok"),
  },
  {
    module: /^pam_google_authenticator$/,
    needs: (use) => [
      use.options.has("allow_readonly") ? read(secretFile(use)) : rewrite(secretFile(use), use.user),
    ],
    survives: (use, homeIsDenied) =>
      use.options.has("nullok") && looksUnenrolled(secretFile(use), "", use.user, homeIsDenied),
  },
  {
    module: /^pam_yubico$/,
    needs({ options, user }) {
      const own = resolve(user.home, ".yubico");
      if (options.get("mode") === "challenge-response")
        return [write(options.get("chalresp_path") ?? own), RANDOM, USB, { kind: "netlink" }];
      const inDirectory = options.has("ldapserver") || options.has("ldap_uri");
      return [NETWORK, !inDirectory && read(options.get("authfile") ?? `${own}/authorized_yubikeys`)];
    },
    survives: hasAnyOption("nullok", "alwaysok"),
  },
  { module: /^pam_(howdy|python3?)$/, needs: ({ rule }) => (isHowdy(rule) ? howdyNeeds(rule) : []) },
  { module: /^pam_(krb5|radius|radius_auth|tacplus|privacyidea)$/, needs: () => [NETWORK] },
  // By default, pam_duo lets the user in if it can't reach its server.
  { module: /^pam_duo$/, needs: () => [NETWORK], survives: () => true },
  // Two modules are called pam_ldap. The one from nss-pam-ldapd talks to the nslcd daemon, and needs no network itself.
  { module: /^pam_ldap$/, needs: () => [!existsSync("/etc/nslcd.conf") && NETWORK] },
  {
    module: /^pam_exec$/,
    needs({ rule }) {
      const program = rule.args.find((arg) => arg.startsWith("/"));
      return program ? [read(program)] : [];
    },
  },
  {
    module: /^pam_faillock$/,
    settings: FAILLOCK_SETTINGS,
    needs: (use) => [write(tallyFolder(use))],
    // pam_faillock fails if it can't open an existing tally for writing. If there is no tally yet, it only stops counting.
    survives: (use) => !existsSync(`${tallyFolder(use)}/${use.user.name}`),
  },
];

/** What one rule of the PAM stack needs, and whether the stack can go on without that. */
export interface Demand {
  module: string;
  needs: Need[];
  survives: (homeIsDenied: boolean) => boolean;
}

/** Returns one entry for each rule, including the rules that need nothing. */
export function demandsOf(rules: Rule[], user: UserWithHome): Demand[] {
  return rules.map((rule) => {
    const known = rule.installed ? KNOWN_MODULES.find(({ module }) => module.test(rule.module)) : undefined;
    if (!known) return { module: rule.module, needs: [], survives: () => true };
    const use = { options: optionsOf(rule, known.settings ?? []), rule, user };
    const skippedIfMissing = hasAnyOption("nouserok", "nullok")(use);
    const needs = known
      .needs(use)
      .filter((need) => need !== false)
      .map((need) => ("path" in need ? { ...need, skippedIfMissing } : need));
    return {
      module: rule.module,
      needs,
      survives: (homeIsDenied) => known.survives?.(use, homeIsDenied) ?? false,
    };
  });
}
