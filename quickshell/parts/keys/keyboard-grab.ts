// The state machine that decides when the window asks for the keyboard, and when the card counts as seen. chart.ts has
// its phases. Being seen takes both frames and the focus: sway may give the keyboard to a window behind its lock screen,
// and Hyprland may go on drawing one there.
import { PAUSE_MS } from "../../../src/base/typing/policy.ts";
import { CHART, type Cause, type Phase } from "./chart.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import { UNKNOWN_COMPOSITOR, type Compositor } from "./compositors.ts";
import type { Frames } from "./frames.ts";
import { FocusReclaim } from "./focus-reclaim.ts";
import { DARK_MS, LockSuspicion } from "./lock-suspicion.ts";
import type { Catcher, Hint, KeyKind, Place } from "./types.ts";

/** A new window that gets no frame for this long may be on a monitor that is off, so another monitor is tried. */
const OTHER_MONITOR_MS = 3000;
/** A claim that has not been granted by now is tried in another way, where there is one. */
const RETRY_CLAIM_MS = 150;
/** A claim that has not been granted by now has lost to another window. */
const REFUSED_MS = 1000;
/** The same while KeyCatcher.qml has the keyboard. No keystroke is lost meanwhile, so a slow frame is waited for. */
const CAUGHT_REFUSED_MS = 5000;
/** How long the window stays closed when it is reopened. */
const REOPEN_MS = 50;

export interface KeyboardGrabListener {
  /** `claimed` is false where the keyboard came long after the first claim, as when one is plugged in. */
  gained(claimed: boolean): void;
  /** `deliberate` is true where the user sent the keyboard elsewhere, or the monitor was unplugged. */
  left(deliberate: boolean): void;
  /** The window is not being drawn, so what was typed may have been meant for a lock screen. */
  undrawn(): void;
}

export class KeyboardGrab {
  compositor: Compositor = UNKNOWN_COMPOSITOR;
  phase: Phase = "closed";
  /** Whether the user can see the card and type into it. PAM runs only while this holds. */
  seen = false;
  /** The card is known to be out of sight. While the window is still coming up, it is neither this nor `seen`. */
  covered = false;
  /** Another window has taken the keyboard, and the card has not got it back yet. */
  displaced = false;
  place: Place = "focused";
  /** On a seat with no keyboard, a tap on the touch screen stands in for the focus. */
  tapped = false;
  private windowActive = false;
  /** KeyCatcher.qml has taken the keyboard, and passes keystrokes on until the card's own window has it. */
  private caught = false;
  /** The claim that is being made follows the closing of a launcher. */
  private afterLauncher = false;
  /** The user has let other windows have the keyboard, as for a password manager. */
  private released = false;
  /** The dialog is an ordinary window, whose focus is up to the window manager. */
  private floating = false;
  private screens = 1;
  private phaseSince = 0;
  private cardHadFocus = false;
  private windowHadFocus = false;
  /** This window asked for the keyboard as it opened, without waiting for its first run of frames. */
  private claimedEarly = false;
  /** The last window was closed because it was not drawn, so this one is likely to be out of sight too. */
  private lastWindowUndrawn = false;
  /** How many windows in a row were never drawn on their monitor. */
  private monitorsTried = 0;
  /** What to try if the open claim is not granted. */
  private retry: Cause | undefined;
  /** Until then, a loss of the keyboard is put down to a shortcut that the user has begun. */
  private shortcutUntil = LONG_AGO;
  private reclaim: FocusReclaim;
  private readonly suspicion: LockSuspicion;

  constructor(
    private readonly clock: Clock,
    private readonly frames: Frames,
    private readonly listener: KeyboardGrabListener,
  ) {
    this.reclaim = new FocusReclaim(clock);
    this.suspicion = new LockSuspicion(clock, frames);
  }

  get focused(): boolean {
    return this.up && (this.windowActive || this.tapped || this.caught);
  }

  get up(): boolean {
    return this.phase !== "closed" && this.phase !== "reopening";
  }

  get wantsKeyboard(): boolean {
    if (!this.up || this.released) return false;
    if (this.phase === "hidden") return this.claimedEarly;
    // The old claim stands for as long as it can. The keyboard may be on its way back already, as when a launcher has
    // just closed, and withdrawing the claim would then send keystrokes to the window behind.
    if (this.phase === "regaining") return !this.frames.onLastFrame;
    return true;
  }

  get catcher(): Catcher {
    if (this.compositor.returnsAfterLauncher || !this.displaced || this.released) return "none";
    if (!this.windowHadFocus) return "none";
    // At any other time the card's own claim may be on its way, and the catcher would take the keyboard from the card.
    return this.phase !== "displaced" && this.afterLauncher ? "claiming" : "ready";
  }

