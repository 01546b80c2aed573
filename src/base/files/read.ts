import { readFileSync } from "node:fs";

/** For files whose absence is an answer too. */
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
