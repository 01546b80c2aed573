import { didYouMean } from "../../base/text/suggest.ts";
import { COMMANDS, PROGRAM, TAGLINE, type Command, type Invocation, type Option } from "./commands.ts";

export class UsageError extends Error {}

function table(rows: string[][]): string {
  const width = Math.max(...rows.map(([name = ""]) => name.length));
  return rows.map(([name = "", help = ""]) => `  ${name.padEnd(width)}  ${help}\n`).join("");
}

const takesValue = ({ choices, value }: Option): boolean => choices !== undefined || value !== undefined;

export function parametersOf({ argument, options = {}, runs }: Command): [name: string, help: string][] {
  if (runs) return Object.entries(runs.parameters);
  const describe = ({ help, choices }: Option): string =>
    choices ? `${help} (${choices.join(", ")})` : help;
  const flags = Object.entries(options).map(([name, option]): [string, string] => [
    takesValue(option) ? `--${name} ${option.value ?? name.toUpperCase()}` : `--${name}`,
    describe(option),
  ]);
  return argument ? [...flags, [argument.name, describe(argument)]] : flags;
}

export function programHelp(docsFolder: string): string {
  const commands = table(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]));
  const options = table([
    ["-h, --help", "show this help, or a command's"],
    ["-V, --version", "show the version"],
  ]);
  return `A ${TAGLINE}.

Usage: ${PROGRAM} [COMMAND] [OPTIONS]

Commands:
${commands}
Options:
${options}
The settings are in "man ${PROGRAM}". The whole manual is in ${docsFolder}
`;
}

export function commandHelp(name: string, command: Command): string {
  const parameters = parametersOf(command);
  const words = command.runs ? [command.runs.usage] : parameters.map(([parameter]) => `[${parameter}]`);
  const usage = [PROGRAM, name, ...words].join(" ");
  const note = command.note ? `${command.note}\n` : "";
  return `${command.summary}.\n${note}\nUsage: ${usage}\n\n${table([...parameters, ["-h, --help", "show this help"]])}`;
}

export function findCommand(name: string): Command {
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new UsageError(`"${name}" is not a command.${didYouMean(name, Object.keys(COMMANDS))}`);
  return command;
}

/** Returns the value, or throws if it is missing or is not among the option's choices. */
function checkedValue(what: string, value: string | undefined, { choices }: Option): string {
  if (value !== undefined && (!choices || choices.includes(value))) return value;
  if (!choices) throw new UsageError(`${what} needs a value.`);
  throw new UsageError(`${what} must be one of ${choices.join(", ")}.${didYouMean(value ?? "", choices)}`);
}

/** In `sudo df -h`, the -h is df's. */
export function asksForHelp({ runs }: Command, args: string[]): boolean {
  const own = runs && args.length > 1 ? [] : args;
  return own.includes("--help") || own.includes("-h");
}

export function parseInvocation({ argument, options = {}, runs }: Command, args: string[]): Invocation {
  if (runs) return { flags: {}, argument: undefined, words: args };
  const invocation: Invocation = { flags: {}, argument: undefined, words: [] };
  const rest = [...args];
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word.startsWith("-")) {
      const [, name = "", value] = /^-*([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const option = word.startsWith("--") && Object.hasOwn(options, name) ? options[name] : undefined;
      const known = Object.keys(options).map((flag) => `--${flag}`);
      if (!option) throw new UsageError(`"${word}" is not an option here.${didYouMean(word, known)}`);
      if (!takesValue(option) && value !== undefined) throw new UsageError(`--${name} takes no value.`);
      invocation.flags[name] = takesValue(option)
        ? checkedValue(`--${name}`, value ?? rest.shift(), option)
        : true;
    } else if (argument && invocation.argument === undefined) {
      invocation.argument = checkedValue(argument.name, word, argument);
    } else {
      throw new UsageError(`"${word}" is one argument too many.`);
    }
  }
  return invocation;
}
