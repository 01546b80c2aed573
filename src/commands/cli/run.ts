import { ensureFrontend } from "../../desktop/dialog/fallback.ts";
import { serveAppearance } from "../../desktop/appearance/watch.ts";
import { findApp } from "../../describe/requester/find-app.ts";
import { createAgent } from "../../trusted/agent.ts";
import { listenOnAll } from "../../trusted/ipc/listen.ts";
import { frontendSocketPath, statusSocketPath } from "../../trusted/ipc/paths.ts";
import { StatusServer } from "../../desktop/status/server.ts";
import { wordsFor } from "../../describe/language/failures.ts";
import { serveAgent } from "../../trusted/polkit/agent-object.ts";
import { Authority } from "../../trusted/polkit/authority.ts";
import { Bus } from "../../trusted/polkit/bus.ts";
import { Directory } from "../../describe/directory/directory.ts";
import { Retention } from "../../describe/directory/retention.ts";
import { KeptAuthorizations } from "../../desktop/status/kept.ts";
import { Registration } from "../../desktop/login/registration.ts";
import { auditor } from "../../describe/audit.ts";
import { loadConfig, type Config } from "../../base/config/config.ts";
import { whyNoDatagrams } from "../../base/log/datagram.ts";
import { garbageCollector } from "../../base/memory/garbage.ts";
import { Log, type Category } from "../../base/log/log.ts";
import { notifyReady } from "../../base/log/notify.ts";
import { launchBundledShell } from "../../desktop/dialog/launch.ts";
import { whyTooOld } from "../../desktop/dialog/version.ts";
import { ownUid } from "../../base/users/users.ts";
import { HelperLedger } from "../../describe/lockout/ledger.ts";
import { sandboxDefeats } from "../../describe/sandbox/defeats.ts";
import { errorText } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";
import { rehearse } from "./rehearsal.ts";
import { takeBack } from "./take-back.ts";
import { Summaries } from "./summaries.ts";

/** Time for replies to go out and helpers to die, after which a stop waits no longer. */
const STOP_MS = 2000;
/** What would slow the first request is done this long after the start, when the registration is through. */
const WARM_UP_MS = 300;

