// The warnings on a card. They are kept rare so that people read them, and a card without one is not thereby safe.
import type { Summary } from "../../base/text/summary.ts";
import { SUMMARY } from "../language/words.ts";
import { Findings, type ShellReader, type Target } from "./findings.ts";
import { ROOT_HOME, SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { splitPlainWords } from "./options.ts";
import { UNKNOWN } from "./place.ts";

export type Warning = Summary["warnings"][number];

export interface Risks {
  /** The warnings that follow from the command line alone. */
  warnings: Warning[];
  /** The files that `checkTargets` has to look at. */
  targets: Target[];
  /** True where the command has shell code or is very long. Only a call with a `ShellReader` gives the whole answer. */
  isIncomplete: boolean;
}

/** The daemon leaves a longer command to the process that reads scripts, so that it never delays a first frame. */
const MAX_QUICK_LENGTH = 4096;

/** With these properties of a unit, a path may lead to another file, or variables come from a file that is not read. */
const CHANGES_WHAT_RUNS =
  /^(?:Root(?:Directory|Image)|Bind\w*Paths|MountImages|Extension\w+|ExecSearchPath|EnvironmentFile)=/;

function follow(launch: Launch, findings: Findings): void {
  const { command, doubtedPath } = launch;
  const place = findings.exportVariables(launch.variables, {
    folder: launch.folder ?? UNKNOWN,
    path: SYSTEM_FOLDERS.join(":"),
    home: launch.user === "root" ? ROOT_HOME : UNKNOWN,
  });
  findings.checkNames(launch.properties ?? [], place);
  if (launch.properties?.some((property) => CHANGES_WHAT_RUNS.test(property))) findings.doubt();

  if (!command) findings.doubt();
  else if (command.length === 0) findings.opensShell = true;
  else if (doubtedPath === undefined) findings.followCommand(command, place);
  else {
    findings.addTarget("program", [doubtedPath + UNKNOWN]);
    findings.followArguments(command, place);
  }

  for (const line of launch.besides) findings.followCommand(splitPlainWords(line) ?? [UNKNOWN], place);
}

export function risksOf(launch: Launch, readShell?: ShellReader): Risks {
  const { command = [], variables, properties = [] } = launch;
  const length = [command, variables, properties].reduce((sum, words) => sum + words.join(" ").length, 0);
  if (!readShell && length > MAX_QUICK_LENGTH) return { warnings: [], targets: [], isIncomplete: true };

  const findings = new Findings(readShell);
  follow(launch, findings);
  const { opensShell, loader, rootFile } = findings;
  const warnings: Warning[] = [];
  if (opensShell) warnings.push({ code: "shell", text: SUMMARY.shell() });
  if (loader) warnings.push({ code: "loads_code", text: SUMMARY.loadsCode(loader) });
  if (rootFile) warnings.push({ code: "root_access", text: SUMMARY.rootAccess(rootFile) });
  return { warnings, targets: findings.targets, isIncomplete: findings.hasUnreadShellCode };
}

export const unchecked = (): Warning => ({ code: "unchecked", text: SUMMARY.unchecked() });

export function changeable(role: Target["role"]): Warning {
  return {
    code: `changeable_${role}`,
    text: role === "program" ? SUMMARY.changeableProgram() : SUMMARY.changeableScript(),
  };
}
