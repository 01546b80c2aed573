import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";

/** Lets `fill` write a new folder beside the old one, and then swaps the two, so that no reader sees a mix of both. */
export function replaceFolder(folder: string, fill: (draft: string) => void): void {
  const draft = `${folder}.${process.pid}.new`;
  const old = `${folder}.${process.pid}.old`;
  try {
    mkdirSync(draft, { recursive: true, mode: 0o755 });
    fill(draft);
    if (existsSync(folder)) renameSync(folder, old);
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  rmSync(old, { recursive: true, force: true });
}