/** Wires the parts together, and returns the exit code once the agent has been told to stop or has failed. */
async function serve(config: Config, log: Log): Promise<number> {
  const frontendPath = frontendSocketPath();
  let stop: (code: number) => void = () => undefined;
  const stopped = new Promise<number>((resolve) => (stop = resolve));
  const fail = (cause: string): void => {
    log.write("error", cause);
    stop(1);
  };
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => stop(0));
  process.on("uncaughtException", (error) => fail(`Internal error: ${error.stack ?? error.message}`));

  const policy = {
    maxAttempts: config.max_attempts,
    timeoutMs: config.timeout_seconds * 1000,
    confirmSilentSuccess: config.confirm_silent_success,
  };
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const bus = new Bus((cause) => fail(`The system bus is out of reach: ${cause}`));
  const authority = new Authority(bus, LC_ALL || LC_MESSAGES || LANG || "C");
  const debugIpc = (socket: string) => (text: string) => log.debug("ipc.server", `${socket}: ${text}`);
  const words = wordsFor(({ identity }) => identity !== null && sandboxDefeats(identity));
  const { queue, frontends, add, setLocked } = createAgent({
    policy,
    words,
    checkAuthorization: (actionId) => authority.check(actionId),
    debug: debugIpc("frontend"),
    heed: (wish) => summaries.heed(wish),
  });
  const directory = new Directory(bus, authority, ownUid());
  const kept = new KeptAuthorizations(authority, () => status.changed());
  const retention = new Retention(bus, authority);
  const summaries: Summaries = new Summaries({
    ...{ queue, log, directory, retention },
    settings: config,
    ownUid: ownUid(),
    forget: (request, subjectPid) => takeBack(kept, add, request, subjectPid),
    mutesChanged: () => status.changed(),
  });
  const registration = new Registration(bus, authority, {
    orphaned: (reason) => queue.dismissAll(reason),
    checked(session) {
      if (session) setLocked(session.locked);
      kept.refresh(session?.id);
    },
    standing({ state, text }) {
      log.write(state === "registered" ? "info" : "warning", text);
      notifyReady(text);
      status.changed();
      if (state !== "registered") return;
      directory.warmUp();
      void retention.warmUp();
    },
  });

  const status: StatusServer = new StatusServer(
    queue,
    {
      revoke: (id) => kept.revoke(id),
      unmute: (pid) => summaries.unmute(pid),
      read: () => ({
        mutes: summaries.listMutes(),
        standing: registration.standing.state,
        detail: registration.standing.text,
        authorizations: kept.list.map(({ id, actionId, expiresAt }) => ({
          id,
          action_id: actionId,
          description: directory.action(actionId).description,
          expires_at: expiresAt,
        })),
      }),
    },
    debugIpc("status"),
  );
  const stopDialog = ensureFrontend(queue, {
    launch: config.bundled_dialog ? (ended) => launchBundledShell(frontendPath, ended) : undefined,
    hangUp: () => frontends.releaseStandIn(),
    keepLoaded: config.keep_dialog_loaded,
    waitMs: config.frontend_wait_seconds * 1000,
    report: (problem) => log.write("error", problem),
  });
  const audit = auditor(log);
  // After the dialog has been told, which then does not wait for the journal.
  queue.subscribe((request) => request && queueMicrotask(() => audit(request)));
  const collectLater = garbageCollector(() => queue.size() > 0);
  queue.subscribe((request) => request?.outcome && collectLater());

  const refreshAppearance = serveAppearance();
  let accepting = true;
  serveAgent(bus, authority, add, new HelperLedger(), {
    impostor: (sender) => log.write("warning", `Refused a call from ${sender}, which is not polkitd`),
    factsOf: (challenge) => summaries.factsOf(challenge),
    isMuted: (facts) => summaries.silences(facts),
    queued(_, facts, ticket) {
      refreshAppearance();
      findApp(facts.requester, (app) => ticket.amend({ app }));
      if (!accepting) ticket.dismiss("the agent stopped");
      summaries.follow(facts, ticket);
    },
  });

  // Status first: a second copy is turned away there, before its probe could pass for a frontend.
  const servers = await listenOnAll(
    new Map([
      [statusSocketPath(), (socket) => status.clients.accept(socket)],
      [frontendPath, (socket) => frontends.clients.accept(socket)],
    ]),
  );
  registration.start().catch((error: unknown) => fail(errorText(error)));

  setTimeout(() => {
    if (queue.size() === 0) rehearse(policy, words, (challenge) => summaries.factsOf(challenge));
    if (config.bundled_dialog && queue.audience().all.length === 0) void whyTooOld();
    collectLater();
  }, WARM_UP_MS).unref();

  const code = await stopped;
  setTimeout(() => process.exit(code), STOP_MS).unref();
  accepting = false;
  queue.dismissAll("the agent stopped");
  stopDialog();
  for (const part of [...servers, frontends.clients, status.clients]) part.close();
  await registration.stop().catch(() => undefined); // Leaving the bus unregisters too.
  bus.close();
  return code;
}

export async function main({ flags }: Invocation): Promise<number> {
  const { config, problems } = loadConfig();
  const categories: Category[] = [...config.debug];
  if (flags.debug) categories.push("polkit.agent", "ipc.server");
  if (flags["debug-sensitive"]) categories.push("polkit.sensitive");

  const log = new Log(categories);
  for (const problem of problems) log.write("warning", problem);
  log.debug("polkit.agent", `Settings: ${JSON.stringify(config)}`);
  if (process.env.NOTIFY_SOCKET) log.debug("polkit.agent", `Journal fields: ${whyNoDatagrams() ?? "on"}`);
  try {
    return await serve(config, log);
  } catch (error) {
    log.write("error", errorText(error));
    return process.exit(1);
  }
}
