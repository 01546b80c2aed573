import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";

/** Has `fill` make the folder's successor beside it, and then swaps them, so that nobody reads half of each. */
export function replaceFolder(folder: string, fill: (draft: string) => void): void {
  const [draft, old] = [`${folder}.${process.pid}.new`, `${folder}.${process.pid}.old`];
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
