import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

export { sleep };

export const AGENT = "quickshell-polkit-agent";
export const HERE = new URL(".", import.meta.url).pathname;
export const RUNTIME = process.env.XDG_RUNTIME_DIR;
/** How many times longer everything takes than in the container. */
export const SLOWNESS = Number(process.env.SLOWNESS ?? 1);
export const PATIENCE_MS = 20_000 * SLOWNESS;
/** By this long after its last work, the agent has collected its garbage. */
export const COLLECTED_MS = 11_000;

export const start = ([program, ...args], options) => spawn(program, args, { stdio: "ignore", ...options });
export const pkexec = (timeout = PATIENCE_MS) =>
  start(["pkexec", "--disable-internal-agent", "true"], { timeout });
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

/** The fields of /proc/PID/stat after the name, or none for a process that has gone. */
function stat(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ").map(Number);
  } catch {
    return [];
  }
}

export function withDescendants(roots) {
  const all = readdirSync("/proc").map(Number).filter(Boolean);
  const parents = new Map(all.map((pid) => [pid, stat(pid)[1]]));
  const descends = (pid) => pid > 1 && (roots.some((root) => root.pid === pid) || descends(parents.get(pid)));
  return all.filter(descends).map((pid) => ({ pid }));
}

export function commandOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  } catch {
    return "";
  }
}

/** Resolves with the process once it and its children have done nothing for a while: it has started up. */
export async function atRest(child) {
  for (let before, spent = -1; spent !== before; spent = cpuMsUnder([child])) {
    before = spent;
    await sleep(400 * SLOWNESS);
  }
  return child;
}

/** The environment for an agent with these settings. */
export function configured(toml) {
  const folder = mkdtempSync(`${RUNTIME}/config-`);
  mkdirSync(`${folder}/${AGENT}`);
  writeFileSync(`${folder}/${AGENT}/config.toml`, toml);
  return { XDG_CONFIG_HOME: folder };
}

/** The CPU time of the processes and of all that they have started, running or ended. The kernel counts in 10 ms. */
export const cpuMsUnder = (roots) =>
  withDescendants(roots)
    .flatMap(({ pid }) => stat(pid).slice(11, 15))
    .reduce((sum, ticks) => sum + ticks * 10, 0);

/** The list, starting further along in each round, so that no entry always runs first. */
export const rotated = (list, round) => list.map((_, at) => list[(at + round) % list.length]);
