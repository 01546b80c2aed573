import { readFileSync } from "node:fs";

/** Returns undefined if the file is missing or can't be read. */
export function readBytes(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export function readText(path: string): string | undefined {
  return readBytes(path)?.toString("utf8");
}
