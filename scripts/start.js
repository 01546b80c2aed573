// Runs the agent in this login, or the demo on a machine that has none.
import { spawnSync } from "node:child_process";
import { installDependencies } from "./dependencies.js";
import { failStep } from "./failed-step.js";

const AGENT = "dist/quickshell-polkit-agent.cjs";
/** What the agent can't run without, by the name of doctor's check. */
const NEEDED = { polkitd: "polkitd", session: "logind session" };

function doctorsChecks() {
  const { error, stdout, stderr } = spawnSync(AGENT, ["doctor", "--json"], { encoding: "utf8" });
  try {
    return JSON.parse(stdout).checks;
  } catch {
    return failStep("Checking this login", error ? error.message : stdout + stderr);
  }
}

const lacking = doctorsChecks()
  .filter(({ name, status }) => name in NEEDED && status === "fault")
  .map(({ name }) => NEEDED[name]);
if (lacking.length > 0) {
  console.log(`This machine has no ${lacking.join(" and no ")}, so the demo runs in place of the agent.`);
  installDependencies();
  await import("../tests/tools/demo.js");
} else {
  // Ctrl-C reaches the agent too, and this process waits until the agent has stopped.
  process.on("SIGINT", () => {});
  process.exitCode = spawnSync(AGENT, ["run"], { stdio: "inherit" }).status ?? 1;
}
