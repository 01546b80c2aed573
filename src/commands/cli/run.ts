import type { Socket } from "node:net";
import { compositorBehind } from "../../desktop/dialog/compositor.ts";
import { Orphans } from "../../desktop/dialog/orphans.ts";
import { DialogSupervisor } from "../../desktop/dialog/supervisor.ts";
import { serveAppearance } from "../../desktop/appearance/watch.ts";
import { findApp } from "../../describe/requester/find-app.ts";
import { createAgent } from "../../trusted/agent.ts";
import { listenOnAll } from "../../trusted/ipc/listen.ts";
import { frontendSocketPath, statusSocketPath } from "../../trusted/ipc/paths.ts";
import { StatusServer } from "../../desktop/status/server.ts";
import { wordsFor } from "../../describe/language/failures.ts";
import { Authority } from "../../trusted/polkit/authority.ts";
import { Bus } from "../../trusted/polkit/bus.ts";
import { Directory } from "../../describe/directory/directory.ts";
import { Retention } from "../../describe/directory/retention.ts";
import { KeptAuthorizations } from "../../desktop/status/kept.ts";
import { RegistrationPolicy } from "../../desktop/login/registration-policy.ts";
import { MissedRequests } from "../../desktop/missed/missed-requests.ts";
import { findNotificationServer } from "../../desktop/missed/notification-server.ts";
import { Auditor } from "../../describe/audit.ts";
import { loadConfig, type LoadedConfig } from "../../base/config/config.ts";
import { whyNoDatagrams } from "../../base/log/datagram.ts";
import { garbageCollector } from "../../base/memory/garbage.ts";
import { Log, type Category } from "../../base/log/log.ts";
import { launchBundledShell } from "../../desktop/dialog/launch.ts";
import { whyTooOld } from "../../desktop/dialog/version.ts";
import { ownUid } from "../../base/users/users.ts";
import { sandboxDefeats } from "../../describe/sandbox/defeats.ts";
import { errorText } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";
import { takeBack } from "./take-back.ts";
import { Summaries } from "./summaries.ts";

/** Time for replies to go out and helpers to die, after which a stop waits no longer. */
const STOP_MS = 2000;
/** What would slow the first request is done this long after the start, when the registration is through. */
const WARM_UP_MS = 300;

/** An agent that `start` runs inside a session. It ends with its display. */
export interface InSession {
  /** The session's id, where another login has the usual sockets. */
  further?: string;
  journal?: NodeJS.WritableStream;
}

/** A client that waits for its turn may leave meanwhile. */
function admitted(admit: (then: () => void) => void, clients: { accept(socket: Socket): void }) {
  return (socket: Socket): void => {
    socket.on("error", () => socket.destroy());
    admit(() => socket.destroyed || clients.accept(socket));
  };
}

