import { closeSync, openSync, readSync } from "node:fs";

/** 128 random bits, from the kernel: node:crypto would cost the idle daemon memory for this one use. */
export function randomHandle(): string {
  const bytes = Buffer.alloc(16);
  const fd = openSync("/dev/urandom", "r");
  try {
    readSync(fd, bytes);
  } finally {
    closeSync(fd);
  }
  return bytes.toString("hex");
}
