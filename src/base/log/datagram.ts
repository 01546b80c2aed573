// journald and sd_notify take Unix datagrams, and Node can't open such a socket. There are two ways round that:
// the optional addon posix-socket, and a socket that systemd opens for the unit's `OpenFile=` and passes to us.
import { writeSync } from "node:fs";
import { basename } from "node:path";
import { errorText } from "../text/display.ts";

interface PosixSocket {
  AF_UNIX: number;
  SOCK_DGRAM: number;
  MSG_DONTWAIT: number;
  socket(domain: number, type: number, protocol: number): number;
  sendto(
    fd: number,
    data: ArrayBuffer,
    length: number,
    flags: number,
    to: { sun_family: number; sun_path: string },
  ): number;
}

const SOCK_CLOEXEC = 0o2000000;
const FIRST_INHERITED_FD = 3;

type Sender = (path: string, data: ArrayBuffer) => void;
let sender: Sender | string | undefined;

/** Returns a sender, or the reason why the addon does not load. It may be missing, or built for another version of Node. */
function loadAddon(): Sender | string {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the addon is optional
    const posix = require("posix-socket") as PosixSocket;
    const fd = posix.socket(posix.AF_UNIX, posix.SOCK_DGRAM | SOCK_CLOEXEC, 0);
    return (path, data) =>
      posix.sendto(fd, data, data.byteLength, posix.MSG_DONTWAIT, {
        sun_family: posix.AF_UNIX,
        sun_path: path,
      });
  } catch (error) {
    return errorText(error).split("\n")[0] ?? "";
  }
}

/**
 * The names of the descriptors that systemd has passed, in order. It names each after its socket unit, or after the
 * last part of the path that it opened.
 */
function inheritedNames(): string[] {
  const { LISTEN_PID, LISTEN_FDNAMES } = process.env;
  if (LISTEN_PID !== String(process.pid)) return [];
  return LISTEN_FDNAMES?.split(":") ?? [];
}

/** For the debug log: why journal fields can't be sent, or undefined if they can. */
export function whyNoDatagrams(): string | undefined {
  sender ??= loadAddon();
  const hasOpenedFile = inheritedNames().some((name) => !name.endsWith(".socket"));
  if (typeof sender !== "string" || hasOpenedFile) return undefined;
  return `off. systemd passed no socket for OpenFile=, and posix-socket does not load: ${sender}`;
}

/** Returns whether the text was sent, so that the caller can fall back to another method. */
export function sendDatagram(path: string, text: string): boolean {
  sender ??= loadAddon();
  try {
    if (typeof sender !== "string") {
      sender(path, new Uint8Array(Buffer.from(text)).buffer);
      return true;
    }
    const index = inheritedNames().indexOf(basename(path));
    return index >= 0 && writeSync(FIRST_INHERITED_FD + index, text) > 0;
  } catch {
    return false;
  }
}
