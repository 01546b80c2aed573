import { expect, test } from "vitest";
import { AGENT, PASSWORD, UID } from "../../desktop/desktop.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, useDesktop } from "../setup.js";

useDesktop();

const ACTION = "org.freedesktop.policykit.exec";
const [IDLE, INITIATED, WAITING, AUTHENTICATING, FAILED, EXHAUSTED, COMPLETED, CANCELLED, , CONFIRMING] =
  Array(10).keys();
const [NONE, FIDO, PASSWORD_METHOD] = Array(3).keys();

async function start() {
  const { seen } = desktop.shell("/opt/test/shells/signals.qml");
  const started = await seen.until((items) => items.find(({ name }) => name === "started"));
  const calls = desktop.connect("/run/user/1001/calls");
  const signal = (wanted, ...args) =>
    seen.next(
      (item) => item.name === wanted && args.every((arg, at) => arg === item.args[at]),
      `${wanted} ${args}`,
    );
  return { seen, started, signal, call: (name, ...args) => calls.send(name, { args }) };
}

async function asked() {
  const qml = await start();
  await qml.signal("connected");
  const pkexec = desktop.pkexec();
  const shown = await qml.signal("showAuthDialog");
  return { ...qml, pkexec, shown, cookie: shown.args[3] };
}

test("the enums are numbered in the protocol's order", async () => {
  expect((await start()).started.args).toEqual([[...Array(10).keys()], [0, 1, 2, 3]]);
});

test("a wrong password, then the right one", async () => {
  const { signal, call, pkexec, shown, cookie } = await asked();
  expect(shown).toMatchObject({
    args: [ACTION, expect.stringMatching(/id -u/), "", cookie],
    isConnected: true,
    active: true,
    state: INITIATED,
    method: NONE,
    request: { cookie, identity: UID.demo, max_attempts: 3, requester: { name: "pkexec" } },
  });
  await signal("authenticationMethodChanged", cookie, PASSWORD_METHOD);
  expect(await signal("showPasswordRequest", ACTION, "Password: ", false, cookie)).toMatchObject({
    state: WAITING,
    shownState: WAITING,
    method: PASSWORD_METHOD,
    retries: 0,
  });
  call("submitAuthentication", cookie, "wrong");
  await signal("authenticationStateChanged", cookie, AUTHENTICATING);
  const failure = await signal("authenticationError", cookie, FAILED, PASSWORD_METHOD);
  expect(failure).toMatchObject({
    retries: 1,
    args: { 3: expect.stringMatching(/Wrong/), 4: expect.stringMatching(/pam_auth/) },
  });
  await signal("showPasswordRequest");
  call("submitAuthentication", cookie, PASSWORD.demo);
  await signal("authenticationStateChanged", cookie, COMPLETED);
  expect(await signal("authorizationResult", true, ACTION)).toMatchObject({
    active: false,
    shownState: IDLE,
    request: null,
  });
  await expectGranted(pkexec);
});

test("attempts run out", async () => {
  await desktop.configure("max_attempts = 1");
  const { signal, call, pkexec, cookie } = await asked();
  await signal("showPasswordRequest");
  call("submitAuthentication", cookie, "wrong");
  await signal("authenticationError", cookie, EXHAUSTED);
  await signal("authorizationResult", false);
  expect(await pkexec.exit).toBe(127);
});

test("a key fails, and the request is dismissed with no cookie given", async () => {
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  const { signal, call, pkexec, cookie } = await asked();
  expect((await signal("pamMessage", cookie, "info", KEY_CUE)).method).toBe(FIDO);
  await touch(desktop, false);
  await signal("authenticationMethodFailed", cookie, FIDO);
  call("cancelAuthorization");
  await signal("authenticationStateChanged", cookie, CANCELLED);
  expect(await pkexec.exit).toBe(126);
});

test("another identity, and a confirmation", async () => {
  await desktop.pam(SILENT_SUCCESS);
  const { signal, call, pkexec, cookie } = await asked();
  expect((await signal("confirmationRequest", cookie)).state).toBe(CONFIRMING);
  call("selectIdentity", cookie, UID.other);
  expect((await signal("confirmationRequest", cookie)).request.identity).toBe(UID.other);
  call("confirmAuthorization", cookie);
  await expectGranted(pkexec);
});

test("checkAuthorization, and the two kinds of error", async () => {
  const { signal, call } = await start();
  await signal("connected");
  call("checkAuthorization", "org.example.yes");
  await signal("authorizationResult", true, "org.example.yes");
  call("checkAuthorization", "org.example.absent", "details");
  expect((await signal("authorizationError")).args[0]).toMatch(/not registered/);
  call("confirmAuthorization", "none");
  await signal("protocolError", "no open request has that cookie");
});

test("it connects to an agent that starts after it, and again after a restart", async () => {
  await desktop.stopAgent();
  const { signal, call } = await start();
  call("checkAuthorization", "org.example.yes");
  expect(await signal("returned")).toMatchObject({ args: [false], isConnected: false });
  for (let round = 0; round < 2; round++) {
    const agent = desktop.spawn([AGENT]);
    await agent.line(/Registered/);
    await signal("connected");
    desktop.pkexec();
    await signal("showPasswordRequest");
    await agent.kill();
    await signal("authorizationResult", false);
    expect(await signal("disconnected")).toMatchObject({ isConnected: false, request: null });
  }
});

test("PolkitAgent.qml works when copied alone", async () => {
  await desktop.write(
    "/home/demo/alone/PolkitAgent.qml",
    await desktop.user("cat /opt/agent/quickshell/PolkitAgent.qml"),
  );
  await desktop.write(
    "/home/demo/alone/shell.qml",
    `import Quickshell
     ShellRoot { PolkitAgent {
       onConnected: console.info("up")
       onShowPasswordRequest: (id, text, echo, cookie) => submitAuthentication(cookie, "${PASSWORD.demo}")
     } }`,
  );
  await desktop.shell("/home/demo/alone/shell.qml").line(/qml: up/);
  await expectGranted(desktop.pkexec());
});
