import { readdirSync, readlinkSync } from "node:fs";
import { findAsker, type Asker } from "../summary/asker.ts";
import { lineage, realUidOf, type Parties } from "./processes.ts";

/** What a terminal or a multiplexer holds open, and what a compositor does. */
const HOSTS_OTHERS = /^\/dev\/(?:pts\/)?ptmx$|\/wayland-\d+\.lock$|^\/dev\/dri\/card\d+$/;

/** A caller can name any process of its user as the subject, so only a service is taken at its word. */
export function askerOf({ caller, subject, isPkexec }: Parties, ownUid: number): Asker | undefined {
  const callerUid = caller && realUidOf(caller.pid);
  const asker = findAsker(lineage(isPkexec || callerUid === ownUid ? caller : subject), isPkexec);
  return asker && callerUid === undefined ? { ...asker, mutable: false } : asker;
}

/** False for another user's process, and for one that the user's other programs run under. */
export function standsAlone({ pid }: Asker): boolean {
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
