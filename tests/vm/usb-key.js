import { clearInterval, setInterval } from "node:timers";
import { eventually } from "../desktop/remote.js";
import { SoftwareKey } from "../desktop/software-key.js";

// From the CTAP 2.0 specification.
const [INIT, CBOR, KEEPALIVE] = [0x86, 0x90, 0xbb];
const [GET_ASSERTION, GET_INFO] = [2, 4];
const [OK, INVALID_COMMAND, USER_ACTION_TIMEOUT] = [0, 1, 0x2f];
const CBOR_AND_NO_U2F = 0x0c;
const PRESENCE_NEEDED = 2;
const REPORT_SIZE = 64;
const KEEPALIVE_MS = 500;

const head = (major, n) => (n < 24 ? Buffer.of((major << 5) | n) : Buffer.of((major << 5) | 24, n));

/** The little of CBOR that a key needs: every length here is under 256. */
function encode(value) {
  if (typeof value === "boolean") return head(7, value ? 21 : 20);
  if (typeof value === "number") return head(0, value);
  if (typeof value === "string") return Buffer.concat([head(3, value.length), Buffer.from(value)]);
  if (Buffer.isBuffer(value)) return Buffer.concat([head(2, value.length), value]);
  if (Array.isArray(value)) return Buffer.concat([head(4, value.length), ...value.map(encode)]);
  return Buffer.concat([head(5, value.size), ...[...value].flat().map(encode)]);
}

function decode(bytes) {
  let at = 0;
  const next = () => {
    const [major, small] = [bytes[at] >> 5, bytes[at++] & 31];
    const n = small === 24 ? bytes[at++] : small;
    if (major === 2 || major === 3) return bytes.subarray(at, (at += n));
    if (major === 4) return Array.from({ length: n }, next);
    if (major === 5) return Object.fromEntries(Array.from({ length: n }, () => [next(), next()]));
    return major === 7 ? n === 21 : n;
  };
  return next();
}

/** A CTAP2 key on the machine's uhid. It waits for a touch until the test has it give up. */
export class UsbKey extends SoftwareKey {
  /** How often it has been asked for a touch. */
  asked = 0;
  #channels = 0;
  #device;
  #message;
  #waiting;

  async plugIn(machine) {
    this.#device = machine.spawn(["node", "/opt/test/uhid.mjs"], { as: "root" });
    this.#device.onLine = (line) => this.#receive(Buffer.from(line, "hex"));
    this.asked = 0;
    await machine.root("timeout 300 sh -c 'until [ -e /dev/hidraw0 ]; do sleep 1; done'");
  }

  unplug() {
    this.#stopWaiting();
    return this.#device.kill();
  }

  /** Resolves once it waits for a touch, having been asked more often than `since`. */
  blinks(since = 0) {
    return eventually(() => this.#waiting && this.asked > since);
  }

  /** As on a real key, a touch does nothing while nobody has asked for one. */
  touch() {
    const waiting = this.#stopWaiting();
    if (waiting) this.#send(waiting.channel, CBOR, Buffer.of(OK), waiting.assertion);
  }

  giveUp() {
    this.#send(this.#stopWaiting().channel, CBOR, Buffer.of(USER_ACTION_TIMEOUT));
  }

  #stopWaiting() {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    clearInterval(waiting?.keepalive);
    return waiting;
  }

  #receive(report) {
    const channel = report.subarray(0, 4);
    if (report[4] & 0x80)
      this.#message = { command: report[4], length: report.readUInt16BE(5), body: report.subarray(7) };
    else this.#message.body = Buffer.concat([this.#message.body, report.subarray(5)]);
    const { command, length, body } = this.#message;
    if (body.length < length) return;
    this.#stopWaiting();
    if (command === INIT) {
      const fresh = Buffer.of(0, 0, 0, ++this.#channels, 2, 1, 0, 0, CBOR_AND_NO_U2F);
      this.#send(channel, INIT, body.subarray(0, length), fresh);
    } else if (command === CBOR) this.#answer(channel, body[0], body.subarray(1, length));
  }

  #answer(channel, command, parameters) {
    const reply = (status, ...body) => this.#send(channel, CBOR, Buffer.of(status), ...body);
    if (command === GET_INFO) {
      const info = new Map().set(1, ["FIDO_2_0"]).set(3, Buffer.alloc(16));
      return reply(OK, encode(info.set(4, new Map().set("up", true))));
    }
    if (command !== GET_ASSERTION) return reply(INVALID_COMMAND);
    const { 1: origin, 2: clientDataHash, 3: allowed, 5: options } = decode(parameters);
    const present = options?.up ?? true;
    const { data, signature } = this.sign(origin, clientDataHash, { present });
    const credential = new Map().set("id", allowed[0].id).set("type", "public-key");
    const assertion = encode(new Map().set(1, credential).set(2, data).set(3, signature));
    if (!present) return reply(OK, assertion);
    const keepalive = setInterval(
      () => this.#send(channel, KEEPALIVE, Buffer.of(PRESENCE_NEEDED)),
      KEEPALIVE_MS,
    );
    this.#waiting = { channel, assertion, keepalive };
    this.asked++;
  }

  #send(channel, command, ...parts) {
    let rest = Buffer.concat(parts);
    let header = Buffer.of(command, rest.length >> 8, rest.length);
    for (let sequence = 0; rest.length > 0; header = Buffer.of(sequence++)) {
      this.#device.write(`${Buffer.concat([channel, header, rest], REPORT_SIZE).toString("hex")}\n`);
      rest = rest.subarray(REPORT_SIZE - channel.length - header.length);
    }
  }
}