  /** Whether a launcher can be drawn over the card and still leave it the keyboard. */
  get keepsKeyboardUnderLauncher(): boolean {
    return this.compositor.winner === "oldestWindow" && !this.floating;
  }

  /** Opens the window for a new card, or closes it. */
  watch(wanted: boolean): void {
    if (wanted === (this.phase !== "closed")) return;
    this.seen = false;
    this.covered = false;
    this.displaced = false;
    this.cardHadFocus = false;
    this.tapped = false;
    this.caught = false;
    this.lastWindowUndrawn = false;
    this.monitorsTried = 0;
    this.place = "focused";
    this.reclaim = new FocusReclaim(this.clock);
    if (wanted) this.move("OPEN");
    else this.phase = "closed";
  }

  arrange(released: boolean, floating: boolean, screens: number): void {
    const resumed = this.released && !released;
    const kindChanged = floating !== this.floating;
    this.released = released;
    this.floating = floating;
    this.screens = screens;
    if (released) {
      this.tapped = false;
      this.caught = false;
    }
    if (this.up) this.frames.ask();
    // If the keyboard was never lent out, resuming asks for it just as a click on the card does.
    if (resumed && !this.move("RESUME")) this.reclaim.hear({ of: "click" });
    if (kindChanged && this.up) this.reopen("focused");
  }

  focus(active: boolean): void {
    const was = this.focused;
    this.windowActive = active;
    if (was === this.focused) return;
    if (active) this.keyboardCame();
    else this.keyboardLeft();
  }

  tap(): void {
    if (this.focused || this.released) return;
    if (this.phase !== "claiming" && this.phase !== "displaced") return;
    this.tapped = true;
    this.keyboardCame();
  }

  catcherFocused(): void {
    if (this.focused || this.catcher !== "claiming") return;
    this.caught = true;
    this.keyboardCame();
  }

  hear(hint: Hint): void {
    this.reclaim.hear(hint);
    if (hint.of === "lock" && !this.focused) this.listener.undrawn();
  }

  key(kind: KeyKind): void {
    const { now } = this.clock;
    this.suspicion.keystroke(kind);
    this.shortcutUntil = kind === "shortcut" ? now + PAUSE_MS : LONG_AGO;
    this.reclaim.userActed(kind === "character");
    if (kind === "character") this.frames.prove();
  }

  /** The compositor has closed the window, or its monitor has gone. The text is kept. */
  monitorGone(): void {
    if (!this.up) return;
    this.listener.left(true);
    this.reopen("focused");
  }

  /** A run of frames has come. */
  proven(): void {
    if (this.suspicion.behindLock) this.listener.undrawn();
    this.suspicion.clear();
    this.monitorsTried = 0;
    this.lastWindowUndrawn = false;
    if (this.phase === "holding") this.show(true);
    const lent = (this.released || this.floating) && this.move("LEND");
    if (!lent) this.move("DRAWN");
  }

  /** Makes the moves that are due. */
  settle(): void {
    let before: Phase;
    do {
      before = this.phase;
      this.moveIfDue();
    } while (this.phase !== before);
  }

  private keyboardCame(): void {
    this.listener.gained(this.floating || this.phase !== "displaced" || this.cardHadFocus);
    this.cardHadFocus = true;
    this.windowHadFocus = true;
    this.reclaim.gained();
  }

  private keyboardLeft(): void {
    const lent = this.released || this.floating;
    if (!lent) this.reclaim.lost();
    this.listener.left(lent || this.clock.now < this.shortcutUntil);
    this.move(this.followsActiveMonitor ? "FOLLOW" : "BLUR");
  }

  /** Whether the way to get the keyboard back is to reopen the window on the monitor that is active now. */
  private get followsActiveMonitor(): boolean {
    return this.compositor.activeMonitorOnly && this.screens > 1 && !this.released && !this.floating;
  }

  private moveIfDue(): void {
    if (this.phase === "reopening" && this.hasLasted(REOPEN_MS)) this.move("SHUT");
    if (!this.up) return;
    this.frames.keepWatch();
    if (this.windowActive || this.tapped) this.move("FOCUS");
    if (this.phase === "hidden" && this.claimedEarly) this.awaitFirstRunWithClaim();
    else if (this.phase === "hidden") this.awaitFirstRun();
    else if (this.mustLetGo()) this.letGo();
    else if (this.phase === "holding" && this.frames.silentFor(DARK_MS)) this.show(false);
    else if (this.phase === "claiming") this.awaitKeyboard();
    else if (this.phase === "blurred" || this.phase === "displaced") this.reclaimIfDue();
  }

