import { expect, test } from "vitest";
import { PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { seededRandom } from "../../desktop/seeded.js";
import { desktop, expectGranted, prompted, useDesktop } from "../setup.js";

useDesktop();

test("a client that floods is dropped, and the prompt carries on", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  const flooder = await desktop.frontend();
  flooder.socket.write('{"type":"heartbeat"}\n'.repeat(2000));
  await flooder.next("error", { error: /too many messages/ });
  await flooder.closed;
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});

test("the 33rd connection is refused with its cause", async () => {
  const admitted = await Promise.all(Array.from({ length: 32 }, () => desktop.frontend()));
  const extra = desktop.connect(`${SOCKETS}/quickshell-polkit`);
  expect((await extra.next("error")).error).toMatch(/too many connections/);
  await extra.closed;
  await admitted[0].settle();
});

test("a client that stops reading is dropped", async () => {
  const frontend = await desktop.frontend();
  const status = desktop.status();
  desktop.spawn([
    "node",
    "-e",
    `net.connect("${SOCKETS}/quickshell-polkit").pause(); setInterval(() => {}, 1e6)`,
  ]);
  await status.next("status", { frontends: 2 });
  // JSON spells each of these in six bytes.
  for (let count = 0; count < 9; count++) {
    const pkexec = desktop.pkexec("echo", "\x01".repeat(120_000));
    frontend.send(
      "cancel_authorization",
      await frontend.next("show_auth_dialog").then(({ cookie }) => ({ cookie })),
    );
    expect(await pkexec.exit).toBe(126);
  }
  await status.next("status", { frontends: 1 });
});

test("80 requests queue, and the next is refused at once", async () => {
  const frontend = await desktop.frontend();
  const callers = Array.from({ length: 80 }, () => desktop.pkexec());
  await desktop.status().next("status", { requests: ({ length }) => length === 80 });
  const journal = await desktop.journal();
  expect(await desktop.pkexec().exit).toBe(127);
  await journal.says(/80 requests are waiting already/);
  frontend.send("cancel_authorization", { all: true });
  expect(new Set(await Promise.all(callers.map(({ exit }) => exit)))).toEqual(new Set([126]));
});

test("20 callers killed in random order while one is answered leave nothing behind", async () => {
  const warmUp = await prompted();
  const { frontend } = warmUp;
  frontend.reply(warmUp.prompt, PASSWORD.demo);
  await expectGranted(warmUp.pkexec);
  await desktop.noHelperLeft();
  const status = desktop.status();
  await status.next("status");
  const pid = await desktop.agentPid();
  const descriptors = async () => Number(await desktop.root(`ls /proc/${pid}/fd | wc -l`));
  const before = await descriptors();

  const pkexec = desktop.pkexec();
  const prompt = await frontend.next("password_request");
  const random = seededRandom(20);
  const callers = Array.from({ length: 20 }, () => ({ process: desktop.pkexec(), order: random() }));
  await frontend.next("request_updated", { waiting: 20 });
  for (const [at, { process }] of callers.sort((a, b) => a.order - b.order).entries()) {
    if (at === 5) frontend.reply(prompt, PASSWORD.demo);
    if (at === 10) await expectGranted(pkexec);
    await process.kill();
  }
  await status.feed.latest(({ requests }) => requests.length === 0);
  await desktop.noHelperLeft();
  await eventually(async () => (await descriptors()) <= before);
  expect(frontend.all("authorization_result")).toHaveLength(frontend.all("show_auth_dialog").length);
});