/** Wires the parts together, and returns the exit code once the agent has been told to stop or has failed. */
async function serve({ config, stamp }: LoadedConfig, log: Log, inSession?: InSession): Promise<number> {
  const frontendPath = frontendSocketPath(inSession?.further);
  const { promise: stopped, resolve: stop } = Promise.withResolvers<number>();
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
  const { queue, frontends, servePolkit, showFailure, setLocked } = createAgent({
    policy,
    words,
    checkAuthorization: (actionId) => authority.check(actionId),
    debug: debugIpc("frontend"),
    handleCommand: (command) => summaries.handleCommand(command),
    compositorBehind,
  });
  const directory = new Directory(bus, authority, ownUid());
  const kept = new KeptAuthorizations(authority, () => status.changed());
  const retention = new Retention(bus, authority);
  const missed = new MissedRequests(findNotificationServer, (error) =>
    log.write("info", `A missed request got no notification: ${errorText(error)}`),
  );
  const auditor = new Auditor(log, {
    logArguments: config.log_command_arguments,
    descriptionOf: (actionId) => directory.action(actionId).description,
    onMissed(request) {
      if (config.notify_missed_requests) missed.add(request);
    },
  });
  const summaries: Summaries = new Summaries({
    auditor,
    ...{ queue, log, directory, retention },
    settings: config,
    ownUid: ownUid(),
    forget: (request, subjectPid) => takeBack(kept, showFailure, request, subjectPid),
    mutesChanged: () => status.changed(),
  });
  const registrationPolicy = new RegistrationPolicy(bus, authority, queue, inSession && (() => stop(0)), {
    orphaned: (reason) => queue.dismissAll(reason),
    checked(session) {
      if (session) setLocked(session.locked);
      kept.refresh(session?.id);
    },
    status({ state, text }) {
      const sound = state === "registered" || state === "no_display";
      log.write(sound ? "info" : "warning", text);
      status.changed();
      if (!sound) return;
      // An authorization that is kept already gets its description only now.
      void directory.warmUp().then(() => status.changed());
      void retention.warmUp();
    },
  });
  const { registration, display } = registrationPolicy;
  display.subscribe(() => status.changed());

  const status: StatusServer = new StatusServer(
    queue,
    {
      revoke: (id) => kept.revoke(id),
      unmute: (pid) => summaries.unmute(pid),
      read: () => ({
        mutes: summaries.listMutes(),
        standing: registration.status.state,
        detail: registration.status.text,
        session: registration.session?.id,
        display: display.name,
        config_stamp: stamp,
        authorizations: kept.list.map(({ id, actionId, expiresAt, holder }) => ({
          id,
          action_id: actionId,
          description: directory.action(actionId).description,
          expires_at: expiresAt,
          holder,
        })),
      }),
    },
    debugIpc("status"),
  );
  const orphans = new Orphans(frontendPath);
  // The user may still be typing into an earlier agent's dialog, so a new one waits until that has gone.
  const dialogSession = () => orphans.gone.then(() => display.environment());
  const supervisor = new DialogSupervisor(queue, {
    launch: config.bundled_dialog
      ? (events, minimal) => launchBundledShell(frontendPath, events, minimal, dialogSession())
      : undefined,
    markInterrupted: (handle) => frontends.markInterrupted(handle),
    killOrphans: () => orphans.kill(),
    failureChanged: (reason) => registrationPolicy.setDialogFailure(reason),
    hangUp: () => frontends.releaseBundledDialog(),
    display,
    keepLoaded: config.keep_dialog_loaded,
    waitMs: config.frontend_wait_seconds * 1000,
    report: (problem) => log.write("error", problem),
  });
  // After the dialog has been told, which then does not wait for the journal.
  queue.subscribe((request) => request && queueMicrotask(() => auditor.update(request)));
  const collectLater = garbageCollector(() => queue.size() > 0);
  queue.subscribe((request) => request?.outcome && collectLater());

  const refreshAppearance = serveAppearance();
  let accepting = true;
  servePolkit(bus, authority, {
    impostor: (sender) => log.write("warning", `Refused a call from ${sender}, which is not polkitd`),
    factsOf: (challenge) => summaries.factsOf(challenge),
    isMuted: (facts) => summaries.silences(facts),
    queued({ subjectPid }, facts, ticket) {
      // This can wait until the dialog has been told.
      setImmediate(() => kept.noteSubject(subjectPid));
      refreshAppearance();
      findApp(facts.requester, (app) => ticket.amend({ app }));
      if (!accepting) ticket.dismiss("the agent stopped");
      summaries.follow(facts, ticket);
    },
  });

  // Status first: a second copy is turned away there, before its probe could pass for a frontend.
  const servers = await listenOnAll(
    new Map([
      [
        statusSocketPath(inSession?.further),
        admitted((greet) => registrationPolicy.admitStatusClient(greet), status.clients),
      ],
      [frontendPath, admitted((welcome) => registrationPolicy.admitFrontend(welcome), frontends.clients)],
    ]),
  );
  registrationPolicy.start().catch((error: unknown) => fail(errorText(error)));

  setTimeout(() => {
    if (config.bundled_dialog && queue.frontends().all.length === 0) void whyTooOld();
    collectLater();
  }, WARM_UP_MS).unref();

  const code = await stopped;
  setTimeout(() => process.exit(code), STOP_MS).unref();
  accepting = false;
  queue.dismissAll("the agent stopped");
  const dialogStopped = supervisor.stop();
  for (const part of [...servers, frontends.clients, status.clients]) part.close();
  await registrationPolicy.stop().catch(() => undefined); // Leaving the bus unregisters too.
  bus.close();
  await dialogStopped;
  return code;
}

export async function runAgent(flags: Invocation["flags"], inSession?: InSession): Promise<number> {
  const loaded = loadConfig();
  const { config, problems } = loaded;
  const categories: Category[] = [...config.debug];
  if (flags.debug) categories.push("polkit.agent", "ipc.server");
  if (flags["debug-sensitive"]) categories.push("polkit.sensitive");

  const log = new Log(categories, inSession?.journal);
  for (const problem of problems) log.write("warning", problem);
  log.debug("polkit.agent", `Settings: ${JSON.stringify(config)}`);
  if (process.env.NOTIFY_SOCKET) log.debug("polkit.agent", `Journal fields: ${whyNoDatagrams() ?? "on"}`);
  try {
    return await serve(loaded, log, inSession);
  } catch (error) {
    log.write("error", errorText(error));
    return process.exit(1);
  }
}

export const main = ({ flags }: Invocation): Promise<number> => runAgent(flags);
