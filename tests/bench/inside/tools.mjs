import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";

export { setTimeout as sleep } from "node:timers/promises";

export const AGENT = "quickshell-polkit-agent";
export const HERE = new URL(".", import.meta.url).pathname;
export const RUNTIME = process.env.XDG_RUNTIME_DIR;

export const start = ([program, ...args], options) => spawn(program, args, { stdio: "ignore", ...options });
export const pkexec = () => start(["pkexec", "--disable-internal-agent", "true"], { timeout: 20_000 });
export const ended = async (child) => child.exitCode ?? child.signalCode ?? (await once(child, "exit"))[0];

export function stop(...children) {
  return Promise.all(children.map((child) => (child.kill(), ended(child))));
}

/** Resolves once it is registered. */
export async function startAgent({ command = [AGENT, "run"], env } = {}) {
  const agent = start(command, { stdio: ["ignore", "ignore", "pipe"], env: { ...process.env, ...env } });
  agent.lines = createInterface({ input: agent.stderr });
  await new Promise((resolve, reject) => {
    agent.lines.on("line", (line) => line.includes("Registered") && resolve());
    agent.on("exit", () => reject(new Error("the agent did not start")));
  });
  return agent;
}

/** A client of one of the agent's sockets, which emits each message by its type. */
export async function client(name = "quickshell-polkit") {
  const socket = connect(`${RUNTIME}/quickshell-polkit/${name}`);
  createInterface({ input: socket }).on("line", (line) => {
    const message = JSON.parse(line);
    socket.emit(message.type, message);
  });
  socket.send = (type, fields) => socket.write(`${JSON.stringify({ type, ...fields })}\n`);
  await once(socket, name === "status" ? "status" : "welcome");
  return socket;
}

/** A field of /proc/PID/status or the like, as a number. */
export const field = (path, name) =>
  Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(readFileSync(path, "utf8"))[1]);
export const megabytes = ({ pid }, name) => field(`/proc/${pid}/status`, name) / 1024;

/** The list, starting further along in each round, so that no entry always runs first. */
export const rotated = (list, round) => list.map((_, at) => list[(at + round) % list.length]);

const quantile = (samples, q) => samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * q) - 1];

/** Prints samples by name, with each median as a ratio of the first one's. */
export function report(title, unit, samples) {
  const base = quantile(Object.values(samples)[0], 0.5);
  console.log(`\n${title} (${unit})`);
  for (const [name, values] of Object.entries(samples)) {
    const [median, p95] = [0.5, 0.95].map((q) => quantile(values, q).toFixed(2).padStart(8));
    const ratio = base > 0 ? `${(median / base).toFixed(2)}x` : "";
    console.log(
      `  ${name.padEnd(36)}${values.length > 1 ? `median${median}  p95${p95}  n=${values.length}` : median}  ${ratio}`,
    );
  }
}
