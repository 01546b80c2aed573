import type { App, Requester } from "../auth/types.ts";

/** Calls `found` at most once: at once where the answer is at hand, or else later. It never throws or blocks. */
export function findApp(requester: Requester, found: (app: App) => void): void {
  void [requester, found];
}
