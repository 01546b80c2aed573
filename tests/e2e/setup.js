import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { AGENT, Desktop, PASSWORD } from "../desktop/desktop.js";
import { PASSWORD_ONLY } from "../desktop/stacks.js";
import { react } from "../desktop/typist.js";

const CLEAN_UP_MS = 120_000;

/** The desktop of the test file that is running. */
export let desktop;

/** Boots one desktop for the file, and gives each test a fresh agent and a plain password stack. */
export function useDesktop(options = () => ({})) {
  let installed;
  beforeAll(async () => {
    const settings = await options();
    installed = settings.install !== false;
    desktop = await Desktop.boot(settings);
  });
  afterAll(() => desktop?.stop());
  beforeEach(() => desktop.pam(PASSWORD_ONLY));
  afterEach(async () => {
    await desktop.cleanUp();
    if (installed) await desktop.restartAgent();
    const log = await desktop.root(
      `faillock --user demo --reset; pkill -x device.sh; journalctl -o cat -t ${AGENT}`,
    );
    expect(log).not.toContain("Internal error");
  }, CLEAN_UP_MS);
}

export const TRANSPORTS = [
  ["setuid", () => {}],
  ["socket", () => desktop.useSocketHelper()],
];

/** A frontend, and a pkexec whose request it has been shown. */
export async function request(...command) {
  const frontend = await desktop.frontend();
  const pkexec = desktop.pkexec(...command);
  const shown = await frontend.next("show_auth_dialog");
  return { frontend, pkexec, shown, cookie: shown.cookie };
}

/** The same, once PAM has asked. */
export async function prompted(...command) {
  const asked = await request(...command);
  return { ...asked, prompt: await asked.frontend.next("password_request") };
}

export async function expectGranted(pkexec) {
  expect(await pkexec.result()).toMatchObject({ code: 0, stdout: "0\n" });
}

export async function expectWorking() {
  const { frontend, pkexec } = await request();
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
}

export const says =
  (pattern) =>
  ({ texts }) =>
    texts.some((text) => pattern.test(text));
export const ready = ({ ready, active, guarded }) => ready && active && !guarded;

export function expectNoComplaint({ stdout, stderr }) {
  expect(stdout + stderr).not.toMatch(/(WARN|ERROR) (scene|qml)|ERROR:|TypeError|Binding loop/);
}

/** Real Quickshell with a Probe. Any complaint of the QML engine fails the test. */
export async function shell(path = "/opt/test/shells/dialog.qml", env = {}) {
  const running = desktop.shell(path, env);
  desktop.later(() => expectNoComplaint(running));
  await running.seen
    .latest(({ connected }) => connected)
    .catch((cause) => {
      const output = (running.stdout + running.stderr).slice(-3000);
      throw new Error(`The shell ${running.running ? "runs" : "has ended"} unconnected: ${output}`, {
        cause,
      });
    });
  return running;
}

/** The dialog in real Quickshell, and a pkexec whose prompt it is ready to take an answer for. */
export async function dialog(...command) {
  const running = await shell();
  const pkexec = desktop.pkexec(...command);
  await running.seen.latest(ready);
  await react();
  return { running, seen: running.seen, pkexec };
}

/** Answers a dialog that has no Probe. Its main button takes the accent colour once a prompt is drawn. */
export async function answerUnprobed(answer, accent = "86abff") {
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  await desktop.drawn(accent);
  await desktop.type(answer, "Return");
}

/** A process that polkit keeps an authorization for. */
export async function authorized(action = "org.example.keep") {
  const frontend = await desktop.frontend();
  const app = desktop.asker(action);
  await frontend.answer(PASSWORD.demo);
  await app.line(/status 0/);
  desktop.later(() => desktop.user("pkcheck --revoke-temp"));
  app.expectAskedAgain = async () => {
    app.write("\n");
    await frontend.next("show_auth_dialog", { requester: ({ pid }) => pid === app.pid });
  };
  return app;
}

/** Quickshell's built-in agent, once it holds the session. */
export async function rival() {
  const process = desktop.shell("/opt/test/shells/rival.qml");
  await process.line(/holding/);
  return process;
}

export async function setLocked(locked) {
  const session =
    "org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.login1.Session";
  await desktop.user(`busctl call ${session} SetLockedHint b ${locked}`);
  if (locked) desktop.later(() => setLocked(false));
}

export const bundledDialogs = () => desktop.processes("quickshell .*/opt/agent/quickshell/shell.qml");
