import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Desktop } from "../desktop/desktop.js";
import { eventually } from "../desktop/remote.js";
import { REPO } from "../desktop/stage.js";
import { Qemu } from "./qemu.js";
import { multiplex } from "./rootfs/opt/test/multiplex.mjs";

export const SCREEN = { width: 400, height: 300 };
const BUTTON_PIXELS = 1000;
const TABLET_RANGE = 0x7fff;
const KEY_NAMES = { Return: "ret", Escape: "esc", Tab: "tab", "-": "minus" };
// The keyboard's queue is short, and an emulated kernel is slow to empty it.
const KEY_GAP_MS = 150;

/** The test desktop in a virtual machine, with Hyprland on a screen, a keyboard and a tablet. */
export class Machine extends Desktop {
  qemu = new Qemu();

  async start() {
    const files = join(this.folder, "files.tar");
    const [stage, own] = [process.env.DESKTOP_STAGE, join(REPO, "tests/vm")];
    execFileSync("tar", ["-cf", files, "--mode=a+rX", "-C", stage, "agent", "rootfs", "-C", own, "rootfs"]);
    const line = await this.qemu.start({ disk: process.env.VM_DISK, files, folder: this.folder });
    const carry = multiplex(line, line);
    for (const [name, path] of Object.entries(this.drivers))
      createServer((socket) => carry(name, socket))
        .listen(path)
        .unref();
  }

  async login() {
    await this.root("rm -f /mnt/control/session.sock; systemctl start desktop");
    await this.root(
      "until [ -S /mnt/control/session.sock ]; do systemctl is-active desktop && sleep 2 || exit; done",
    );
    this.session = await this.user("echo $XDG_SESSION_ID");
  }

  /** Ends the session alone, and at once: an orderly end takes this machine minutes. */
  logout() {
    return this.root(`systemctl kill --signal KILL session-${this.session}.scope; systemctl stop desktop`);
  }

  async stop() {
    await this.qemu.stop();
    await super.stop();
  }

  #input(...events) {
    return this.qemu.command("input-send-event", { events });
  }

  async type(text, ...keys) {
    const event = (data, down) => ({ type: "key", data: { down, key: { type: "qcode", data } } });
    for (const key of [...text, ...keys]) {
      const held = [...(/^[A-Z]$/.test(key) ? ["shift"] : []), KEY_NAMES[key] ?? key.toLowerCase()];
      await this.#input(...held.map((name) => event(name, true)));
      await this.#input(...held.reverse().map((name) => event(name, false)));
      await sleep(KEY_GAP_MS);
    }
  }

  movePointer(x, y) {
    const event = (axis, share) => ({ type: "abs", data: { axis, value: Math.round(share * TABLET_RANGE) } });
    return this.#input(event("x", x / SCREEN.width), event("y", y / SCREEN.height));
  }

  async click() {
    for (const down of [true, false]) await this.#input({ type: "btn", data: { button: "left", down } });
  }

  async screenshot(name) {
    const filename = join(REPO, "out/screenshots", `${name}.png`);
    mkdirSync(dirname(filename), { recursive: true });
    await this.qemu.command("screendump", { filename, format: "png" });
    return filename;
  }

  /** What the monitor shows: the colour of each pixel as hex, row by row. */
  async pixels() {
    const filename = join(this.folder, "screen.ppm");
    await this.qemu.command("screendump", { filename });
    const ppm = readFileSync(filename);
    return ppm.toString("hex", ppm.indexOf("\n255\n") + 5).match(/.{6}/g);
  }

  /** Waits for a button's worth of the colour. The border of the field is half of that. */
  drawn(colour) {
    return eventually(
      async () => (await this.pixels()).filter((pixel) => pixel === colour).length > BUTTON_PIXELS,
    );
  }
}
