import { userInfo } from "node:os";
import { readStack, rulesOf } from "../../trusted/pam/stack.ts";
import { isMet, mend } from "../../describe/sandbox/mend.ts";
import { demandsOf, type Demand, type Need } from "../../describe/sandbox/modules.ts";
import { DROP_IN_FOLDER, readSandbox, type Sandbox } from "../../describe/sandbox/unit.ts";
import { errorText } from "../../base/text/display.ts";
import { helperSocketWorks } from "./check-pam.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const PATIENCE_MS = 10_000;
const USUAL_NAME = "zz-pam-modules.conf";

const unique = (texts: string[]): string[] => [...new Set(texts)];

function inWords(need: Need): string {
  if (need.kind === "device") return `open ${need.what}`;
  if ("path" in need) return `${need.kind === "read" ? "read" : "write in"} ${need.path}`;
  return need.kind === "network" ? "reach the network" : "watch for devices";
}

/** A new name that sorts after the others, since of two drop-ins the later one wins. */
function dropInName({ dropIns }: Sandbox): string {
  const last = dropIns.toSorted().at(-1) ?? "";
  return last < USUAL_NAME ? USUAL_NAME : last.replace(/\.conf$/, "_more.conf");
}

function notesOn(settings: string[]): string[] {
  return [
    settings.includes("ReadWritePaths=-/etc") &&
      "To keep the rest of /etc read-only, first move the module's file to a folder of its own and run doctor again.",
    settings.some((setting) => /^\w+Paths=.*\/(home|root)\b/.test(setting)) &&
      "It opens only your own files. Anyone else who authenticates here should run doctor too.",
  ].filter((note) => note !== false);
}

export function judgeSandbox(demands: Demand[], sandbox: Sandbox): Verdict {
  const unmet = demands.flatMap(({ module, needs }) =>
    needs.filter((need) => !isMet(need, sandbox)).map((need) => ({ module, need })),
  );
  if (unmet.length === 0)
    return ok("the socket helper's sandbox breaks no module that is known to need more");

  const troubles = unique(unmet.map(({ module }) => module)).map((name) => {
    const needs = unmet.filter(({ module }) => module === name).map(({ need }) => inWords(need));
    return `${name} can't ${unique(needs).join(" or ")}`;
  });
  const settings = mend(
    unmet.map(({ need }) => need),
    sandbox,
  );
  return fault(
    `in the socket helper's sandbox, ${troubles.join("; ")}`,
    [
      `As root, put the drop-in below in ${DROP_IN_FOLDER}/${dropInName(sandbox)} and run "systemctl daemon-reload".`,
      ...notesOn(settings),
      "[Service]",
      ...settings,
    ].join("\n"),
  );
}

export function checkSandbox(): Verdict {
  if (!helperSocketWorks()) return ok("the setuid helper has no sandbox");
  const { uid, username, homedir } = userInfo();
  const demands = demandsOf(rulesOf(readStack()), { uid, name: username, home: homedir });
  try {
    return judgeSandbox(demands, readSandbox(PATIENCE_MS));
  } catch (error) {
    return warning(
      `the socket helper's sandbox can't be read: ${errorText(error).trim()}`,
      "See: systemctl cat polkit-agent-helper@.service",
    );
  }
}
