// The dialog's real QML where it takes the compositor for niri, which Debian lacks. The stand-ins are a sway whose
// process is named niri, and a socket that answers "Layers".
import { beforeAll, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { changeLayersOn, secondOutput, terminal, typist, useTypist } from "../../e2e/quickshell/person.js";
import { desktop, expectGranted, ready, says, shell, useDesktop } from "../../e2e/setup.js";
import { logInUnderName } from "./renamed-compositor.js";

useDesktop();
beforeAll(() => logInUnderName("sway", "niri"));
useTypist();

const SOCKET = "/run/user/1001/niri.sock";
// Like niri 25.02, it answers one request on each connection. Each line of its input is the next reply.
const SERVER = `
  const { createInterface } = require("node:readline");
  let reply;
  createInterface({ input: process.stdin }).on("line", (line) => console.log("set", (reply = line).length));
  require("node:fs").rmSync("${SOCKET}", { force: true });
  require("node:net").createServer((socket) => {
    createInterface({ input: socket }).on("error", () => {}).once("line", (line) =>
      socket.end((line === '"Layers"' ? reply : '{"Err":"error parsing request"}') + "\\n"));
  }).listen("${SOCKET}", () => console.log("listening"));`;

/** Returns a function that sets which exclusive overlays are listed. */
async function niriSocket() {
  const server = desktop.spawn(["node", "-e", SERVER]);
  await server.line(/listening/);
  return (...namespaces) => {
    const surface = { output: "HEADLESS-1", layer: "Overlay", keyboard_interactivity: "Exclusive" };
    const Layers = namespaces.map((namespace) => ({ namespace, ...surface }));
    return server.write(`${JSON.stringify({ Ok: { Layers } })}\n`).line(/set/);
  };
}

async function prompt(env) {
  const { seen } = await shell(undefined, { NIRI_SOCKET: SOCKET, ...env });
  const pkexec = desktop.pkexec();
  await seen.latest(ready);
  return { seen, pkexec };
}

test("a launcher's search text is not sent, and the card says how to free the keyboard", async () => {
  const list = await niriSocket();
  await list("quickshell-polkit", "launcher");
  const { seen, pkexec } = await prompt();
  await typist.answer("firefox", "Return");
  const { field } = await seen.latest(says(/Not sent: another window covers.*Use a password manager/));
  await desktop.screenshot("niri-launcher");
  expect(field.text).toBe("");
  await list("quickshell-polkit");
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
  expect(seen.items.filter(says(/Wrong password/))).toEqual([]);
});

test("a NIRI_SOCKET that nothing listens on does not keep the password from being sent", async () => {
  const { pkexec } = await prompt({ NIRI_SOCKET: "/run/user/1001/niri.gone.sock" });
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("the card follows the active monitor with its text", async () => {
  const other = await secondOutput();
  await desktop.user(`swaymsg focus output ${other}`);
  const { caught } = await terminal();
  await desktop.user("swaymsg focus output HEADLESS-1");
  const { seen, pkexec } = await prompt({ SCRIM: "transparent" });
  await typist.answer(PASSWORD.demo.slice(0, 5));
  // After any change of layers on another monitor, sway lets the keyboard go there with the focus, as niri always does.
  await changeLayersOn(other);
  await desktop.user(`swaymsg focus output ${other}`);
  await seen.latest((now) => ready(now) && now.screen === other);
  await typist.type(PASSWORD.demo.slice(5), "Return");
  // Keystrokes might have been lost in the move, so the card asks for a second Enter.
  expect((await seen.latest(says(/only part of/))).field.text).toBe(PASSWORD.demo);
  await typist.answer("", "Return");
  await expectGranted(pkexec);
  expect(await caught()).toBe("");
});
