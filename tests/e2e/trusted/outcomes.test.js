import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { desktop, expectGranted, prompted, request, useDesktop } from "../setup.js";

useDesktop();

const states = (frontend) => frontend.all("authentication_state_changed").map(({ state }) => state);

test("the right password runs the command as root", async () => {
  const { frontend, pkexec, cookie } = await request();
  await frontend.answer(PASSWORD.demo, { request: "Password: ", echo: false });
  await expectGranted(pkexec);
  await frontend.next("authorization_result", { cookie, authorized: true });
  expect(states(frontend)).toEqual(["INITIATED", "WAITING_FOR_PASSWORD", "AUTHENTICATING", "COMPLETED"]);
});

test("a wrong password is retried in the same request, with one result at the end", async () => {
  const { frontend, pkexec, cookie } = await request();
  await frontend.answer("wrong");
  await frontend.next("authentication_state_changed", {
    cookie,
    state: "AUTHENTICATION_FAILED",
    retry_count: 1,
  });
  await frontend.next("authentication_error", { method: "PASSWORD", default_message: /Wrong password/ });
  await frontend.answer(PASSWORD.demo, { cookie });
  await expectGranted(pkexec);
  await frontend.settle();
  expect(frontend.all("authorization_result")).toHaveLength(1);
  expect(frontend.all("authorization_error")).toEqual([]);
});

test("three wrong passwords refuse, and pkexec exits 127", async () => {
  const { frontend, pkexec } = await request();
  for (const answer of ["one", "", "three"]) await frontend.answer(answer);
  await frontend.next("authentication_error", {
    state: "MAX_RETRIES_EXCEEDED",
    default_message: "Too many wrong attempts.",
  });
  await frontend.next("authorization_result", { authorized: false });
  expect(await pkexec.result()).toMatchObject({ code: 127, stdout: "" });
});

test("a dismissal makes pkexec exit 126", async () => {
  const { frontend, pkexec } = await prompted();
  frontend.send("cancel_authorization");
  await frontend.next("cancel_acknowledgment", { count: 1 });
  expect(await pkexec.exit).toBe(126);
  expect(states(frontend).at(-1)).toBe("CANCELLED");
  await desktop.noHelperLeft();
});

test("a caller that goes away closes its dialog", async () => {
  const { frontend, pkexec, cookie } = await prompted();
  await pkexec.kill();
  expect(await frontend.next("authorization_result")).toMatchObject({ cookie, authorized: false });
  await desktop.noHelperLeft();
});

test("concurrent requests are shown one at a time, in order", async () => {
  const { frontend, pkexec: first, prompt } = await prompted();
  const second = desktop.pkexec("echo", "second");
  await frontend.next("request_updated", { waiting: 1 });
  const third = desktop.pkexec("echo", "third");
  await frontend.next("request_updated", { waiting: 2 });
  expect(frontend.all("show_auth_dialog")).toHaveLength(1);
  expect(await desktop.processes("polkit-agent-helper-1")).toHaveLength(1);

  frontend.reply(prompt, PASSWORD.demo);
  const { cookie } = await frontend.next("show_auth_dialog", { message: /second/, waiting: 1 });
  frontend.send("cancel_authorization", { cookie });
  await frontend.next("show_auth_dialog", { message: /third/, waiting: 0 });
  await frontend.answer(PASSWORD.demo);
  expect(await Promise.all([first.exit, second.exit, third.exit])).toEqual([0, 126, 0]);
});

test("dismissing all shows none of those that wait", async () => {
  const { frontend, pkexec } = await prompted();
  const others = [desktop.pkexec(), desktop.pkexec()];
  await frontend.next("request_updated", { waiting: 2 });
  frontend.send("cancel_authorization", { all: true });
  await frontend.next("cancel_acknowledgment", { count: 3 });
  expect(await Promise.all([pkexec, ...others].map(({ exit }) => exit))).toEqual([126, 126, 126]);
  expect(frontend.all("show_auth_dialog")).toHaveLength(1);
});

test("an unanswered request is dismissed after the timeout", async () => {
  await desktop.configure("timeout_seconds = 1");
  const { frontend, pkexec } = await request();
  expect(await pkexec.exit).toBe(126);
  await frontend.next("authentication_state_changed", { state: "CANCELLED" });
});

test("stopping the service ends open requests and unregisters", async () => {
  const { frontend, pkexec } = await prompted();
  const waiting = desktop.pkexec();
  await frontend.next("request_updated", { waiting: 1 });
  const polkitd = desktop.spawn("journalctl -f -n 1 -o cat -u polkit", { as: "root" });
  await polkitd.line(/./);
  await desktop.stopAgent();
  expect([await pkexec.exit, await waiting.exit]).toEqual([126, 126]);
  await frontend.next("authorization_result", { authorized: false });
  expect(await polkitd.line(/Unregistered/)).not.toContain("disconnected from bus");
  expect(await desktop.user(`systemctl --user show -P Result ${AGENT}`)).toBe("success");
});
