// run0's command line, as systemd 256 to 262 read it.

interface Option {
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
  { name: "area", takesValue: true },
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

export interface Arguments {
  /** As typed, without the cosmetic ones. From an unknown option on it holds every word, since any may be a value. */
  options: string[];
  /** The long names of the options. */
  names: string[];
  /** Undefined after an unknown option. */
  command: string[] | undefined;
}

interface Word {
  options: Option[];
  valueFollows: boolean;
}

function readLong(word: string): Word | undefined {
  const [start = "", value] = word.slice(2).split("=");
  const exact = OPTIONS.filter(({ name }) => name === start);
  // Any unambiguous start of a name will do.
  const options = exact.length > 0 ? exact : OPTIONS.filter(({ name }) => name.startsWith(start));
  if (options.length !== 1) return undefined;
  return { options, valueFollows: options[0]?.takesValue === true && value === undefined };
}

function readLetters(word: string): Word | undefined {
  const options: Option[] = [];
  for (let at = 1; at < word.length; at++) {
    const option = OPTIONS.find(({ letter }) => letter === word[at]);
    if (!option) return undefined;
    options.push(option);
    if (option.takesValue) return { options, valueFollows: at === word.length - 1 };
  }
  return { options, valueFollows: false };
}

export function readArguments(args: string[]): Arguments {
  const options: string[] = [];
  const names: string[] = [];
  let at = 0;
  for (let text; (text = args[at] ?? "").startsWith("-") && text !== "-";) {
    if (text === "--") return { options, names, command: args.slice(at + 1) };
    const word = text.startsWith("--") ? readLong(text) : readLetters(text);
    if (!word) return { options: [...options, ...args.slice(at)], names, command: undefined };
    const next = at + (word.valueFollows ? 2 : 1);
    if (!word.options.every(({ cosmetic }) => cosmetic)) options.push(...args.slice(at, next));
    names.push(...word.options.map(({ name }) => name));
    at = next;
  }
  return { options, names, command: args.slice(at) };
}
