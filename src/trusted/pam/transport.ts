import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { connect, type Socket } from "node:net";
import type { Writable } from "node:stream";
import { encodeLine } from "./codec.ts";
import { findProgram, type HelperPaths } from "./helper-paths.ts";

export interface TransportEvents {
  output(chunk: Buffer): void;
  errorOutput(chunk: Buffer): void;
  ended(how: string): void;
}

export interface Transport {
  /** Sends the bytes as a line, and wipes them. */
  send(bytes: Buffer): void;
  close(): void;
}

interface Login {
  user: string;
  cookie: string;
}

const KILL_AFTER_MS = 1000;
const DRAIN_MS = 200;

function sendLine(stream: Writable, bytes: Buffer): void {
  const line = encodeLine(bytes);
  stream.write(line, () => line.fill(0));
}

function setuidTransport(paths: HelperPaths, { user, cookie }: Login, events: TransportEvents): Transport {
  const program = findProgram(paths);
  if (!program) throw new Error("polkit-agent-helper-1 is not installed and its socket does not answer");
  const { LANG, LANGUAGE, LC_MESSAGES } = process.env;
  // Under the agent's own umask, pam_faillock would make its folder unreadable to the agent and to lock screens.
  const umask = process.umask(0o022);
  const child = spawn(program, [user], { env: { LANG, LANGUAGE, LC_MESSAGES } });
  process.umask(umask);
  let killTimer: NodeJS.Timeout | undefined;

  child.on("error", (error) => events.ended(`could not be run (${error.message})`));
  child.stdin.on("error", () => undefined); // The "close" event below reports a helper that has died.
  child.stdout.on("data", (chunk: Buffer) => events.output(chunk));
  child.stderr.on("data", (chunk: Buffer) => events.errorOutput(chunk));
  child.on("exit", () => {
    clearTimeout(killTimer);
    // A module's own child may hold the pipes open for ever.
    killTimer = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), DRAIN_MS);
  });
  child.on("close", (code, signal) => {
    clearTimeout(killTimer);
    events.ended(signal ? `was killed by ${signal}` : `exited with status ${code ?? "unknown"}`);
  });
  sendLine(child.stdin, Buffer.from(cookie));

  return {
    send: (bytes) => sendLine(child.stdin, bytes),
    close() {
      // Its input stays open until it is dead: pam_faillock counts an end of input as a failed login.
      if (child.kill("SIGTERM")) killTimer = setTimeout(() => child.kill("SIGKILL"), KILL_AFTER_MS);
    },
  };
}

/** Has systemd start the socket helper while the user types, since that is slow. PAM runs only once it is sent the user's name. */
export function connectAhead(paths: HelperPaths): Socket {
  return connect(paths.socket).on("error", () => undefined);
}

/** Ends an unused helper with a user name that no account can have. Merely hanging up would leave a failed systemd unit. */
export function sendAway(unused: Socket): void {
  unused.end("-\n-\n").resume();
}

/** Uses polkit's helper socket, or the setuid program where that is absent or refuses. */
export function openTransport(
  paths: HelperPaths,
  login: Login,
  events: TransportEvents,
  ahead?: Socket,
): Transport {
  if (!ahead?.writable && !existsSync(paths.socket)) return setuidTransport(paths, login, events);

  const greeting = [login.user, login.cookie].map((text) => encodeLine(Buffer.from(text)));
  const socket = ahead?.writable ? ahead : connect(paths.socket);
  let active: Transport = { send: (bytes) => sendLine(socket, bytes), close: () => socket.destroy() };
  let connected = false;

  function greet(): void {
    connected = true;
    socket.write(Buffer.concat(greeting));
    socket.on("data", (chunk: Buffer) => events.output(chunk));
    socket.on("close", () => events.ended("closed its socket"));
  }

  if (socket.connecting) socket.on("connect", greet);
  else greet();
  socket.on("error", () => {
    if (connected) return;
    try {
      active = setuidTransport(paths, login, events);
    } catch {
      events.ended("refused the connection to its socket, and no setuid helper could be run");
    }
  });
  return { send: (bytes) => active.send(bytes), close: () => active.close() };
}
