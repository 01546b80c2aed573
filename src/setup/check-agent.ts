import { readdirSync, statSync } from "node:fs";
import type { Status } from "../ipc/protocol.ts";
import { readText } from "../files/read.ts";
import { readProcess, type Process } from "../requester/processes.ts";
import { ownUid } from "../users/users.ts";
import { fault, ok, type Verdict } from "./verdict.ts";

const AGENT_NAME = /pol(icy)?kit|^soteria$/i;
const NOT_RIVALS = /^(quickshell-polkit-agent|polkit-agent-helper-1|polkitd|pkexec|pkttyagent)/;

function ownProcesses(): Process[] {
  return readdirSync("/proc")
    .filter(
      (name) => /^\d+$/.test(name) && statSync(`/proc/${name}`, { throwIfNoEntry: false })?.uid === ownUid(),
    )
    .flatMap((name) => readProcess(Number(name)) ?? [])
    .filter(({ name }) => !NOT_RIVALS.test(name));
}

/** polkitd won't say who holds a session. Agents show by their name, or else by polkit's agent library. */
function findRivals(certain: boolean): Process[] {
  const processes = ownProcesses();
  const named = processes.filter(({ name }) => AGENT_NAME.test(name));
  if (named.length > 0 || !certain) return named;
  return processes.filter(({ pid }) => readText(`/proc/${pid}/maps`)?.includes("libpolkit-agent"));
}

export function checkRival(status: Status | undefined): Verdict {
  const certain = status?.standing === "rival";
  const rivals = status?.registered ? [] : findRivals(certain);
  if (rivals.length === 0 && !certain) return ok("no other agent holds the session");
  const names = rivals.map(({ name, pid }) => `${name} (pid ${pid})`).join(" or ") || "another agent";
  return fault(
    `${names} ${certain ? "holds" : "may hold"} the session`,
    "Stop it and take it out of your autostart, or remove your shell's built-in agent. This one then takes over.",
  );
}

export function checkRegistered(status: Status | undefined): Verdict {
  if (!status) {
    return fault(
      "the agent is not running",
      'Run "quickshell-polkit-agent install", or see: journalctl --user -u quickshell-polkit-agent',
    );
  }
  return status.registered
    ? ok(status.detail)
    : fault(status.detail, "Mend the other faults: the agent then registers by itself.");
}
