// Remembers the last apps that were identified, so that one that asks again is named at once. This reads /proc, and no other file.
import { readlinkSync } from "node:fs";
import type { App } from "../../trusted/auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { lineage, readProcess } from "./processes.ts";

const MAX_ANSWERS = 16;
const MAX_TRAITS_LENGTH = 16 * 1024;

/** Reading a link in /proc never blocks, even if it points into a hung mount. */
function linkOf(pid: number, name: string): string {
  try {
    return readlinkSync(`/proc/${pid}/${name}`);
  } catch {
    return "";
  }
}

/**
 * The cache key: everything about a process and its ancestors that decides which app it is.
 * The root folder and the mount namespace tell one Flatpak's sandbox from another.
 */
export function traitsOf(pid: number): string {
  const traits = Array.from(lineage(readProcess(pid)), ({ pid, executable, name, command }) => [
    readText(`/proc/${pid}/cgroup`),
    // A process whose executable we can't read, such as pkexec, is never matched by its command.
    executable && [executable, name, command, linkOf(pid, "cwd"), linkOf(pid, "root"), linkOf(pid, "ns/mnt")],
  ]);
  return JSON.stringify(traits);
}

export class AppMemory {
  private readonly answers = new Map<string, App>();

  recall(traits: string): App | null {
    return this.answers.get(traits) ?? null;
  }

  learn(traits: string, app: App | null): void {
    this.answers.delete(traits);
    if (app && traits.length <= MAX_TRAITS_LENGTH) this.answers.set(traits, app);
    for (const old of [...this.answers.keys()].slice(0, -MAX_ANSWERS)) this.answers.delete(old);
  }
}
