// The desktop entry specification's file format. Flatpak's .flatpak-info has the same one.

const ESCAPES: Record<string, string> = { s: " ", n: "\n", t: "\t", r: "\r", "\\": "\\" };
const ENCODING_BY_MARK: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

export interface DesktopEntry {
  id: string;
  name: string;
  icon: string;
  /** The words of Exec, with its field codes. */
  exec: string[];
  /** It is a command to run in a terminal, with no window of its own. */
  inTerminal: boolean;
  inMenus: boolean;
}

/** The specification allows UTF-8 alone. A byte-order mark leaves no doubt, so it is followed. */
function decode(bytes: Buffer): string {
  const encoding = ENCODING_BY_MARK[bytes.toString("hex", 0, 2)] ?? "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** Returns a reader of one group's keys. Most lines are translations, so only those asked for are parsed. */
export function readGroup(bytes: Buffer, group: string): (key: string) => string | undefined {
  const [, after = ""] = decode(bytes).split(new RegExp(`^[ \\t]*\\[${group}\\][ \\t]*$`, "m"), 2);
  const [lines = ""] = after.split(/^[ \t]*\[/m, 1);
  return (key) =>
    new RegExp(`^[ \\t]*${RegExp.escape(key)}[ \\t]*=(.*)`, "m")
      .exec(lines)?.[1]
      ?.trim()
      .replace(/\\([sntr\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

/** The suffixes of a localised key, best first. LANGUAGE comes before the locale, as in gettext and GLib. */
export function localeSuffixes({ LANGUAGE = "", LC_ALL, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): string[] {
  const locale = LC_ALL || LC_MESSAGES || LANG || "C";
  if (/^(C|POSIX)(\.|$)/.test(locale)) return [""];
  const names = [...LANGUAGE.split(":"), locale].flatMap((name) => {
    const [, language, country = "", modifier = ""] =
      /^([a-z]+)(_\w+)?(?:\.[\w-]+)?(@\w+)?$/i.exec(name) ?? [];
    if (!language) return [];
    const keys = [country + modifier, country, modifier, ""].map((rest) => `[${language}${rest}]`);
    // English is the unlocalised name, and must win over a later language.
    return language === "en" ? [...keys, ""] : keys;
  });
  return [...new Set([...names, ""])];
}

/** Single quotes and a bare backslash are outside the specification, but launchers accept them. */
export function execWords(exec: string): string[] {
  const part = /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/gs;
  const unquote = (_: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["`$\\])/g, "$1") ?? single ?? escaped ?? "";
  const words = exec.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\])+/gs) ?? [];
  return words.map((word) => word.replace(part, unquote));
}

/** "hidden" is an entry that the user has deleted, and undefined a file that is no entry. */
export function parseEntry(
  id: string,
  bytes: Buffer,
  suffixes: string[],
): DesktopEntry | "hidden" | undefined {
  const value = readGroup(bytes, "Desktop Entry");
  const isTrue = (key: string): boolean => /^(true|1)$/i.test(value(key) ?? "");
  // A value in a legacy encoding gives way to the next language.
  const localised = (key: string): string | undefined =>
    suffixes.map((suffix) => value(key + suffix)).find((text) => text && !text.includes("\ufffd"));

  if (isTrue("Hidden")) return "hidden";
  const name = localised("Name");
  if (!name || (value("Type") ?? "Application") !== "Application") return undefined;
  return {
    id,
    name,
    icon: localised("Icon") ?? "",
    exec: execWords(value("Exec") ?? ""),
    inTerminal: isTrue("Terminal"),
    inMenus: !isTrue("NoDisplay"),
  };
}
