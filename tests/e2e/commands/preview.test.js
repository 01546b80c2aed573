import { expect, test } from "vitest";
import { AGENT, SOCKETS } from "../../desktop/desktop.js";
import { desktop, useDesktop } from "../setup.js";

useDesktop();

/** With no bus and no helper, it can't be using polkitd or PAM. */
async function preview(...args) {
  await desktop.change("chmod 0 /usr/lib/polkit-1", "chmod 755 /usr/lib/polkit-1");
  const process = desktop.spawn([AGENT, "preview", ...args], {
    env: { DBUS_SYSTEM_BUS_ADDRESS: "unix:path=/nonexistent" },
  });
  await process.line(/QUICKSHELL_POLKIT_SOCKET=/);
  return process;
}

test.each([
  ["password", "granted", "password_request", { echo: false }],
  ["wrong-password", "granted", "authentication_error", { code: "wrong_answer" }],
  ["key", "granted", "authentication_method_changed", { method: "FIDO" }],
  ["fingerprint", "granted", "authentication_method_failed", { method: "FINGERPRINT" }],
  ["finger-or-password", "granted", "password_offer", { status: "checking" }],
  ["face", "granted", "pam_message", { advice: "look_at_camera" }],
  ["one-time-code", "granted", "password_request", { echo: true }],
  ["lockout", "denied", "authentication_error", { state: "MAX_RETRIES_EXCEEDED" }],
  ["confirmation", "granted", "confirmation_request", {}],
  ["queue", "granted, granted, granted", "show_auth_dialog", { waiting: 2 }],
  ["script", "granted", "show_auth_dialog", { summary: ({ script }) => script?.startsWith("set -e\n") }],
  ["warning", "granted", "show_auth_dialog", { summary: ({ warnings }) => warnings.length === 1 }],
  [
    "kept",
    "granted",
    "show_auth_dialog",
    { identity: 0, summary: ({ kept_seconds }) => kept_seconds === 300 },
  ],
  ["mute", "granted", "show_auth_dialog", { summary: ({ can_mute }) => can_mute }],
])("%s plays on a socket of its own", async (name, outcomes, type, fields) => {
  const real = await desktop.frontend();
  const process = await preview(name, "--no-dialog");
  const frontend = desktop.connect(`${SOCKETS}/preview`);
  frontend.onMessage = (message) => {
    if (message.prompt_id) frontend.reply(message, "anything");
    if (message.type === "confirmation_request")
      frontend.send("confirm_authorization", { cookie: message.cookie });
  };
  await frontend.next(type, fields);
  expect(await process.result()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(`  ${outcomes}\n$`),
  });
  expect(real.all("show_auth_dialog")).toEqual([]);
});

test("dismissals alone step through the states of every scenario", async () => {
  const process = await preview("--no-dialog");
  const frontend = desktop.connect(`${SOCKETS}/preview`);
  frontend.onMessage = ({ type, cookie, level, text = "" }) => {
    const isCue = type === "pam_message" && level === "info" && /finger|touch/.test(text);
    if (isCue || /^(password|confirmation)_request/.test(type))
      frontend.send("cancel_authorization", { cookie });
  };
  await frontend.next("authentication_error", { code: "wrong_answer" });
  await frontend.next("pam_message", { text: /touch the FIDO/ });
  await frontend.next("pam_message", { text: /Failed to match/ });
  await frontend.next("password_request", { echo: true });
  await frontend.next("authentication_error", { state: "MAX_RETRIES_EXCEEDED" });
  await frontend.next("confirmation_request");
  expect(await process.exit).toBe(0);
});

test("it brings up the bundled dialog by itself", async () => {
  const process = await preview("password");
  await desktop.drawn("86abff");
  await desktop.type("", "Escape");
  expect(await process.result()).toMatchObject({ code: 0, stdout: expect.stringMatching(/dismissed\n$/) });
});
