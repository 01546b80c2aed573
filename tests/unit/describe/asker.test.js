import { afterEach, expect, test, vi } from "vitest";
import { findAsker } from "../../../src/describe/summary/asker.ts";
import { Grants } from "../../../src/describe/summary/grants.ts";
import { Mutes } from "../../../src/describe/summary/mutes.ts";

/** Nearest first. A leading "*" marks a process that has a terminal. */
function askerIn(chain) {
  const line = chain.split(" < ").map((text, at) => {
    const command = text.replace("*", "").split(" ");
    const name = command[0].split("/").at(-1);
    return { pid: 100 + at, startTime: 7, name, command, terminal: text.startsWith("*") ? 34816 : 0 };
  });
  return findAsker(line, false);
}

test.each([
  ["pkexec id < sh -c x < timeout 5 sh < env A=b timeout < some-tool < *bash < foot", "some-tool", 104, true],
  ["*pkexec id < */bin/bash -e ./deploy.sh < *bash < foot", "deploy.sh", 101, true],
  ["systemctl start x < python3 -u /opt/backup.py < systemd --user", "backup.py", 101, true],
  ["run0 id < bash -lc x < node --require y /usr/lib/tool/agent.js", "agent.js", 102, true],
  ["pkcheck -p 1 < python3.13 -m updater", "updater", 101, true],
  ["pkexec id < sh loop.sh < sh loop.sh < make", "loop.sh", 102, true],
  [
    "pkexec env < node --no-opt /x/quickshell-polkit-agent.cjs sudo id < sh -c x < some-tool",
    "some-tool",
    103,
    true,
  ],
  ["pkexec id < some-cli", "some-cli", 101, true],
  ["gnome-disks < *bash < foot", "gnome-disks", 100, true],
  ["*pkexec id < *-zsh < foot < sway", "foot", 102, false],
  ["*pkexec id < *bash --rcfile x -i < *editor", "editor", 102, false],
  ["*pkexec id < *sh -c loop < tmux", "tmux", 102, false],
  ["pkexec id < sh -c x < systemd --user", "sh", 101, false],
  ["run0 id < systemd --user", "run0", 100, false],
  ["systemd --user", "systemd", 100, false],
])("in %s the asker is %s", (chain, name, pid, mutable) => {
  expect(askerIn(chain)).toEqual({ name, pid, startTime: 7, mutable });
});

const LOOP = { name: "loop.sh", pid: 5, startTime: 7, mutable: true };
afterEach(() => vi.useRealTimers());

test("a mute is offered after the third dismissal within a minute", () => {
  vi.useFakeTimers();
  const mutes = new Mutes();
  const offers = [0, 40, 21, 1].map((seconds) => {
    vi.advanceTimersByTime(seconds * 1000);
    mutes.dismissed(LOOP);
    return mutes.isPestering(LOOP);
  });
  expect(offers).toEqual([false, false, false, true]);
  expect(mutes.isPestering({ ...LOOP, pid: 6 })).toBe(false);
});

test("a mute follows the pid and the start time, not the name, for five minutes or until it is lifted", () => {
  vi.useFakeTimers();
  const mutes = new Mutes();
  mutes.mute(LOOP);
  const others = [{ name: "renamed" }, { pid: 6 }, { startTime: 8 }, { mutable: false }];
  expect(others.map((other) => mutes.isMuted({ ...LOOP, ...other }))).toEqual([true, false, false, false]);
  vi.advanceTimersByTime(299_000);
  mutes.mute({ ...LOOP, pid: 6 });
  expect(mutes.list).toHaveLength(2);
  vi.advanceTimersByTime(1000);
  expect([mutes.isMuted(LOOP), mutes.unmute(5), mutes.unmute(6), mutes.list]).toEqual([false, 0, 1, []]);
});

test("setting the clock neither lengthens nor ends a mute", () => {
  vi.useFakeTimers();
  const mutes = new Mutes();
  mutes.mute(LOOP);
  vi.setSystemTime(Date.now() + 7_200_000);
  expect(mutes.isMuted(LOOP)).toBe(true);
  vi.setSystemTime(Date.now() - 14_400_000);
  vi.advanceTimersByTime(300_000);
  expect(mutes.isMuted(LOOP)).toBe(false);
});

test("a grant is remembered for the very same process, until a request of it ends otherwise", () => {
  const grants = new Grants();
  grants.requestEnded(LOOP, true);
  const others = [{}, { pid: 6 }, { startTime: 8 }];
  expect(others.map((other) => grants.wasLastGranted({ ...LOOP, ...other }))).toEqual([true, false, false]);
  grants.requestEnded(LOOP, false);
  expect(grants.wasLastGranted(LOOP)).toBe(false);
});
