import { once } from "node:events";
import { chmodSync, fstatSync, lstatSync, mkdirSync, unlinkSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { dirname } from "node:path";
import { listeningSockets } from "../../base/files/sockets.ts";
import { ownUid } from "../../base/users/users.ts";
import { socketFolder } from "./paths.ts";

const FIRST_INHERITED_FD = 3;
/** The kernel's limit. Node would cut a longer path without a word. */
const MAX_PATH_BYTES = 107;

export interface Listener {
  close(): void;
}

/** Throws unless the folder is the user's own, because whoever can replace the socket in it gets the passwords. */
export function checkFolder(folder: string): void {
  const stats = lstatSync(folder);
  if (!stats.isDirectory()) throw new Error(`${folder} is a symlink or a file, not a directory. Remove it.`);
  if (stats.uid !== ownUid()) throw new Error(`${folder} belongs to uid ${stats.uid}, not to you.`);
}

export function prepareFolder(folder: string): void {
  if (!lstatSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, { recursive: true, mode: 0o700 });
  checkFolder(folder);
  if (folder === socketFolder()) chmodSync(folder, 0o700);
  else if (lstatSync(folder).mode & 0o002) throw new Error(`${folder} is writable by every user.`);
}

async function removeIfStale(path: string): Promise<void> {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if (!stats.isSocket()) throw new Error(`${path} exists and is not a socket. Remove it.`);
  const probe = connect(path);
  const stale = await once(probe, "connect").then(
    () => false,
    (error: unknown) => (error as NodeJS.ErrnoException).code === "ECONNREFUSED",
  );
  probe.destroy();
  if (!stale) throw new Error(`Another copy is already running on ${path}.`);
  unlinkSync(path);
}

async function serve(
  where: { fd: number } | { path: string },
  accept: (socket: Socket) => void,
): Promise<Server> {
  const server = createServer(accept);
  // The socket is created with mode 0600, since another user could connect before a later chmod.
  const umask = process.umask(0o177);
  server.listen(where);
  process.umask(umask);
  await once(server, "listening");
  return server;
}

export async function listen(path: string, accept: (socket: Socket) => void): Promise<Listener> {
  if (Buffer.byteLength(path) > MAX_PATH_BYTES)
    throw new Error(`${path} is longer than ${MAX_PATH_BYTES} bytes.`);
  prepareFolder(dirname(path));
  await removeIfStale(path);
  const server = await serve({ path }, accept);
  const inode = (): number | undefined => lstatSync(path, { throwIfNoEntry: false })?.ino;
  const ours = inode();
  return {
    close() {
      if (inode() === ours) {
        server.close();
        return;
      }
      // systemd has put its own socket there. Node would unlink that on closing ours, or on a natural exit.
      server.unref();
      process.once("beforeExit", () => process.exit());
    },
  };
}

/** The listening sockets that systemd passed, by path. It also passes a connection to the journal, which is left out. */
function inheritedSockets(): Map<string, number> {
  const count = process.env.LISTEN_PID === String(process.pid) ? Number(process.env.LISTEN_FDS) : 0;
  const paths = count > 0 ? listeningSockets() : undefined;
  const fds = Array.from({ length: count }, (_, index) => FIRST_INHERITED_FD + index);
  const sockets = new Map(fds.map((fd) => [paths?.get(fstatSync(fd).ino) ?? "", fd]));
  sockets.delete("");
  return sockets;
}

/** Serves each path, on systemd's socket where it passed one. */
export async function listenOnAll(wanted: Map<string, (socket: Socket) => void>): Promise<Listener[]> {
  const inherited = inheritedSockets();
  const servers: Listener[] = [];
  try {
    for (const [path, accept] of wanted) {
      const fd = inherited.get(path);
      inherited.delete(path);
      if (fd !== undefined) prepareFolder(dirname(path));
      servers.push(await (fd === undefined ? listen(path, accept) : serve({ fd }, accept)));
    }
    // If QUICKSHELL_POLKIT_SOCKET has moved the socket, a client of the unit's own is turned away and not left waiting.
    for (const fd of inherited.values()) servers.push(await serve({ fd }, (socket) => socket.destroy()));
    return servers;
  } catch (error) {
    for (const server of servers) server.close();
    throw error;
  }
}
