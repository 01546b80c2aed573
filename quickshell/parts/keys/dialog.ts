// The dialog's decisions. An event and the time go in, and a view and effects come out. It does no I/O.
import { Clock, LONG_AGO } from "./clock.ts";
import { Draft } from "./draft.ts";
import { Enter, type Deed } from "./enter.ts";
import { Frames } from "./frames.ts";
import { Questions } from "./questions.ts";
import { Sight } from "./sight.ts";
import { Stay } from "./stay.ts";
import type { Effect, Event, Facts, KeyKind, Press, View } from "./types.ts";

/** A request that comes this soon after the last card takes its place, as the user sees it. */
const REPLACES_MS = 300;
/** A slow machine takes long to check a password too. Whoever has just sent one is not asked to allow it as well. */
const JUST_ANSWERED_MS = 10_000;

export class Dialog {
  private effects: Effect[] = [];
  private readonly clock = new Clock();
  private readonly frames = new Frames(this.clock, () => this.effects.push({ type: "nudge" }));
  private readonly draft = new Draft(this.clock);
  private readonly stay = new Stay(this.clock);
  private readonly questions = new Questions();
  private readonly sight = new Sight(this.clock, this.frames, {
    gained: (claimed) => this.draft.keyboardCame(claimed),
    left: (deliberate) => this.draft.keyboardLeft(deliberate),
    undrawn: () => {
      const midText = this.sight.focused && this.draft.length > 0;
      if (!this.sight.focused) this.stay.stopTakingKeys();
      this.questions.drawnKey = "";
      this.wipe();
      if (midText) this.draft.interrupt();
    },
  });
  private readonly enter = new Enter(this.clock, this.frames, this.sight, this.questions, this.draft, {
    send: (deed) => this.send(deed),
    select: () => this.effects.push({ type: "select" }),
  });
  private errorMs = 0;
  private cardUntil = LONG_AGO;
  /** The last request ended with no act of the user's, who may be about to answer it. */
  private abandoned = false;
  private answeredAt = LONG_AGO;
  private outOfSight = false;
  /** The agent's open challenge, and whether the card has been in plain view ever since it came. */
  private challenge: { id: number; steady: boolean; answered: boolean } | undefined;

  step(event: Event, time: number): { view: View; effects: Effect[] } {
    this.effects = [];
    const then = this.clock.now;
    const stalled = this.clock.advance(time);
    if (!this.frames.proven) this.draft.passedInRun(this.clock.now - then);
    // Anything may have happened to the screen meanwhile.
    if (stalled && this.sight.up && this.frames.begun) this.frames.prove();
    this.take(event);
    this.settle();
    return { view: this.view(), effects: this.effects };
  }

  private take(event: Event): void {
    const { sight, frames } = this;
    switch (event.type) {
      case "request":
        return this.update(event.facts);
      case "settings":
        this.errorMs = event.errorMs;
        return sight.arrange(event.released, event.floating, event.screens);
      case "frame":
        return sight.up ? this.frame() : undefined;
      case "drawing":
        // Counted ahead of its swap, the last frame of the first run carries the claim, which saves a refresh.
        return sight.phase === "hidden" && frames.lacksOne ? this.frame() : undefined;
      case "exposed":
        return sight.phase === "hidden" ? frames.exposed() : undefined;
      case "reshaped":
        return sight.phase === "hidden" ? frames.startOver() : undefined;
      case "monitorGone":
        return sight.monitorGone();
      case "focus":
        return sight.focus(event.active);
      case "tap":
        return sight.tap();
      case "hint":
        return sight.hear(event.hint);
      case "edited":
        return this.edited(event.length, event.spaced);
      case "key":
        this.draft.keyCame();
        return void this.key(event.kind);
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
        this.challenge = {
          id: event.id,
          steady: true,
          answered: this.clock.now - this.answeredAt < JUST_ANSWERED_MS,
        };
        return sight.up ? frames.prove() : undefined;
      case "tick":
        return;
    }
  }

  private update(facts: Facts | null): void {
    const { questions, enter, stay, draft, sight } = this;
    const [before, oldKey] = [questions.facts, questions.key];
    const { outdated, surprise } = questions.update(facts);
    const same = before?.cookie === facts?.cookie ? before : null;
    if (before && !same) {
      stay.ended(before, sight.focused, sight.displaced, this.errorMs);
      this.abandoned = before.ending === "abandoned";
      this.challenge = undefined;
      enter.endGuard();
    }
    if (outdated) this.wipe();
    if (!facts) return;
    if (!same) this.begin();
    // The last answer was wrong, or not enough, so what succeeds next may be a touch.
    if (facts.prompt && facts.prompt.id !== same?.prompt?.id) this.answeredAt = LONG_AGO;
    if (facts.interrupted && !same?.interrupted) draft.interrupt();
    const warned = same && facts.warnings > same.warnings && this.frames.begun;
    if (surprise) enter.surprise();
    if (warned || (facts.mayLock && !same?.mayLock && draft.length > 0)) enter.guard();
    if (questions.key !== oldKey && sight.up) this.frames.ask();
  }

