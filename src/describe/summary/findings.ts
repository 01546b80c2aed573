// Follows a command through its wrappers and scripts, and collects what the warnings are made of. It looks at no file.
import { BOURNE_SHELL } from "./known-programs.ts";
import { loadedBy } from "./loaded.ts";
import { splitPlainWords } from "./options.ts";
import { candidatesFor, isKnown, resolvePath, UNKNOWN, withVariable, type Place } from "./place.ts";
import { namesOf, readCommand, staysInteractive, type Reading } from "./programs.ts";
import { impliedFiles, onlyReadsFiles, rootFileIn } from "./root-files.ts";

/** A file whose code would run. */
export interface Target {
  role: "program" | "script";
  /** The file is the first of these that exists. */
  paths: string[];
  /** True where the path is not fully known. The file may then lie below one of `paths`, or anywhere else. */
  doubted: boolean;
  /**
   * True where a missing file means that another may run: a wrapper's arguments may have been misread, or the `cd`
   * before a relative path may fail.
   */
  mustExist?: boolean;
}

/** Reads a Bourne shell's code, and reports each command in it to `findings`. */
export type ShellReader = (code: string, place: Place, findings: Findings) => void;

const LOADS_CODE = new Set(
  `LD_PRELOAD LD_AUDIT LD_LIBRARY_PATH GCONV_PATH OPENSSL_CONF OPENSSL_MODULES BASH_ENV ENV ZDOTDIR
  PYTHONPATH PYTHONHOME PYTHONSTARTUP PYTHONUSERBASE PERLLIB PERL5LIB PERL5OPT RUBYLIB RUBYOPT NODE_OPTIONS NODE_PATH
  LUA_INIT LUA_PATH LUA_CPATH CLASSPATH JAVA_TOOL_OPTIONS _JAVA_OPTIONS GTK_MODULES GTK3_MODULES GTK_PATH
  GIO_EXTRA_MODULES GIO_MODULE_DIR QT_PLUGIN_PATH QT_QPA_PLATFORM_PLUGIN_PATH BASH_FUNC`.split(/\s+/),
);

/** Programs such as visudo run the command that one of these variables holds. */
const HOLDS_COMMAND = /^(?:(?:SUDO_|SYSTEMD_)?EDITOR|VISUAL|(?:SYSTEMD_)?PAGER)$/;

// A command can be made to cost any amount of work. Whatever lies beyond these limits counts as unchecked.
const MAX_DEPTH = 16;
const MAX_TARGETS = 256;

/** The folder that a path lies below, as far as its start is known. systemd expands `$NAME` in a command itself. */
function knownPartOf(path: string): { path: string; isWhole: boolean } {
  const unknownAt = path.replace("$", UNKNOWN).indexOf(UNKNOWN);
  if (unknownAt < 0) return { path, isWhole: true };
  return { path: path.slice(0, Math.max(0, path.lastIndexOf("/", unknownAt))), isWhole: false };
}

export class Findings {
  opensShell = false;
  /** The first variable that loads other code, and the first file that decides who may be root. */
  loader: string | undefined;
  rootFile: string | undefined;
  /** True once there is shell code and no reader for it. */
  hasUnreadShellCode = false;
  /** How often something has run that could not be read. */
  doubts = 0;
  private readonly targetsByKey = new Map<string, Target>();
  private depth = 0;

  constructor(private readonly readShell?: ShellReader) {}

  get targets(): Target[] {
    const unreadable: Target[] = this.doubts > 0 ? [{ role: "program", paths: [], doubted: true }] : [];
    return [...this.targetsByKey.values(), ...unreadable];
  }

  doubt(): void {
    this.doubts++;
  }

  addTarget(role: Target["role"], candidates: string[], mustExist = false): void {
    const parts = candidates.map(knownPartOf);
    const paths = parts.map(({ path }) => path).filter((path) => path !== "");
    const target = { role, paths, doubted: parts.some(({ isWhole }) => !isWhole), mustExist };
    if (paths.length === 0 || this.targetsByKey.size >= MAX_TARGETS) this.doubt();
    else this.targetsByKey.set(JSON.stringify(target), target);
  }

