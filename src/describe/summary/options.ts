// Reads a command line's options as getopt would, given the little that is known of its program.

/** Each list of options is written as in "-u --unset". */
export interface Syntax {
  /** The options that take a value. */
  valued?: string;
  /** Those whose value is the rest of the word, if there is any, as in `perl -i.bak`. */
  joined?: string;
  /** Those that give the code itself. */
  inline?: string;
  /** Those after which every word is an argument of the code, as with `python -c`. */
  final?: string;
  /** Those with which the program runs nothing, as in `sudo -l`. */
  idle?: string;
  /** Those with which an interpreter goes on to run what is typed, as in `python -i`. */
  interactive?: string;
  /** Those whose value is the folder in which a wrapper starts its command. */
  chdir?: string;
  /** How many words stand between a wrapper's options and its command. */
  operands?: number;
}

export type Option = [name: string, value: string];

export interface Split {
  given: Option[];
  /** The words from the first operand on. Undefined if there are more options than any real command has. */
  rest: string[] | undefined;
}

const MAX_OPTIONS = 200;

export function isAmong(options: string | undefined, option: string): boolean {
  return ` ${options ?? ""} `.includes(` ${option} `);
}

/** The last of the given options that is in the list. */
export function findOption(given: Option[], options: string | undefined): Option | undefined {
  return given.findLast(([name]) => isAmong(options, name));
}

export function splitOptions(args: string[], { valued, joined, final }: Syntax): Split {
  const given: Option[] = [];
  let at = 0;
  const nextWord = (): string => args[at++] ?? "";

  function readLong(word: string): void {
    const [start = "", ...value] = word.split("=");
    // GNU's tools accept any start of an option's name.
    const name = valued?.split(" ").find((option) => option.startsWith(start)) ?? start;
    given.push([name, value.length === 0 && isAmong(valued, name) ? nextWord() : value.join("=")]);
  }

  function readLetters(word: string): void {
    for (let letter = 1; letter < word.length && given.length <= MAX_OPTIONS; letter++) {
      const name = `-${word.charAt(letter)}`;
      const needsValue = isAmong(valued, name);
      if (needsValue || isAmong(joined, name)) {
        const tail = word.slice(letter + 1);
        given.push([name, needsValue && tail === "" ? nextWord() : tail]);
        return;
      }
      given.push([name, ""]);
    }
  }

  while (/^[-+]./.test(args[at] ?? "")) {
    const word = nextWord();
    if (word === "--") break;
    if (word.startsWith("--")) readLong(word);
    else if (isAmong(valued, word)) given.push([word, nextWord()]);
    else readLetters(word);
    if (given.length > MAX_OPTIONS) return { given, rest: undefined };
    if (findOption(given.slice(-1), final)) break;
  }
  return { given, rest: args.slice(at) };
}

/**
 * Splits the value of `env -S` or of systemd's `ExecStart=` at its spaces. Neither is shell code, and each has escapes
 * and variables of its own, so this returns undefined for anything but plain words and plain quotes.
 */
export function splitPlainWords(line: string): string[] | undefined {
  if (/[\\$#%;]/.test(line)) return undefined;
  const words = line.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}
