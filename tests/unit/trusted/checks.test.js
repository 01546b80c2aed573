import { expect, test } from "vitest";
import { Checks } from "../../../src/trusted/ipc/checks.ts";

test.each([
  [true, []],
  [false, [{ type: "authorization_result", cookie: "", action_id: "org.example", authorized: true }]],
])(
  "a check whose client was sent its prompt's result (%s) gets the further replies %j",
  async (wasTold, replies) => {
    const sent = [];
    const client = { send: (message) => sent.push(message) };
    const decision = Promise.resolve(true);
    const checks = new Checks(() => decision);
    checks.start("org.example", client);
    checks.resultSent({ actionId: "org.example", requester: { pid: process.pid } }, wasTold ? [client] : []);
    await decision;
    expect(sent).toEqual(replies);
  },
);
