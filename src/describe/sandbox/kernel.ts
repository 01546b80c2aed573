import { release } from "node:os";

/** polkit's socket helper needs SO_PEERPIDFD, which came with Linux 6.5. */
export function lacksPeerPidfd(kernel = release()): boolean {
  const [major = 0, minor = 0] = kernel.split(".").map((part) => parseInt(part));
  return major < 6 || (major === 6 && minor < 5);
}
