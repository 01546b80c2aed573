// Walks the syntax tree of a shell script in the order in which it would run, and reports each command in it.
// It tracks the working folder, PATH and HOME, since they decide which files run. Any other variable is unknown.
// The parser is large, so only the process of `requester/read-script.ts` may import this file.
import { forEachChild, parse, type AndOr, type Command, type SyntaxNode } from "unbash";
import type { Findings, ShellReader } from "./findings.ts";
import { splitOptions } from "./options.ts";
import { candidatesFor, eitherOf, isKnown, resolvePath, UNKNOWN, withVariable, type Place } from "./place.ts";
import { expandAssignment, expandWord } from "./shell-words.ts";

/** Loops and functions are walked more than once. A script that takes more steps than this counts as unchecked. */
const MAX_STEPS = 500_000;
/** So does one whose syntax tree is deeper than this. Each `if` or `$(…)` takes about five levels. */
const MAX_DEPTH = 200;

/** Builtins that run no other code and change nothing that is tracked here. */
const HARMLESS_BUILTINS = new Set(
  `: [ test true false echo pwd exit return break continue shift wait kill type umask ulimit times shopt
  bg fg jobs disown dirs help logout unalias`.split(/\s+/),
);

/** In a POSIX shell, an assignment in front of one of these outlasts it. */
const SPECIAL_BUILTINS = new Set(
  ". : break continue eval exec export readonly return set shift times trap unset".split(" "),
);

/** The parser takes quadratic time over thousands of open `$(`, so brackets are counted first, without regard to quotes. */
function nestsTooDeeply(code: string): boolean {
  let depth = 0;
  for (const [bracket] of code.matchAll(/[(){}]/g)) {
    depth = "({".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) return true;
  }
  return false;
}

/** A command does not run if one of its redirections fails. */
function mayFailToRedirect(nodes: readonly SyntaxNode[]): boolean {
  return nodes.some(
    (node) =>
      node.type === "Redirect" &&
      !/^(?:[<>]+\/dev\/null|&>\/dev\/null|>&[12])$/.test(node.operator + (node.target?.value ?? "")),
  );
}

/** The options of builtins that take a value. */
const VALUED_OPTIONS = new Map([
  ["printf", "-v"],
  ["read", "-a -d -i -n -N -p -t -u"],
]);

class Shell {
  private readonly functions = new Map<string, SyntaxNode>();
  /** A function that calls itself counts as unchecked. */
  private readonly runningFunctions = new Set<SyntaxNode>();
  /** The files that `cat` or a redirection has read so far. */
  private readonly filesRead: string[] = [];
  /** True after `set -a`, which exports every variable that is assigned. */
  private exportsAll = false;
  /** The code of each `trap` so far. */
  private traps: string[] = [];
  private steps = 0;
  private depth = 0;

  constructor(
    private place: Place,
    private readonly findings: Findings,
  ) {}

  run(code: string): void {
    // An unknown part can hold any code. The known parts may still earn a more exact warning.
    if (!isKnown(code)) this.findings.doubt();
    this.steps += code.length;
    if (this.steps <= MAX_STEPS && !nestsTooDeeply(code))
      this.visit(parse(code.replaceAll(UNKNOWN, "${unknown}")));
    else this.findings.doubt();
  }

  private visit(node: SyntaxNode): void {
    if (++this.steps > MAX_STEPS || this.depth >= MAX_DEPTH) return this.findings.doubt();
    this.depth++;
    const before = this.place;
    this.visitByType(node);
    if (
      node.type === "Statement" &&
      this.traps.length > 0 &&
      JSON.stringify(this.place) !== JSON.stringify(before)
    )
      this.visitTraps();
    this.depth--;
  }

  /** A trap can run at any later time, so it is walked again whenever the folder, PATH or HOME has changed. */
  private visitTraps(): void {
    const { traps, place } = this;
    this.traps = [];
    for (const code of traps) {
      this.findings.nested(() => this.run(code));
      this.place = place;
    }
    this.traps = traps;
  }

  /** Arithmetic can assign to any variable that it names. */
  private forgetVariablesIn(expression: string): void {
    this.place = (expression.match(/\b(?:PATH|HOME)\b/g) ?? []).reduce(withVariable, this.place);
  }

