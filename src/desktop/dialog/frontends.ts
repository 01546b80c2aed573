// What the connected frontends mean for the bundled dialog.
import type { FrontendState } from "../../trusted/auth/types.ts";

/** A terminal may have been left on another workspace, or be on another machine, so it replaces no dialog. */
export function onDesktop(frontends: FrontendState[]): FrontendState[] {
  return frontends.filter(({ kind }) => kind !== "terminal");
}

/** Whether nothing that is able to show the request will. A terminal that has not reported yet still may. */
export function noneWillShow(able: FrontendState[]): boolean {
  return able.every(({ kind, report }) => kind === "terminal" && report !== undefined && !report.seen);
}

/** Whether one of the user's own frontends makes the bundled dialog needless. */
export function ownFrontendServes(able: FrontendState[], all: FrontendState[]): boolean {
  if (all.some(({ isBundled, report }) => isBundled && report?.typing)) return false;
  // Beside a window of the user's, even a frozen one, a legacy frontend is not told of requests.
  const hasOwnWindow = all.some(({ kind, isBundled }) => kind === "window" && !isBundled);
  return onDesktop(able).some(
    ({ kind, isBundled }) => !isBundled && (kind === "window" || (kind === "legacy" && !hasOwnWindow)),
  );
}

/** Whether this window has come as far as it can: it is on screen, or it knows that something else is in the way. */
export function isUp({ kind, report }: FrontendState): boolean {
  return kind === "window" && (report?.seen !== undefined || report?.displaced === true);
}
