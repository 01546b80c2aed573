// run0's command line, as systemd 256 to 262 read it. systemd-run and machinectl read theirs in the same way.

export interface Option {
  name: string;
  letter?: string;
  takesValue?: true;
  /** It changes only how run0 itself talks to its terminal, or what the unit is called in listings. */
  cosmetic?: true;
}

const OPTIONS: Option[] = [
  { name: "user", letter: "u", takesValue: true },
  { name: "group", letter: "g", takesValue: true },
  { name: "chdir", letter: "D", takesValue: true },
  { name: "machine", takesValue: true },
  { name: "area", letter: "a", takesValue: true },
  { name: "setenv", takesValue: true },
  { name: "shell-prompt-prefix", takesValue: true },
  { name: "property", takesValue: true },
  // A unit's name brings in the drop-ins of that name.
  { name: "unit", takesValue: true },
  { name: "slice", takesValue: true },
  { name: "nice", takesValue: true },
  { name: "lightweight", takesValue: true },
  { name: "slice-inherit" },
  { name: "via-shell" },
  { name: "login", letter: "i" },
  { name: "empower" },
  { name: "same-root-dir" },
  { name: "validate", letter: "v" },
  { name: "reset-timestamp", letter: "k" },
  { name: "remove-timestamp", letter: "K" },
  { name: "description", takesValue: true, cosmetic: true },
  { name: "background", takesValue: true, cosmetic: true },
  { name: "pty", cosmetic: true },
  { name: "pty-late", cosmetic: true },
  { name: "pipe", cosmetic: true },
  { name: "no-pager", cosmetic: true },
  { name: "no-ask-password", cosmetic: true },
  { name: "non-interactive", letter: "n", cosmetic: true },
];

export interface Given {
  /** The option's long name. */
  name: string;
  value: string;
  cosmetic: boolean;
}

export interface Arguments {
  /** As typed, without the cosmetic ones. From an unknown option on it holds every word, since any may be a value. */
  options: string[];
  given: Given[];
  /** Undefined after an unknown option. */
  command: string[] | undefined;
}

interface Word {
  options: Option[];
  /** The value of the word's last option, if the word holds it. */
  value: string | undefined;
}

function readLong(word: string, known: Option[]): Word | undefined {
  const [start = "", ...value] = word.slice(2).split("=");
  const exact = known.filter(({ name }) => name === start);
  // Any unambiguous start of a name will do.
  const options = exact.length > 0 ? exact : known.filter(({ name }) => name.startsWith(start));
  return options.length === 1
    ? { options, value: value.length > 0 ? value.join("=") : undefined }
    : undefined;
}

function readLetters(word: string, known: Option[]): Word | undefined {
  const options: Option[] = [];
  for (let at = 1; at < word.length; at++) {
    const option = known.find(({ letter }) => letter === word[at]);
    if (!option) return undefined;
    options.push(option);
    if (option.takesValue) return { options, value: word.slice(at + 1) || undefined };
  }
  return { options, value: undefined };
}

export function readArguments(args: string[], known = OPTIONS): Arguments {
  const options: string[] = [];
  const given: Given[] = [];
  let at = 0;
  while (/^-./s.test(args[at] ?? "")) {
    const text = args[at] ?? "";
    if (text === "--") return { options, given, command: args.slice(at + 1) };
    const word = text.startsWith("--") ? readLong(text, known) : readLetters(text, known);
    if (!word) return { options: [...options, ...args.slice(at)], given, command: undefined };
    const valueFollows = word.options.at(-1)?.takesValue && word.value === undefined;
    const next = at + (valueFollows ? 2 : 1);
    const value = (valueFollows ? args[at + 1] : word.value) ?? "";
    if (!word.options.every(({ cosmetic }) => cosmetic)) options.push(...args.slice(at, next));
    for (const { name, takesValue, cosmetic = false } of word.options)
      given.push({ name, value: takesValue ? value : "", cosmetic });
    at = next;
  }
  return { options, given, command: args.slice(at) };
}

/**
 * The program that run0 starts when it is given no command, where that may be something other than a shell.
 * `oddShell` is the caller's SHELL, if that is not in /etc/shells. `--setenv=SHELL=…` takes precedence over it.
 */
export function defaultProgram(given: Given[], oddShell: string | undefined): string | undefined {
  const setting = given.findLast(({ name, value }) => name === "setenv" && /^SHELL(?:=|$)/.test(value));
  return setting?.value.includes("=") ? setting.value.slice("SHELL=".length) : oddShell;
}