  private visitByType(node: SyntaxNode): void {
    switch (node.type) {
      case "Script":
        return node.errors?.length ? this.findings.doubt() : this.visitChildren(node);
      case "Command":
        if (!mayFailToRedirect([...node.prefix, ...node.suffix])) return this.visitCommand(node);
        return this.perhaps(() => this.visitCommand(node));
      case "Redirected":
        if (!mayFailToRedirect(node.redirects)) return this.visitChildren(node);
        return this.perhaps(() => this.visitChildren(node));
      case "ArithmeticWord":
        this.forgetVariablesIn(node.value);
        return this.visitChildren(node);
      case "AndOr":
        return this.visitChain(node);
      case "Statement":
        return node.background ? this.inSubshell(node.command) : this.visit(node.command);
      case "Pipeline":
        if (node.commands.length === 1) return this.visitChildren(node);
        return node.commands.forEach((command) => this.inSubshell(command));
      case "CommandExpansion":
      case "ProcessSubstitution":
      case "ArithmeticCommandExpansion":
        // The parser reads a substitution's text anew when it is asked for its script.
        this.steps += node.end - node.pos;
        return this.steps <= MAX_STEPS && node.script ? this.inSubshell(node.script) : this.findings.doubt();
      case "Subshell":
      case "Coproc":
        return this.inSubshell(node.body);
      case "Function":
        this.functions.set(node.name.value, node.body);
        return this.inSubshell(node.body);
      case "If":
      case "Elif":
      case "Case":
        return forEachChild(node, (child) => this.perhaps(() => this.visit(child)));
      case "For":
      case "Select":
        this.findings.checkNames(
          (node.wordlist ?? []).flatMap((word) => expandWord(word, this.place)),
          this.place,
        );
        this.place = withVariable(this.place, node.name.value);
        return this.visitLoop(node);
      case "While":
      case "ArithmeticFor":
        return this.visitLoop(node);
      case "Redirect":
        if (node.target) this.useFiles(expandWord(node.target, this.place), node.operator === "<");
        return this.visitChildren(node);
      case "ArrayValue":
        this.findings.checkNames(
          node.elements.flatMap((word) => expandWord(word, this.place)),
          this.place,
        );
        return this.visitChildren(node);
      default:
        return this.visitChildren(node);
    }
  }

  private visitChildren(node: SyntaxNode): void {
    forEachChild(node, (child) => this.visit(child));
  }

  private inSubshell(node: SyntaxNode): void {
    const before = this.place;
    this.visit(node);
    this.place = before;
  }

  private perhaps(run: () => void): void {
    const before = this.place;
    run();
    this.place = eitherOf(before, this.place);
  }

  /** A second round starts where the first has ended. */
  private visitLoop(node: SyntaxNode): void {
    const before = JSON.stringify(this.place);
    this.perhaps(() => this.visitChildren(node));
    if (JSON.stringify(this.place) !== before) this.perhaps(() => this.visitChildren(node));
  }

  /** In `a && b && c`, c can count on b. After a `||`, and after the chain, only the first command is sure to have run. */
  private visitChain({ commands: [first, ...others], operators }: AndOr): void {
    if (first) this.visit(first);
    const certain = this.place;
    others.forEach((command, at) => {
      if (operators[at] === "||" || operators[at - 1] === "||") this.place = eitherOf(certain, this.place);
      this.visit(command);
    });
    this.place = eitherOf(certain, this.place);
  }

  private useFiles(paths: string[], isOnlyRead: boolean): void {
    this.findings.checkNames(paths, this.place, isOnlyRead);
    if (isOnlyRead) for (const path of paths) this.filesRead.push(resolvePath(this.place.folder, path));
  }

  private visitCommand(node: Command): void {
    const filesBefore = this.filesRead.length;
    this.visitChildren(node);
    const substituted = this.filesRead.slice(filesBefore);
    const words = [...(node.name ? [node.name] : []), ...node.args].flatMap((word) =>
      word.type === "Word" ? expandWord(word, this.place) : expandAssignment(word, this.place),
    );

    const before = this.place;
    for (const prefix of node.prefix)
      if (prefix.type === "Assignment")
        this.assign(expandAssignment(prefix, this.place), words.length > 0 || this.exportsAll);
    const assigned = this.place;
    const doubtsBefore = this.findings.doubts;
    this.runWords(words);
    // Assignments in front of any other command last only for that command.
    if (words.length > 0 && this.place === assigned)
      this.place = SPECIAL_BUILTINS.has(words[0] ?? "") ? eitherOf(before, assigned) : before;
    // In `eval "$(cat FILE)"` and the like, the code that could not be read comes from that file.
    if (this.findings.doubts > doubtsBefore)
      for (const path of substituted) this.findings.addScript(path, before);
  }

