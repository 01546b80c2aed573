import { watch, type FSWatcher } from "node:fs";
import { now } from "../../base/time/clock.ts";
import { askManager, liveDisplay, managerDisplay } from "../dialog/display.ts";
import { linkTo, type DisplayLink } from "./display-link.ts";
import type { Session } from "./logind.ts";
import { X11_SOCKETS } from "./x11.ts";

/** How long a graphical session may take to hand its display over. */
const STARTING_MS = 10_000;
/** Only meanwhile: the user manager has no signal for a change to its environment. */
const LOOK_EVERY_MS = 400;

/** Another login's display is no place for this one's prompts. */
const isOf = (session: Session | null, display?: Pick<DisplayLink, "session">): boolean =>
  display !== undefined && (!session || !display.session || display.session === session.id);

/** The display that the bundled dialog can draw on. With one or with none, it waits for events and runs no timer. */
export class DisplayWatch {
  private link: DisplayLink | undefined;
  /** Whether the link was made by the environment that the process began with, which is then still right. */
  private inherited = false;
  private looked = false;
  private early: Promise<DisplayLink | undefined> | undefined;
  private justLost = false;
  private stopped = false;
  private graphicalSession: string | undefined;
  private startingUntil = 0;
  private timer: NodeJS.Timeout | undefined;
  private watchers: FSWatcher[] = [];
  private readonly appeared = new Set<string>();
  private readonly waiting: (() => void)[] = [];
  private readonly listeners: (() => void)[] = [];

  /** `lookSoon` is to call `look`, one call at a time. With `ownOnly`, the user manager's display is left alone. */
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

  /** Begins the first look ahead of the session's id. It reads /proc/locks, for which the kernel takes some 10 ms. */
  lookAhead(): void {
    if (!this.looked) this.early = linkTo(process.env).catch(() => undefined);
  }

  async look(session: Session | null): Promise<void> {
    if (this.justLost) {
      // The console is back at once, so letting go comes before the slower search for another display.
      this.justLost = false;
      return this.lookSoon();
    }
    if (this.link && !isOf(session, this.link)) this.lose();
    const graphical = session?.graphical ? session.id : undefined;
    if (!this.link)
      await this.search(session, graphical !== undefined && graphical !== this.graphicalSession);
    this.graphicalSession = graphical;
    this.looked = true;

    clearTimeout(this.timer);
    if (this.expected) this.timer = setTimeout(this.lookSoon, LOOK_EVERY_MS).unref();
    else for (const resume of this.waiting.splice(0)) resume();
  }

  /** For a client of the display. It waits for one that is expected. */
  async environment(): Promise<NodeJS.ProcessEnv | undefined> {
    if (!this.link) {
      await new Promise<void>((resume) => {
        this.waiting.push(resume);
        this.lookSoon();
      });
    }
    const { link } = this;
    if (!link || this.inherited) return link?.env;
    // A new compositor often has the old one's socket name, and hands its other variables over later.
    const handed = await managerDisplay();
    return handed?.WAYLAND_DISPLAY === link.name ? { ...link.env, ...handed } : link.env;
  }

  stop(): void {
    this.stopped = true;
    this.listeners.length = 0;
    this.unwatch();
    this.lose();
  }

  private async search(session: Session | null, newlyGraphical: boolean): Promise<void> {
    // Before looking, or a socket could come in between.
    if (this.looked) this.watchForSockets();
    if (await this.take(process.env, session)) return void (this.inherited = !this.looked);
    if (this.ownOnly) return;
    this.watchForSockets();
    const env = { ...process.env, ...(await managerDisplay()) };
    if (await this.take(env, session)) return;

    // An agent that starts with a dead display in a graphical session has outlived the compositor.
    const sessionBegins = newlyGraphical && (this.looked || !(env.WAYLAND_DISPLAY || env.DISPLAY));
    if ((await this.compositorAppeared(session)) || sessionBegins || (await targetIsStarting()))
      this.startingUntil = now() + STARTING_MS;
  }

  private async take(env: NodeJS.ProcessEnv, session: Session | null): Promise<boolean> {
    const { early } = this;
    this.early = undefined;
    const link = (await early) ?? (await linkTo(env));
    if (!link || link.socket?.destroyed || this.stopped || !isOf(session, link)) {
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
    const names = [...this.appeared];
    this.appeared.clear();
    const displays = await Promise.all(names.map((name) => liveDisplay({ WAYLAND_DISPLAY: name })));
    return displays.some((display) => isOf(session, display));
  }

  private watchForSockets(): void {
    if (this.watchers.length > 0 || this.stopped) return;
    const changed = (_: string, name: string | null): void => {
      if (!name || !/^(wayland-\d+|X\d+)$/.test(name)) return;
      if (name.startsWith("wayland")) this.appeared.add(name);
      this.lookSoon();
    };
    for (const folder of [process.env.XDG_RUNTIME_DIR ?? "", X11_SOCKETS]) {
      try {
        this.watchers.push(watch(folder, { persistent: false }, changed).on("error", () => undefined));
      } catch {
        // No such folder, or no watch left. `start` and each client that connects still cause a look.
      }
    }
  }

  private unwatch(): void {
    for (const watcher of this.watchers.splice(0)) watcher.close();
    this.appeared.clear();
  }
}

async function targetIsStarting(): Promise<boolean> {
  return / start /.test((await askManager("list-jobs", "--no-legend", "graphical-session.target")) ?? "");
}
