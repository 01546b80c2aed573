// vitest's global set-up: the test desktop's image as a disk with a kernel, cached under .cache/vm/.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { needProgram, startEngine } from "../desktop/engine.js";
import { prepare, REPO } from "../desktop/stage.js";

const CACHE = join(REPO, ".cache/vm");
// Inside the image, where files keep their owners whatever the engine.
const MAKE_DISK = `
  cp -L /vmlinuz /initrd.img /out/
  tar -c --one-file-system --exclude=./run/* -f /out/root.tar -C / .
  mke2fs -q -t ext4 -O ^has_journal -d /out/root.tar /out/root.img 5G
  rm /out/root.tar
  chmod a+r /out/*`;

async function ensureDisk() {
  const engine = await startEngine();
  try {
    const image = engine.derive("vm", join(REPO, "tests/vm/Containerfile"));
    const folder = join(CACHE, image.split(":").at(-1));
    if (existsSync(folder)) return folder;
    console.log("Making the virtual machine's disk (once)…");
    const unfinished = join(CACHE, "unfinished");
    rmSync(CACHE, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    engine.run("--security-opt", "label=disable", "-v", `${unfinished}:/out`, image, "sh", "-ec", MAKE_DISK);
    renameSync(unfinished, folder);
    return folder;
  } finally {
    engine.stop();
  }
}

export default async function setUp() {
  needProgram("qemu-system-x86_64", "qemu-system-x86");
  process.env.VM_DISK = await ensureDisk();
  return prepare();
}
