import { watch, type FSWatcher } from "node:fs";
import { now } from "../../base/time/clock.ts";
import { askManager, liveDisplay, managerDisplay } from "../dialog/display.ts";
import { linkTo, type DisplayLink } from "./display-link.ts";
import type { Session } from "./logind.ts";
import { X11_SOCKETS } from "./x11.ts";

/** How long a graphical session may take to put its display into the user manager's environment. */
const STARTING_MS = 10_000;
/** The user manager has no signal for a change to its environment, so it is polled while a session starts. */
const LOOK_EVERY_MS = 400;

/** A prompt must not appear on another login's display. A display whose login can't be told is accepted. */
const belongsTo = (session: Session | null, display?: Pick<DisplayLink, "session">): boolean =>
  display !== undefined && (!session || !display.session || display.session === session.id);

/** Finds the display that the bundled dialog can draw on. It runs a timer only while a graphical session starts. */
export class DisplayWatch {
  private link: DisplayLink | undefined;
  /** Whether the display is the one that the agent was started with, so that its other variables are right too. */
  private inherited = false;
  private looked = false;
  /** The connection that `lookAhead` has begun, until the first search takes it. */
  private earlyLink: Promise<DisplayLink | undefined> | undefined;
  private justLost = false;
  private stopped = false;
  private graphicalSession: string | undefined;
  private startingUntil = 0;
  private timer: NodeJS.Timeout | undefined;
  private watchers: FSWatcher[] = [];
  /** The Wayland sockets that have been created since the last search. */
  private readonly newSockets = new Set<string>();
  /** Callers of `environment` that wait for the search to end. */
  private readonly waiting: (() => void)[] = [];
  private readonly listeners: (() => void)[] = [];

  /**
   * `lookSoon` must lead to a call of `look`, and never to two at once. With `ownOnly`, only the display in the
   * agent's own environment counts, and not the user manager's.
   */
  constructor(
    private readonly lookSoon: () => void,
    private readonly ownOnly: boolean,
  ) {}

  get name(): string | undefined {
    return this.link?.name;
  }

  /** A graphical session is starting, and its display is not known yet. */
  get expected(): boolean {
    return now() < this.startingUntil;
  }

  /** Called when the display comes or goes. */
  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Connects to the display before the session is known, since the kernel takes some 10 ms to list /proc/locks. */
  lookAhead(): void {
    if (!this.looked) this.earlyLink = linkTo(process.env).catch(() => undefined);
  }

  async look(session: Session | null): Promise<void> {
    if (this.justLost) {
      // The user is back on the console at once, so the agent unregisters first and then searches, which is slower.
      this.justLost = false;
      return this.lookSoon();
    }
    if (this.link && !belongsTo(session, this.link)) this.lose();
    const graphical = session?.graphical ? session.id : undefined;
    if (!this.link)
      await this.search(session, graphical !== undefined && graphical !== this.graphicalSession);
    this.graphicalSession = graphical;
    this.looked = true;

    clearTimeout(this.timer);
    if (this.expected) this.timer = setTimeout(this.lookSoon, LOOK_EVERY_MS).unref();
    else for (const resume of this.waiting.splice(0)) resume();
  }

  /** The environment for a client of the display. If a display is expected, this waits for it. */
  async environment(): Promise<NodeJS.ProcessEnv | undefined> {
    if (!this.link) {
      await new Promise<void>((resume) => {
        this.waiting.push(resume);
        this.lookSoon();
      });
    }
    const { link } = this;
    if (!link || this.inherited) return link?.env;
    // A new compositor often has the old one's socket name, and exports its other variables later.
    const ofManager = await managerDisplay();
    return ofManager?.WAYLAND_DISPLAY === link.name ? { ...link.env, ...ofManager } : link.env;
  }

  stop(): void {
    this.stopped = true;
    this.listeners.length = 0;
    this.unwatch();
    this.lose();
  }

  private async search(session: Session | null, newlyGraphical: boolean): Promise<void> {
    // The watch comes first, so that no socket is created unnoticed between the search and the watch.
    if (this.looked) this.watchForSockets();
    if (await this.tryDisplay(process.env, session)) {
      this.inherited = !this.looked;
      return;
    }
    if (this.ownOnly) return;
    this.watchForSockets();
    const env = { ...process.env, ...(await managerDisplay()) };
    if (await this.tryDisplay(env, session)) return;

    // An agent that starts with a dead display in a graphical session has outlived the compositor.
    const sessionBegins = newlyGraphical && (this.looked || !(env.WAYLAND_DISPLAY || env.DISPLAY));
    if ((await this.compositorAppeared(session)) || sessionBegins || (await targetIsStarting()))
      this.startingUntil = now() + STARTING_MS;
  }

  private async tryDisplay(env: NodeJS.ProcessEnv, session: Session | null): Promise<boolean> {
    const { earlyLink } = this;
    this.earlyLink = undefined;
    const link = (await earlyLink) ?? (await linkTo(env));
    if (!link || link.socket?.destroyed || this.stopped || !belongsTo(session, link)) {
      link?.close();
      return false;
    }
    this.link = link;
    this.inherited = false;
    this.startingUntil = 0;
    this.unwatch();
    link.socket?.on("close", () => {
      if (this.link !== link) return;
      this.justLost = true;
      this.lose();
      this.lookSoon();
    });
    for (const listener of this.listeners) listener();
    return true;
  }

  private lose(): void {
    this.link?.close();
    this.link = undefined;
    for (const listener of this.listeners) listener();
  }

  private async compositorAppeared(session: Session | null): Promise<boolean> {
    const names = [...this.newSockets];
    this.newSockets.clear();
    const displays = await Promise.all(names.map((name) => liveDisplay({ WAYLAND_DISPLAY: name })));
    return displays.some((display) => belongsTo(session, display));
  }

  private watchForSockets(): void {
    if (this.watchers.length > 0 || this.stopped) return;
    const changed = (_: string, name: string | null): void => {
      if (!name || !/^(wayland-\d+|X\d+)$/.test(name)) return;
      if (name.startsWith("wayland")) this.newSockets.add(name);
      this.lookSoon();
    };
    for (const folder of [process.env.XDG_RUNTIME_DIR ?? "", X11_SOCKETS]) {
      try {
        this.watchers.push(watch(folder, { persistent: false }, changed).on("error", () => undefined));
      } catch {
        // The folder is missing, or inotify's limit is reached. `start` and each new client still cause a search.
      }
    }
  }

  private unwatch(): void {
    for (const watcher of this.watchers.splice(0)) watcher.close();
    this.newSockets.clear();
  }
}

async function targetIsStarting(): Promise<boolean> {
  return / start /.test((await askManager("list-jobs", "--no-legend", "graphical-session.target")) ?? "");
}
