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

export function whyNoDatagrams(): string | undefined {
  sender ??= load();
  return typeof sender === "string" ? sender : undefined;
}

/** Returns whether it was sent, so that the caller can take its other way. */
export function sendDatagram(path: string, text: string): boolean {
  sender ??= load();
  if (typeof sender === "string") return false;
  try {
    sender(path, new Uint8Array(Buffer.from(text)).buffer);
    return true;
  } catch {
    return false;
  }
}
