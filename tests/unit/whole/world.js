// The daemon, a window, a terminal and PAM on one timeline, with the things that a user and other programs do to them.
import { DESCRIPTION, factsFor } from "../../../src/commands/preview/scenarios.ts";
import { TerminalFrontend } from "../../../src/commands/terminal/terminal.ts";
import { wordsFor } from "../../../src/describe/language/failures.ts";
import { RequestQueue } from "../../../src/trusted/auth/queue.ts";
import { serveFrontends } from "../../../src/trusted/ipc/frontends.ts";
import { DIM, OFF, ON } from "../quickshell/desk.js";
import { Oracle } from "./oracle.js";
import { PASSWORD, SimulatedPam, UNLOCK_PASSWORD } from "./pam.js";
import { Timeline } from "./timeline.js";
import { Window } from "./window.js";
import { connect } from "./wire.js";

/** The window runs this far ahead of the rest at most, which adds as much to the delay of its messages. */
const SLICE_MS = 40;
/** docs/protocol.md: a client that says nothing for this long counts as a legacy frontend, and as seen. */
const HELLO_MS = 250;
/** On the desktop's own keyboard, a bare Enter this soon after an unlock is the lock screen's, pressed twice. */
const DOUBLED_ENTER_MS = 700;
const POLICY = { maxAttempts: 3, timeoutMs: 300_000, confirmSilentSuccess: true };
const SERVICES = { words: wordsFor(() => false), debug() {} };
const FACTS = factsFor(["id"]);

class World {
  timeline = new Timeline();
  oracle = new Oracle(this.timeline);
  screen = ON;
  locked = false;
  unlockedAt = -Infinity;
  window;
  terminal;
  legacy;
  /** The requests that have had no reply, in order. */
  open = [];
  #count = 0;
  #queue;

  constructor(setUp) {
    this.setUp = setUp;
    this.delay = setUp.delay;
    this.pam = new SimulatedPam(setUp.stack);
    this.#queue = new RequestQueue(POLICY, () => this.open.at(-1).handle);
    this.clients = serveFrontends(this.#queue, SERVICES).clients;
  }

  /** The request that PAM would be running for. */
  get current() {
    return this.open[0]?.handle;
  }

  /** The requests that are before the user's eyes. */
  get inSight() {
    const { window, legacy, locked, screen, setUp } = this;
    // SECURITY.md: the agent has only logind's hint to go by for a legacy frontend.
    const assumed = legacy && !(locked && setUp.lockerSetsHint) ? [this.current] : [];
    // SECURITY.md: only niri can be asked what is drawn over a card that has the keyboard.
    const covered = window?.overlaid && (!window.focused || setUp.compositor === "niri");
    return locked || screen !== ON || !window || covered ? assumed : [window.drawn, ...assumed];
  }

  wait(ms) {
    const { timeline } = this;
    const end = timeline.now + ms;
    for (;;) {
      const until = Math.min(
        end,
        timeline.nextAt,
        this.window?.view.windowUp ? timeline.now + SLICE_MS : end,
      );
      this.window?.runUntil(until);
      timeline.now = until;
      this.#look();
      if (timeline.nextAt <= until) timeline.runNext();
      else if (until === end) return;
    }
  }

  #look() {
    const { oracle, window, terminal } = this;
    if (window?.drawn) oracle.displayed(window.drawn);
    if (terminal?.shown) oracle.displayed(terminal.shown);
    if (this.legacy) for (const { handle } of this.open) oracle.displayed(handle);
    for (const handle of this.inSight) if (handle) oracle.saw(handle);
  }

