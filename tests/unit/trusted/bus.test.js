// Against a stand-in for the bus, which lets a client in and then answers nothing.
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Authority } from "../../../src/trusted/polkit/authority.ts";
import { Bus, BUS_DAEMON, isTransient } from "../../../src/trusted/polkit/bus.ts";
import { scratch } from "../scratch.js";

let server, bus;
beforeEach(async () => {
  const path = join(scratch(), "bus");
  server = createServer((socket) => socket.once("data", () => socket.write("OK 0123456789abcdef\r\n")));
  await once(server.listen(path), "listening");
  vi.stubEnv("DBUS_SYSTEM_BUS_ADDRESS", `unix:path=${path}`);
  bus = new Bus(() => {});
  await once(server, "connection");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  bus.close();
  server.close();
});

test("a call that gets no reply fails at its deadline, as one to try again", async () => {
  const failure = bus.call(BUS_DAEMON, "GetId").catch((error) => error);
  await vi.advanceTimersByTimeAsync(25_000);
  expect(await failure).toSatisfy(isTransient);
});

test("a check waits for the user, for as long as the connection lasts", async () => {
  const authority = Object.assign(new Authority(bus, "C"), { owner: ":1.1" });
  vi.spyOn(bus, "uniqueName", "get").mockReturnValue(":1.2");
  const checking = authority.check("org.example.keep");
  await vi.advanceTimersByTimeAsync(86_400_000);
  bus.close();
  await expect(checking).rejects.toThrow(/closed/);
});
