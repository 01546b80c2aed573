import { PassThrough } from "node:stream";
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Clients } from "../../../src/trusted/ipc/clients.ts";
import { fromFrontend } from "../../../src/trusted/ipc/protocol.ts";
import { lineSplitter } from "../../../src/trusted/lines.ts";
import { chunks, holds } from "../fuzz-settings.js";

const LIMIT = 8;
const stream = fc.string({
  unit: fc.constantFrom("a", "é", "🔑", "\0", "\r", "\n"),
  maxLength: 60,
  size: "max",
});

test("lines come out the same however the stream is cut, and a long one costs only itself", async () => {
  await holds(stream, fc.array(fc.nat()), (text, cuts) => {
    const seen = [];
    const split = lineSplitter(LIMIT, {
      line: (line) => seen.push(String(line)),
      tooLong: () => seen.push(null),
    });
    chunks(Buffer.from(text), cuts).forEach(split);

    const expected = text.split("\n").map((line) => (Buffer.byteLength(line) > LIMIT ? null : line));
    if (expected.at(-1) !== null) expected.pop();
    expect(seen).toEqual(expected);
  });
});

test("every chunk and every line is wiped", async () => {
  await holds(stream, fc.array(fc.nat()), (text, cuts) => {
    const pieces = chunks(Buffer.from(text), cuts);
    const lines = [];
    pieces.forEach(lineSplitter(LIMIT, { line: (line) => lines.push(line), tooLong() {} }));
    expect(Buffer.concat([...pieces, ...lines]).some(Boolean)).toBe(false);
  });
});

test("half a line from a client that leaves is wiped, and not acted on", async () => {
  const [socket, message, concat] = [new PassThrough(), vi.fn(), vi.spyOn(Buffer, "concat")];
  await new Promise((left) => {
    new Clients(fromFrontend, { joined() {}, debug() {}, message, left }).accept(socket);
    socket.emit("data", Buffer.from('{"type":"heartbeat"}'));
    socket.destroy();
  });
  const bytes = concat.mock.results.flatMap(({ value }) => [...value]);
  concat.mockRestore();
  expect([bytes.length > 0, bytes.some(Boolean), message.mock.calls]).toEqual([true, false, []]);
});
