// Joins the dialog's state machines. An event and the time go in, and a view and effects come out. It does no I/O.
import { REPLACES_MS } from "../../../src/base/typing/policy.ts";
import { Clock, LONG_AGO } from "./clock.ts";
import { compositorNamed } from "./compositors.ts";
import { Draft } from "./draft.ts";
import { Enter, type Submission } from "./enter.ts";
import { Frames } from "./frames.ts";
import { Questions } from "./questions.ts";
import { KeyboardGrab } from "./keyboard-grab.ts";
import { Linger } from "./linger.ts";
import { OverlayCheck } from "./overlay-check.ts";
import { ScreenReport } from "./screen-report.ts";
import type { Effect, Event, Facts, KeyKind, Press, View } from "./types.ts";

// Conversation.qml uses these to turn the agent's request into `Facts`.
export { warnsOfLockout, wasAbandoned } from "../../../src/base/typing/policy.ts";

export class Dialog {
  private effects: Effect[] = [];
  private readonly clock = new Clock();
  private readonly screenReport = new ScreenReport(this.clock);
  private readonly frames = new Frames(this.clock, () => {
    this.screenReport.frameAskedFor();
    this.effects.push({ type: "nudge" });
  });
  private readonly draft = new Draft(this.clock);
  private readonly linger = new Linger(this.clock);
  private readonly questions = new Questions();
  private readonly grab = new KeyboardGrab(this.clock, this.frames, {
    gained: (claimed) => this.draft.keyboardCame(claimed),
    left: (deliberate) => this.draft.keyboardLeft(deliberate),
    undrawn: () => this.undrawn(),
  });
  private readonly overlays = new OverlayCheck(this.clock, () => this.effects.push({ type: "askForLayers" }));
  private readonly enter = new Enter(
    this.clock,
    this.frames,
    this.grab,
    this.overlays,
    this.questions,
    this.draft,
    {
      wipe: () => this.wipe(),
      send: (submission) => this.send(submission),
      select: () => this.effects.push({ type: "select" }),
    },
  );
  private errorMs = 0;
  /** A request that begins before then takes the place of the card that has just closed. */
  private replacesCardUntil = LONG_AGO;
  /** The last request timed out or lost its caller, so what the user types next may be meant for it. */
  private abandoned = false;
  private outOfSight = false;

  /** `time` is monotonic, in milliseconds. `timeOfDay` only serves to notice a suspend. */
  step(event: Event, time: number, timeOfDay = time): { view: View; effects: Effect[] } {
    this.effects = [];
    const then = this.clock.now;
    const stalled = this.clock.advance(time, timeOfDay);
    if (this.clock.resumed && this.grab.up) this.enter.resumed();
    if (!this.frames.proven) this.draft.waitedForFrame(this.clock.now - then);
    // The screen may have been locked or turned off while the process was not running.
    if (stalled && this.grab.up && this.frames.begun) this.frames.prove();
    this.handle(event);
    this.settle();
    return { view: this.view(), effects: this.effects };
  }

  private handle(event: Event): void {
    const { grab, frames } = this;
    switch (event.type) {
      case "request":
        return this.update(event.facts);
      case "settings":
        this.errorMs = event.errorMs;
        return grab.arrange(event.released, event.floating, event.screens);
      case "compositor":
        grab.compositor = compositorNamed(event.name);
        return;
      case "layers":
        return this.overlays.answered(event.reply);
      case "caught":
        return grab.catcherFocused();
      case "frame":
        return grab.up ? this.frame() : undefined;
      case "drawing":
        // If the first run's last frame is counted now, it can carry the request for the keyboard, which saves a refresh.
        return grab.phase === "hidden" && !grab.wantsKeyboard && frames.lacksOne ? this.frame() : undefined;
      case "exposed":
        return grab.phase === "hidden" ? frames.exposed() : undefined;
      case "reshaped":
        return grab.phase === "hidden" ? frames.startOver() : undefined;
      case "monitorGone":
        return grab.monitorGone();
      case "focus":
        return grab.focus(event.active);
      case "tap":
        return grab.tap();
      case "hint":
        return grab.hear(event.hint);
      case "edited":
        return this.edited(event.length);
      case "key":
        this.draft.keystroke();
        this.routeKeystroke(event.kind);
        return;
      case "press":
        return this.press(event.press);
      case "cleared":
        return this.wipe();
      case "dismiss":
        return this.dismiss();
      case "refused":
        this.questions.answeredKey = "";
        return;
      case "challenge":
        this.screenReport.challenged(event.id);
        this.overlays.restart(grab.keepsKeyboardUnderLauncher);
        return grab.up ? frames.prove() : undefined;
      case "tick":
        return;
    }
  }

