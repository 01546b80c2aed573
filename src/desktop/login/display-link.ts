// An idle connection to a display server, which tells when that server ends. Watching the socket's file would not do,
// since the file outlives a crash.
import { connect, type Socket } from "node:net";
import { resolve } from "node:path";
import { compositorSession } from "./sessions.ts";
import { isAccepted, setupRequests, X11_SOCKETS } from "./x11.ts";

/** A server that has taken the connection and says nothing for this long is busy, not gone. */
const BUSY_MS = 1000;
/** wl_display.sync, in the host's byte order: object 1, 12 bytes with opcode 0, and the callback's new id. */
const WAYLAND_SYNC = Buffer.from(Uint32Array.of(1, 12 << 16, 2).buffer);

export interface DisplayLink {
  /** The value of WAYLAND_DISPLAY, or of DISPLAY. */
  name: string;
  /** The login that its server runs in, where that can be told. */
  session?: string;
  /** The environment for a client of this display. */
  env: NodeJS.ProcessEnv;
  /** Absent for an X11 display on another host, which is assumed to work. */
  socket?: Socket;
  close(): void;
}

/** Connects and sends the first message. Resolves with the socket if the server accepts it or is merely busy. */
function greet(
  path: string,
  greeting: Buffer,
  accepts: (reply: Buffer) => boolean = () => true,
): Promise<Socket | undefined> {
  return new Promise((done) => {
    const socket = connect(path);
    const busy = setTimeout(() => settle(true), BUSY_MS);
    function settle(up: boolean): void {
      clearTimeout(busy);
      if (!up) socket.destroy();
      done(up ? socket.unref() : undefined);
    }
    socket.on("error", () => settle(false)).on("close", () => settle(false));
    socket.once("data", (reply: Buffer) => settle(accepts(reply)));
    socket.write(greeting);
  });
}

async function linkToWayland(name: string, env: NodeJS.ProcessEnv): Promise<DisplayLink | undefined> {
  const path = resolve(process.env.XDG_RUNTIME_DIR ?? "/", name);
  const [socket, session] = await Promise.all([greet(path, WAYLAND_SYNC), compositorSession(path)]);
  return socket && { name, session, env, socket, close: () => socket.destroy() };
}

async function linkToX11(name: string, env: NodeJS.ProcessEnv): Promise<DisplayLink | undefined> {
  const [, host, number] = /^(?:unix)?(.*):(\d+)(?:\.\d+)?$/.exec(name) ?? [];
  if (number === undefined) return undefined;
  if (host) return { name, env, close: () => undefined };
  for (const request of setupRequests(number, env)) {
    const socket = await greet(`${X11_SOCKETS}/X${number}`, request, isAccepted);
    if (socket) return { name, env, socket, close: () => socket.destroy() };
  }
  return undefined;
}

/** Wayland is tried first. Beside a compositor, DISPLAY belongs to Xwayland, and connecting to it would start it. */
export async function linkTo(env: NodeJS.ProcessEnv): Promise<DisplayLink | undefined> {
  const { WAYLAND_DISPLAY, ...withoutWayland } = env;
  const wayland = WAYLAND_DISPLAY ? await linkToWayland(WAYLAND_DISPLAY, env) : undefined;
  return wayland ?? (env.DISPLAY ? linkToX11(env.DISPLAY, withoutWayland) : undefined);
}
