import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Feed } from "../desktop/feed.js";

const BOOT_PATIENCE_MS = 120_000;
const KERNEL_LINE = [
  "root=/dev/vda rw console=ttyS0 quiet mitigations=off nowatchdog fsck.mode=skip apparmor=0 audit=0",
  'init=/bin/sh -- -c "tar -xof /dev/vdb -C /mnt && exec /mnt/rootfs/opt/test/vm-boot.sh"',
].join(" ");

/** Listens for the one connection that QEMU makes. */
async function accept(path) {
  const server = createServer().listen(path).unref();
  const [socket] = await once(server, "connection");
  server.close();
  return socket.on("error", () => {});
}

/** An emulated PC with no network. What it writes to its disk is thrown away. */
export class Qemu {
  #console = new Feed("the machine's console");
  #replies = new Feed("QMP");
  #commands = 0;
  #process;
  #monitor;

  /** `files` is a tar archive that the machine unpacks in /mnt. Resolves with the relay's serial line. */
  async start({ disk, files, folder }) {
    const [monitor, relay] = [join(folder, "qmp.sock"), join(folder, "relay.sock")];
    const connections = Promise.all([accept(monitor), accept(relay)]);
    const options = [
      ["-accel", "tcg,thread=multi", "-cpu", "Nehalem", "-M", "q35", "-smp", "2", "-m", "4G"],
      ["-nodefaults", "-display", "none", "-no-reboot", "-serial", "stdio", "-qmp", `unix:${monitor}`],
      ["-kernel", join(disk, "vmlinuz"), "-initrd", join(disk, "initrd.img"), "-append", KERNEL_LINE],
      ["-drive", `file=${join(disk, "root.img")},format=raw,if=virtio,snapshot=on`],
      ["-drive", `file=${files},format=raw,if=virtio,readonly=on`],
      ["-device", "virtio-vga,xres=400,yres=300", "-device", "virtio-keyboard", "-device", "virtio-tablet"],
      ["-device", "virtio-rng", "-device", "virtio-serial", "-chardev", `socket,id=relay,path=${relay}`],
      ["-device", "virtserialport,chardev=relay,name=relay"],
    ].flat();
    // It must not outlive a test run that is killed.
    this.#process = spawn("setpriv", ["--pdeathsig", "KILL", "qemu-system-x86_64", ...options]);
    this.exit = once(this.#process, "close");
    for (const input of [this.#process.stdout, this.#process.stderr])
      createInterface({ input }).on("line", (line) => this.#console.push(line));
    await Promise.race([
      this.#console.until((lines) => lines.join().includes("The relay is up"), "relay", BOOT_PATIENCE_MS),
      this.exit.then(() => Promise.reject(new Error(`QEMU ended: ${this.#console.items.join("\n")}`))),
    ]);
    const [control, line] = await connections;
    this.#monitor = control;
    createInterface({ input: control })
      .on("error", () => {})
      .on("line", (reply) => this.#replies.push(JSON.parse(reply)));
    await this.command("qmp_capabilities");
    return line;
  }

  async command(execute, args) {
    const id = ++this.#commands;
    this.#monitor.write(JSON.stringify({ execute, arguments: args, id }));
    const { error } = await this.#replies.until((replies) => replies.find((reply) => reply.id === id));
    if (error) throw new Error(`${execute}: ${error.desc}`);
  }

  async stop() {
    this.#process?.kill("SIGKILL");
    await this.exit;
  }
}