  private update(facts: Facts | null): void {
    const { questions, enter, linger, draft, grab } = this;
    const before = questions.facts;
    const oldKey = questions.key;
    const { outdated, surprise } = questions.update(facts);
    // The earlier facts of the same request, if it is the same.
    const same = before?.cookie === facts?.cookie ? before : null;
    if (before && !same) {
      linger.ended(before, grab.focused, grab.displaced, this.errorMs);
      this.abandoned = before.ending === "abandoned";
      this.screenReport.requestEnded();
      enter.endGuard();
    }
    if (outdated) this.wipe();
    if (!facts) return;
    if (!same) this.begin();
    if (facts.interrupted && !same?.interrupted) draft.interrupt();
    const warned = same && facts.warnings > same.warnings && this.frames.begun;
    if (surprise) enter.surprise();
    if (warned || (facts.mayLock && !same?.mayLock && draft.length > 0)) enter.guard();
    if (questions.key !== oldKey && grab.up) this.frames.ask();
  }

  private begin(): void {
    this.linger.begun();
    this.enter.requestSeen = false;
    if (this.grab.up) this.frames.prove();
    if (this.grab.phase !== "closed" || this.clock.now < this.replacesCardUntil) this.enter.guard();
    else this.abandoned = false;
  }

  private frame(): void {
    const { grab, frames } = this;
    this.screenReport.frameCame();
    const proven = frames.came();
    if (proven) grab.proven();
    const drawnBefore = this.questions.drawnKey;
    if (grab.phase !== "hidden") {
      this.questions.drawn();
      this.enter.drawn();
    }
    // Qt may drop the selection when the focus moves or a prompt appears. The password would then be added to a fragment.
    if (this.draft.selected && (proven || this.questions.drawnKey !== drawnBefore))
      this.effects.push({ type: "select" });
    if (!proven) return;
    if (grab.phase === "holding" && !frames.dim) this.enter.requestSeen = true;
    this.observeScreen();
    // If niri has not said by now what covers the card, the dialog can't vouch for it.
    this.screenReport.observe(!this.overlays.pending, true);
    const reply = this.screenReport.reply();
    if (reply) this.effects.push(reply);
  }

  /** The card is not drawn, as behind a lock screen, so what was typed into it may be the unlock password. */
  private undrawn(): void {
    const typingGoesOn = this.grab.focused && this.draft.length > 0;
    if (!this.grab.focused) {
      this.linger.stopTakingKeys();
      this.draft.cardLeft();
    }
    this.questions.drawnKey = "";
    this.wipe();
    if (typingGoesOn) this.draft.interrupt();
  }

  private observeScreen(): void {
    const { grab, frames, overlays, screenReport } = this;
    if (!screenReport.isChallenged) return;
    // A tap stands in for the keyboard on a touch screen, but can also reach a window behind a lock screen.
    const hasKeyboard = grab.phase === "holding" && grab.seen && !grab.tapped;
    // On niri the card keeps the keyboard under a launcher that hides it.
    screenReport.observe(hasKeyboard && !overlays.found, frames.lit);
  }

