// What the agent tells a frontend, so that no slip costs a login.
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { PASSWORD, UID } from "../../desktop/desktop.js";
import { Reader, READER } from "../../desktop/reader.js";
import { faillock } from "../../desktop/stacks.js";
import { desktop, expectGranted, prompted, request, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

let reader;
beforeAll(async () => (reader = await Reader.enrol(desktop)));
// As Arch has it. The socket helper would make it for root alone.
beforeEach(() => desktop.root("install -d -m 755 /run/faillock"));

const SILENT = faillock().replace("preauth", "preauth silent");
const advice = (frontend) => frontend.all("pam_message").flatMap((message) => message.advice ?? []);

function removePassword(user) {
  return desktop.change(`passwd -d ${user}`, `echo ${user}:${PASSWORD[user]} | chpasswd`);
}

async function askAsOther() {
  const asked = await prompted();
  asked.frontend.send("select_identity", { cookie: asked.cookie, uid: UID.other });
  return { ...asked, prompt: await asked.frontend.next("password_request") };
}

describe.each(TRANSPORTS)("with the %s helper", (helper, use) => {
  beforeEach(async () => {
    await use();
    await desktop.pam(SILENT);
  });

  test("the warning comes before the attempt that would lock, and a locked account is told until when", async () => {
    const first = await prompted();
    expect(first.prompt).toMatchObject({ empty_fails: true, type_ahead: true });
    first.frontend.reply(first.prompt, "");
    await first.frontend.answer("two", { type_ahead: true });
    await first.frontend.next("pam_message", { advice: "failure_will_lock" });
    await first.frontend.next("password_request", { type_ahead: undefined });
    await first.pkexec.kill();
    await first.frontend.next("authorization_result", { reason: "caller_left" });
    await first.frontend.kill();

    const { frontend, pkexec, prompt } = await prompted();
    expect([advice(frontend), prompt.type_ahead]).toEqual([["failure_will_lock"], undefined]);
    frontend.reply(prompt, "three");
    await frontend.next("authentication_error", { code: "account_locked" });
    await frontend.answer(PASSWORD.demo);
    await frontend.next("authentication_error", {
      code: "account_locked",
      default_message: /until \d\d:\d\d/,
    });
    await pkexec.kill();
    await frontend.kill();

    const locked = await prompted();
    expect([advice(locked.frontend), locked.prompt.type_ahead]).toEqual([["locked"], undefined]);
    await desktop.root("faillock --user demo --reset");
    locked.frontend.reply(locked.prompt, PASSWORD.demo);
    await locked.frontend.next("authentication_error", { code: "answer_refused" });
    await locked.frontend.answer(PASSWORD.demo);
    await expectGranted(locked.pkexec);
    expect((await locked.frontend.next("authorization_result")).reason).toBeUndefined();
  });

  test("a tally that can't be read claims nothing, and takes no Enter typed ahead", async () => {
    await desktop.root("chmod 700 /run/faillock");
    const { frontend, pkexec } = await request();
    for (const guess of ["one", "two", "three"]) await frontend.answer(guess, { type_ahead: undefined });
    await frontend.next("authentication_error", { code: "attempts_used" });
    expect([await pkexec.exit, advice(frontend)]).toEqual([127, []]);
  });

  test("an account with no password gets in", async () => {
    await removePassword("demo");
    const { frontend, pkexec, cookie } = await request();
    if (helper === "socket") await frontend.answer("", { empty_fails: undefined });
    await frontend.next("confirmation_request");
    frontend.send("confirm_authorization", { cookie });
    await expectGranted(pkexec);
  });

  test("a reader that has given up starts again, at the cost that was announced", async () => {
    desktop.later(() => reader.reset());
    await desktop.pam(faillock(`${READER} max-tries=1`));
    const { frontend, pkexec, cookie } = await request();
    await frontend.next("password_offer", { status: "open", empty_fails: true, type_ahead: true });
    await frontend.next("pam_message", { text: /Swipe your/ });
    frontend.send("restart_reader", { cookie });
    await frontend.next("error", { error: /no restart/ });
    await reader.touch("stranger");
    await frontend.next("password_request", { reader: helper === "socket" ? "counted" : "free" });
    frontend.send("restart_reader", { cookie });
    await frontend.next("pam_message", { text: /Swipe your/ });
    await reader.touch();
    await expectGranted(pkexec);
    expect(frontend.all("authentication_state_changed").at(-1).retry_count).toBe(0);
    expect(await desktop.tally()).toBe(helper === "socket" ? 1 : 0);
  });
});

test("ahead of PAM, an empty Enter costs another user no attempt, and lets in one who has no password", async () => {
  await desktop.useSocketHelper();
  await desktop.pam(SILENT);
  const guarded = await askAsOther();
  expect(guarded.prompt.empty_fails).toBeUndefined();
  guarded.frontend.reply(guarded.prompt, "");
  await guarded.frontend.answer(PASSWORD.other, { empty_fails: true });
  await expectGranted(guarded.pkexec);
  expect(guarded.frontend.all("authentication_error")).toEqual([]);

  const left = await askAsOther();
  left.frontend.reply(left.prompt, "");
  await left.frontend.next("password_request");
  await left.pkexec.kill();
  expect(await desktop.tally("other")).toBe(1);
  const again = await askAsOther();
  expect(again.prompt.empty_fails).toBe(true);
  await again.pkexec.kill();
  await desktop.root("faillock --user other --reset");

  await removePassword("other");
  const { frontend, pkexec, prompt, cookie } = await askAsOther();
  frontend.reply(prompt, "");
  await frontend.next("confirmation_request");
  frontend.send("confirm_authorization", { cookie });
  await expectGranted(pkexec);
});
