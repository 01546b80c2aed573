import { DBusError } from "dbus-next";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Registration } from "../../../src/desktop/login/registration.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test.each([
  ["TimedOut", 2],
  ["ServiceUnknown", 1],
])("a start of polkitd that fails with %s is made %i times", async (name, times) => {
  const bus = { watch: async () => {}, properties: async () => ({}), call: async () => [] };
  const activate = vi.fn().mockRejectedValueOnce(new DBusError(`org.freedesktop.DBus.Error.${name}`, ""));
  activate.mockResolvedValue();
  const authority = { owner: "", watchOwner: async () => {}, watchChanges: async () => {}, activate };
  const events = { status() {}, orphaned() {}, checked() {} };
  const registration = new Registration(bus, authority, { refresh: async () => {} }, events);
  await registration.start();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(activate).toHaveBeenCalledTimes(times);
  expect(registration.status.state).toBe("no_polkitd");
});
