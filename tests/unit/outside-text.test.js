import { expect, test } from "vitest";
import { run0Message } from "../../src/requester/run0.ts";
import { FORMATS, forPeople } from "../../src/client/status-text.ts";
import { STOPPED } from "../../src/client/connect.ts";
import { unitCommand } from "../../src/setup/user-files.ts";
import { commandLine, visible } from "../../src/text/display.ts";

const HOSTILE = "<b>&\x1b[2J\n\u202e";
const status = {
  ...STOPPED,
  registered: true,
  requests: [{ action_id: HOSTILE, message: HOSTILE }],
  authorizations: [{ id: "tmpauthz0", action_id: HOSTILE, expires_at: 0 }],
};

test("control and bidirectional characters are spelt out, and other text is left alone", () => {
  expect(visible(`${HOSTILE}\x9b密码é`)).toBe("<b>&\\u{1b}[2J\\n\\u{202e}\\u{9b}密码é");
});

test("a command shows the bounds of its arguments", () => {
  expect(commandLine(["rm", "a b", "", "it's"])).toBe("rm 'a b' '' 'it'\\''s'");
});

test("a bar's line holds no outside markup", () => {
  expect(FORMATS.swaybar(status)).toMatch(
    /^<span foreground="#\w+">[^<>\p{Cc}]*&#60;b&#62;&#38;[^<>\p{Cc}]*<\/span>$/u,
  );
  const { text, tooltip } = JSON.parse(FORMATS.waybar(status));
  expect(text + tooltip).not.toMatch(/[<>]|&(?!#)/);
});

test("status prints no outside control character", () => {
  const lines = forPeople(status).split("\n");
  expect(lines).toHaveLength(4);
  expect(lines.join("")).not.toMatch(/\p{C}/u);
});

test("a path is quoted for systemd", () => {
  expect(unitCommand(["/a b/100%/node", '/$x/"q"'])).toBe('"/a b/100%%/node" "/$$x/\\"q\\""');
});

const run0 = (command, name = "run0") =>
  run0Message(
    { actionId: "org.freedesktop.systemd1.manage-units", message: "systemd's", requester: { name, command } },
    "[%1]",
  );

test.each([
  ["id -u", "[id -u]"],
  ["-u root --nice=5 --setenv A=b ls -l", "[ls -l]"],
  ["-uroot ls", "[ls]"],
  ["--chd /tmp ls", "[ls]"],
  ["--pty -- -odd", "[-odd]"],
  ["--property=ExecStartPre=rm true", "[--property=ExecStartPre=rm true]"],
  ["--user root", "[a shell]"],
  ["echo $&", "[echo '$&']"],
])("the message for 'run0 %s' is %s", (args, message) => {
  expect(run0(["run0", ...args.split(" ")])).toBe(message);
});

test("systemctl keeps systemd's message", () => {
  expect(run0(["systemctl", "stop", "x"], "systemctl")).toBe("systemd's");
});
