import type { Agent } from "../../trusted/agent.ts";
import type { Outcome } from "../../trusted/auth/types.ts";
import { DESCRIPTION, factsFor, type Scenario } from "./scenarios.ts";
import { scriptedPam } from "./scripted-pam.ts";

export function play(
  add: Agent["add"],
  { conversations, plan, commands = [["apt", "install", "htop"]] }: Scenario,
): Promise<Outcome[]> {
  return Promise.all(
    commands.map(
      (command) =>
        new Promise<Outcome>((settle) => {
          add({
            facts: factsFor(command),
            pam: scriptedPam(conversations, plan),
            settle,
          }).describe(DESCRIPTION);
        }),
    ),
  );
}
