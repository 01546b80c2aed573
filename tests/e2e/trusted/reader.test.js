import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { Reader, READER } from "../../desktop/reader.js";
import { eventually } from "../../desktop/remote.js";
import { allowOath } from "../../desktop/sandbox.js";
import { faillock, stack, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, ready, request, says, shell, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

let reader;
beforeAll(async () => (reader = await Reader.enrol(desktop)));
beforeEach(() => desktop.later(() => reader.reset()));

const helpers = async () => (await desktop.processes("polkit-agent-helper-1")).length;
const counted = async () => (await desktop.root("faillock --user demo")).match(/ V$/gm)?.length ?? 0;

/** A request whose reader waits, with the password on offer. */
async function offered() {
  const asked = await request();
  const offer = await asked.frontend.next("password_offer", { status: "open" });
  await asked.frontend.next("pam_message", { text: /Swipe your/ });
  return { ...asked, offer };
}

describe.each(TRANSPORTS)("with the %s helper", (_, use) => {
  beforeEach(async () => {
    await use();
    await desktop.pam(faillock(READER));
  });

  test("the password wins while the reader waits, in a conversation opened on submit", async () => {
    const { frontend, pkexec, offer } = await offered();
    expect(await helpers()).toBe(1);
    frontend.reply(offer, PASSWORD.demo);
    await expectGranted(pkexec);
    expect(frontend.all("password_request")).toEqual([]);
  });

  test("a wrong password counts once, hints count for nothing, and the finger still works", async () => {
    const { frontend, pkexec, offer } = await offered();
    frontend.reply(offer, "wrong");
    await frontend.next("authentication_error", { code: "wrong_answer", method: "PASSWORD" });
    await frontend.next("password_offer", { status: "open" });
    await reader.touch("stranger");
    await frontend.next("pam_message", { text: /Failed to match/ });
    await frontend.next("pam_message", { text: /Swipe your/ });
    await reader.swipeTooShort();
    await frontend.next("pam_message", { text: /too short/ });
    await reader.touch();
    await expectGranted(pkexec);
    expect(frontend.all("authentication_state_changed").at(-1).retry_count).toBe(1);
    expect(await desktop.tally()).toBe(1);
  });

  test("a stack that wants both offers no choice, and says so", async () => {
    await desktop.pam(stack("required pam_fprintd.so", UNIX));
    const { frontend, pkexec } = await request();
    await frontend.next("pam_message", { advice: "finger_and_password" });
    await frontend.next("pam_message", { text: /Swipe your/ });
    await reader.touch();
    await frontend.answer(PASSWORD.demo);
    await expectGranted(pkexec);
    expect(frontend.all("password_offer")).toEqual([]);
  });
});

test("the second conversation's further prompt is shown, and a dismissal closes both", async () => {
  await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
  await desktop.pam(stack(READER, UNIX, "required pam_oath.so usersfile=/etc/users.oath"));
  const { frontend, pkexec, offer } = await offered();
  frontend.reply(offer, PASSWORD.demo);
  await frontend.next("password_request", { request: /One-time/ });
  expect(await helpers()).toBe(2);
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
  await desktop.noHelperLeft();
});

test("a password meant for pam_unix goes to no other prompt", async () => {
  await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
  await desktop.pam(stack(READER, UNIX));
  const { frontend, pkexec, offer } = await offered();
  await desktop.pam(stack(READER, "requisite pam_oath.so usersfile=/etc/users.oath", UNIX));
  frontend.reply(offer, PASSWORD.demo);
  await frontend.answer(await desktop.user("oathtool 00"), { request: /One-time/ });
  await frontend.answer(PASSWORD.demo, { request: "Password: " });
  await expectGranted(pkexec);
});

test("the dialog keeps a half-typed password through hints and the reader's giving up", async () => {
  await desktop.pam(stack(`${READER} max-tries=1`, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest((now) => ready(now) && says(/Swipe your/)(now) && says(/Or type/)(now));
  await desktop.type(PASSWORD.demo.slice(0, 5));
  await reader.swipeTooShort();
  await seen.latest(says(/too short/));
  await desktop.screenshot("finger-or-password");
  await reader.touch("stranger");
  await seen.latest((now) => ready(now) && !says(/Or type/)(now));
  await desktop.type(PASSWORD.demo.slice(5), "Return");
  await expectGranted(pkexec);
});

test("the terminal takes the password beside the reader, and asks after a touch that it can't vouch for", async () => {
  await desktop.configure("bundled_dialog = false");
  await desktop.pam(stack(READER, UNIX));
  async function terminal() {
    const started = desktop.spawn(["script", "-qc", `${AGENT} prompt`, "/dev/null"], {
      env: { TERM: "xterm" },
    });
    await started.line(/Waiting for requests/);
    return started;
  }
  let pty = await terminal();
  const cued = async () => {
    const pkexec = desktop.pkexec();
    await pty.line(/Swipe your/);
    return { pkexec };
  };
  const typed = await cued();
  pty.write(`${PASSWORD.demo}\r`);
  await expectGranted(typed.pkexec);
  await reader.released();

  pty.write("\x1b[I\x1b[O");
  const unfocused = desktop.pkexec();
  await pty.line(/Waiting until this terminal/);
  expect(await helpers()).toBe(0);
  await unfocused.kill();
  await pty.kill();

  pty = await terminal();
  const unproven = await cued();
  await reader.touch();
  await eventually(() => pty.stdout.endsWith("[y/N] "));
  pty.write("\x03");
  expect(await unproven.pkexec.exit).toBe(126);
});

describe("with the socket helper and pam_faillock", () => {
  beforeEach(async () => {
    // As Arch has it. The socket helper would make it for root alone.
    await desktop.root("install -d -m 755 /run/faillock");
    await desktop.useSocketHelper();
    await desktop.pam(faillock(`${READER} max-tries=1`));
  });

  /** A wrong finger ends the wait of a helper that was hung up on, as the module's timeout would. */
  async function timeOut() {
    await reader.touch("stranger");
    return desktop.tally();
  }

  test("five dismissals add one failure, across a restart, and the reader then starts on Enter", async () => {
    const first = await offered();
    first.frontend.send("cancel_authorization");
    await first.pkexec.exit;
    await desktop.restartAgent();
    for (let count = 0; count < 4; count++) {
      const { frontend, pkexec } = await request();
      await frontend.next("password_request", { starts: "FINGERPRINT" });
      frontend.send("cancel_authorization");
      expect(await pkexec.exit).toBe(126);
      if (count === 1) expect(await timeOut()).toBe(1);
    }
    expect(await desktop.tally()).toBe(1);

    const { seen } = await shell();
    const pkexec = desktop.pkexec();
    await seen.latest((now) => ready(now) && says(/Use fingerprint/)(now));
    await desktop.screenshot("reader-on-request");
    await desktop.type("", "Return");
    await seen.latest(says(/Swipe your/));
    await desktop.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
  });

  test("a stack that needs the reader waits until a helper that was hung up on has let go of it", async () => {
    await desktop.pam(stack("required pam_fprintd.so max-tries=1", UNIX));
    const { frontend, pkexec, cookie } = await request();
    await frontend.next("pam_message", { text: /Swipe your/ });
    frontend.send("select_identity", { cookie, uid: 1001 });
    await frontend.next("authentication_state_changed", { state: "INITIATED" });
    await reader.touch("stranger");
    await frontend.next("pam_message", { text: /Swipe your/ });
    await reader.touch();
    await frontend.answer(PASSWORD.demo);
    await expectGranted(pkexec);
  });

  test("a start that could lock the account is the user's choice", async () => {
    await desktop.pam(faillock());
    const wrong = await request();
    for (const guess of ["one", "two"]) await wrong.frontend.answer(guess);
    await wrong.frontend.next("password_request");
    await desktop.pam(faillock(READER));
    await wrong.pkexec.kill();
    const { frontend, pkexec } = await request();
    await frontend.next("pam_message", { advice: "start_may_lock" });
    frontend.send("cancel_authorization");
    expect([await pkexec.exit, await desktop.tally()]).toEqual([126, 2]);
  });

  test("ten right passwords in a row lock nothing", async () => {
    const frontend = await desktop.frontend();
    frontend.onMessage = (message) => {
      if (message.type === "password_request" || message.status === "open")
        frontend.reply(message, PASSWORD.demo);
    };
    for (let count = 0; count < 10; count++) {
      await expectGranted(desktop.pkexec());
      expect(await counted()).toBe(0);
      if (count % 3 === 2) expect(await timeOut()).toBe(1);
    }
  });

  test("a stack that the sandbox breaks does not blame the password", async () => {
    await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
    await desktop.pam(stack(UNIX, "required pam_oath.so usersfile=/etc/users.oath"));
    const { frontend } = await request();
    for (const answer of [PASSWORD.demo, await desktop.user("oathtool 00")]) await frontend.answer(answer);
    await frontend.next("authentication_error", { code: "sandboxed" });
    await allowOath(desktop);
    await frontend.next("password_request");
    frontend.send("select_identity", { cookie: frontend.all("show_auth_dialog")[0].cookie, uid: 1001 });
    await frontend.next("authentication_state_changed", { state: "INITIATED" });
    for (const answer of [PASSWORD.demo, "000000"]) await frontend.answer(answer);
    await frontend.next("authentication_error", { code: "wrong_password_or_code" });
  });
});
