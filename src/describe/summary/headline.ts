import { commandLine, visible } from "../../base/text/display.ts";
import { RUN0, SUMMARY } from "../language/words.ts";
import { folderOf, SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { nameOf, readCommand } from "./programs.ts";

/** What is longer can't be taken in at a glance, and no part of it may be cut. */
const MAX_LENGTH = 70;
/** Any other name could pass for more of the sentence. */
const USER_NAME = /^[\p{L}\p{N}_.@$-]{1,32}$/u;

/** A system program by its name, and any other by its whole path. */
const shown = (path: string): string => (SYSTEM_FOLDERS.includes(folderOf(path)) ? nameOf(path) : path);

/** The program without its arguments, or null where it is not known. */
export function programOf({ command, doubtedFolder }: Launch): string | null {
  if (!command || doubtedFolder !== undefined) return null;
  return command[0] === undefined ? RUN0.shell() : visible(commandLine([shown(command[0])]));
}

/** "Run apt as root", or undefined where that would hide something. */
export function shortHeadline(launch: Launch): string | undefined {
  const { command = [], user, plain } = launch;
  const program = programOf(launch);
  if (!plain || program === null || user === null || !USER_NAME.test(user)) return undefined;
  // The arguments of a wrapper or an interpreter are what runs.
  const args = readCommand(command).kind === "program" ? [] : command.slice(1);
  const what = args.length > 0 ? `${program} ${visible(commandLine(args))}` : program;
  return what.length > MAX_LENGTH
    ? undefined
    : SUMMARY.run(args.length > 0 ? SUMMARY.quoted(what) : what, user);
}
