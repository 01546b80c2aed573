// What PAM modules need from outside their process. One that only talks to a daemon, as pam_fprintd and pam_gaze do, has no row.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readText } from "../../base/files/read.ts";
import { FAILLOCK_SETTINGS, howdyOptions, isHowdy } from "../../trusted/pam/modules.ts";
import { optionsOf, type Rule } from "../../trusted/pam/stack.ts";

export interface Person {
  uid: number;
  name: string;
  home: string;
}

export type Need =
  /** `lenient`: the module lets a user pass whose file it does not find. */
  | { kind: "read" | "write"; path: string; lenient?: boolean }
  /** `allow` is its name for DeviceAllow=, and `nodes` is how its files' paths start. */
  | { kind: "device"; what: string; allow: string; access: "r" | "rw"; nodes: string }
  | { kind: "network" | "netlink" };

interface Use {
  options: Map<string, string>;
  rule: Rule;
  user: Person;
}

interface Row {
  module: RegExp;
  /** Where it reads options from, beside its arguments. */
  settings?: string[];
  needs(use: Use): (Need | false)[];
  /** Whether it may let the stack go on when it lacks them. `homeIsShut`: the home refuses entry, and does not just look empty. */
  survives?(use: Use, homeIsShut: boolean): boolean;
}

const device = (what: string, allow: string, nodes: string, access: "r" | "rw" = "rw"): Need => ({
  kind: "device",
  what,
  allow,
  access,
  nodes,
});
const RANDOM = device("/dev/urandom", "/dev/urandom", "/dev/urandom", "r");
const KEY = device("a security key", "char-hidraw", "/dev/hidraw");
const USB = device("a USB key", "char-usb_device", "/dev/bus/usb");
const CAMERA = device("the camera", "char-video4linux", "/dev/video");
const NETWORK: Need = { kind: "network" };

const read = (path: string): Need => ({ kind: "read", path });
const write = (path: string): Need => ({ kind: "write", path });
const fill = (path: string, { name, home }: Person): string =>
  path.replace(/\$\{USER\}|\$\{HOME\}|^~(?=\/)/g, (found) => (found === "${USER}" ? name : home));
/** The file is replaced by a new one that is made beside it, so it is its folder that must take writes. */
const replace = (file: string, user: Person): Need => write(dirname(resolve("/", fill(file, user))));
const anyOf =
  (...names: string[]) =>
  ({ options }: Use) =>
    names.some((name) => options.has(name));

function keysFile({ options, user }: Use): string {
  const usual = options.has("sshformat") ? ".ssh/id_ecdsa_sk" : ".config/Yubico/u2f_keys";
  const file = options.get("authfile") ?? usual;
  const expanded = file.replace(/%[u%]/g, (found) => (found === "%u" ? user.name : "%"));
  return resolve(user.home, options.has("expand") ? expanded : file);
}

const secretFile = ({ options, user }: Use): string =>
  fill(options.get("secret") ?? "~/.google_authenticator", user);

/** A lenient module passes over a user who has not enrolled, but not over a file that it is refused. */
const looksUnenrolled = (file: string, mark: string, { home }: Person, homeIsShut: boolean): boolean =>
  !(homeIsShut && file.startsWith(`${home}/`)) && !readText(file)?.includes(mark);

function tallyFolder({ options }: Use): string {
  const folder = options.get("dir");
  return folder?.startsWith("/") ? resolve(folder) : "/run/faillock";
}

/** Not /dev/uinput: where Howdy can't press Enter, the agent answers in its place. */
function howdyNeeds(rule: Rule): (Need | false)[] {
  const options = howdyOptions(rule);
  const saves = ["save_failed", "save_successful"].some((key) =>
    /^(true|yes|on|1)$/i.test(options.get(key) ?? ""),
  );
  return [CAMERA, saves && rule.module === "pam_howdy" && write("/var/log/howdy")];
}

const ROWS: Row[] = [
  {
    module: /^pam_u2f$/,
    settings: ["/etc/security/pam_u2f.conf"],
    needs: (use) => [read(keysFile(use)), RANDOM, !use.options.has("manual") && KEY],
    survives: (use, homeIsShut) =>
      use.options.has("alwaysok") ||
      (use.options.has("nouserok") &&
        looksUnenrolled(keysFile(use), `${use.user.name}:`, use.user, homeIsShut)),
  },
  {
    module: /^pam_oath$/,
    needs: ({ options, user }) => [options.has("usersfile") && replace(options.get("usersfile") ?? "", user)],
    survives: anyOf("alwaysok"),
  },
  {
    module: /^pam_google_authenticator$/,
    needs: (use) => [
      use.options.has("allow_readonly") ? read(secretFile(use)) : replace(secretFile(use), use.user),
    ],
    survives: (use, homeIsShut) =>
      use.options.has("nullok") && looksUnenrolled(secretFile(use), "", use.user, homeIsShut),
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
    survives: anyOf("nullok", "alwaysok"),
  },
  { module: /^pam_(howdy|python3?)$/, needs: ({ rule }) => (isHowdy(rule) ? howdyNeeds(rule) : []) },
  { module: /^pam_(krb5|radius|radius_auth|tacplus|privacyidea)$/, needs: () => [NETWORK] },
  // Out of reach of its server, it lets the user in by default.
  { module: /^pam_duo$/, needs: () => [NETWORK], survives: () => true },
  // Two modules have this name, and one of them leaves the network to nslcd.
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
    // It fails on a tally that it can't open for writing, and counts nothing where there is none yet.
    survives: (use) => !existsSync(`${tallyFolder(use)}/${use.user.name}`),
  },
];

export interface Demand {
  module: string;
  needs: Need[];
  survives: (homeIsShut: boolean) => boolean;
}

/** What each rule needs. Those that need nothing are listed too. */
export function demandsOf(rules: Rule[], user: Person): Demand[] {
  return rules.map((rule) => {
    const row = rule.installed ? ROWS.find(({ module }) => module.test(rule.module)) : undefined;
    if (!row) return { module: rule.module, needs: [], survives: () => true };
    const use = { options: optionsOf(rule, row.settings ?? []), rule, user };
    const lenient = anyOf("nouserok", "nullok")(use);
    const needs = row
      .needs(use)
      .flatMap((need) => (need && "path" in need ? { ...need, lenient } : need || []));
    return { module: rule.module, needs, survives: (homeIsShut) => row.survives?.(use, homeIsShut) ?? false };
  });
}
