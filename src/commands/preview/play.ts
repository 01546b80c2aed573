import { summarize } from "../../describe/summary/summary.ts";
import type { PreviewAgent } from "../../trusted/preview-agent.ts";
import type { Outcome, Requester } from "../../trusted/auth/types.ts";
import type { FrontendCommand } from "../../trusted/ipc/protocol.ts";
import { DESCRIPTION, factsFor, gatheredFor, type Scenario } from "./scenarios.ts";
import { scriptedPam } from "./scripted-pam.ts";

/** What each open request does on a command, by its requester. */
export const commandHandlers = new WeakMap<Requester, (command: FrontendCommand) => void>();

function playOnce(add: PreviewAgent["add"], scenario: Scenario): Promise<Outcome[]> {
  const { conversations, plan, admin, commands = [["apt", "install", "htop"]] } = scenario;
  const identities = DESCRIPTION.identities.filter(({ uid }) => !admin || uid === 0);
  return Promise.all(
    commands.map(
      (command) =>
        new Promise<Outcome>((settle) => {
          const facts = factsFor(command);
          const ticket = add({ facts, pam: scriptedPam(conversations, plan), settle });
          const tell = (forget: boolean): void =>
            ticket.amend({ summary: summarize({ ...gatheredFor(command), ...scenario.facts, forget }) });
          commandHandlers.set(facts.requester, (command) =>
            command.type === "mute_asker" ? ticket.dismiss("muted") : tell(command.forget),
          );
          tell(false);
          ticket.describe({ ...DESCRIPTION, identities });
        }),
    ),
  );
}

/** A dismissal steps on to the scenario's next state, so Escape alone leads through them all. */
export async function play(add: PreviewAgent["add"], scenario: Scenario): Promise<Outcome[]> {
  let outcomes = await playOnce(add, scenario);
  for (const conversations of scenario.stills ?? [])
    if (outcomes.includes("dismissed")) outcomes = await playOnce(add, { ...scenario, conversations });
  return outcomes;
}
