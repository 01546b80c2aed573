// The card's headline, which leads with the act: "Run apt as root", "Restart cron.service".
import { commandLine, visible } from "../../base/text/display.ts";
import { RUN0, SUMMARY } from "../language/words.ts";
import { folderOf, PLAIN_USER_NAME, SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { GAP } from "./pkexec.ts";
import { nameOf, readCommand } from "./programs.ts";
import { UNITS_ACTION } from "./systemd-tools.ts";

/** A longer command can't be taken in at a glance. It is left out of the headline, and never cut. */
const MAX_LENGTH = 70;
/** pkexec and `run0Message` cut a long command. Where pkexec's cut splits a character, GLib replaces the whole command. */
const SIGNS_OF_A_CUT = [GAP, "…", "[Invalid UTF-8]"];
/** One English sentence that ends with the act. In another language, the act can't be taken out safely. */
const STOCK_SENTENCE = /^Authentication is (?:required|needed) to ([a-z](?:(?![.!?]\s).)*?)\.?$/;
/** systemd's acts on one unit, such as "restart 'cron.service'". */
const ACT_ON_UNIT = /^([A-Za-z" ]+) '([\w:.@\\-]+\.[a-z]+)'( unit)?$/;

const isSystemProgram = (path: string): boolean =>
  !path.includes("/") || SYSTEM_FOLDERS.includes(folderOf(path));

/** The program without its arguments, or null where it is not known. Only a system program goes by its name alone. */
export function programOf({ command, doubtedPath }: Launch): string | null {
  if (!command || doubtedPath !== undefined) return null;
  const [path] = command;
  if (path === undefined) return RUN0.shell();
  return visible(commandLine([isSystemProgram(path) ? nameOf(path) : path]));
}

function plainUserOf({ user }: Launch): string | undefined {
  return user !== null && PLAIN_USER_NAME.test(user) ? user : undefined;
}

/** "Run apt as root", or undefined where that would hide something. */
function wholeHeadline(launch: Launch): string | undefined {
  const { command = [], plain } = launch;
  const program = programOf(launch);
  const user = plainUserOf(launch);
  if (!plain || program === null || user === undefined) return undefined;
  // The arguments of a wrapper or an interpreter say what runs, so they belong in the headline.
  const args = readCommand(command).kind === "program" ? [] : command.slice(1);
  const what = args.length > 0 ? `${program} ${visible(commandLine(args))}` : program;
  if (what.length > MAX_LENGTH) return undefined;
  return SUMMARY.run(args.length > 0 ? SUMMARY.quoted(what) : what, user);
}

/** A headline that leaves the rest to the command below it, and names the program where that is news. */
function partialHeadline(launch: Launch, hasScript: boolean): string {
  const { command = [], doubtedPath } = launch;
  const user = plainUserOf(launch);
  if (user === undefined) return hasScript ? SUMMARY.runScriptAsAnyone() : SUMMARY.runCommandAsAnyone();
  // The path that pkexec has found is nowhere else on the card.
  if (doubtedPath) return SUMMARY.runPathStart(visible(commandLine([doubtedPath])), user);
  const program = programOf(launch);
  const [path = ""] = command;
  if (hasScript && (program === null || isSystemProgram(path))) return SUMMARY.runScript(user);
  if (program === null) return SUMMARY.runCommand(user);
  if (hasScript) return SUMMARY.runScriptWith(program, user);
  return readCommand(command).kind === "program"
    ? SUMMARY.run(program, user)
    : SUMMARY.runCommandWith(program, user);
}

/** "Restart cron.service", for the messages of systemd that name a verb and a unit. */
export function unitHeadline(actionId: string, message: string): string | undefined {
  const [, verb, unit = ""] = ACT_ON_UNIT.exec(actIn(message) ?? "") ?? [];
  return actionId === UNITS_ACTION && verb ? `${verb} ${unit}` : undefined;
}

function actIn(message: string): string | undefined {
  const act = STOCK_SENTENCE.exec(message.trim())?.[1];
  return act && act.charAt(0).toUpperCase() + act.slice(1);
}

export interface HeadlineFacts {
  actionId: string;
  message: string;
  launch: Launch | undefined;
  /** False where the user's settings choose the message, which is then left as it is. */
  mayShorten: boolean;
}

export function headlineOf(
  { actionId, message, launch, mayShorten }: HeadlineFacts,
  hasScript: boolean,
): string {
  if (launch) {
    const isCut = SIGNS_OF_A_CUT.some((sign) => message.includes(sign));
    const whole = mayShorten && !hasScript && wholeHeadline(launch);
    if (whole) return whole;
    if (isCut || (mayShorten && (hasScript || launch.plain))) return partialHeadline(launch, hasScript);
  }
  return (mayShorten && (unitHeadline(actionId, message) ?? actIn(message))) || message;
}
