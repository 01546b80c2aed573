import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { serveAppearance } from "../../desktop/appearance/watch.ts";
import { createPreviewAgent } from "../../trusted/preview-agent.ts";
import { DialogSupervisor } from "../../desktop/dialog/supervisor.ts";
import type { Words } from "../../trusted/auth/types.ts";
import { PASSWORD_PROMPT } from "../../trusted/lines.ts";
import { wordsFor } from "../../describe/language/failures.ts";
import { listen } from "../../trusted/ipc/listen.ts";
import { socketFolder } from "../../trusted/ipc/paths.ts";
import { play, commandHandlers } from "../preview/play.ts";
import { PLAYS } from "../preview/scenarios.ts";
import { launchBundledShell } from "../../desktop/dialog/launch.ts";
import { visible } from "../../base/text/display.ts";
import { SCENARIOS, type Invocation } from "./commands.ts";

const READ_ERROR_MS = 4000;

/** A state that is stepped to has had no answer, and is worded as if it had had a password. */
function previewWords(): Words {
  const words = wordsFor(() => false);
  return {
    ...words,
    problem: ({ problem, ...request }) =>
      words.problem({
        ...request,
        problem: problem && { ...problem, asked: [PASSWORD_PROMPT, ...problem.asked] },
      }),
  };
}

export async function main({ flags, argument }: Invocation): Promise<number> {
  const path = join(socketFolder(), "preview");
  const { queue, frontends, add } = createPreviewAgent({
    policy: { maxAttempts: 3, timeoutMs: 0, confirmSilentSuccess: true },
    words: previewWords(),
    checkAuthorization: () => Promise.reject(new Error("the preview has no polkitd to ask")),
    debug: () => undefined,
    handleCommand(command) {
      const request = queue.requests().find(({ handle }) => handle === command.cookie);
      if (!request) throw new Error("no open request has that cookie");
      commandHandlers.get(request.requester)?.(command);
    },
  });
  const server = await listen(path, (socket) => frontends.clients.accept(socket));
  console.log(
    `Nothing typed here is checked or kept. Escape steps to the next state.\n` +
      `To show it in your own frontend, start that with\n  QUICKSHELL_POLKIT_SOCKET=${path}`,
  );

  const refreshAppearance = serveAppearance();
  let supervisor: DialogSupervisor | undefined;
  function stop(code: number): never {
    void supervisor?.stop();
    server.close();
    return process.exit(code);
  }
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop(130));
  if (!flags["no-dialog"]) {
    supervisor = new DialogSupervisor(queue, {
      launch: (events, minimal) => launchBundledShell(path, events, minimal),
      hangUp: () => frontends.releaseBundledDialog(),
      waitMs: 5000,
      report(problem) {
        console.error(visible(problem));
        stop(1);
      },
    });
  }

  for (const name of SCENARIOS.filter((scenario) => !argument || scenario === argument)) {
    console.log(`${name}: ${PLAYS[name].hint}`);
    refreshAppearance();
    const outcomes = await play(add, PLAYS[name]);
    console.log(`  ${outcomes.join(", ")}`);
    if (outcomes.includes("denied")) await sleep(READ_ERROR_MS);
  }
  return stop(0);
}
