// `wrap`: prints the shell code with which the launcher becomes the tool. See ../sudo/wrap-script.ts for why.
import { readFileSync } from "node:fs";
import { ensureShim } from "../sudo/shim.ts";
import { variablesIn, withFirstOnPath, wrapScript } from "../sudo/wrap-script.ts";
import { PROGRAM, type Invocation } from "./commands.ts";

export function main({ words }: Invocation): Promise<number> {
  const dashes = words[0] === "--" ? 1 : 0;
  const tool = words[dashes];
  if (!tool || (dashes === 0 && tool.startsWith("-"))) {
    process.stderr.write(
      `${PROGRAM}: wrap takes a tool and no option, as in: ${PROGRAM} wrap -- make install\n`,
    );
    return Promise.resolve(2);
  }
  const launcherPid = process.env.QUICKSHELL_POLKIT_LAUNCHER_PID;
  if (!launcherPid) throw new Error(`wrap works only through the ${PROGRAM} command, and not through node.`);

  // A variable may hold any bytes, so the script is put together with one character for each byte.
  const environment = variablesIn(readFileSync(`/proc/${launcherPid}/environ`, "latin1"));
  const shimFolder = Buffer.from(ensureShim()).toString("latin1");
  const script = wrapScript(1 + dashes, tool, withFirstOnPath(shimFolder, environment));
  process.stdout.write(Buffer.from(script, "latin1"));
  return Promise.resolve(0);
}
