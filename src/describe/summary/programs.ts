// What a command line says about the code that it runs: a program, a wrapper around another, or an interpreter.

export type Reading =
  | { kind: "program" }
  /** `variables` are NAME=value. */
  | { kind: "wrapper"; command: string[]; variables: string[]; changesFolder: boolean }
  /** It runs other commands, in a way that is not read here. */
  | { kind: "launcher" }
  /** It runs whatever is typed or piped into it. */
  | { kind: "bare"; shell: boolean }
  | { kind: "script"; script: string }
  | { kind: "module"; module: string }
  | { kind: "inline"; shell: boolean; code: string };

/** Options are written as in "-u --unset". */
interface Syntax {
  /** Those that take a value. */
  valued?: string;
  /** Those whose value is the rest of the word, if there is any. */
  joined?: string;
  /** Those that give the code itself. */
  inline?: string;
  /** How many words stand between a wrapper's options and its command. */
  operands?: number;
}

const WRAPPERS: Record<string, Syntax | undefined> = {
  env: { valued: "-u -C -S -a --unset --chdir --split-string --argv0" },
  timeout: { valued: "-k -s --kill-after --signal", operands: 1 },
  nice: { valued: "-n --adjustment" },
  ionice: { valued: "-c -n --class --classdata" },
  chrt: { operands: 1 },
  taskset: { operands: 1 },
  flock: { valued: "-w -E --timeout --conflict-exit-code", operands: 1 },
  stdbuf: { valued: "-i -o -e --input --output --error" },
  time: { valued: "-f -o --format --output" },
  xargs: { valued: "-a -d -E -I -L -n -P -s" },
  watch: { valued: "-n --interval" },
  strace: { valued: "-e -o -p -s -u" },
  sudo: { valued: "-u -g -D -p --user --group --chdir" },
  doas: { valued: "-u" },
  pkexec: { valued: "-u --user" },
  "systemd-inhibit": { valued: "--what --who --why --mode" },
  exec: { valued: "-a" },
  ...{ nohup: {}, setsid: {}, command: {}, busybox: {}, "dbus-launch": {}, "dbus-run-session": {} },
};

const SHELL = /^(?:(?:r?ba|da|z|k|mk|l?ok|p?o|a|c|tc|fi|ya|xon|elvi|pw)?sh|nu)$/;
const SHELL_SYNTAX: Syntax = { valued: "-o -O --rcfile --init-file", inline: "-c --command" };
const INTERPRETERS: [RegExp, Syntax][] = [
  [/^(?:i?python|pypy)$/, { valued: "-W -X -m", inline: "-c" }],
  [/^perl$/, { valued: "-I", joined: "-M -m -i -F -x -d", inline: "-e -E" }],
  [/^(?:ruby|irb)$/, { valued: "-I -r -C -E", inline: "-e" }],
  [
    /^(?:node|nodejs|bun|deno)$/,
    { valued: "-r --require --import --loader", inline: "-e -p --eval --print" },
  ],
  [/^php$/, { valued: "-d -c", inline: "-r" }],
  [/^(?:lua|luajit|Rscript)$/, { valued: "-l", inline: "-e" }],
  [/^(?:gjs|guile|tclsh|wish|expect)$/, { inline: "-c" }],
];
/** Programs that run others under another root or another user, and those that do so in a language of their own. */
const CONFINES =
  /^(?:chroot|nsenter|unshare|setpriv|capsh|bwrap|su|runuser|sg|run0|systemd-(?:run|nspawn)|machinectl)$/;
const EXECUTES = /^(?:script|gdb|ltrace|valgrind|java|ld\.so|ld-.*)$/;
/** Wrappers whose options are not read here, and terminals. */
const LAUNCHERS =
  `prlimit setarch linux32 linux64 numactl choom uclampset cgexec runcon aa-exec eatmydata fakeroot firejail torsocks
  proxychains proxychains4 arch-chroot schroot systemd-cat start-stop-daemon run-parts logsave xvfb-run unbuffer toybox
  coreutils tmux screen xterm foot kitty alacritty konsole gnome-terminal wezterm ghostty`.split(/\s+/);
const AWK_SYNTAX: Syntax = { valued: "-F -v -f -E --field-separator --assign --file --exec" };
/** With no command, these open a shell. */
const OPENS_SHELL = /^(?:su|sudo|doas|pkexec|run0)$/;
const MAX_NAME_LENGTH = 255;
const ASSIGNMENT = /^[^=/]+=/;

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const has = (options: string | undefined, option: string): boolean =>
  ` ${options ?? ""} `.includes(` ${option} `);

export type Option = [name: string, value: string];

/** The options before the first operand, also in a list that has the repeated ones, and the words from there on. */
function split(
  args: string[],
  { valued, joined }: Syntax,
): { options: Map<string, string>; given: Option[]; rest: string[] } {
  const given: Option[] = [];
  let at = 0;
  for (let word; /^[-+]./.test((word = args[at] ?? ""));) {
    at++;
    if (word === "--") break;
    if (word.startsWith("--")) {
      const [start = "", ...value] = word.split("=");
      // GNU's tools take any start of an option's name.
      const name = valued?.split(" ").find((option) => option.startsWith(start)) ?? start;
      given.push([name, value.length === 0 && has(valued, name) ? (args[at++] ?? "") : value.join("=")]);
      continue;
    }
    for (let letter = 1; letter < word.length; letter++) {
      const [name, tail] = [`-${word.charAt(letter)}`, word.slice(letter + 1)];
      const takesTail = has(valued, name) || has(joined, name);
      given.push([name, takesTail ? tail || (has(valued, name) ? (args[at++] ?? "") : "") : ""]);
      if (takesTail) break;
    }
  }
  return { options: new Map(given), given, rest: args.slice(at) };
}