  /** A window that nobody sees must not keep the keyboard. Its successor waits for its frames before it asks. */
  private awaitFirstRunWithClaim(): void {
    if (this.frames.stopped) this.show(false);
    const { focused, suspicion } = this;
    const givesUp = focused && !suspicion.hasKeystrokes ? this.frames.stopped : suspicion.mustLetGo(focused);
    if (givesUp) this.letGo();
  }

  private awaitFirstRun(): void {
    if (this.frames.stopped) {
      this.show(false);
      this.listener.undrawn();
    }
    if (this.floating || this.screens < 2 || !this.frames.silentFor(OTHER_MONITOR_MS)) return;
    // The compositor picks the monitor twice, since the user may have moved on. Then each monitor is tried once, since
    // the one that it picks may be off.
    const turn = this.monitorsTried++ - 1;
    this.place = turn >= 0 && turn < this.screens ? turn : "focused";
    this.move("UNDRAWN");
  }

  private mustLetGo(): boolean {
    // Closing the window under a launcher would send what a password menu types to the window behind. Where no lock
    // screen can lose the keyboard to the card, there is no hurry to do so, and a stall is waited out.
    const waitsOut = this.compositor.lockerKeepsKeyboard && this.displaced;
    return waitsOut ? this.frames.silentFor(DARK_MS) : this.suspicion.mustLetGo(this.focused);
  }

  /** A window that is not drawn can give the keyboard back only by closing. */
  private letGo(): void {
    this.place = "focused";
    this.lastWindowUndrawn = true;
    this.move("UNDRAWN");
    this.show(false);
    this.listener.undrawn();
  }

  private awaitKeyboard(): void {
    if (this.retry && this.hasLasted(RETRY_CLAIM_MS)) {
      this.reclaim.takenMidWord = false;
      this.move(this.retry);
    } else if (this.hasLasted(this.caught ? CAUGHT_REFUSED_MS : REFUSED_MS)) this.move("REFUSED");
  }

  /** What may help if a claim that is made on leaving the phase `from` is not granted. */
  private retryFor(from: Phase): Cause | undefined {
    const { winner, returnsAfterUnlock } = this.compositor;
    // An early claim that was made behind a lock screen counts for nothing after the unlock.
    if (from === "hidden" && this.claimedEarly && !this.windowHadFocus && !returnsAfterUnlock)
      return "RECLAIM";
    if (from === "lent" && this.followsActiveMonitor) return "FOLLOW";
    // Only a new window can win against the overlay that has cut into the password.
    if (this.reclaim.takenMidWord && winner === "newestWindow") return "OUTRANKED";
    return undefined;
  }

  private reclaimIfDue(): void {
    this.afterLauncher = this.reclaim.launcherClosed;
    if (this.released || this.floating || !this.reclaim.takeClaim()) return;
    this.move(this.phase === "displaced" && this.followsActiveMonitor ? "FOLLOW" : "RECLAIM");
  }

  private reopen(place: Place): void {
    this.place = place;
    this.enter("reopening");
  }

  private hasLasted(ms: number): boolean {
    return !this.clock.before(this.phaseSince + ms);
  }

  private show(seen: boolean): void {
    this.seen = seen;
    this.covered = !seen;
  }

  private move(cause: Cause): boolean {
    const next = CHART[this.phase][cause];
    if (!next) return false;
    if (cause === "FOLLOW") this.place = "focused";
    if (cause === "OUTRANKED") this.place = "same";
    this.enter(next);
    return true;
  }

  private enter(phase: Phase): void {
    const from = this.phase;
    this.phase = phase;
    this.phaseSince = this.clock.now;
    const isAsking = phase === "regaining" || phase === "claiming";
    this.displaced = phase === "displaced" || (this.displaced && isAsking);
    if (this.caught && phase === "displaced") this.listener.left(false);
    if (!isAsking) this.caught = false;

    switch (phase) {
      case "hidden":
        this.suspicion.clear();
        this.windowHadFocus = false;
        this.claimedEarly = this.compositor.lockerKeepsKeyboard && !this.floating && !this.lastWindowUndrawn;
        return this.frames.startOver();
      case "claiming":
        this.retry = this.retryFor(from);
        // The claim reaches the compositor only with a frame.
        return this.frames.ask();
      case "holding":
        this.suspicion.focused(this.compositor.lockerKeepsKeyboard);
        this.frames.prove();
        return this.show(true);
      case "blurred":
        this.suspicion.blurred();
        return this.frames.prove();
      case "regaining":
        return this.frames.prove();
      case "displaced":
        return this.show(false);
      case "reopening":
        this.tapped = false;
        if (this.seen) this.show(false);
        return;
      case "closed":
      case "lent":
        return;
    }
  }
}
