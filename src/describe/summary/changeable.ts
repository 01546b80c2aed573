// Whether someone other than root could put other code where a path leads.
import { changeable, unchecked, type Target, type Warning } from "./warnings.ts";

/** What lstat says of one name. */
export interface Entry {
  uid: number;
  /** Whether its mode or an ACL lets anyone but its owner and root write to it. */
  shared: boolean;
  sticky: boolean;
  /** Where it points, if it is a link. */
  link?: string;
}

/** Undefined where there is no such name. It rejects where it can't tell. */
export type Look = (path: string) => Promise<Entry | undefined>;

/** The kernel's own limit. */
const MAX_LINKS = 40;
/** A path can be made to take any number, and would so keep its warning back. */
const MAX_LOOKS = 500;

/** Goes name by name as the kernel would, and stops at the first that is not root's alone: what is below may be a hung mount. */
async function walk(path: string, look: Look): Promise<"changeable" | "fixed" | "missing"> {
  const ahead = path.split("/");
  const behind: { name: string; open: boolean }[] = [];
  let links = 0;
  for (let name; (name = ahead.shift()) !== undefined;) {
    if (name === "..") behind.pop();
    if (name === "" || name === "." || name === "..") continue;
    const entry = await look(`/${[...behind.map((folder) => folder.name), name].join("/")}`);
    if (!entry) return behind.at(-1)?.open ? "changeable" : "missing";
    if (entry.link !== undefined) {
      // A link's owner matters only in a folder such as /tmp, where each may replace their own.
      if (entry.uid !== 0 && behind.at(-1)?.open) return "changeable";
      if (++links > MAX_LINKS) throw new Error("too many links");
      if (entry.link.startsWith("/")) behind.length = 0;
      ahead.unshift(...entry.link.split("/"));
    } else if (entry.uid !== 0 || (entry.shared && !entry.sticky)) return "changeable";
    else behind.push({ name, open: entry.shared });
  }
  return behind.at(-1)?.open ? "changeable" : "fixed";
}

async function isChangeable({ paths, doubted, wrapped }: Target, look: Look): Promise<boolean> {
  let verdict;
  for (const path of paths) {
    verdict = await walk(path, look);
    if (verdict === "changeable") return true;
    if (verdict === "fixed") break;
  }
  if (doubted || (wrapped && verdict === "missing")) throw new Error("its path is not known");
  return false;
}

/** One warning at most, which is what a card keeps room for. */
export async function checkTargets(targets: Target[], look: Look): Promise<Warning | undefined> {
  let [failed, looks] = [false, 0];
  const counted: Look = (path) =>
    ++looks > MAX_LOOKS ? Promise.reject(new Error("too many names")) : look(path);
  for (const target of targets) {
    try {
      if (await isChangeable(target, counted)) return changeable(target.role);
    } catch {
      failed = true;
    }
  }
  return failed ? unchecked() : undefined;
}
