import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { MissedRequests } from "../../../src/desktop/missed/missed-requests.ts";

/** A server that, like mako, gives a new id when the notification to replace is gone. */
function setUp() {
  const desktop = { shown: new Map(), busName: ":1.1", nextId: 1, errors: [] };
  async function findServer() {
    if (!desktop.busName) throw new Error("no server");
    async function show(text, replacesId) {
      const id = desktop.shown.has(replacesId) ? replacesId : desktop.nextId++;
      desktop.shown.set(id, text);
      return id;
    }
    return { busName: desktop.busName, show };
  }
  const missed = new MissedRequests(findServer, (error) => desktop.errors.push(error.message));
  async function miss(...headlines) {
    for (const headline of headlines) missed.add({ headline, asker: "make" });
    await settle();
    return [...desktop.shown.values()].map(({ title, body }) => [title, body.replace(/^\d\d:\d\d /gm, "")]);
  }
  return { desktop, miss };
}

test("one notification counts every missed request, and lists the newest five", async () => {
  const { miss } = setUp();
  expect(await miss("a")).toEqual([["1 missed authentication request", "a · asked by make"]]);
  const [[title, body], ...others] = await miss(..."bcdefg");
  expect([title, body.match(/^./gm), others]).toEqual(["7 missed authentication requests", [..."gfedc"], []]);
});

test("the count starts again once the user has dismissed the notification", async () => {
  const { desktop, miss } = setUp();
  await miss("a", "b");
  desktop.shown.clear();
  expect(await miss("c")).toEqual([["1 missed authentication request", "c · asked by make"]]);
});

test("after a restart of the server, another program's notification with the old id is not replaced", async () => {
  const { desktop, miss } = setUp();
  await miss("a");
  desktop.busName = ":1.2";
  desktop.shown.set(1, { title: "Mail", body: "" });
  expect((await miss("b")).map(([title]) => title)).toEqual(["Mail", "1 missed authentication request"]);
});

test("with no server the failure is reported, and the request is listed with the next", async () => {
  const { desktop, miss } = setUp();
  desktop.busName = undefined;
  expect([await miss("a"), desktop.errors]).toEqual([[], ["no server"]]);
  desktop.busName = ":1.2";
  expect((await miss("b"))[0][0]).toBe("2 missed authentication requests");
});

test("outside text can't add a line", async () => {
  const [[, body]] = await setUp().miss("a\n12:00 b\u202e");
  expect(body).toBe("a\\n12:00 b\\u{202e} · asked by make");
});
