// Preloaded, it stands in for a dead NFS mount at $DEAD_MOUNT: the mount table lists it, a call from the thread
// pool takes that thread for good, and one from the main thread takes the process. $DEAD_FIFO has no writer.
const fs = require("node:fs");

const { DEAD_MOUNT, DEAD_FIFO } = process.env;
const isDead = (path) => String(path).startsWith(DEAD_MOUNT);
const { openSync, readFileSync } = fs;
const { open } = fs.promises;

fs.readFileSync = (path, ...rest) =>
  path === "/proc/self/mounts"
    ? Buffer.from(`${readFileSync(path)}server:/ ${DEAD_MOUNT} nfs4 rw 0 0\n`)
    : readFileSync(path, ...rest);

for (const [owner, names, hang] of [
  [fs, ["statSync", "lstatSync", "readlinkSync", "readFileSync", "openSync", "watch"], openSync],
  [fs.promises, ["stat", "lstat", "readFile", "open"], open],
]) {
  for (const name of names) {
    const real = owner[name];
    owner[name] = (path, ...rest) => (isDead(path) ? hang(DEAD_FIFO, "r") : real(path, ...rest));
  }
}
