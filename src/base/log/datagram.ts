// Node can't open a Unix datagram socket. posix-socket can, and so can systemd, for the unit's `OpenFile=`.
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

/** A sender, or why there is none: the addon is optional, and stops loading when Node is upgraded. */
function load(): Sender | string {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it may be absent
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

/** systemd names a descriptor after its socket unit, or after the last part of the path that it opened. */
function inheritedNames(): string[] {
  const { LISTEN_PID, LISTEN_FDNAMES } = process.env;
  return (LISTEN_PID === String(process.pid) && LISTEN_FDNAMES?.split(":")) || [];
}

export function whyNoDatagrams(): string | undefined {
  sender ??= load();
  if (typeof sender !== "string" || inheritedNames().some((name) => !name.endsWith(".socket")))
    return undefined;
  return `off. systemd passed no socket for OpenFile=, and posix-socket does not load: ${sender}`;
}

/** Returns whether it was sent, so that the caller can take its other way. */
export function sendDatagram(path: string, text: string): boolean {
  sender ??= load();
  try {
    if (typeof sender !== "string") {
      sender(path, new Uint8Array(Buffer.from(text)).buffer);
      return true;
    }
    const at = inheritedNames().indexOf(basename(path));
    return at >= 0 && writeSync(FIRST_INHERITED_FD + at, text) > 0;
  } catch {
    return false;
  }
}