/** The simple commands in a line of shell code, as far as quotes and separators tell. Nothing is expanded. */
export function commandsIn(code: string): string[][] {
  const commands: string[][] = [[]];
  for (const [token] of code.matchAll(/[;&|\n()`]|(?:'[^']*'|"[^"]*"|[<>]&|[^\s;&|()`'"])+/g)) {
    if (/^(?:[;&|\n()`]|if|then|else|while|do|[{!])$/.test(token)) commands.push([]);
    else commands.at(-1)?.push(token.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
  }
  return commands.filter((words) => words.length > 0);
}

function readWrapper(name: string, args: string[], syntax: Syntax): Reading {
  const { options, rest } = split(args, syntax);
  const joined = name === "env" ? (options.get("-S") ?? options.get("--split-string") ?? "") : "";
  const words = [...commandsIn(joined).flat(), ...rest.slice(rest[0] === "-" ? 1 : (syntax.operands ?? 0))];
  const start = words.findIndex((word) => !ASSIGNMENT.test(word));
  if (start < 0 && OPENS_SHELL.test(name)) return { kind: "bare", shell: true };
  const command = start < 0 ? [] : words.slice(start);
  return {
    kind: "wrapper",
    command: name === "flock" && command[0] === "-c" ? ["sh", ...command] : command,
    variables: start < 0 ? words : words.slice(0, start),
    changesFolder: ["-C", "-D", "--chdir"].some((option) => options.has(option)),
  };
}

function readInterpreter(args: string[], syntax: Syntax, shell: boolean): Reading {
  // A shell's -c is a switch, and the code is its first operand.
  const valued = shell ? syntax.valued : `${syntax.valued ?? ""} ${syntax.inline ?? ""}`;
  const { options, rest } = split(args, { ...syntax, valued });
  const inline = [...options].find(([option]) => has(syntax.inline, option));
  if (inline) return { kind: "inline", shell, code: inline[1] || (rest[0] ?? "") };
  const module = has(syntax.valued, "-m") && options.get("-m");
  if (module) return { kind: "module", module };
  if (options.has("--version") || options.has("--help")) return { kind: "program" };
  const [script = "-"] = rest;
  return script === "-" || (shell && options.has("-s"))
    ? { kind: "bare", shell }
    : { kind: "script", script };
}

function readAwk(args: string[]): Reading {
  const { options } = split(args, AWK_SYNTAX);
  const [, script] = [...options].find(([option]) => has("-f -E --file --exec", option)) ?? [];
  return script ? { kind: "script", script } : { kind: "inline", shell: false, code: "" };
}

function launches(name: string, args: string[]): boolean {
  // ip takes any start of "exec", after "netns" or "vrf".
  if (name === "ip") return /(?:^| )(?:net\w*|v\w*) e(?:x|xe|xec)? /.test(args.join(" "));
  const isNamed = CONFINES.test(name) || EXECUTES.test(name) || LAUNCHERS.includes(name);
  return isNamed || args.some((word) => /^--?(?:exec|ok)(?:dir)?$/.test(word));
}

/** A login shell has a dash before its name, and an interpreter may have its version after it. */
export function namesOf(program: string): { name: string; family: string } {
  const name = nameOf(program).slice(0, MAX_NAME_LENGTH).replace(/^-/, "");
  return { name, family: name.replace(/-static$/, "").replace(/-?[\d.]+t?$/, "") };
}

/** None for a family that is no interpreter. */
export function interpreterOptions(family: string, args: string[]): Option[] {
  const [, syntax] = INTERPRETERS.find(([pattern]) => pattern.test(family)) ?? [];
  return syntax
    ? split(args, { ...syntax, valued: `${syntax.valued ?? ""} ${syntax.inline ?? ""}` }).given
    : [];
}

export function readCommand([program = "", ...args]: string[]): Reading {
  const { name, family } = namesOf(program);
  const wrapper = Object.hasOwn(WRAPPERS, name) && WRAPPERS[name];
  if (wrapper) return readWrapper(name, args, wrapper);
  if (name === "." || name === "source") return { kind: "script", script: args[0] ?? "" };
  if (SHELL.test(family)) return readInterpreter(args, SHELL_SYNTAX, true);
  const [, syntax] = INTERPRETERS.find(([pattern]) => pattern.test(family)) ?? [];
  if (syntax)
    return readInterpreter(args.slice(/^(bun|deno)$/.test(name) && args[0] === "run" ? 1 : 0), syntax, false);
  if (/^[gm]?awk$/.test(name)) return readAwk(args);
  if (name === "java" && args.includes("-jar"))
    return { kind: "script", script: args[args.indexOf("-jar") + 1] ?? "" };
  if (
    OPENS_SHELL.test(name) &&
    args.length <= 1 &&
    !/^-\w*c|^--c/.test(args[0] ?? "") &&
    (name === "su" || !args[0])
  )
    return { kind: "bare", shell: true };
  return { kind: launches(name, args) ? "launcher" : "program" };
}
