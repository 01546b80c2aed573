import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

let checked: { stamp: string; verdict: Promise<string | undefined> } | undefined;

/** A text that changes whenever the quickshell on PATH is replaced. */
function stampOfQuickshell(): string {
  const stamps = (process.env.PATH ?? "").split(":").map((folder) => {
    try {
      const { ino, ctimeMs } = statSync(join(folder, "quickshell"));
      return `${ino}/${ctimeMs}`;
    } catch {
      return "";
    }
  });
  return stamps.join();
}

function askVersion(): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile("quickshell", ["--version"], { timeout: 30_000 }, (_, out) => {
      const version = /quickshell (0\.[012]\b[\d.]*)/i.exec(out)?.[1];
      const risk = "its crash handler can't be turned off, and could write the password to a file";
      resolve(version && `Quickshell ${version} is older than 0.3: ${risk}`);
    });
  });
}

/** Why the installed Quickshell may not take a password, if so. Each installed Quickshell is asked only once. */
export function whyTooOld(): Promise<string | undefined> {
  const stamp = stampOfQuickshell();
  if (checked?.stamp !== stamp) checked = { stamp, verdict: askVersion() };
  return checked.verdict;
}
