// What a card says of a request, from the facts that are in so far.
import type { Summary } from "../../base/text/summary.ts";
import { SUMMARY } from "../language/words.ts";
import { programOf, shortHeadline } from "./headline.ts";
import type { Launch } from "./launch.ts";
import { EXEC_ACTION } from "./pkexec.ts";
import { findScript } from "./script.ts";
import { HOST_SHELL_ACTION, UNITS_ACTION } from "./systemd-tools.ts";
import type { Warning } from "./warnings.ts";

/** What polkitd would do with a yes. */
export interface Keeping {
  /** 0 where it is not expected to keep it. */
  seconds: number;
  /** Whether it then covers other processes of the same parent and terminal, as from polkit 127 on. */
  coversTerminal: boolean;
}

export interface Gathered {
  actionId: string;
  /** The headline where there is no shorter one. */
  message: string;
  /** The action's own, or empty. */
  description: string;
  launch: Launch | undefined;
  /** The requester's command line. */
  commandLine?: string[];
  /** False where the user's settings choose the message. */
  mayShorten: boolean;
  asker: string;
  /** The process that a kept authorization would belong to. */
  holder: { name: string; hasTerminal: boolean };
  keeping: Keeping | undefined;
  warnings: Warning[];
  checking: boolean;
  ownUid: number;
  forget: boolean;
  canMute: boolean;
  /** Whether the user has just started the command in a terminal, and so expects the prompt. */
  justStarted?: boolean;
}

/** What is kept is the action and not the command, and each of these can start any. */
const RUNS_ANYTHING = [EXEC_ACTION, UNITS_ACTION, HOST_SHELL_ACTION];

function keptText({ actionId, description, holder, keeping }: Gathered): string {
  if (!keeping || keeping.seconds === 0) return "";
  const time = SUMMARY.minutes(Math.ceil(keeping.seconds / 60));
  const name = holder.name || SUMMARY.unknownProgram();
  const who = keeping.coversTerminal && holder.hasTerminal ? SUMMARY.wholeTerminal(name) : name;
  if (RUNS_ANYTHING.includes(actionId)) return SUMMARY.keptAnything(time, who);
  return SUMMARY.kept(time, who, description || actionId);
}

/** For the journal and for notifications. polkit's message and the card's headline can hold a command's arguments. */
function headlineWithoutArguments({ launch, description, actionId }: Gathered): string {
  const program = launch && programOf(launch);
  return program && launch.user ? SUMMARY.run(program, launch.user) : description || actionId;
}

export function summarize(facts: Gathered): Summary {
  const { launch } = facts;
  const script = findScript(facts.commandLine ?? [], launch?.command ?? []);
  return {
    headline: (launch && facts.mayShorten && shortHeadline(launch)) || facts.message,
    program: launch ? programOf(launch) : null,
    as_user: launch?.user ?? null,
    asker: facts.asker,
    kept_seconds: facts.keeping?.seconds ?? null,
    kept_text: keptText(facts),
    warnings: facts.warnings,
    checking: facts.checking,
    own_uid: facts.ownUid,
    forget: facts.forget,
    can_mute: facts.canMute,
    just_started: facts.justStarted ?? false,
    short_headline: headlineWithoutArguments(facts),
    command: null,
    script: script?.text ?? null,
    script_before: script?.before ?? [],
    script_after: script?.after ?? [],
    folder: launch?.folder ?? null,
    show_folder:
      launch?.folder !== undefined && (launch.command ?? []).slice(1).some((word) => !/^[-/]/.test(word)),
    follows_text: "",
    reason: null,
  };
}
