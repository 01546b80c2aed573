// The set-up request that an X11 client sends first. Anyone can connect to an X server's socket, so only the reply
// to this request tells whether the display is the user's.
import { homedir } from "node:os";
import { join } from "node:path";
import { readBytes } from "../../base/files/read.ts";

export const X11_SOCKETS = "/tmp/.X11-unix";
const SCHEME = "MIT-MAGIC-COOKIE-1";
const FIELDS = ["address", "number", "scheme", "secret"] as const;

type Entry = Record<(typeof FIELDS)[number], Buffer>;

/** An Xauthority file's entries: two bytes of family, then the fields, each after two bytes of length. */
function* entriesOf(file: Buffer): Generator<Entry> {
  for (let at = 2; ; at += 2) {
    const entry: Partial<Entry> = {};
    for (const field of FIELDS) {
      if (at + 2 > file.length) return;
      const end = at + 2 + file.readUInt16BE(at);
      entry[field] = file.subarray(at + 2, end);
      at = end;
    }
    yield entry as Entry;
  }
}

const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);

function setupRequest(scheme: Buffer, secret: Buffer): Buffer {
  const head = Buffer.alloc(12);
  head.write("l"); // Little-endian.
  head.writeUInt16LE(11, 2);
  head.writeUInt16LE(scheme.length, 6);
  head.writeUInt16LE(secret.length, 8);
  return Buffer.concat([head, padded(scheme), padded(secret)]);
}

/**
 * Returns a request for each cookie with this display's number, whatever its host, since the host's name may have
 * changed. Where there is no cookie, it returns one request without.
 */
export function setupRequests(number: string, { XAUTHORITY }: NodeJS.ProcessEnv): Buffer[] {
  const file = readBytes(XAUTHORITY || join(homedir(), ".Xauthority")) ?? Buffer.alloc(0);
  const requests = [...entriesOf(file)]
    .filter((entry) => String(entry.scheme) === SCHEME && [number, ""].includes(String(entry.number)))
    .map(({ scheme, secret }) => setupRequest(scheme, secret));
  return requests.length > 0 ? requests : [setupRequest(Buffer.alloc(0), Buffer.alloc(0))];
}

export const isAccepted = (reply: Buffer): boolean => reply[0] === 1;
