import { beforeEach, expect, test } from "vitest";
import { CppFrontend } from "../../desktop/cpp-frontend.js";
import { PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { openDriver } from "../../desktop/remote.js";
import { device, KEY_CUE, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, useDesktop } from "../setup.js";

useDesktop();

const EXEC = "org.freedesktop.policykit.exec";
let frontend;

beforeEach(async () => {
  frontend = new CppFrontend(openDriver(desktop.drivers.root, { path: `${SOCKETS}/quickshell-polkit` }));
  desktop.later(() => frontend.socket.destroy());
  await frontend.shown.latest(({ connected }) => connected);
});

test("it grants", async () => {
  const pkexec = desktop.pkexec();
  expect(await frontend.answer(PASSWORD.demo)).toEqual({
    open: true,
    // What the C++ agent would take back.
    cookie: expect.stringMatching(/^[\w-]{1,128}$/),
    action_id: EXEC,
    message: expect.stringContaining("/usr/bin/id"),
    icon_name: expect.any(String),
    prompt: "Password: ",
    echo: false,
  });
  await expectGranted(pkexec);
  expect(await frontend.closed()).toEqual({ open: false, authorized: true, action_id: EXEC });
  expect(frontend.refusals).toEqual([]);
});

test("after a wrong password it stays open, hears of the failure, and retries", async () => {
  const pkexec = desktop.pkexec();
  expect((await frontend.answer("wrong")).failed).toBeUndefined();
  expect(await frontend.answer(PASSWORD.demo)).toMatchObject({ failed: true, prompt: "Password: " });
  await expectGranted(pkexec);
  expect(frontend.refusals).toEqual([]);
});

test("it closes when the attempts are used up", async () => {
  const pkexec = desktop.pkexec();
  for (const answer of ["one", "two", "three"]) await frontend.answer(answer);
  expect(await pkexec.exit).toBe(127);
  expect((await frontend.closed()).authorized).toBe(false);
});

test.each([
  ["without a cookie", () => ({})],
  ["with its cookie", ({ cookie }) => ({ cookie })],
])("it cancels %s, and opens again for the request behind", async (_, fields) => {
  const first = desktop.pkexec();
  const dialog = await frontend.shown.latest(({ prompt }) => prompt);
  const second = desktop.pkexec();
  await desktop.status().next("status", { requests: ({ length }) => length === 2 });
  frontend.send({ type: "cancel_authorization", ...fields(dialog) });
  expect(await first.exit).toBe(126);
  await frontend.shown.latest(({ cookie }) => cookie && cookie !== dialog.cookie);
  await frontend.answer(PASSWORD.demo);
  await expectGranted(second);
  expect(frontend.refusals).toEqual([]);
});

test("a key's touch grants, though it can't confirm", async () => {
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  const pkexec = desktop.pkexec();
  await frontend.shown.latest(({ open }) => open);
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("its heartbeat and its check_authorization are answered", async () => {
  frontend.send({ type: "heartbeat" });
  await frontend.shown.latest(({ timestamp }) => timestamp > 0);
  frontend.send({ type: "check_authorization", action_id: EXEC, details: "" });
  await frontend.answer(PASSWORD.demo);
  expect(await frontend.closed()).toEqual({ open: false, authorized: true, action_id: EXEC });
  expect(frontend.refusals).toEqual([]);
});
