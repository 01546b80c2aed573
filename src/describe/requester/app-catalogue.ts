import { readdir, realpath, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { localeSuffixes, parseEntry, type DesktopEntry } from "./desktop-entry.ts";
import { readSmallFile, unlessHung } from "./app-files.ts";

const EXTENSION = ".desktop";

type Listing = [id: string, path: string][];

/** The folders of desktop entries, the one that wins first. */
function entryFolders({ XDG_DATA_HOME = "", XDG_DATA_DIRS }: NodeJS.ProcessEnv): string[] {
  const home = isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), ".local/share");
  const listed = (XDG_DATA_DIRS || "/usr/local/share:/usr/share").split(":").filter(isAbsolute);
  // A user manager that started before Flatpak was set up does not list these.
  const flatpak = [join(home, "flatpak"), "/var/lib/flatpak"].map((base) => join(base, "exports/share"));
  return [...new Set([home, ...listed, ...flatpak].map((base) => join(base, "applications")))];
}

/** An entry's id is its path below the folder, with dashes for slashes. */
async function list(folder: string, prefix = "", above: string[] = []): Promise<Listing> {
  const real = await unlessHung(realpath(folder));
  if (!real || above.includes(real)) return [];
  const items = (await unlessHung(readdir(real, { withFileTypes: true }))) ?? [];
  const listings = items.map(async (item): Promise<Listing> => {
    const path = join(real, item.name);
    const kind = item.isSymbolicLink() ? await unlessHung(stat(path)) : item;
    if (kind?.isDirectory()) return list(path, `${prefix}${item.name}-`, [...above, real]);
    if (!kind?.isFile() || !item.name.endsWith(EXTENSION)) return [];
    return [[prefix + item.name.slice(0, -EXTENSION.length), path]];
  });
  return (await Promise.all(listings)).flat();
}

/** The installed apps. A file is read only when it is needed, and a broken one counts as absent. */
export class Catalogue {
  private readonly paths = new Map<string, string[]>();
  private readonly entries = new Map<string, DesktopEntry | undefined>();

  private constructor(
    listing: Listing,
    private readonly suffixes: string[],
  ) {
    for (const [id, path] of listing) this.paths.set(id, [...(this.paths.get(id) ?? []), path]);
  }

  static async open(env: NodeJS.ProcessEnv): Promise<Catalogue> {
    const listings = await Promise.all(entryFolders(env).map((folder) => list(folder)));
    return new Catalogue(listings.flat(), localeSuffixes(env));
  }

  has(id: string): boolean {
    return this.paths.has(id);
  }

  get(id: string): DesktopEntry | undefined {
    if (!this.entries.has(id)) this.entries.set(id, this.read(id));
    return this.entries.get(id);
  }

  /** In the order of their folders. */
  all(): DesktopEntry[] {
    return [...this.paths.keys()].flatMap((id) => this.get(id) ?? []);
  }

  private read(id: string): DesktopEntry | undefined {
    for (const path of this.paths.get(id) ?? []) {
      const bytes = readSmallFile(path);
      const entry = bytes && parseEntry(id, bytes, this.suffixes);
      if (entry) return entry === "hidden" ? undefined : entry;
    }
    return undefined;
  }
}