  /** Returns true if the keystroke is for the open request. Otherwise it is dropped. */
  private routeKeystroke(kind: KeyKind): boolean {
    const { linger, grab } = this;
    if (!grab.up) return false;
    grab.key(kind);
    if (this.questions.facts && !linger.dropping) return true;
    if (kind === "character" || this.draining) linger.dropKey();
    return false;
  }

  private edited(length: number): void {
    const { draft, enter, frames } = this;
    const begins = draft.edited(length);
    if (!this.routeKeystroke("character")) return this.wipe();
    const meantForLastRequest = this.abandoned && enter.gate === "Guarded";
    if (begins) draft.begunUnseen = meantForLastRequest || (!enter.requestSeen && frames.faltering);
    enter.startOver();
    this.linger.typed();
    // Someone who types at "Allow this?" has not read it, so their Enter must not allow.
    if (this.questions.confirming) enter.guard();
  }

  private press(press: Press): void {
    if (press === "enter") this.draft.keystroke();
    if (this.routeKeystroke(press === "enter" ? "enter" : "other")) this.enter.press(press);
    else if (!this.draining && !this.questions.facts) this.dismiss();
  }

  private send(submission: Submission): void {
    const { prompt } = this.questions;
    this.questions.answered();
    this.linger.answered();
    this.abandoned = false;
    if (!prompt) this.effects.push({ type: "confirm" });
    else if (submission === "restart") this.effects.push({ type: "restartReader" });
    else this.effects.push({ type: "submit", blank: submission === "blank", offered: prompt.offered });
    this.wipe();
  }

  private dismiss(): void {
    this.linger.dismiss();
    this.wipe();
    if (this.questions.facts) this.effects.push({ type: "cancel" });
  }

  private wipe(): void {
    this.draft.clear();
    this.enter.startOver();
    this.questions.drawnPrompt = undefined;
    this.effects.push({ type: "wipe" });
  }

  /** Makes the changes that follow from the event, or from the time that has passed. */
  private settle(): void {
    const { grab, frames, enter } = this;
    this.linger.watch(grab.focused && !frames.stopped);
    const wanted = this.showing !== "nothing";
    if (!wanted && grab.phase !== "closed") this.replacesCardUntil = this.clock.now + REPLACES_MS;
    if (!wanted) this.draft.cardLeft();
    grab.watch(wanted);
    grab.settle();
    if (grab.seen) this.linger.seen();
    this.observeScreen();
    const outOfSight = wanted && (grab.covered || (grab.up && frames.stopped));
    if (this.outOfSight && !outOfSight && wanted) enter.cameBack();
    this.outOfSight = outOfSight;
    enter.settle();
  }

  private get draining(): boolean {
    return this.linger.dropping || this.linger.lingering;
  }

  private get showing(): View["showing"] {
    if (this.questions.facts) return "open";
    if (this.linger.failed) return "failed";
    return this.draining ? "ended" : "nothing";
  }

  private view(): View {
    const { grab, linger, enter, questions, draining } = this;
    return {
      showing: this.showing,
      failed: linger.failed,
      draining,
      dropping: linger.dropping,
      gate: draining ? "Draining" : enter.gate,
      guarded: enter.guarded || draining,
      notice: enter.notice,
      typing: linger.typing,
      drawnKey: questions.drawnKey,
      answeredKey: questions.answeredKey,
      phase: grab.phase,
      place: grab.place,
      wantsKeyboard: grab.wantsKeyboard,
      catcher: grab.catcher,
      focused: grab.focused,
      seen: grab.seen,
      settled: grab.seen && (enter.requestSeen || this.frames.dim),
      covered: grab.covered,
      displaced: grab.displaced,
      windowUp: grab.up,
      // This comes last, because reading the properties above can schedule a wake-up.
      wakeIn: this.clock.wakeIn,
    };
  }
}
