import { readdirSync, readlinkSync } from "node:fs";
import { findAsker, type Asker } from "../summary/asker.ts";
import { lineage, realUidOf, type Parties } from "./processes.ts";

/** Terminals and multiplexers hold the pseudo-terminal master open. Compositors hold their socket's lock or a graphics card. */
const HOSTS_OTHERS = /^\/dev\/(?:pts\/)?ptmx$|\/wayland-\d+\.lock$|^\/dev\/dri\/card\d+$/;

/** A caller can name any process of its own user as polkit's subject, so the subject counts only if a system service names it. */
export function askerOf({ caller, subject, isPkexec }: Parties, ownUid: number): Asker | undefined {
  const callerUid = caller && realUidOf(caller.pid);
  const asker = findAsker(lineage(isPkexec || callerUid === ownUid ? caller : subject), isPkexec);
  return asker && callerUid === undefined ? { ...asker, mutable: false } : asker;
}

/** False for another user's process, and for a terminal or compositor, under which the user's other programs run. */
export function isSafeToMute({ pid }: Asker): boolean {
  const opened = (descriptor: string): string => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${descriptor}`);
    } catch {
      return ""; // It has been closed since.
    }
  };
  try {
    return !readdirSync(`/proc/${pid}/fd`).some((descriptor) => HOSTS_OTHERS.test(opened(descriptor)));
  } catch {
    return false;
  }
}