  addScript(path: string, place: Place): void {
    this.addTarget("script", [resolvePath(place.folder, path)], !path.startsWith("/"));
  }

  /** Notes any file among these words that decides who may be root. */
  checkNames(words: string[], place: Place, isOnlyRead = false): void {
    for (const word of new Set(words)) this.rootFile ??= rootFileIn(word, place.folder, isOnlyRead);
  }

  /** Takes NAME=value words that go into a program's environment, and returns the place as they leave it. */
  exportVariables(variables: string[], place: Place): Place {
    const inner = variables.reduce(withVariable, place);
    for (const variable of variables) {
      const name = /^(?:BASH_FUNC|[^=]*)/.exec(variable)?.[0] ?? "";
      if (!isKnown(name)) this.doubt();
      if (LOADS_CODE.has(name) && variable !== `${name}=`) this.loader ??= name;
      if (HOLDS_COMMAND.test(name)) {
        const value = variable === name ? UNKNOWN : variable.slice(name.length + 1);
        this.nested(() => this.followCommand(splitPlainWords(value) ?? [UNKNOWN], inner));
      }
    }
    this.checkNames(variables, place);
    return inner;
  }

  /** Runs `follow` one level deeper, unless wrappers, scripts and functions are already nested too deeply. */
  nested(follow: () => void): void {
    if (this.depth >= MAX_DEPTH) return this.doubt();
    this.depth++;
    follow();
    this.depth--;
  }

  followCommand(command: string[], place: Place, wrapped = false): void {
    const [program] = command;
    if (program === undefined) return;
    this.addTarget("program", candidatesFor(program, place), wrapped || /^[^/]+\//.test(program));
    this.followArguments(command, place);
  }

  /** Like `followCommand`, but leaves the program's own file to the caller. */
  followArguments(command: string[], place: Place): void {
    const [program = "", ...args] = command;
    const { name, family } = namesOf(program);
    const reading = readCommand(command);
    for (const path of loadedBy(command)) this.addScript(path, place);

    if (reading.kind === "wrapper") {
      this.checkNames(args.slice(0, Math.max(0, args.length - reading.command.length)), place);
      // xargs adds words of its own, from which a second wrapper may take both its operand and its program.
      const added = name === "xargs" && reading.command.length > 0 ? [UNKNOWN, UNKNOWN] : [];
      this.followWrapper({ ...reading, command: [...reading.command, ...added] }, place);
    } else if (reading.kind === "inline" && BOURNE_SHELL.test(family)) {
      const others = args.filter((word) => word !== reading.code);
      this.checkNames(others, place);
      this.followShellCode(reading.code, place);
    } else {
      this.checkNames(args, place, onlyReadsFiles(name, args));
      this.checkNames(impliedFiles(name, args), place);
      if (staysInteractive(family, args)) this.opensShell = true;
      this.followOther(reading, place);
    }
  }

  private followWrapper({ command, variables, folder }: Reading & { kind: "wrapper" }, place: Place): void {
    const inner = this.exportVariables(variables, place);
    const innerFolder = folder === undefined ? place.folder : resolvePath(place.folder, folder);
    this.nested(() => this.followCommand(command, { ...inner, folder: innerFolder }, true));
  }

  private followShellCode(code: string, place: Place): void {
    const { readShell } = this;
    if (readShell) this.nested(() => readShell(code, place, this));
    else this.hasUnreadShellCode = true;
  }

  private followOther(reading: Reading, place: Place): void {
    if (reading.kind === "bare") this.opensShell = true;
    if (reading.kind === "script") this.addScript(reading.script, place);
    if (reading.kind === "launcher") this.doubt();
    // There is no parser for shells such as fish. Code in other languages is not read, but the card must be able to show it.
    if (reading.kind === "inline" && (reading.shell || reading.code.startsWith(UNKNOWN))) this.doubt();
    if (reading.kind !== "find") return;
    for (const { command, changesFolder } of reading.actions) {
      const folder = changesFolder ? UNKNOWN : place.folder;
      this.nested(() => this.followCommand(command, { ...place, folder }, true));
    }
  }
}
