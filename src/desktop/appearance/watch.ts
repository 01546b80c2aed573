import type { ChildProcess } from "node:child_process";
import { watch, type FSWatcher } from "node:fs";
import type { Socket } from "node:net";
import { look, mountsThatMayHang } from "./look.ts";
import { sharedFolders } from "./places.ts";
import { followPortal } from "./portal-changes.ts";
import { askReader, type Report } from "./report.ts";

/** A check waits this long, so that a file's writer can finish and a request's first frame is not delayed. */
const SETTLE_MS = 60;

/** The paths, or the folders in which they may appear. What can't be watched waits for a request. */
function watchable(paths: string[]): string[] {
  const avoided = mountsThatMayHang();
  const shared = sharedFolders().map((folder) => `${look(folder, avoided)?.reached ?? folder}/`);
  const states = paths.flatMap((path) => look(path, avoided) ?? []);
  const targets = new Set(states.flatMap(({ reached, linksIn }) => [reached, ...linksIn]));
  return [...targets].filter(
    (target) => target !== "/" && !shared.some((folder) => folder.startsWith(`${target}/`)),
  );
}

function watchAll(paths: string[], changed: () => void): FSWatcher[] {
  const targets = watchable(paths);
  const watchers = targets.flatMap((target) => {
    try {
      return watch(target, { persistent: false }, changed).on("error", changed);
    } catch {
      return [];
    }
  });
  // A folder that was made between the look and the watch has sent no event, and changes no stamp.
  if (watchable(paths).join("\0") !== targets.join("\0")) changed();
  return watchers;
}

/** Runs the reader whenever what it last read has changed. It holds no timer while nothing happens. */
class AppearanceWatcher {
  #stamps: Report["stamps"] = {};
  #published: string | undefined;
  #watchers: FSWatcher[] = [];
  #portal: Socket | undefined;
  #reader: ChildProcess | undefined;
  #due = false;
  #reading = false;
  /** A check fell due during a read. */
  #putOff = false;
  #outdated = true;
  #requested = false;
  #unsettled = false;
  /** Started without a display, the portal would come up broken for the whole session. */
  #startPortal = Boolean(process.env.WAYLAND_DISPLAY || process.env.DISPLAY);
  /** For each reader that is still running, the paths that it hangs on. */
  readonly #stuck = new Set<string[]>();

  requestArrived(): void {
    this.#requested = true;
    this.#startPortal = true;
    this.checkSoon();
  }

  readonly checkSoon = (): void => {
    if (this.#due) return;
    this.#due = true;
    setTimeout(() => {
      this.#due = false;
      this.#putOff = this.#reading;
      if (this.#reading) return;
      this.#check().catch(() => {
        this.#unsettled = true;
        if (this.#putOff) this.checkSoon();
      });
    }, SETTLE_MS).unref();
  };

  async #check(): Promise<void> {
    const requested = this.#requested;
    this.#requested = false;
    // The watches are renewed before the stamps are compared, so that no change can fall between the two.
    const previous = this.#watchers;
    const sources = Object.keys(this.#stamps).filter((path) => path !== this.#published);
    this.#watchers = watchAll(sources, this.checkSoon);
    for (const watcher of previous) watcher.close();
    if (requested && this.#portal?.destroyed) this.followPortal();

    const avoided = mountsThatMayHang();
    const changed = Object.entries(this.#stamps).some(([path, stamp]) => {
      if (path === this.#published && !requested) return false;
      const now = look(path, avoided)?.stamp ?? null;
      return now !== stamp || (now === null && requested);
    });
    if (changed || this.#outdated || (requested && this.#unsettled)) await this.#read();
  }

  followPortal(): void {
    this.#portal = followPortal(() => {
      this.#outdated = true;
      // A portal that has just crashed or been stopped must not be started again and again.
      if (this.#published) this.#startPortal = false;
      this.checkSoon();
    });
  }

  async #read(): Promise<void> {
    const options = { publish: true, startPortal: this.#startPortal, skip: [...this.#stuck].flat() };
    const hung: string[] = [];
    this.#reading = true;
    this.#outdated = false;
    this.#reader?.kill("SIGKILL");
    try {
      const report = await askReader(options, (child) => {
        this.#reader = child;
        this.#stuck.add(hung);
        // The agent's exit waits for no reader.
        child.on("exit", () => this.#stuck.delete(hung)).unref();
        (child.stdout as Socket).unref();
      });
      hung.push(...report.hung);
      this.#stamps = report.stamps;
      this.#unsettled = report.unsettled;
      this.#published = report.published;
      // The published file gets a stamp too, because `preview` may overwrite it from a different environment.
      if (report.published)
        this.#stamps[report.published] = look(report.published, mountsThatMayHang())?.stamp ?? null;
      this.checkSoon();
    } finally {
      this.#reading = false;
    }
  }
}

/**
 * Keeps the file that PolkitTheme.qml reads up to date. The function that it returns is to be called as each
 * request arrives, and only sets a timer.
 */
export function serveAppearance(): () => void {
  const appearance = new AppearanceWatcher();
  appearance.followPortal();
  appearance.checkSoon();
  return () => appearance.requestArrived();
}