  private assign(variable: string, isExported: boolean): void {
    if (isExported) this.findings.exportVariables([variable], this.place);
    else this.findings.checkNames([variable], this.place);
    this.place = withVariable(this.place, variable);
  }

  private runWords(words: string[], mayBeFunction = true): void {
    const [name, ...args] = words;
    if (name === undefined) return;
    const body = mayBeFunction && this.functions.get(name);
    if (body) {
      this.findings.checkNames(args, this.place);
      this.callFunction(body);
    }
    // A function may be defined only in a branch that is not taken, and the builtin or program of its name then runs.
    if (this.runBuiltin(name, args)) return;
    if (name === "cat") this.useFiles(splitOptions(args, {}).rest ?? [], true);
    this.findings.followCommand(words, this.place);
  }

  private callFunction(body: SyntaxNode): void {
    if (this.runningFunctions.has(body)) return this.findings.doubt();
    this.runningFunctions.add(body);
    // It may return early, and what it declares as local ends with it.
    this.findings.nested(() => this.perhaps(() => this.visit(body)));
    this.runningFunctions.delete(body);
  }

  /** Returns false if there is no such builtin. */
  private runBuiltin(name: string, args: string[]): boolean {
    const { findings, place } = this;
    const { given, rest = [UNKNOWN] } = splitOptions(args, { valued: VALUED_OPTIONS.get(name) ?? "" });
    const has = (option: string): boolean => given.some(([each]) => each === option);
    const [operand] = rest;
    switch (name) {
      case "eval":
        findings.nested(() => this.run(args.join(" ")));
        break;
      case "trap":
        if (operand && operand !== "-" && rest.length > 1) {
          findings.nested(() => this.perhaps(() => this.run(operand)));
          this.traps.push(operand);
        }
        break;
      case "let":
        this.forgetVariablesIn(args.join(" "));
        break;
      case ".":
      case "source":
        this.source(operand ?? UNKNOWN);
        break;
      case "builtin":
      case "command":
        if (!has("-v") && !has("-V")) findings.nested(() => this.runWords(rest, false));
        break;
      case "exec":
        findings.followArguments([name, ...args], place);
        break;
      case "cd":
      case "pushd":
      case "popd":
        this.changeFolder(name === "cd" ? (operand ?? place.home) : (operand ?? UNKNOWN));
        break;
      case "export":
      case "declare":
      case "typeset":
      case "local":
      case "readonly":
        // With -n, one variable becomes another name for a second.
        if (has("-n") && name !== "export") findings.doubt();
        for (const word of rest) this.declare(word, name === "export" || has("-x") || this.exportsAll);
        break;
      case "read":
      case "unset":
      case "getopts":
        this.place = [...given.map(([, value]) => value), ...rest].reduce(withVariable, place);
        break;
      case "printf":
        this.place = given.map(([, variable]) => variable).reduce(withVariable, place);
        findings.checkNames(rest, place, true);
        break;
      case "set":
        if (has("-a") || args.includes("allexport")) this.exportsAll = true;
        findings.checkNames(rest, place);
        break;
      case "mapfile":
      case "readarray":
      case "hash":
        // These options give a callback, and a path for a program's name.
        if (has("-C") || has("-p")) findings.doubt();
        this.place = rest.reduce(withVariable, place);
        break;
      case "alias":
      case "enable":
      case "fc":
      case "bind":
      case "compgen":
        if (args.length > 0) findings.doubt();
        break;
      default:
        if (!HARMLESS_BUILTINS.has(name)) return false;
        findings.checkNames(args, place, true);
    }
    return true;
  }

  /** A name without a slash is looked for in PATH, and then in the working folder. */
  private source(file: string): void {
    const path = `${this.place.path}:.`;
    this.findings.addTarget("script", candidatesFor(file, { ...this.place, path }), !file.startsWith("/"));
  }

  private changeFolder(to: string): void {
    this.place = { ...this.place, folder: resolvePath(this.place.folder, to === "-" ? UNKNOWN : to) };
  }

  /** A name without a value, as in `export PATH`, keeps the value that it has. */
  private declare(word: string, isExported: boolean): void {
    if (word.includes("=")) this.assign(word, isExported);
    else if (isExported) this.findings.exportVariables([word], this.place);
  }
}

export const readShell: ShellReader = (code, place, findings) => new Shell(place, findings).run(code);
