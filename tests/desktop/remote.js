// The host's side of rootfs/opt/test/driver.mjs.
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { Feed, SLOWNESS } from "./feed.js";

/** For the few states that send no event. */
export async function eventually(check, patience = 30_000) {
  for (const deadline = Date.now() + patience * SLOWNESS; ; await sleep(40 * SLOWNESS)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Never became true: ${check}`);
  }
}

export function whenListening(path) {
  return eventually(() => {
    const socket = connect(path);
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => false,
    );
  }, 60_000);
}

export function openDriver(path, request) {
  const socket = connect(path).on("error", () => {});
  socket.write(`${JSON.stringify(request)}\n`);
  return socket;
}

export function onLines(socket, listener) {
  createInterface({ input: socket })
    .on("error", () => {})
    .on("line", (line) => listener(JSON.parse(line)));
}

/** A program in the container. `exit` resolves with its status, or the signal that ended it. */
export class RemoteProcess {
  stdout = "";
  stderr = "";
  running = true;
  #socket;
  #unfinished = { stdout: "", stderr: "" };

  constructor(driver, argv, env) {
    this.lines = new Feed(argv.join(" ").slice(0, 80));
    this.#socket = openDriver(driver, { argv, env });
    this.exit = new Promise((resolve) => {
      onLines(this.#socket, ({ pid, name, text, exit }) => {
        if (pid) this.pid = pid;
        if (name) this.#take(name, text);
        if (exit !== undefined) resolve(exit);
      });
      this.#socket.on("close", () => resolve("lost"));
    }).finally(() => {
      this.running = false;
      this.#socket.end();
    });
  }

  #take(name, text) {
    this[name] += text;
    const lines = (this.#unfinished[name] + text).split("\n");
    this.#unfinished[name] = lines.pop();
    for (const line of lines) {
      this.lines.push(line || " ");
      this.onLine?.(line);
    }
  }

  /** `null` ends its input. */
  write(input) {
    this.#socket.write(
      `${JSON.stringify({ input: input === null ? null : Buffer.from(input).toString("base64") })}\n`,
    );
    return this;
  }

  line(pattern) {
    return this.lines.next((line) => pattern.test(line), String(pattern));
  }

  kill(signal = "SIGKILL") {
    if (this.running) this.#socket.write(`${JSON.stringify({ signal })}\n`);
    return this.exit;
  }

  async result() {
    return { code: await this.exit, stdout: this.stdout, stderr: this.stderr };
  }
}
