// A keyboard that types at a person's rhythm: the real wayvnc, told each key over RFB.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, openDriver } from "./remote.js";

const KEYSYMS = {
  Return: 0xff0d,
  KP_Enter: 0xff8d,
  Tab: 0xff09,
  ISO_Left_Tab: 0xfe20,
  space: 0x20,
  Escape: 0xff1b,
  BackSpace: 0xff08,
  Left: 0xff51,
  Control: 0xffe3,
  Shift: 0xffe1,
  Super: 0xffeb,
};
/** An ordinary typist's gaps, in a fixed order so that a failure can be repeated. */
const GAPS_MS = [95, 70, 120, 85, 110, 75, 100];
const MAX_REPEATS = 100;
const KEY_EVENT = 4;

function keyEvent(name, down) {
  const keysym = KEYSYMS[name] ?? name.codePointAt(0);
  return Buffer.from([KEY_EVENT, down, 0, 0, 0, 0, keysym >> 8, keysym & 0xff]);
}

/** A person's time from seeing a prompt to the first key. A key that comes sooner may be the rest of a sentence. */
export const react = () => sleep(400);

export class Typist {
  #socket;
  #pressed = 0;

  /** The seat has this keyboard until the test ends. */
  static async plugIn(desktop) {
    const path = `/run/user/1001/typist-${process.hrtime.bigint()}`;
    desktop.spawn(`WAYLAND_DISPLAY=$SEAT_DISPLAY exec wayvnc -R -S ${path}.control -u ${path}`);
    await eventually(async () => (await desktop.user("cat /proc/net/unix")).includes(`${path}\n`));
    const socket = openDriver(desktop.drivers.root, { path });
    desktop.later(() => socket.destroy());
    // The version, no security, and a shared session, each in answer to the server's line.
    for (const reply of ["RFB 003.008\n", "\x01", "\x01"]) {
      await once(socket, "data");
      socket.write(reply);
    }
    await once(socket, "data");
    const typist = new this();
    typist.#socket = socket.resume();
    return typist;
  }

  /** Presses a key, or a chord such as "Control+w", and waits until the next is due. */
  async press(chord, gapMs = GAPS_MS[this.#pressed++ % GAPS_MS.length]) {
    const names = chord.length === 1 ? [chord] : chord.split("+");
    const presses = names.map((name) => keyEvent(name, 1));
    const releases = names.toReversed().map((name) => keyEvent(name, 0));
    this.#socket.write(Buffer.concat([...presses, ...releases]));
    await sleep(gapMs);
  }

  hold(name) {
    this.#socket.write(keyEvent(name, 1));
  }

  release(name) {
    this.#socket.write(keyEvent(name, 0));
  }

  async type(text, ...keys) {
    for (const key of [...text, ...keys]) await this.press(key);
  }

  /** Types the text over and over. */
  async typeUntil(text, done) {
    for (let count = 0; !done(); count++) {
      if (count > MAX_REPEATS) throw new Error(`Never became true: ${done}`);
      await this.type(text);
    }
  }

  /** Types as someone does who has looked at the screen first. */
  async answer(text, ...keys) {
    await react();
    await this.type(text, ...keys);
  }
}
