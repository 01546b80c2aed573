// Runs the agent in this login, or the demo on a machine that has none.
import { spawnSync } from "node:child_process";
import { installDependencies } from "./dependencies.js";

const AGENT = "dist/quickshell-polkit-agent.cjs";

const { checks } = JSON.parse(spawnSync(AGENT, ["doctor", "--json"], { encoding: "utf8" }).stdout);
const lacking = checks.filter(
  ({ name, status }) => ["session", "polkitd"].includes(name) && status === "fault",
);
if (lacking.length > 0) {
  console.log(
    `This machine has no ${lacking.map(({ name }) => name.replace("session", "logind session")).join(" and no ")}, ` +
      `so the demo runs in place of the agent.`,
  );
  installDependencies();
  await import("../tests/tools/demo.js");
} else {
  // Ctrl-C reaches the agent too, which ends in its own time.
  process.on("SIGINT", () => {});
  process.exitCode = spawnSync(AGENT, ["run"], { stdio: "inherit" }).status ?? 1;
}
