// Whether someone other than root could put other code where a path leads.
import type { Target } from "./findings.ts";
import { changeable, unchecked, type Warning } from "./warnings.ts";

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
// A caller can make its paths take any number of steps, and so hold its warning back. Beyond these it is unchecked.
const MAX_LOOKS = 1000;
const MAX_STEPS = 10_000;

/**
 * Resolves a path name by name, as the kernel would. It stops at the first name that someone other than root controls,
 * because what lies below that may be a hung mount. A folder is `open` if, like /tmp, anyone can add a name to it.
 */
async function walk(path: string, look: Look): Promise<"changeable" | "fixed" | "missing"> {
  const ahead = path.split("/");
  const behind: { name: string; open: boolean }[] = [];
  let links = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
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

async function isChangeable({ paths, doubted, mustExist }: Target, look: Look): Promise<boolean> {
  let verdict;
  for (const path of paths) {
    verdict = await walk(path, look);
    if (verdict === "changeable") return true;
    if (verdict === "fixed") break;
  }
  if (doubted || (mustExist && verdict === "missing")) throw new Error("its path is not known");
  return false;
}

/** Looks at each name only once, since the programs of a script share most of their folders. */
function limited(look: Look): Look {
  const entries = new Map<string, Promise<Entry | undefined>>();
  let steps = 0;
  return (path) => {
    if (++steps > MAX_STEPS || entries.size > MAX_LOOKS) return Promise.reject(new Error("too many names"));
    const entry = entries.get(path) ?? look(path);
    entries.set(path, entry);
    return entry;
  };
}

/** Gives one warning at most. A file that can be changed counts for more than one that could not be checked. */
export async function checkTargets(targets: Target[], look: Look): Promise<Warning | undefined> {
  const limitedLook = limited(look);
  let failed = false;
  for (const target of targets) {
    try {
      if (await isChangeable(target, limitedLook)) return changeable(target.role);
    } catch {
      failed = true;
    }
  }
  return failed ? unchecked() : undefined;
}
