// What a card says about a request, from the facts that have been gathered so far.
import type { Summary } from "../../base/text/summary.ts";
import { SUMMARY } from "../language/words.ts";
import { dependsOnFolder, workingFolder } from "./folder.ts";
import { headlineOf, programOf, unitHeadline, type HeadlineFacts } from "./headline.ts";
import type { Launch } from "./launch.ts";
import { EXEC_ACTION } from "./pkexec.ts";
import { unwrap } from "./programs.ts";
import { findScript } from "./script.ts";
import { HOST_SHELL_ACTION, UNITS_ACTION } from "./systemd-tools.ts";
import type { Warning } from "./warnings.ts";

/** The temporary authorization that polkitd is expected to keep after a grant. */
export interface Keeping {
  /** 0 where it is not expected to keep one. */
  seconds: number;
  /** Whether it covers other processes of the same parent and terminal, as from polkit 127 on. */
  coversTerminal: boolean;
}

export interface Gathered extends HeadlineFacts {
  /** The action's own description, or empty. */
  description: string;
  /** The requester's command line. */
  commandLine?: string[];
  asker: string;
  /** The process that a temporary authorization would belong to. */
  holder: { name: string; hasTerminal: boolean };
  keeping: Keeping | undefined;
  /** Whether the last request of the very same process was granted. */
  followsGrant?: boolean;
  warnings: Warning[];
  checking: boolean;
  ownUid: number;
  forget: boolean;
  canMute: boolean;
  /** Whether the user has just started the command in a terminal, and so expects the prompt. */
  justStarted?: boolean;
}

/** polkitd authorizes the action and not the command, and each of these actions can start any command. */
const RUNS_ANYTHING = [EXEC_ACTION, UNITS_ACTION, HOST_SHELL_ACTION];

function keptText({ actionId, description, holder, keeping }: Gathered): string {
  if (!keeping || keeping.seconds === 0) return "";
  const time = SUMMARY.minutes(Math.ceil(keeping.seconds / 60));
  const name = holder.name || SUMMARY.unknownProgram();
  const runsAnything = RUNS_ANYTHING.includes(actionId);
  const action = description || actionId;
  if (keeping.coversTerminal && holder.hasTerminal) {
    const who = SUMMARY.wholeTerminal(name);
    return runsAnything ? SUMMARY.keptAnything(time, who) : SUMMARY.kept(time, who, action);
  }
  if (runsAnything) return SUMMARY.keptAnythingByProcess(time, name);
  return SUMMARY.keptByProcess(time, name, action.replace(/\.$/, ""));
}

/** For the journal and for notifications. polkit's message and the card's headline can hold a command's arguments. */
function headlineWithoutArguments({ launch, description, actionId, message }: Gathered): string {
  const program = launch && programOf(launch);
  if (program && launch.user) return SUMMARY.run(program, launch.user);
  // The unit of run0 or systemd-run is named after the process or its command.
  return (!launch && unitHeadline(actionId, message)) || description || actionId;
}

/** Where the card has no folder to show, as behind a launcher, the folder of our own `sudo` goes back among the words. */
function shownWordsOf({ shownWords, folder }: Launch, shownFolder: string | null): string[] | undefined {
  if (!shownWords || folder === undefined || shownFolder !== null) return shownWords;
  return ["env", "-C", folder, ...shownWords];
}

/** The fields that show what will run, and where. */
function commandFields({ launch, commandLine = [] }: Gathered) {
  const inner = unwrap(launch?.command ?? [], launch?.folder);
  const folder = workingFolder(inner);
  const words = launch && shownWordsOf(launch, folder);
  const script = findScript(words ?? commandLine, inner);
  // Our own `sudo` has the folder among the words that are hidden, so the card always shows it.
  const hidesFolder = words !== undefined && folder !== null;
  return {
    command: words ?? null,
    script: script?.text ?? null,
    script_before: script?.before ?? [],
    script_after: script?.after ?? [],
    folder,
    show_folder: hidesFolder || dependsOnFolder(launch?.command ?? [], inner),
    reason: launch?.reason || null,
  };
}

export function summarize(facts: Gathered): Summary {
  const { launch } = facts;
  const command = commandFields(facts);
  return {
    headline: headlineOf(facts, command.script !== null),
    short_headline: headlineWithoutArguments(facts),
    program: launch ? programOf(launch) : null,
    as_user: launch?.user ?? null,
    ...command,
    asker: facts.asker,
    kept_seconds: facts.keeping?.seconds ?? null,
    kept_text: keptText(facts),
    follows_text: facts.followsGrant ? SUMMARY.followsGrant() : "",
    warnings: facts.warnings,
    checking: facts.checking,
    own_uid: facts.ownUid,
    forget: facts.forget,
    can_mute: facts.canMute,
    just_started: facts.justStarted ?? false,
  };
}
