import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { autostartRemedy, lacksAutostart, sessionAdvice } from "../../../src/commands/install/autostart.ts";
import { scratch } from "../scratch.js";

afterEach(() => vi.unstubAllEnvs());

const LUA = 'hl.on("hyprland.start", function() hl.exec_cmd("quickshell-polkit-agent start';
const CONF = "exec-once = quickshell-polkit-agent start";
const [OWN_LUA, OWN_CONF] = [".config/hypr/hyprland.lua", ".config/hypr/hyprland.conf"];

/** A home with these files, and a hyprctl that gives this reply, if any. */
function session({ files = [], texts, reply, env = {} }) {
  const home = scratch({
    ...Object.fromEntries(files.map((name) => [name, ""])),
    ...texts,
    systemctl: '#!/bin/sh\n[ "$2" != is-active ] || [ -n "$TARGET_IS_ACTIVE" ]\n',
    hyprctl: `#!/bin/sh\necho '${reply}'\n`,
  });
  chmodSync(join(home, "systemctl"), 0o755);
  if (reply) chmodSync(join(home, "hyprctl"), 0o755);
  const variables = {
    HOME: home,
    PATH: home,
    XDG_CONFIG_HOME: join(home, "moved"),
    XDG_CONFIG_DIRS: join(home, "system"),
    HYPRLAND_INSTANCE_SIGNATURE: "running",
    HYPRLAND_CONFIG: "",
    NIRI_SOCKET: "",
    SWAYSOCK: "",
    ...env,
  };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

test.each([
  ["it says Lua", { reply: '{ "configProvider": "lua" }', files: [OWN_CONF] }, LUA],
  ["it says hyprlang", { reply: '{ "configProvider": "hyprlang" }', files: [OWN_LUA] }, CONF],
  ["it is older than Lua", { reply: "unknown request", files: [OWN_LUA] }, CONF],
  ["it has gone", { reply: "Could not connect", files: [OWN_LUA] }, LUA],
  ["there is no file yet", {}, LUA],
  ["there is only hyprland.conf", { files: [OWN_CONF] }, CONF],
  ["that is under XDG_CONFIG_HOME", { files: ["moved/hypr/hyprland.conf"] }, CONF],
  ["there are both files", { files: [OWN_CONF, OWN_LUA] }, LUA],
  ["the Lua file is the system's", { files: [OWN_CONF, "system/hypr/hyprland.lua"] }, LUA],
  ["HYPRLAND_CONFIG names a file", { files: [OWN_LUA], env: { HYPRLAND_CONFIG: "/mine.conf" } }, CONF],
])("Hyprland's line is in the form that it reads when %s", (_, given, line) => {
  session(given);
  expect(autostartRemedy()).toContain(`Add to hyprland.${line === LUA ? "lua" : "conf"}: ${line}`);
  expect(sessionAdvice()).toContain(`Hyprland  ${line}`);
  expect(sessionAdvice()).toContain(`it is:\n\n    ${line === LUA ? CONF : LUA}`);
});

test.each([
  [{ SWAYSOCK: "socket" }, "sway's config: exec quickshell-polkit-agent start"],
  [{ NIRI_SOCKET: "socket" }, "config.kdl: spawn-at-startup"],
  [{}, "Have your compositor run: quickshell-polkit-agent start"],
])("with %o the remedy has %s", (env, line) => {
  session({ files: [OWN_LUA], env: { HYPRLAND_INSTANCE_SIGNATURE: "", ...env } });
  expect(autostartRemedy()).toContain(line);
});

const IN_LUA = `${LUA}") end)`;
const IN_CONF = "exec-once = systemctl --user restart quickshell-polkit-agent";

test.each([
  ["no config", {}, true],
  ["the Lua line", { "hyprland.lua": IN_LUA }, false],
  ["it in an included file saved on Windows", { "parts/start.lua": `\ufeff${IN_LUA}\r\n` }, false],
  ["it commented out", { "hyprland.lua": `  -- ${IN_LUA}` }, true],
  ["exec-once in hyprland.lua", { "hyprland.lua": IN_CONF }, true],
  [
    "exec-once in a hyprland.conf that is no longer read",
    { "hyprland.lua": "", "hyprland.conf": IN_CONF },
    true,
  ],
  ["exec-once in hyprland.conf", { "hyprland.conf": IN_CONF }, false],
  ["the Lua line in hyprland.conf", { "hyprland.conf": IN_LUA }, true],
])("a bare Hyprland with %s", (_, files, lacking) => {
  const texts = Object.entries(files).map(([name, text]) => [`moved/hypr/${name}`, text]);
  session({ texts: Object.fromEntries(texts) });
  expect(lacksAutostart()).toBe(lacking);
});

test("a session that starts graphical-session.target needs no line", () => {
  session({ env: { TARGET_IS_ACTIVE: "yes" } });
  expect(lacksAutostart()).toBe(false);
});

test("the line names the command's place where a compositor's PATH may lack it", () => {
  session({ files: [".local/bin/quickshell-polkit-agent"] });
  expect(sessionAdvice()).toContain("exec ~/.local/bin/quickshell-polkit-agent start");
});
