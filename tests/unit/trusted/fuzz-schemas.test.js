import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseMessage } from "../../../src/trusted/ipc/parse.ts";
import { fromFrontend, fromStatusClient } from "../../../src/trusted/ipc/protocol.ts";
import { anyBytes, anyText, holds } from "../fuzz-settings.js";

const typesOf = (schema) => schema.def.options.map(({ shape }) => shape.type.def.values[0]);
const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), anyText, fc.integer(), fc.boolean());
const fields = "cookie response prompt_id all uid action_id details timestamp id".split(" ");
const nearMiss = fc.record(
  {
    type: fc.oneof(fc.constantFrom(...typesOf(fromFrontend), ...typesOf(fromStatusClient)), value),
    ...Object.fromEntries(fields.map((name) => [name, value])),
  },
  { requiredKeys: [] },
);

function attempt(schema, line) {
  try {
    return parseMessage(schema, Buffer.from(line));
  } catch (error) {
    return error;
  }
}

test.each([
  ["frontend", fromFrontend],
  ["status", fromStatusClient],
])("any line on the %s socket is a message of that socket or an error with a cause", async (_, schema) => {
  await holds(fc.oneof(anyBytes, fc.json(), nearMiss.map(JSON.stringify)), (line) => {
    const result = attempt(schema, line);
    if (!(result instanceof Error)) return void expect(typesOf(schema)).toContain(result.type);
    expect(result.message).toMatch(
      /^(the line is not valid JSON|a message must be|\w+: (must|has|.*unknown))/,
    );
  });
});

test("an answer is taken just when the helper can read it as one line", async () => {
  await holds(fc.nat(520), anyText, (padding, text) => {
    const response = "a".repeat(padding) + text;
    const result = attempt(
      fromFrontend,
      JSON.stringify({ type: "submit_authentication", cookie: "c", response }),
    );
    const fits = Buffer.byteLength(response) <= 510 && !/[\n\r\0]/.test(response);
    expect(result.response).toBe(fits ? response : undefined);
  });
});

test("no error quotes the answer", async () => {
  await holds(nearMiss, fc.nat(200), anyText, (message, cut, tail) => {
    const line = JSON.stringify({ response: `hunter2${tail}\n`, ...message });
    for (const damaged of [line, line.slice(0, cut) + tail]) {
      expect(attempt(fromFrontend, damaged).message ?? "").not.toContain("hunter2");
    }
  });
});
