// Which frontends get the request. Two windows must never both have it, or they would split the password between them.
import type { Frontend } from "./frontend.ts";

/** There is one for each current request. */
export class WindowChoice {
  /** Whether any window has been given this request, even one that has gone since. */
  windowHadRequest = false;
  /** The window that was the first to be seen. */
  private holder: Frontend | undefined;

  /**
   * Sets `suppressed` on each frontend, and returns those whose reports decide whether the request is seen.
   * `isSeen` is whether it counts as seen so far.
   */
  choose(frontends: Frontend[], isSeen: boolean): Frontend[] {
    const windows = frontends.filter(({ kind }) => kind === "window");
    this.chooseHolder(windows);
    for (const window of windows) {
      if (this.isUnusedBundledDialog(window) && hasBetterThanBundled(frontends)) window.suppressed = true;
    }
    this.suppressLegacy(frontends, windows);

    const besideTerminal = frontends.some(({ kind }) => kind === "terminal");
    // The bundled dialog that opens beside a terminal must not break off the conversation that is going on there.
    const isStillOpening = (frontend: Frontend): boolean =>
      this.isUnusedBundledDialog(frontend) && besideTerminal && isSeen && frontend.report?.seen === undefined;
    const showing = frontends.filter((frontend) => !frontend.suppressed && !isStillOpening(frontend));
    this.windowHadRequest ||= showing.some(({ kind }) => kind === "window");
    return showing;
  }

  /** Whether this is the bundled dialog, and no window has had this request so far. */
  private isUnusedBundledDialog({ kind, isBundled }: Frontend): boolean {
    return kind === "window" && isBundled && !this.windowHadRequest;
  }

  private chooseHolder(windows: Frontend[]): void {
    if (this.holder && (this.holder.frozen || !windows.includes(this.holder))) this.holder = undefined;
    this.holder ??= windows.find(({ report, suppressed }) => report?.seen === true && !suppressed);
    const { holder } = this;
    // The bundled dialog gives way to a shell that starts, but not while the user types, nor to a shell that had frozen.
    const holderGivesWay = holder?.isBundled === true && holder.report?.typing !== true;
    for (const window of windows) {
      const mayTakeOver = holderGivesWay && !window.suppressed && !window.frozen;
      window.suppressed = holder !== undefined && window !== holder && !mayTakeOver;
    }
  }

  /** A legacy frontend that has taken the keyboard from a window would keep it behind a lock screen. */
  private suppressLegacy(frontends: Frontend[], windows: Frontend[]): void {
    const displaced = windows.some(({ report }) => report?.displaced);
    for (const frontend of frontends) {
      if (frontend.kind !== "legacy") continue;
      frontend.suppressed = this.holder !== undefined && (frontend.suppressed || displaced);
    }
  }
}

/** Whether one of the user's own frontends shows the request, or may be about to. */
function hasBetterThanBundled(frontends: Frontend[]): boolean {
  return frontends.some(({ kind, report, frozen }) => {
    if (kind === "terminal") return report ? report.seen === true : !frozen;
    return kind === "joining" || kind === "legacy";
  });
}