  private begin(): void {
    this.stay.begun();
    this.answeredAt = LONG_AGO;
    this.enter.requestSeen = false;
    if (this.sight.up) this.frames.prove();
    if (this.sight.phase !== "closed" || this.clock.now < this.cardUntil) this.enter.guard();
    else this.abandoned = false;
  }

  private frame(): void {
    const { sight, frames, challenge } = this;
    const proven = frames.came();
    if (proven) sight.proven();
    if (sight.phase !== "hidden") {
      this.questions.drawn();
      this.enter.drawn();
    }
    if (!proven) return;
    if (sight.phase === "holding" && !frames.dim) this.enter.requestSeen = true;
    if (challenge)
      this.effects.push({ type: "prove", id: challenge.id, drawn: challenge.steady && this.inPlainView() });
    this.challenge = undefined;
  }

  private inPlainView(): boolean {
    const { sight, frames } = this;
    return (
      sight.phase === "holding" &&
      sight.seen &&
      !sight.tapped &&
      (this.challenge?.answered ? !frames.stopped : frames.lit)
    );
  }

  /** Returns whether the key is for the open request. */
  private key(kind: KeyKind): boolean {
    const { stay, sight } = this;
    if (!sight.up) return false;
    sight.key(kind);
    if (this.questions.facts && !stay.dropping) return true;
    if (kind === "character" || this.draining) stay.dropKey();
    return false;
  }

  private edited(length: number, spaced: boolean): void {
    const { draft, enter, frames } = this;
    const begins = draft.edited(length, spaced);
    if (!this.key("character")) return this.wipe();
    const strayed = this.abandoned && enter.gate === "Guarded";
    if (begins) draft.blind = strayed || (!enter.requestSeen && frames.faltering);
    enter.startOver();
    this.stay.typed();
    // Someone who is typing has not read the question.
    if (this.questions.confirming) enter.guard();
  }

  private press(press: Press): void {
    if (press === "enter") this.draft.keyCame();
    if (this.key(press === "enter" ? "enter" : "other")) this.enter.press(press);
    else if (!this.draining && !this.questions.facts) this.dismiss();
  }

  private send(deed: Deed): void {
    const { prompt } = this.questions;
    this.questions.answered();
    this.stay.answered();
    if (deed === "text") this.answeredAt = this.clock.now;
    this.abandoned = false;
    if (!prompt) this.effects.push({ type: "confirm" });
    else if (deed === "restart") this.effects.push({ type: "restartReader" });
    else this.effects.push({ type: "submit", blank: deed === "blank", offered: prompt.offered });
    this.wipe();
  }

  private dismiss(): void {
    this.stay.dismiss();
    this.wipe();
    if (this.questions.facts) this.effects.push({ type: "cancel" });
  }

  private wipe(): void {
    this.draft.clear();
    this.enter.startOver();
    this.questions.standing = undefined;
    this.effects.push({ type: "wipe" });
  }

  private settle(): void {
    const { sight, frames, enter, challenge } = this;
    this.stay.watch(sight.focused && !frames.stopped);
    const wanted = this.showing !== "nothing";
    if (!wanted && sight.phase !== "closed") this.cardUntil = this.clock.now + REPLACES_MS;
    sight.watch(wanted);
    sight.settle();
    if (sight.seen) this.stay.seen();
    if (challenge && !this.inPlainView()) challenge.steady = false;
    const outOfSight = wanted && (sight.covered || (sight.up && frames.stopped));
    if (this.outOfSight && !outOfSight && wanted) enter.cameBack();
    this.outOfSight = outOfSight;
    enter.settle();
  }

  private get draining(): boolean {
    return this.stay.dropping || this.stay.lingering;
  }

  private get showing(): View["showing"] {
    return this.questions.facts ? "open" : this.stay.failed ? "failed" : this.draining ? "ended" : "nothing";
  }

  private view(): View {
    const { sight, stay, enter, questions, draining } = this;
    return {
      showing: this.showing,
      failed: stay.failed,
      draining,
      dropping: stay.dropping,
      gate: draining ? "Draining" : enter.gate,
      guarded: enter.guarded || draining,
      notice: enter.notice,
      typing: stay.typing,
      drawnKey: questions.drawnKey,
      answeredKey: questions.answeredKey,
      phase: sight.phase,
      place: sight.place,
      wantsKeyboard: sight.wantsKeyboard,
      focused: sight.focused,
      seen: sight.seen,
      settled: sight.seen && (enter.requestSeen || this.frames.dim),
      covered: sight.covered,
      displaced: sight.displaced,
      windowUp: sight.up,
      // Last, since all of the above may ask for it.
      wakeIn: this.clock.wakeIn,
    };
  }
}
