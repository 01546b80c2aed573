// Things that a user does at the dialog, for tests of what their keystrokes count as.
import { setTimeout as pause } from "node:timers/promises";
import { eventually } from "../../desktop/remote.js";
import { desktop } from "../setup.js";
import { typist } from "./person.js";

/** An interactive bash in a focused foot. `run` types a command line and its Enter, and does not wait for it. */
export async function interactiveShell() {
  const file = `/home/demo/result-${process.hrtime.bigint()}`;
  desktop.spawn(["foot", "bash", "--norc"], { env: { R: file, PROMPT_COMMAND: "touch $R" } });
  await eventually(async () => (await desktop.spawn(["test", "-e", file]).exit) === 0);
  await eventually(async () => (await desktop.user("swaymsg -t get_tree")).includes('"app_id": "foot"'));
  return {
    async run(line) {
      for (const key of `${line} >$R`) await typist.press(key, 0);
      await typist.press("Return", 0);
    },
    output: () => desktop.user(`cat ${file}`),
  };
}

export async function typeAt(gapMs, text, ...keys) {
  for (const key of [...text, ...keys]) await typist.press(key, gapMs);
}

/** Taps a key, and stops the compositor between its press and its release for longer than the repeat delay. */
export async function tapAcrossStall(key, arrived) {
  const sway = await desktop.root("pgrep -x sway");
  typist.hold(key);
  await arrived();
  await desktop.root(`kill -STOP ${sway}`);
  try {
    typist.release(key);
    await pause(1200);
  } finally {
    await desktop.root(`kill -CONT ${sway}`);
  }
}
