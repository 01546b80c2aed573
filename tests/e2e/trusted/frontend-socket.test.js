import { expect, test } from "vitest";
import { outgoingSchemas } from "../../../src/trusted/ipc/outgoing.ts";
import { PASSWORD } from "../../desktop/desktop.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, prompted, request, useDesktop } from "../setup.js";

useDesktop();

async function replace(frontend) {
  await frontend.kill();
  return desktop.frontend();
}

test("a frontend is welcomed, and its heartbeat answered", async () => {
  const frontend = await desktop.frontend();
  expect(frontend.all("welcome")).toMatchObject([{ protocol: 1, connection_version: 1 }]);
  frontend.send("heartbeat", { timestamp: 5, unknown_field: true });
  expect((await frontend.next("heartbeat_ack")).timestamp).toBeGreaterThan(1e12);
});

test("all frontends see the same, and the first answer wins", async () => {
  const second = await desktop.frontend();
  const { frontend, pkexec, cookie } = await prompted();
  frontend.send("submit_authentication", { cookie, response: PASSWORD.demo });
  await second.next("authentication_state_changed", { state: "AUTHENTICATING" });
  second.send("submit_authentication", { cookie, response: "late" });
  await second.next("error");
  await expectGranted(pkexec);
  await Promise.all([frontend.settle(), second.settle()]);
  const story = ({ feed }) => feed.items.filter((message) => message.cookie);
  expect(story(second)).toEqual(story(frontend));
  for (const message of second.feed.items)
    expect(outgoingSchemas().toFrontend.parse(message)).toEqual(message);
});

test("each bad message is refused with its cause, and the prompt stays open", async () => {
  const { frontend, pkexec, cookie, prompt } = await prompted();
  const submit = (fields) =>
    JSON.stringify({ type: "submit_authentication", cookie, response: "x", ...fields });
  for (const [line, cause] of [
    ["{not json", /not valid JSON/],
    ["[]", /must be a JSON object/],
    ["{}", /type: must be a string/],
    ['{"type":"dance"}', /dance is unknown/],
    [submit({ response: 5 }), /response: must be a string/],
    [submit({ cookie: undefined }), /cookie: must be a string/],
    [submit({ cookie: "other" }), /no open request has that cookie/],
    [submit({ prompt_id: 99 }), /prompt_id/],
    [submit({ response: "a\nb" }), /line break/],
    [submit({ response: "a\0b" }), /NUL/],
    [submit({ response: "é".repeat(256) }), /510 bytes/],
    [submit({ padding: "x".repeat(70_000) }), /line is too long/],
    ['{"type":"cancel_authorization","cookie":"other"}', /no open request/],
  ]) {
    frontend.socket.write(`${line}\n`);
    expect(await frontend.feed.next()).toEqual({ type: "error", error: expect.stringMatching(cause) });
  }
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});

test("a prompt outlives its frontend, error and attempts included", async () => {
  await desktop.configure("bundled_dialog = false");
  const { frontend, pkexec, cookie } = await request();
  await frontend.answer("wrong");
  const { prompt_id } = await frontend.next("password_request");
  const next = await replace(frontend);
  await next.next("show_auth_dialog", { cookie });
  await next.next("authentication_state_changed", { state: "WAITING_FOR_PASSWORD", retry_count: 1 });
  await next.next("authentication_error", { code: "wrong_answer" });
  await next.answer(PASSWORD.demo, { prompt_id });
  await expectGranted(pkexec);
});

test("a frontend may die while the answer is checked", async () => {
  await desktop.configure("bundled_dialog = false");
  await desktop.pam(stack(UNIX, device(KEY_CUE, "required")[1]));
  const { frontend, pkexec } = await request();
  await frontend.answer(PASSWORD.demo);
  await frontend.next("authentication_state_changed", { state: "AUTHENTICATING" });
  await (await replace(frontend)).next("authentication_state_changed", { state: "AUTHENTICATING" });
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("a frontend may die during a cue", async () => {
  await desktop.configure("bundled_dialog = false");
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  const { frontend, pkexec } = await request();
  await frontend.next("pam_message");
  await (await replace(frontend)).next("pam_message", { text: KEY_CUE });
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("a frontend may die during a confirmation", async () => {
  await desktop.configure("bundled_dialog = false");
  await desktop.pam(SILENT_SUCCESS);
  const { frontend, pkexec, cookie } = await request();
  await frontend.next("confirmation_request");
  const next = await replace(frontend);
  await next.next("confirmation_request");
  next.send("confirm_authorization", { cookie });
  await expectGranted(pkexec);
});

test.each([
  ["org.example.yes", true],
  ["org.example.no", false],
])("check_authorization of %s needs no prompt", async (action_id, authorized) => {
  const frontend = await desktop.frontend();
  frontend.send("check_authorization", { action_id, details: "" });
  expect(await frontend.next("authorization_result")).toMatchObject({ action_id, authorized });
});

test("check_authorization with a prompt is answered once", async () => {
  const frontend = await desktop.frontend();
  frontend.send("check_authorization", { action_id: "org.example.self", details: "a note" });
  await frontend.answer(PASSWORD.demo);
  await frontend.next("authorization_result", { authorized: true });
  frontend.send("check_authorization", { action_id: "org.example.absent" });
  await frontend.next("authorization_error", { error: /not registered/ });
  expect(frontend.all("authorization_result")).toHaveLength(1);
});
