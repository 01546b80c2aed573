import type { Status } from "../../trusted/ipc/protocol.ts";
import { readText } from "../../base/files/read.ts";
import { processesOf, type Process } from "../../describe/requester/processes.ts";
import { ownUid } from "../../base/users/users.ts";
import { isInstalled } from "../install/installed.ts";
import { runningShell, type RunningShell } from "./running-shell.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const AGENT_NAME = /pol(icy)?kit|^soteria$/i;
const NOT_RIVALS = /^(quickshell-polkit-agent|polkit-agent-helper-1|polkitd|pkexec|pkttyagent)/;

const isBundledDialog = ({ pid }: Process): boolean =>
  readText(`/proc/${pid}/environ`)?.split("\0").includes("QUICKSHELL_POLKIT_BUNDLED=1") ?? false;

function ownProcesses(): Process[] {
  return processesOf(ownUid()).filter(
    (process) => !NOT_RIVALS.test(process.name) && !isBundledDialog(process),
  );
}

type Candidate = Process & Partial<RunningShell>;

const nameOf = ({ shell, name, pid }: Candidate): string => `${shell?.title ?? name} (pid ${pid})`;

/**
 * polkitd won't say which agent holds a session, so this guesses: first by a process's name or a shell's settings,
 * and, if it is `certain` that there is a rival, also by who has loaded polkit's agent library.
 */
function findRivals(processes: Candidate[], certain: boolean): Candidate[] {
  const named = processes.filter(({ name, agentIsOn }) => AGENT_NAME.test(name) || agentIsOn);
  if (named.length > 0 || !certain) return named;
  const unsure = processes.filter(({ shell, agentIsOn }) => shell && agentIsOn === undefined);
  if (unsure.length > 0) return unsure;
  // This also finds a shell whose agent has been switched off, which holds the session until the shell restarts.
  return processes.filter(({ pid }) => readText(`/proc/${pid}/maps`)?.includes("libpolkit-agent"));
}

function remedyFor({ shell }: Partial<RunningShell>): string {
  return shell
    ? `Turn ${shell.title}'s own agent off. ${shell.agentSwitch}`
    : "Stop it and take it out of your autostart, or remove your shell's built-in agent.";
}

export function checkRival(status: Status | undefined): Verdict {
  const processes = ownProcesses().map((process): Candidate => ({ ...process, ...runningShell(process) }));
  const racing = processes.find(({ agentIsOn }) => agentIsOn);
  if (status?.registered && racing)
    return warning(
      `${nameOf(racing)} has its own agent on, which may come first at the next login`,
      remedyFor(racing),
    );

  const certain = status?.standing === "rival";
  const leftByChoice = status?.standing === "no_display" || status?.standing === "no_dialog";
  const rivals = status?.registered || leftByChoice ? [] : findRivals(processes, certain);
  if (rivals.length === 0 && !certain) return ok("no other agent holds the session");
  const remedies = new Set(rivals.length > 0 ? rivals.map(remedyFor) : [remedyFor({})]);
  return fault(
    `${rivals.map(nameOf).join(" or ") || "another agent"} ${certain ? "holds" : "may hold"} the session`,
    [...remedies, "This one then takes over."].join("\n"),
  );
}

export function checkRegistered(status: Status | undefined): Verdict {
  if (!status && process.getuid?.() === 0)
    return fault(
      "the agent is not running for root",
      "Run doctor as yourself in your own login, without sudo.",
    );
  if (!status && !isInstalled())
    return fault(
      "the agent is not running, and is not installed for you",
      "Run: quickshell-polkit-agent install",
    );
  if (!status) {
    return fault(
      "the agent is not running",
      'Run "quickshell-polkit-agent start" in your desktop, or see: journalctl -t quickshell-polkit-agent',
    );
  }
  if (status.standing === "no_dialog")
    return fault(status.detail, "Correct that: the agent then registers by itself within 30 s.");
  return status.registered || status.standing === "no_display"
    ? ok(status.detail)
    : fault(status.detail, "Correct the other faults: the agent then registers by itself.");
}
