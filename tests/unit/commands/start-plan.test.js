import { expect, test } from "vitest";
import { planStart } from "../../../src/commands/start/plan.ts";

const HERE = { session: "2", display: "wayland-2", configStamp: "a", serviceFits: true };
const agent = (startedBy, session, display, config_stamp = "a") => ({
  startedBy,
  session,
  display,
  config_stamp,
});
const service = (restart) => ({ action: "service", restart });
const inside = (ownSockets, replace = false) => ({ action: "in-session", ownSockets, replace });
const NOTHING = { action: "nothing" };

test.each([
  ["nothing runs", {}, service(false)],
  ["the service waits for a display", { usual: agent("systemd", "2") }, service(false)],
  ["the service has this display", { usual: agent("systemd", "2", "wayland-2") }, service(false)],
  ["the service has older settings", { usual: agent("systemd", "2", "wayland-2", "b") }, service(true)],
  ["the service is of an earlier release", { usual: { startedBy: "systemd" } }, service(true)],
  ["this compositor is nested", { usual: agent("systemd", "2", "wayland-1") }, NOTHING],
  ["a copy was run by hand", { usual: agent("hand", "2", undefined, "b") }, NOTHING],
  ["start has been run", { usual: agent("start", "2", "wayland-2") }, NOTHING],
  ["the settings have changed since", { usual: agent("start", "2", "wayland-2", "b") }, inside(false, true)],
  ["they have in a further login", { own: agent("start", "2", "wayland-2", "b") }, inside(true, true)],
  ["the service can't register", { serviceFits: false }, inside(false)],
  ["it serves a text login", { serviceFits: false, usual: agent("systemd", "1") }, inside(false)],
  [
    "it does with our display",
    { serviceFits: false, usual: agent("systemd", "1", "wayland-2") },
    inside(false),
  ],
  ["it draws in another login", { usual: agent("systemd", "1", "wayland-1") }, inside(true)],
  ["another login has its own agent", { usual: agent("start", "1", "wayland-1") }, inside(true)],
  ["a copy by hand serves a console", { usual: agent("hand", "1") }, inside(true)],
  ["another login has handed its display over", { managerDisplaySession: "1" }, inside(true)],
])("when %s", (_, situation, plan) => {
  expect(planStart({ ...HERE, ...situation })).toEqual(plan);
});
