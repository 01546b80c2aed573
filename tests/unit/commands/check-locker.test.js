import { expect, test } from "vitest";
import { judgeLockers, lockerChecks } from "../../../src/commands/doctor/check-locker.ts";
import { scratch } from "../scratch.js";

const SET = "busctl call a /b c SetLockedHint b true";
const HYPRIDLE = { "config/hypr/hypridle.conf": `general {\n  on_lock_cmd = ${SET}\n}\n` };

function verdict(files, commands = []) {
  const home = scratch({ "bin/hyprlock": "", ...files });
  const inHome = commands.map((command) => command.map((word) => word.replace("HOME", home)));
  return judgeLockers(1, { commands: inHome, folders: [`${home}/bin`], home, configHome: `${home}/config` });
}

test.each([
  ["an installed locker", {}, [], /by hyprlock,/],
  ["two of them", { "bin/gtklock": "" }, [], /by hyprlock or gtklock,/],
  ["a running one, before an installed one", {}, [["/opt/waylock"]], /by waylock,/],
  ["niri in a window", {}, [["niri"]], /by hyprlock/],
  ["a line that is commented out", { "config/swayidle/config": `# lock '${SET}'` }, [], /by hyprlock/],
  [
    "a line that only clears it",
    { "config/swayidle/config": SET.replace("true", "false") },
    [],
    /by hyprlock/,
  ],
  ["the settings of a daemon that is not the running one", HYPRIDLE, [["swayidle", "-w"]], /by hyprlock/],
  ["settings that the daemon was told not to read", HYPRIDLE, [["hypridle", "-c", "HOME/x"]], /by hyprlock/],
])("%s is warned of", (_, files, commands, detail) => {
  expect(verdict(files, commands)).toMatchObject({
    status: "warning",
    detail: expect.stringMatching(detail),
  });
});

test.each([
  ["niri", {}, [["/usr/bin/niri", "--session"]]],
  ["hypridle", HYPRIDLE, []],
  ["hypridle", { "config/hypr/hypridle.conf": "source = ~/more.conf", "more.conf": SET }, [["hypridle"]]],
  ["swayidle", {}, [["swayidle", "lock", SET]]],
  ["swayidle", { idle: `lock '${SET}'` }, [["swayidle", "-C", "HOME/idle"]]],
  ["swayidle", { ".swayidle/config": "lock '$HOME/lock.sh'", "lock.sh": `#!/bin/sh\n${SET}` }, []],
])("%s sets the hint, given %j and %j", (name, files, commands) => {
  expect(verdict(files, commands)).toEqual({ status: "ok", detail: expect.stringMatching(`^${name} tells`) });
});

test("with no such locker, or no frontend that relies on the hint, nothing is wrong", async () => {
  const home = scratch();
  expect(judgeLockers(1, { commands: [], folders: [home], home, configHome: home }).status).toBe("ok");
  for (const status of [undefined, { frontends: 2, unannounced: 0 }])
    expect((await lockerChecks(status)).locker.detail).toMatch(/no connected frontend/);
});
