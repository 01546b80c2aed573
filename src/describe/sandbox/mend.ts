// The fewest settings that give a module what it needs, and none where it already has it.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Need } from "./modules.ts";
import type { Sandbox } from "./unit.ts";

const HOMES = ["/home", "/root", "/run/user"];
const ALL_HOMES = "ProtectHome=read-only";
const TEMPORARY = ["/tmp", "/var/tmp"];
/** These stay writable under ProtectSystem=strict: /run does because the unit protects the kernel's files too. */
const UNPROTECTED = ["/dev", "/run", "/var/run"];
const PROTECTED: Record<string, string[]> = {
  yes: ["/usr", "/boot", "/efi"],
  full: ["/usr", "/boot", "/efi", "/etc"],
  strict: ["/"],
};

/** The length of the innermost of the folders that holds the path, or 0. */
function depthIn(folders: string[], path: string): number {
  const holding = folders.map((folder) => resolve(folder, "x").slice(0, -1));
  return Math.max(
    0,
    ...holding.filter((folder) => `${path}/`.startsWith(folder)).map(({ length }) => length),
  );
}

const isIn = (folders: string[], path: string): boolean => depthIn(folders, path) > 0;

/** /home may be a link, as it is to /var/home on Fedora's atomic desktops. */
const isInHome = (path: string): boolean =>
  isIn([...HOMES, ...HOMES.filter((home) => existsSync(home)).map((home) => realpathSync(home))], path);

/** With a dash, so that the helper still starts when the path is missing. */
function optionalPath(path: string): string {
  const word = `-${path.replaceAll("%", "%%")}`;
  return /[\s"'\\:]/.test(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : word;
}

function isReadOnly(path: string, sandbox: Sandbox): boolean {
  const closed = depthIn([...sandbox.readOnly, ...sandbox.boundReadOnly], path);
  const opened = depthIn([...sandbox.writable, ...sandbox.bound], path);
  if (isInHome(path) && sandbox.protectHome === "read-only") return opened <= Math.max(closed, 1);
  if (closed > 0 || opened > 0) return opened <= closed;
  if (isInHome(path) || isIn([...UNPROTECTED, ...TEMPORARY], path)) return false;
  return isIn(PROTECTED[sandbox.protectSystem] ?? [], path);
}

function forFile(need: Extract<Need, { path: string }>, sandbox: Sandbox): string[] {
  const { path } = need;
  const writes = need.kind === "write";
  const bind = `${writes ? "BindPaths" : "BindReadOnlyPaths"}=${optionalPath(path)}`;
  const home = isInHome(path) ? sandbox.protectHome : "no";
  // Were only this user's file let in, everyone else would look unenrolled and skip the module.
  if (need.lenient && (home === "yes" || home === "tmpfs"))
    return [ALL_HOMES, ...forFile(need, { ...sandbox, protectHome: "read-only" })];
  // Nothing can be mounted under ProtectHome=yes. tmpfs hides just as much.
  if (home === "yes") return ["ProtectHome=tmpfs", bind];
  const isCovered = home === "tmpfs" || (sandbox.privateTmp && isIn(TEMPORARY, path));
  if (isCovered && !isIn([...sandbox.bound, ...sandbox.boundReadOnly], path)) return [bind];
  if (!writes || !isReadOnly(path, sandbox)) return [];
  return [isCovered ? bind : `ReadWritePaths=${optionalPath(path)}`];
}

function forDevice({ allow, access, nodes }: Need & { kind: "device" }, sandbox: Sandbox): string[] {
  const { devicePolicy, devices } = sandbox;
  const isStandard = allow === "/dev/urandom";
  const isPresent = isStandard || !sandbox.privateDevices || sandbox.bound.some((to) => to.startsWith(nodes));
  const isListed = devices.some(
    (entry) => (entry.name === allow || entry.name.startsWith(nodes)) && entry.access.includes(access),
  );
  // With no policy and no list all is allowed, and a first entry would shut the rest out.
  const isFree =
    (devicePolicy === "auto" && devices.length === 0) || (isStandard && devicePolicy !== "strict");
  return [
    ...(isPresent ? [] : ["PrivateDevices=no"]),
    ...(isListed || isFree ? [] : [`DeviceAllow=${allow} ${access}`]),
  ];
}

function forFamilies(wanted: string[], { families: { names, inverted } }: Sandbox): string[] {
  const [first = ""] = wanted;
  return names.includes(first) === inverted ? [`RestrictAddressFamilies=${wanted.join(" ")}`] : [];
}

function settingsFor(need: Need, sandbox: Sandbox): string[] {
  switch (need.kind) {
    case "read":
    case "write":
      return forFile(need, sandbox);
    case "device":
      return forDevice(need, sandbox);
    case "netlink":
      return forFamilies(["AF_NETLINK"], sandbox);
    case "network":
      return [
        ...(sandbox.privateNetwork ? ["PrivateNetwork=no"] : []),
        ...forFamilies(["AF_INET", "AF_INET6"], sandbox),
      ];
  }
}

export const isMet = (need: Need, sandbox: Sandbox): boolean => settingsFor(need, sandbox).length === 0;

/** Lines for a drop-in's [Service] section. */
export function mend(needs: Need[], sandbox: Sandbox): string[] {
  const settings = needs.flatMap((need) => settingsFor(need, sandbox));
  // There is one ProtectHome= for all the modules, and the widest serves the others too.
  if (settings.includes(ALL_HOMES))
    return [ALL_HOMES, ...mend(needs, { ...sandbox, protectHome: "read-only" })];
  return [...new Set(settings)];
}