  request() {
    const { oracle } = this;
    const request = { handle: `request-${++this.#count}` };
    const { handle } = request;
    this.open.push(request);
    this.#look();
    request.ticket = this.#queue.add({
      facts: FACTS,
      pam: this.pam.forRequest({
        started: () => oracle.pamStarted(handle),
        gotAnswer: (text) => oracle.pamGotAnswer(text),
        succeeded: (passedBy) => oracle.pamSucceeded(handle, passedBy),
      }),
      settle: (outcome) => {
        if (!this.open.includes(request)) oracle.faults.push("replied twice");
        this.open = this.open.filter((other) => other !== request);
        if (outcome === "granted") oracle.granted(handle);
      },
    });
    request.ticket.describe(DESCRIPTION);
  }

  openWindow() {
    this.window = new Window(this, this.setUp);
    this.window.screen = this.screen;
    if (this.locked) this.window.lock();
  }

  /** Over SSH it reports no focus, and is in reach while the desktop is locked. */
  openTerminal(overSsh) {
    const terminal = { overSsh };
    terminal.link = connect(this, (message) => {
      if (message.type === "show_auth_dialog") terminal.shown = message.cookie;
      if (message.type === "authorization_result") terminal.shown = undefined;
      terminal.frontend.receive(message);
    });
    terminal.frontend = new TerminalFrontend(
      terminal.link.send,
      () => {},
      () => {},
    );
    this.terminal = terminal;
    if (!overSsh) this.focusTerminal(!this.locked);
  }

  focusTerminal(focused) {
    if (!this.terminal || this.terminal.overSsh) return;
    this.terminal.frontend.focus(focused);
    if (focused && this.current) this.oracle.usedTerminal(this.current);
    this.terminal.inputAt = focused ? this.timeline.now : this.terminal.inputAt;
  }

  /** A client that shows nothing, and leaves before it would be taken for a legacy frontend. */
  openPassingClient() {
    setTimeout(connect(this, () => {}).close, HELLO_MS - 100);
  }

  openLegacyFrontend() {
    this.legacy = connect(this, () => {});
    this.#look();
  }

  setScreen(screen) {
    this.screen = screen;
    if (this.window) this.window.screen = screen;
  }

  setLocked(locked) {
    this.locked = locked;
    if (locked) this.window?.lock();
    else this.window?.unlock();
    this.focusTerminal(!locked);
    if (this.setUp.lockerSetsHint) this.#queue.setLocked(locked);
  }

  typeAtDesk(text) {
    const request = this.window?.drawn;
    if (!this.window || this.locked) return;
    // What is typed ahead of a card is meant for the first request in line.
    for (const meant of [request, this.current])
      if (meant && text.includes(PASSWORD)) this.oracle.typedPassword(meant);
    if (request) this.oracle.pressed(request);
    this.window.type(text.slice(0, -1), 60);
    if (this.window.drawn) this.oracle.pressed(this.window.drawn);
    this.window.type(text.at(-1), 60);
  }

  typeAtTerminal(text) {
    const { terminal, oracle, current } = this;
    if (!terminal || (this.locked && !terminal.overSsh)) return;
    terminal.inputAt = this.timeline.now;
    if (current) oracle.usedTerminal(current);
    if (current && text === PASSWORD) oracle.typedPassword(current);
    const doubledEnter =
      text === "" && !terminal.overSsh && this.timeline.now - this.unlockedAt < DOUBLED_ENTER_MS;
    if (terminal.shown && !doubledEnter) oracle.noticed(terminal.shown);
    if (terminal.shown && text === "y") oracle.pressed(terminal.shown);
    if (text) terminal.frontend.text(text);
    terminal.frontend.enter();
    this.wait(60);
  }

  touch() {
    const helper = this.pam.waitingFor("touch");
    if (!helper) return;
    // SECURITY.md: niri does not say when a launcher closes, and a dialog of 3.0.0 looks at no frame before the touch.
    const darkForOldDialog = this.setUp.speaksAs300 && this.screen !== ON && !this.locked;
    const underLauncher = this.window?.overlaid && this.window.focused && this.screen === ON && !this.locked;
    const atTerminal = this.timeline.now - (this.terminal?.inputAt ?? -Infinity) < 5000;
    const inSight = atTerminal || this.inSight.includes(this.current);
    const frameless = this.screen === OFF && !this.locked;
    this.oracle.touched(this.current, { inSight, endIsMissed: underLauncher || darkForOldDialog, frameless });
    helper.resume(true);
  }

  unlock() {
    if (!this.locked) return;
    const { current, window } = this;
    this.wait(7000);
    if (this.window) this.window.type(`${UNLOCK_PASSWORD}\n`, 60);
    this.wait(100);
    const agentCouldKnow = this.setUp.lockerSetsHint || (window && !this.terminal && !this.legacy);
    if (current && agentCouldKnow) this.oracle.unlockedOver(current);
    this.unlockedAt = this.timeline.now;
    this.setLocked(false);
  }
}

export const ACTS = {
  request: (world) => world.open.length < 3 && world.request(),
  "caller leaves": (world) => world.open[0]?.ticket.callerLeft(),
  "wait 30": (world) => world.wait(30),
  "wait 400": (world) => world.wait(400),
  "wait 2500": (world) => world.wait(2500),
  "right password": (world) => world.typeAtDesk(`${PASSWORD}\n`),
  "wrong password": (world) => world.typeAtDesk("x\n"),
  enter: (world) => world.typeAtDesk("\n"),
  click({ window, locked, oracle }) {
    if (!window?.drawn || locked) return;
    oracle.pressed(window.drawn);
    window.press("click");
  },
  touch: (world) => world.touch(),
  "device times out": ({ pam }) => (pam.waitingFor("touch") ?? pam.waitingFor("face"))?.resume(false),
  "face matches": ({ pam }) => pam.waitingFor("face")?.resume(true),
  "screen on": (world) => world.setScreen(ON),
  "screen dims": (world) => world.setScreen(DIM),
  "screen off": (world) => world.setScreen(OFF),
  lock: (world) => world.locked || world.setLocked(true),
  unlock: (world) => world.unlock(),
  notification: ({ window }) => window?.notify(),
  launcher: ({ window, locked }) => locked || window?.openLauncher(),
  "launcher closes": ({ window }) => window?.closeLauncher(),
  "window comes or crashes"(world) {
    if (!world.window) return world.openWindow();
    world.window.crash();
    world.window = undefined;
  },
  "terminal comes or goes"(world) {
    if (!world.terminal) return world.openTerminal(world.setUp.overSsh);
    const { link } = world.terminal;
    link.close();
    world.terminal = undefined;
  },
  "terminal loses the focus": (world) => world.focusTerminal(false),
  "Enter at the terminal": (world) => world.typeAtTerminal(""),
  "right password at the terminal": (world) => world.typeAtTerminal(PASSWORD),
  "wrong password at the terminal": (world) => world.typeAtTerminal("x"),
  "yes at the terminal": (world) => world.typeAtTerminal("y"),
  "a client comes and goes without a word": (world) => world.openPassingClient(),
  "a legacy frontend comes": (world) => world.legacy || world.openLegacyFrontend(),
};

/** Plays the acts, lets what they set off run its course, and returns the oracle. */
export function play(setUp, acts) {
  const world = new World(setUp);
  world.timeline.during(() => {
    if (setUp.frontends.includes("window")) world.openWindow();
    if (setUp.frontends.includes("terminal")) world.openTerminal(setUp.overSsh);
    world.wait(6000);
    for (const act of acts) ACTS[act](world);
    world.wait(world.screen === ON ? 600 : 4500);
    for (const { ticket } of world.open.toReversed()) ticket.callerLeft();
    if (world.open.length > 0) world.oracle.faults.push("a caller got no reply");
  });
  return world.oracle;
}
