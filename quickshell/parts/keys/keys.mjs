// Made by `npm run build` from quickshell/parts/keys/dialog.ts. Edit that.
var __defProp = Object.defineProperty;
var __defNormalProp = (obj, key, value) => key in obj ? __defProp(obj, key, { enumerable: true, configurable: true, writable: true, value }) : obj[key] = value;
var __publicField = (obj, key, value) => __defNormalProp(obj, typeof key !== "symbol" ? key + "" : key, value);

// src/base/typing/policy.ts
var PAUSE_MS = 1500;
var GUARD_MS = 800;
var REPLACES_MS = 300;
var MID_ANSWER_MS = 5e3;
var LINGER_MS = 4e3;
var READ_MS = 2e3;
function emptyEnterAt(prompt) {
  if (prompt.reader === "free") return "restartReader";
  return prompt.offered || prompt.emptyFails ? "ignore" : "send";
}
function isExpected(prompt, last) {
  if (!last) return prompt.forPassword;
  return prompt.text === last.text || prompt.typeAhead && last.typeAhead;
}
function takesEarlyEnter(prompt) {
  return prompt?.typeAhead ?? false;
}
function warnsOfLockout(advice) {
  return advice?.endsWith("_lock") ?? false;
}
function wasAbandoned(reason) {
  return Boolean(reason);
}
function shouldLinger(abandoned, shownForMs) {
  return abandoned && shownForMs >= READ_MS;
}
var Guard = class {
  constructor() {
    __publicField(this, "until", -Infinity);
  }
  start(now) {
    this.until = now + GUARD_MS;
  }
  end() {
    this.until = -Infinity;
  }
  /** Whether input at this moment is held back. Input that is held back makes the guard last longer. */
  holdsBack(now) {
    if (now >= this.until) return false;
    this.start(now);
    return true;
  }
};
var Drain = class {
  constructor() {
    /** Until then, the user counts as being in the middle of an answer. */
    __publicField(this, "midAnswerUntil", -Infinity);
    /** Until then, keystrokes are dropped. */
    __publicField(this, "droppingUntil", -Infinity);
  }
  /** The user has typed part of an answer to the open request. */
  typed(now) {
    this.midAnswerUntil = now + MID_ANSWER_MS;
  }
  answered() {
    this.midAnswerUntil = -Infinity;
  }
  requestEnded(now) {
    if (now < this.midAnswerUntil) this.dropped(now);
    this.answered();
  }
  /** A keystroke has come for no request. Those that follow it are dropped too, until the user pauses. */
  dropped(now) {
    this.droppingUntil = now + PAUSE_MS;
  }
  stop() {
    this.midAnswerUntil = -Infinity;
    this.droppingUntil = -Infinity;
  }
};

// quickshell/parts/keys/clock.ts
var STALL_MS = 500;
var Clock = class {
  constructor() {
    this.now = 0;
    /** Whether the machine has resumed from a suspend since the last step. Setting the time of day forward looks the same. */
    this.resumed = false;
    /** The first moment at which a comparison of the last step would come out otherwise. */
    this.due = Infinity;
  }
  /**
   * Begins a step, and returns whether the process has stalled or been suspended since the last. `time` is monotonic,
   * and measures every wait. QML has no such clock that counts a suspend, so `timeOfDay` serves to notice one.
   */
  advance(time, timeOfDay = time) {
    const last = this.last ?? { time, timeOfDay };
    const elapsed = Math.max(0, time - last.time);
    const stalled = this.now + elapsed > this.due + STALL_MS;
    this.resumed = timeOfDay - last.timeOfDay > elapsed + STALL_MS;
    this.now = stalled ? this.due : this.now + elapsed;
    this.last = { time, timeOfDay };
    this.due = Infinity;
    return stalled || this.resumed;
  }
  /** Whether the moment is still to come. If so, there will be a step at that moment. */
  before(moment) {
    if (this.now >= moment) return false;
    this.due = Math.min(this.due, moment);
    return true;
  }
  /** Milliseconds until the next step, or -1 where none is needed. */
  get wakeIn() {
    return this.due === Infinity ? -1 : Math.ceil(this.due - this.now);
  }
};
var LONG_AGO = -Infinity;

// quickshell/parts/keys/compositors.ts
var COMPOSITORS = {
  sway: {
    lockerKeepsKeyboard: false,
    winner: "newestWindow",
    activeMonitorOnly: false,
    returnsAfterLauncher: true,
    returnsAfterUnlock: true
  },
  labwc: {
    lockerKeepsKeyboard: true,
    winner: "newestClaim",
    activeMonitorOnly: false,
    returnsAfterLauncher: true,
    returnsAfterUnlock: false
  },
  hyprland: {
    lockerKeepsKeyboard: true,
    winner: "newestClaim",
    activeMonitorOnly: false,
    returnsAfterLauncher: false,
    returnsAfterUnlock: false
  },
  niri: {
    lockerKeepsKeyboard: true,
    winner: "oldestWindow",
    activeMonitorOnly: true,
    returnsAfterLauncher: true,
    returnsAfterUnlock: true
  }
};
var UNKNOWN_COMPOSITOR = COMPOSITORS.sway;
function compositorNamed(name) {
  const isKnown = Object.keys(COMPOSITORS).includes(name);
  return isKnown ? COMPOSITORS[name] : UNKNOWN_COMPOSITOR;
}

// quickshell/parts/keys/draft.ts
var REACTION_MS = 250;
var FASTEST_KEYSTROKE_MS = 50;
var READ_MS2 = 800;
var FLICKER_MS = 25;
var FRAME_MS = 25;
var Draft = class {
  constructor(clock) {
    this.clock = clock;
    this.length = 0;
    this.editedAt = LONG_AGO;
    /** The text was begun before the user can have read this request: on a dark screen, or as it replaced another. */
    this.begunUnseen = false;
    this.begunAt = LONG_AGO;
    this.lastKeystrokeAt = LONG_AGO;
    /** The card is not on screen, so it may cut into a sentence when it next takes the keyboard. */
    this.cardIsAway = true;
    /** The time from the card's appearance to the first keystroke, if that keystroke led up to this text. */
    this.reactionMs = Infinity;
    this.keyboardLeftAt = LONG_AGO;
    /** Keystrokes may have gone elsewhere since the last edit. The text is broken only if the user then types on. */
    this.interrupted = false;
    /** The text is known to lack its beginning or its middle. */
    this.broken = false;
    /** The text is selected, so the next keystroke replaces it. */
    this.selected = false;
    /** Until then, the user can't have read why the selected text was held back. */
    this.noticeUnreadUntil = LONG_AGO;
  }
  /**
   * Text may be a fragment if it was typed by hand and began too soon to be a reaction to the card, unless the user
   * has just started the command. Where a failure would lock the account, only a real pause rules a fragment out.
   */
  mayBeFragment(request) {
    if (this.broken) return true;
    if (request?.mayLock) return this.reactionMs < PAUSE_MS;
    return this.typedByHand && this.reactionMs < REACTION_MS && !request?.justStarted;
  }
  /** The card has closed, or has let go of the keyboard because it is not drawn. */
  cardLeft() {
    this.cardIsAway = true;
  }
  /** `claimed` is false where the keyboard came by itself, as when one is plugged in. */
  keyboardCame(claimed) {
    const { now } = this.clock;
    const flickered = now - this.keyboardLeftAt < FLICKER_MS;
    if (flickered) this.interrupted = false;
    if (this.cardIsAway) {
      if (claimed) this.appearedAt = now;
    } else if (!flickered && this.length === 0) {
      this.appearedAt = void 0;
      this.reactionMs = Infinity;
    }
    this.cardIsAway = false;
  }
  keyboardLeft(deliberate) {
    this.keyboardLeftAt = this.clock.now;
    if (this.length > 0) this.interrupted = !deliberate;
  }
  /** QML does not tell when a keystroke was made, so the time that it may have waited for a busy dialog is left out. */
  waitedForFrame(ms) {
    if (this.appearedAt !== void 0) this.appearedAt += Math.max(0, ms - FRAME_MS);
  }
  /** The beginning of the answer is lost: it was wiped, or was typed into a frontend that has gone. */
  interrupt() {
    this.interrupted = true;
  }
  /** Returns whether this edit begins a new text. */
  edited(length) {
    const { now } = this.clock;
    const replaced = this.selected && (length <= 1 || Math.abs(length - this.length) !== 1);
    const begins = length > 0 && (this.length === 0 || replaced);
    const pasted = begins && length > 1;
    if (length === 0 || replaced || pasted) this.startOver();
    else if (begins && now - this.lastKeystrokeAt > PAUSE_MS) this.reactionMs = Infinity;
    if (length === 0 || pasted) this.appearedAt = void 0;
    const typedOn = begins && replaced && !pasted && now < this.noticeUnreadUntil;
    if (this.interrupted || typedOn) this.broken = true;
    this.keystroke();
    this.interrupted = false;
    this.selected = false;
    this.length = length;
    this.editedAt = now;
    if (begins) this.begunAt = now;
    return begins;
  }
  /** Any keystroke, also one that changes no text. */
  keystroke() {
    const { now } = this.clock;
    if (this.appearedAt !== void 0) this.reactionMs = now - this.appearedAt;
    this.appearedAt = void 0;
    this.lastKeystrokeAt = now;
  }
  /** The text was not sent, and is selected so that typing it again replaces it. */
  select(heldAsFragment) {
    this.selected = true;
    this.noticeUnreadUntil = heldAsFragment ? this.clock.now + READ_MS2 : LONG_AGO;
  }
  clear() {
    if (this.length > 0) this.startOver();
    this.length = 0;
  }
  get typedByHand() {
    return this.editedAt - this.begunAt >= (this.length - 1) * FASTEST_KEYSTROKE_MS;
  }
  startOver() {
    this.reactionMs = Infinity;
    this.begunUnseen = false;
    this.broken = false;
    this.interrupted = false;
    this.selected = false;
  }
};

// quickshell/parts/keys/enter.ts
var DOUBLE_PRESS_MS = 400;
var SECOND_ENTER_MS = 15e3;
var Enter = class {
  constructor(clock, frames, grab, overlays, questions, draft, listener) {
    this.clock = clock;
    this.frames = frames;
    this.grab = grab;
    this.overlays = overlays;
    this.questions = questions;
    this.draft = draft;
    this.listener = listener;
    this.notice = "";
    /** Whether this request has been on a screen that is on, with the keyboard. */
    this.requestSeen = false;
    /** Holds back every press after the question has changed or a warning has appeared. */
    this.afterChange = new Guard();
    /** Holds back an Enter with no typing before it, after the card has come back into sight. */
    this.afterReturn = new Guard();
    this.doublePressUntil = LONG_AGO;
    this.secondEnterUntil = LONG_AGO;
  }
  get guarded() {
    return this.guarding || this.clock.before(this.afterReturn.until);
  }
  get gate() {
    const { grab, questions } = this;
    if (!grab.focused) return "Unseen";
    if (this.guarding) return "Guarded";
    if (!questions.asking) return questions.drawnPrompt ? "Stalled" : "Early";
    return this.frames.proven && grab.phase === "holding" ? "Open" : "Stalled";
  }
  guard() {
    this.afterChange.start(this.clock.now);
  }
  endGuard() {
    this.afterChange.end();
  }
  /** The open question is not the one that the user expects. */
  surprise() {
    this.unexpectedQuestion = this.questions.key;
  }
  drawn() {
    if (this.unexpectedQuestion === this.questions.key) this.guard();
    this.unexpectedQuestion = void 0;
  }
  /** The card is in sight again. The Enter that closed a lock screen or woke the screen may be pressed twice. */
  cameBack() {
    this.afterReturn.start(this.clock.now);
  }
  /** The machine has been suspended, so the next Enter may be meant to wake it, whatever the card had asked for. */
  resumed() {
    this.secondEnterUntil = LONG_AGO;
    this.cameBack();
  }
  /** The text or the question has changed, so earlier presses no longer count. */
  startOver() {
    this.pending = void 0;
    this.notice = "";
    this.secondEnterUntil = LONG_AGO;
  }
  press(press) {
    const { clock, draft, frames, questions, gate } = this;
    if (gate === "Unseen" || clock.now < this.doublePressUntil) return;
    if (gate === "Guarded") {
      this.guard();
      return this.askAgain();
    }
    const submission = this.submissionOf(press);
    if (!submission) return;
    const withoutTyping = submission !== "text" || clock.now - draft.editedAt > MID_ANSWER_MS;
    if (withoutTyping && press === "enter" && clock.now < this.afterReturn.until) return;
    if (withoutTyping && frames.stopped) return this.holdUnseen("unseen");
    const deliberate = press !== "enter" || clock.now < this.secondEnterUntil;
    const unseen = !deliberate && (withoutTyping ? !frames.lit : draft.begunUnseen);
    const fragment = submission === "text" && this.notice === "" && draft.mayBeFragment(questions.facts);
    if (unseen) return this.holdUnseen(fragment ? "fragment" : "unseen");
    if (fragment) return this.holdFragment();
    if (withoutTyping || frames.late) frames.prove();
    const early = gate === "Early";
    this.pending = { submission, question: questions.key, withoutTyping, deliberate, early };
    this.overlays.restart(
      this.grab.keepsKeyboardUnderLauncher && (press === "enter" || submission === "text")
    );
    if (early) this.selectText(false);
  }
  /** Sends, drops or keeps the pending press. */
  settle() {
    const { pending, frames, questions, gate } = this;
    if (!pending) return;
    if (this.overlays.found) return this.refuseUnderOverlay();
    if (questions.drawnPrompt?.typeAhead && questions.prompt?.typeAhead === false) pending.early = true;
    if (pending.submission !== "text" && pending.question !== questions.key) {
      this.pending = void 0;
      return;
    }
    if (gate === "Early" || gate === "Stalled" || gate === "Open" && this.overlays.pending) {
      if (pending.withoutTyping && frames.stopped) this.holdUnseen("unseen");
      return;
    }
    this.pending = void 0;
    const seen = this.requestSeen && !(pending.withoutTyping && frames.dim);
    if (gate !== "Open" || pending.early && !takesEarlyEnter(questions.prompt)) this.askAgain();
    else if (pending.deliberate || seen) this.listener.send(pending.submission);
    else this.holdUnseen("unseen");
  }
  get guarding() {
    return this.unexpectedQuestion === this.questions.key || this.clock.before(this.afterChange.until);
  }
  /** What a press would send, if anything. */
  submissionOf(press) {
    const { asking, confirming, prompt } = this.questions;
    const takesText = press !== "start" && !confirming && !prompt?.onlyStarts;
    if (takesText && this.draft.length > 0) return "text";
    if (!asking) return void 0;
    if (!prompt) return "blank";
    if (prompt.reader === "counted" && press === "start") return "restart";
    const action = emptyEnterAt(prompt);
    if (action === "ignore") return void 0;
    return action === "restartReader" ? "restart" : "blank";
  }
  /** Says that the text in the field was not sent and needs a new Enter. */
  askAgain() {
    if (this.draft.length === 0 || this.questions.confirming || this.notice !== "") return;
    this.holdBack(this.draft.mayBeFragment(this.questions.facts) ? "fragment" : "enterAgain");
  }
  /** The text was meant for a launcher. If it stayed, a password would be typed onto its end. */
  refuseUnderOverlay() {
    this.listener.wipe();
    this.notice = "overlaid";
  }
  holdFragment() {
    this.holdBack("fragment");
    this.doublePressUntil = this.clock.now + DOUBLE_PRESS_MS;
  }
  /** The user may not have seen the card. A second Enter counts once they have had the time to look at it. */
  holdUnseen(notice) {
    this.holdBack(notice);
    this.secondEnterUntil = this.clock.now + SECOND_ENTER_MS;
    this.guard();
  }
  holdBack(notice) {
    this.pending = void 0;
    this.notice = notice;
    if (this.draft.length > 0) this.selectText(notice === "fragment");
  }
  selectText(asFragment) {
    this.draft.select(asFragment);
    this.listener.select();
  }
};

// quickshell/parts/keys/frames.ts
var RUN_LENGTH = 4;
var OWN_EXPOSURES = 2;
var UNASKED_EXPOSURE_MS = 90;
var QUICK_MS = 250;
var OVERDUE_MS = 1e3;
var DIM_OVERDUE_MS = 2500;
var WATCH_INTERVAL_MS = 500;
var MAX_USUAL_WAIT_MS = 1e4;
var Frames = class {
  constructor(clock, nudge) {
    this.clock = clock;
    this.nudge = nudge;
    /** Whether the last run came slowly: the screen is off, or the machine is slow. */
    this.dim = false;
    /** Whether this window has had a frame. The first one is not timed, since its wait includes making the window. */
    this.begun = false;
    /** How many more frames the current run needs. */
    this.framesNeeded = 0;
    /** How many of the run's latest frames came quickly. */
    this.quickFrames = 0;
    /** Slow frames since the last run ended. One may be a stall, and two mean a slow screen. */
    this.slowFrames = 0;
    this.cameAt = 0;
    this.lastWait = 0;
    /** The shorter of the last two waits. Time limits are stretched by it on a slow machine. */
    this.usualWait = 0;
    this.exposures = 0;
  }
  /** Whether a whole run has come since the last call of `prove`. */
  get proven() {
    return this.framesNeeded === 0;
  }
  /** Whether the next frame may end the run. */
  get onLastFrame() {
    return this.framesNeeded <= 1;
  }
  /**
   * Whether the frame that is being drawn may count already, as the last of a quick run. With fewer exposures than
   * frames, at least one frame was the compositor's doing. With none at all, Quickshell is not reporting exposures.
   */
  get lacksOne() {
    const compositorDrewOne = this.exposures > 0 && this.exposures <= OWN_EXPOSURES;
    return compositorDrewOne && this.framesNeeded === 1 && this.quickFrames >= RUN_LENGTH - 1 && !this.late;
  }
  /** Whether a frame is taking longer than a screen that is on would. */
  get late() {
    return this.waited(QUICK_MS);
  }
  /** Whether frames have stopped, even by the measure of a slow machine. */
  get stopped() {
    return this.waited(Math.max(this.dim ? DIM_OVERDUE_MS : OVERDUE_MS, 3 * this.usualWait));
  }
  /** Whether the screen is on, as far as its frames so far tell. */
  get lit() {
    return !this.dim && this.slowFrames < 2 && !this.stopped;
  }
  /** Whether there is any sign that the screen is off. */
  get faltering() {
    return this.dim || this.slowFrames > 0 || this.late;
  }
  /** Whether a frame has been awaited for `ms`, counted from `from` at the earliest. A slow machine is given longer. */
  silentFor(ms, from = -Infinity) {
    return this.waited(Math.max(ms, 4 * this.usualWait), from);
  }
  /** Forgets what is known, for a new window. */
  startOver() {
    this.dim = false;
    this.begun = false;
    this.slowFrames = 0;
    this.lastWait = 0;
    this.exposures = 0;
    this.askedAt = void 0;
    this.prove();
  }
  /** Begins a run, or begins it again. */
  prove() {
    this.framesNeeded = RUN_LENGTH;
    this.quickFrames = 0;
    this.ask();
  }
  /** Returns whether this frame ends a run. */
  came() {
    if (this.askedAt === void 0) return false;
    const wait = this.begun ? this.clock.now - this.askedAt : 0;
    const isSlow = wait > QUICK_MS;
    this.begun = true;
    this.askedAt = void 0;
    this.cameAt = this.clock.now;
    this.usualWait = Math.min(wait, this.lastWait, MAX_USUAL_WAIT_MS);
    this.lastWait = wait;
    if (this.proven && isSlow === this.dim) return false;
    if (isSlow) this.slowFrames++;
    if (this.proven) {
      this.prove();
      return false;
    }
    this.quickFrames = isSlow ? 0 : this.quickFrames + 1;
    const steady = this.quickFrames >= RUN_LENGTH - 1;
    if (this.framesNeeded > 1 || !(steady || this.slowFrames >= 2)) {
      this.framesNeeded = Math.max(1, this.framesNeeded - 1);
      this.ask();
      return false;
    }
    this.framesNeeded = 0;
    this.slowFrames = 0;
    this.dim = !steady;
    return true;
  }
  /** sway exposes a new window at each change of its layers, even behind a lock, so the frame that this brings does not count. */
  exposed() {
    this.exposures++;
    const further = this.exposures - OWN_EXPOSURES;
    const soon = Math.max(this.lastWait, this.clock.now - this.cameAt) < UNASKED_EXPOSURE_MS;
    if (further === 1 || further > 1 && soon)
      this.framesNeeded = Math.min(RUN_LENGTH, this.framesNeeded + 1);
  }
  /** Asks for a frame now and then, in order to notice when they stop. */
  keepWatch() {
    if (this.askedAt === void 0 && !this.clock.before(this.cameAt + WATCH_INTERVAL_MS)) this.ask();
  }
  ask() {
    if (this.askedAt !== void 0) return;
    this.askedAt = this.clock.now;
    this.nudge();
  }
  waited(ms, from = -Infinity) {
    return this.begun && this.askedAt !== void 0 && !this.clock.before(Math.max(this.askedAt, from) + ms);
  }
};

// quickshell/parts/keys/questions.ts
var CONFIRM = "confirm";
var Questions = class {
  constructor() {
    this.facts = null;
    /** The identifiers of the question that was last drawn, and of the one that was last answered. */
    this.drawnKey = "";
    this.answeredKey = "";
  }
  get prompt() {
    return this.facts?.prompt ?? void 0;
  }
  get confirming() {
    return this.facts?.confirming ?? false;
  }
  /** The identifier of the open question, or empty if there is none. */
  get key() {
    const { facts, prompt } = this;
    if (this.confirming) return CONFIRM;
    return facts && prompt ? `${facts.cookie}/${prompt.id}` : "";
  }
  /** Whether a question is open, has been drawn, and has not been answered. */
  get asking() {
    const { key } = this;
    return key !== "" && key === this.drawnKey && key !== this.answeredKey;
  }
  drawn() {
    this.drawnKey = this.key;
    if (this.asking && !this.confirming) this.drawnPrompt = this.prompt;
  }
  answered() {
    this.answeredKey = this.key;
  }
  update(facts) {
    const oldKey = this.key;
    const otherRequest = facts?.cookie !== this.facts?.cookie;
    const otherIdentity = facts?.identity !== this.facts?.identity;
    this.facts = facts;
    if (otherRequest) this.lastPrompt = void 0;
    else if (this.key === oldKey) return { outdated: otherIdentity, surprise: false };
    if (otherRequest || oldKey === CONFIRM) {
      this.drawnKey = "";
      this.answeredKey = "";
    }
    if (this.confirming) return { outdated: true, surprise: true };
    const { prompt } = this;
    const surprise = prompt !== void 0 && !isExpected(prompt, this.lastPrompt);
    this.lastPrompt = prompt ?? this.lastPrompt;
    return { outdated: otherRequest || otherIdentity || this.drawnPromptIsGone, surprise };
  }
  /** Text that was typed at no prompt, or while PAM is paused, is kept for the next prompt. */
  get drawnPromptIsGone() {
    const { prompt, drawnPrompt } = this;
    if (!drawnPrompt) return false;
    return prompt ? prompt.text !== drawnPrompt.text : !this.facts?.paused;
  }
};

// quickshell/parts/keys/chart.ts
var CHART = {
  closed: { OPEN: "hidden" },
  hidden: { DRAWN: "claiming", FOLLOW: "reopening", UNDRAWN: "reopening" },
  claiming: {
    FOCUS: "holding",
    REFUSED: "displaced",
    RECLAIM: "regaining",
    OUTRANKED: "reopening",
    FOLLOW: "reopening",
    UNDRAWN: "reopening"
  },
  holding: { BLUR: "blurred", FOLLOW: "reopening", UNDRAWN: "reopening" },
  blurred: { FOCUS: "holding", DRAWN: "displaced", LEND: "lent", RECLAIM: "regaining", UNDRAWN: "reopening" },
  displaced: { FOCUS: "holding", RECLAIM: "regaining", FOLLOW: "reopening", UNDRAWN: "reopening" },
  lent: { FOCUS: "holding", RESUME: "claiming", UNDRAWN: "reopening" },
  regaining: { FOCUS: "holding", DRAWN: "claiming", UNDRAWN: "reopening" },
  reopening: { SHUT: "hidden" }
};

// quickshell/parts/keys/focus-reclaim.ts
var MID_WORD_MS = 400;
var SAME_MOMENT_MS = 1e3;
var LOCKED_RETRY_MS = 1e3;
var MAX_CLAIMS = 3;
var REMEMBERED_LAYERS = 8;
var FocusReclaim = class {
  constructor(clock) {
    this.clock = clock;
    /** Whether the keyboard was taken in the middle of a word, and has not come back since. */
    this.takenMidWord = false;
    /** Whether the layer that took the keyboard has closed, and no claim has followed yet. */
    this.launcherClosed = false;
    this.claimDue = false;
    this.claimsLeft = MAX_CLAIMS;
    this.typedAt = LONG_AGO;
    this.lostAt = LONG_AGO;
    this.openedLayers = [];
  }
  /** A keystroke that is no character may begin the shortcut that opens a launcher, so it ends the word. */
  userActed(typedCharacter) {
    this.typedAt = typedCharacter ? this.clock.now : LONG_AGO;
    this.claimsLeft = MAX_CLAIMS;
  }
  gained() {
    this.takenMidWord = false;
    this.launcherClosed = false;
    this.claimDue = false;
    this.lostAt = LONG_AGO;
    this.lockSeenAt = void 0;
    this.windowActivatedAt = void 0;
    this.openedLayers = [];
  }
  lost() {
    const { now } = this.clock;
    this.lostAt = now;
    if (now - (this.windowActivatedAt ?? LONG_AGO) > MID_WORD_MS) this.windowActivatedAt = void 0;
    this.takenMidWord = now - this.typedAt < MID_WORD_MS;
    this.claimDue = this.takenMidWord;
    this.typedAt = LONG_AGO;
  }
  hear(hint) {
    const { now } = this.clock;
    switch (hint.of) {
      case "window":
        this.windowActivatedAt = hint.active ? now : void 0;
        return;
      case "lock":
        this.lockSeenAt ?? (this.lockSeenAt = now);
        return;
      case "click":
        this.userActed(false);
        this.claimDue = true;
        return;
      case "layer":
        if (hint.open)
          this.openedLayers = [...this.openedLayers, { name: hint.name, at: now }].slice(-REMEMBERED_LAYERS);
        else if (this.tookKeyboard(hint.name)) this.launcherClosed = true;
        return;
    }
  }
  /** Returns whether to claim the keyboard now. Each reason to do so is used up by this call. */
  takeClaim() {
    if (this.lockSeenAt !== void 0 && !this.clock.before(this.lockSeenAt + LOCKED_RETRY_MS)) {
      this.lockSeenAt = void 0;
      return true;
    }
    const windowHasKeyboard = this.windowActivatedAt !== void 0;
    const hasReason = this.claimDue || this.launcherClosed || windowHasKeyboard;
    if (!hasReason || this.claimsLeft === 0) return false;
    this.launcherClosed = false;
    this.claimDue = false;
    this.windowActivatedAt = void 0;
    this.claimsLeft--;
    return true;
  }
  tookKeyboard(layer) {
    return this.openedLayers.some(
      ({ name, at }) => name === layer && Math.abs(at - this.lostAt) < SAME_MOMENT_MS
    );
  }
};

// quickshell/parts/keys/lock-suspicion.ts
var AFTER_BLUR_MS = 750;
var AFTER_FOCUS_MS = 2e3;
var WAKE_UP_MS = 3e3;
var DARK_MS = 6e3;
var LockSuspicion = class {
  constructor(clock, frames) {
    this.clock = clock;
    this.frames = frames;
    /** The frames stopped after the focus had moved. The keyboard is kept only so that the locker gets no half password. */
    this.behindLock = false;
    /** Whether a character has been typed that no run of frames has followed yet. */
    this.typedSinceRun = false;
    this.typingUntil = LONG_AGO;
  }
  /** Whether letting go now could lose something that the user has typed. */
  get hasKeystrokes() {
    return this.typedSinceRun || this.wakeUpAt !== void 0 || this.clock.before(this.typingUntil);
  }
  blurred() {
    this.lockedAfterMs = AFTER_BLUR_MS;
  }
  /** Where a lock screen always keeps the keyboard, getting it shows that there is none, however slow the frames are. */
  focused(lockerKeepsKeyboard) {
    if (lockerKeepsKeyboard) this.lockedAfterMs = void 0;
    else this.lockedAfterMs ?? (this.lockedAfterMs = AFTER_FOCUS_MS);
  }
  /** A keystroke does not show that the card is seen, since it may be meant for a lock screen. */
  keystroke(kind) {
    const { now } = this.clock;
    if (kind === "enter" || this.frames.late) this.wakeUpAt ?? (this.wakeUpAt = now);
    if (kind === "character") this.typedSinceRun = true;
    this.typingUntil = kind === "enter" ? LONG_AGO : now + PAUSE_MS;
  }
  /** A run of frames has come, or a new window has opened. */
  clear() {
    this.behindLock = false;
    this.typedSinceRun = false;
    this.wakeUpAt = void 0;
    this.lockedAfterMs = void 0;
  }
  mustLetGo(hasFocus) {
    const { frames, lockedAfterMs, wakeUpAt } = this;
    if (!hasFocus) return frames.silentFor(AFTER_BLUR_MS);
    this.behindLock || (this.behindLock = lockedAfterMs !== void 0 && frames.silentFor(lockedAfterMs));
    if (this.clock.before(this.typingUntil)) return false;
    if (this.behindLock) return true;
    if (wakeUpAt !== void 0) return frames.silentFor(WAKE_UP_MS, wakeUpAt);
    return this.typedSinceRun && frames.silentFor(DARK_MS);
  }
};

// quickshell/parts/keys/keyboard-grab.ts
var OTHER_MONITOR_MS = 3e3;
var RETRY_CLAIM_MS = 150;
var REFUSED_MS = 1e3;
var CAUGHT_REFUSED_MS = 5e3;
var REOPEN_MS = 50;
var KeyboardGrab = class {
  constructor(clock, frames, listener) {
    this.clock = clock;
    this.frames = frames;
    this.listener = listener;
    this.compositor = UNKNOWN_COMPOSITOR;
    this.phase = "closed";
    /** Whether the user can see the card and type into it. PAM runs only while this holds. */
    this.seen = false;
    /** The card is known to be out of sight. While the window is still coming up, it is neither this nor `seen`. */
    this.covered = false;
    /** Another window has taken the keyboard, and the card has not got it back yet. */
    this.displaced = false;
    this.place = "focused";
    /** On a seat with no keyboard, a tap on the touch screen stands in for the focus. */
    this.tapped = false;
    this.windowActive = false;
    /** KeyCatcher.qml has taken the keyboard, and passes keystrokes on until the card's own window has it. */
    this.caught = false;
    /** The claim that is being made follows the closing of a launcher. */
    this.afterLauncher = false;
    /** The user has let other windows have the keyboard, as for a password manager. */
    this.released = false;
    /** The dialog is an ordinary window, whose focus is up to the window manager. */
    this.floating = false;
    this.screens = 1;
    this.phaseSince = 0;
    this.cardHadFocus = false;
    this.windowHadFocus = false;
    /** This window asked for the keyboard as it opened, without waiting for its first run of frames. */
    this.claimedEarly = false;
    /** The last window was closed because it was not drawn, so this one is likely to be out of sight too. */
    this.lastWindowUndrawn = false;
    /** How many windows in a row were never drawn on their monitor. */
    this.monitorsTried = 0;
    /** Until then, a loss of the keyboard is put down to a shortcut that the user has begun. */
    this.shortcutUntil = LONG_AGO;
    this.reclaim = new FocusReclaim(clock);
    this.suspicion = new LockSuspicion(clock, frames);
  }
  get focused() {
    return this.up && (this.windowActive || this.tapped || this.caught);
  }
  get up() {
    return this.phase !== "closed" && this.phase !== "reopening";
  }
  get wantsKeyboard() {
    if (!this.up || this.released) return false;
    if (this.phase === "hidden") return this.claimedEarly;
    if (this.phase === "regaining") return !this.frames.onLastFrame;
    return true;
  }
  get catcher() {
    if (this.compositor.returnsAfterLauncher || !this.displaced || this.released) return "none";
    if (!this.windowHadFocus) return "none";
    return this.phase !== "displaced" && this.afterLauncher ? "claiming" : "ready";
  }
  /** Whether a launcher can be drawn over the card and still leave it the keyboard. */
  get keepsKeyboardUnderLauncher() {
    return this.compositor.winner === "oldestWindow" && !this.floating;
  }
  /** Opens the window for a new card, or closes it. */
  watch(wanted) {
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
  arrange(released, floating, screens) {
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
    if (resumed && !this.move("RESUME")) this.reclaim.hear({ of: "click" });
    if (kindChanged && this.up) this.reopen("focused");
  }
  focus(active) {
    const was = this.focused;
    this.windowActive = active;
    if (was === this.focused) return;
    if (active) this.keyboardCame();
    else this.keyboardLeft();
  }
  tap() {
    if (this.focused || this.released) return;
    if (this.phase !== "claiming" && this.phase !== "displaced") return;
    this.tapped = true;
    this.keyboardCame();
  }
  catcherFocused() {
    if (this.focused || this.catcher !== "claiming") return;
    this.caught = true;
    this.keyboardCame();
  }
  hear(hint) {
    this.reclaim.hear(hint);
    if (hint.of === "lock" && !this.focused) this.listener.undrawn();
  }
  key(kind) {
    const { now } = this.clock;
    this.suspicion.keystroke(kind);
    this.shortcutUntil = kind === "shortcut" ? now + PAUSE_MS : LONG_AGO;
    this.reclaim.userActed(kind === "character");
    if (kind === "character") this.frames.prove();
  }
  /** The compositor has closed the window, or its monitor has gone. The text is kept. */
  monitorGone() {
    if (!this.up) return;
    this.listener.left(true);
    this.reopen("focused");
  }
  /** A run of frames has come. */
  proven() {
    if (this.suspicion.behindLock) this.listener.undrawn();
    this.suspicion.clear();
    this.monitorsTried = 0;
    this.lastWindowUndrawn = false;
    if (this.phase === "holding") this.show(true);
    const lent = (this.released || this.floating) && this.move("LEND");
    if (!lent) this.move("DRAWN");
  }
  /** Makes the moves that are due. */
  settle() {
    let before;
    do {
      before = this.phase;
      this.moveIfDue();
    } while (this.phase !== before);
  }
  keyboardCame() {
    this.listener.gained(this.floating || this.phase !== "displaced" || this.cardHadFocus);
    this.cardHadFocus = true;
    this.windowHadFocus = true;
    this.reclaim.gained();
  }
  keyboardLeft() {
    const lent = this.released || this.floating;
    if (!lent) this.reclaim.lost();
    this.listener.left(lent || this.clock.now < this.shortcutUntil);
    this.move(this.followsActiveMonitor ? "FOLLOW" : "BLUR");
  }
  /** Whether the way to get the keyboard back is to reopen the window on the monitor that is active now. */
  get followsActiveMonitor() {
    return this.compositor.activeMonitorOnly && this.screens > 1 && !this.released && !this.floating;
  }
  moveIfDue() {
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
  awaitFirstRunWithClaim() {
    if (this.frames.stopped) this.show(false);
    const { focused, suspicion } = this;
    const givesUp = focused && !suspicion.hasKeystrokes ? this.frames.stopped : suspicion.mustLetGo(focused);
    if (givesUp) this.letGo();
  }
  awaitFirstRun() {
    if (this.frames.stopped) {
      this.show(false);
      this.listener.undrawn();
    }
    if (this.floating || this.screens < 2 || !this.frames.silentFor(OTHER_MONITOR_MS)) return;
    const turn = this.monitorsTried++ - 1;
    this.place = turn >= 0 && turn < this.screens ? turn : "focused";
    this.move("UNDRAWN");
  }
  mustLetGo() {
    const waitsOut = this.compositor.lockerKeepsKeyboard && this.displaced;
    return waitsOut ? this.frames.silentFor(DARK_MS) : this.suspicion.mustLetGo(this.focused);
  }
  /** A window that is not drawn can give the keyboard back only by closing. */
  letGo() {
    this.place = "focused";
    this.lastWindowUndrawn = true;
    this.move("UNDRAWN");
    this.show(false);
    this.listener.undrawn();
  }
  awaitKeyboard() {
    if (this.retry && this.hasLasted(RETRY_CLAIM_MS)) {
      this.reclaim.takenMidWord = false;
      this.move(this.retry);
    } else if (this.hasLasted(this.caught ? CAUGHT_REFUSED_MS : REFUSED_MS)) this.move("REFUSED");
  }
  /** What may help if a claim that is made on leaving the phase `from` is not granted. */
  retryFor(from) {
    const { winner, returnsAfterUnlock } = this.compositor;
    if (from === "hidden" && this.claimedEarly && !this.windowHadFocus && !returnsAfterUnlock)
      return "RECLAIM";
    if (from === "lent" && this.followsActiveMonitor) return "FOLLOW";
    if (this.reclaim.takenMidWord && winner === "newestWindow") return "OUTRANKED";
    return void 0;
  }
  reclaimIfDue() {
    this.afterLauncher = this.reclaim.launcherClosed;
    if (this.released || this.floating || !this.reclaim.takeClaim()) return;
    this.move(this.phase === "displaced" && this.followsActiveMonitor ? "FOLLOW" : "RECLAIM");
  }
  reopen(place) {
    this.place = place;
    this.enter("reopening");
  }
  hasLasted(ms) {
    return !this.clock.before(this.phaseSince + ms);
  }
  show(seen) {
    this.seen = seen;
    this.covered = !seen;
  }
  move(cause) {
    const next = CHART[this.phase][cause];
    if (!next) return false;
    if (cause === "FOLLOW") this.place = "focused";
    if (cause === "OUTRANKED") this.place = "same";
    this.enter(next);
    return true;
  }
  enter(phase) {
    const from = this.phase;
    this.phase = phase;
    this.phaseSince = this.clock.now;
    const isAsking = phase === "regaining" || phase === "claiming";
    this.displaced = phase === "displaced" || this.displaced && isAsking;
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
};

// quickshell/parts/keys/linger.ts
var MAX_AWAY_MS = 12e4;
var MAX_DARK_MS = 36e5;
var Linger = class {
  constructor(clock) {
    this.clock = clock;
    this.drain = new Drain();
    this.lingerUntil = LONG_AGO;
    /** The latest end of the lingering, for a card that is never in view again. */
    this.lingerLimit = LONG_AGO;
    this.inView = false;
    this.errorUntil = LONG_AGO;
    this.dismissed = false;
  }
  /** The user is in the middle of an answer. */
  get typing() {
    return this.clock.before(this.drain.midAnswerUntil);
  }
  /** The user is still typing for a request that has ended. Keystrokes are dropped until they pause. */
  get dropping() {
    return this.clock.before(this.drain.droppingUntil);
  }
  /** The request was abandoned, and the user may be about to answer it. */
  get lingering() {
    return this.clock.before(this.lingerUntil);
  }
  /** The card shows the error that ended a request. */
  get failed() {
    return this.clock.before(this.errorUntil);
  }
  begun() {
    this.lingerUntil = LONG_AGO;
    this.seenAt = void 0;
    this.dismissed = false;
  }
  seen() {
    this.seenAt ?? (this.seenAt = this.clock.now);
  }
  typed() {
    this.drain.typed(this.clock.now);
  }
  answered() {
    this.drain.answered();
  }
  dropKey() {
    this.drain.dropped(this.clock.now);
  }
  ended({ ending }, focused, displaced, errorMs) {
    const { now } = this.clock;
    if (ending === "failed") this.errorUntil = now + errorMs;
    else if (ending !== "") this.errorUntil = LONG_AGO;
    if (focused) this.drain.requestEnded(now);
    else this.drain.answered();
    const abandoned = ending === "abandoned" && !this.dismissed;
    if ((focused || displaced) && shouldLinger(abandoned, now - (this.seenAt ?? now))) {
      this.lingerLimit = now + (focused ? MAX_DARK_MS : MAX_AWAY_MS);
      this.lingerUntil = this.lingerLimit;
      this.inView = false;
    }
  }
  /** The seconds of lingering count only from when the card is in view: it is drawn, and has the keyboard. */
  watch(inView) {
    if (this.lingering && inView !== this.inView)
      this.lingerUntil = inView ? Math.min(this.lingerLimit, this.clock.now + LINGER_MS) : this.lingerLimit;
    this.inView = inView;
  }
  /** A lock screen has the keyboard, so there is nothing left to drop. */
  stopTakingKeys() {
    this.drain.stop();
    this.lingerUntil = LONG_AGO;
  }
  dismiss() {
    this.stopTakingKeys();
    this.errorUntil = LONG_AGO;
    this.dismissed = true;
  }
};

// quickshell/parts/keys/overlay-check.ts
var OWN_NAMESPACE = "quickshell-polkit";
var PATIENCE_MS = 1e3;
function listsOverlayAboveCard(reply) {
  try {
    const { Layers } = JSON.parse(reply).Ok;
    const exclusive = Layers.filter(
      (surface) => surface.layer === "Overlay" && surface.keyboard_interactivity === "Exclusive"
    );
    const card = exclusive.find((surface) => surface.namespace === OWN_NAMESPACE);
    if (!card) return false;
    return exclusive.slice(exclusive.indexOf(card) + 1).some((surface) => surface.output === card.output);
  } catch (e) {
    return false;
  }
}
var OverlayCheck = class {
  constructor(clock, askForLayers) {
    this.clock = clock;
    this.askForLayers = askForLayers;
    /** Whether the last check found an overlay above the card. */
    this.found = false;
    this.deadline = LONG_AGO;
  }
  get pending() {
    return this.clock.before(this.deadline);
  }
  /** Forgets the last result, and asks again if that is `needed`. */
  restart(needed) {
    this.found = false;
    this.deadline = needed ? this.clock.now + PATIENCE_MS : LONG_AGO;
    if (needed) this.askForLayers();
  }
  answered(reply) {
    this.found = listsOverlayAboveCard(reply);
    this.deadline = LONG_AGO;
  }
};

// quickshell/parts/keys/screen-report.ts
var EARLIER_MS = 500;
var OLDER_FRAMES = 5;
var ScreenReport = class {
  constructor(clock) {
    this.clock = clock;
    /** When each of the latest frames came, and how long it was awaited. */
    this.frames = [];
  }
  get isChallenged() {
    return this.challenge !== void 0;
  }
  frameAskedFor() {
    this.askedAt = this.clock.now;
  }
  frameCame() {
    if (this.askedAt === void 0) return;
    const { now } = this.clock;
    this.frames.push({ at: now, wait: Math.round(now - this.askedAt) });
    this.askedAt = void 0;
    if (!this.challenge) this.forgetOldFrames();
  }
  challenged(id) {
    this.forgetOldFrames();
    this.challenge = { id, focusedThroughout: true, litThroughout: true };
  }
  requestEnded() {
    this.challenge = void 0;
  }
  /** `focused` is whether the window has the keyboard now, and `lit` whether its frames come at the usual rate. */
  observe(focused, lit) {
    if (!this.challenge) return;
    if (!focused) this.challenge.focusedThroughout = false;
    if (!lit) this.challenge.litThroughout = false;
  }
  /** The reply to the open challenge, if there is one. Call it when a whole run of frames has come. */
  reply() {
    const { challenge } = this;
    if (!challenge) return void 0;
    this.challenge = void 0;
    return {
      type: "prove",
      id: challenge.id,
      // Only an agent of 3.0.0 or before reads this.
      drawn: challenge.focusedThroughout && challenge.litThroughout,
      observed: { focused: challenge.focusedThroughout, frame_waits_ms: this.frames.map(({ wait }) => wait) }
    };
  }
  forgetOldFrames() {
    const recent = this.frames.filter(({ at }) => this.clock.now - at < EARLIER_MS);
    this.frames = this.frames.slice(-recent.length - OLDER_FRAMES);
  }
};

// quickshell/parts/keys/dialog.ts
var Dialog = class {
  constructor() {
    this.effects = [];
    this.clock = new Clock();
    this.screenReport = new ScreenReport(this.clock);
    this.frames = new Frames(this.clock, () => {
      this.screenReport.frameAskedFor();
      this.effects.push({ type: "nudge" });
    });
    this.draft = new Draft(this.clock);
    this.linger = new Linger(this.clock);
    this.questions = new Questions();
    this.grab = new KeyboardGrab(this.clock, this.frames, {
      gained: (claimed) => this.draft.keyboardCame(claimed),
      left: (deliberate) => this.draft.keyboardLeft(deliberate),
      undrawn: () => this.undrawn()
    });
    this.overlays = new OverlayCheck(this.clock, () => this.effects.push({ type: "askForLayers" }));
    this.enter = new Enter(
      this.clock,
      this.frames,
      this.grab,
      this.overlays,
      this.questions,
      this.draft,
      {
        wipe: () => this.wipe(),
        send: (submission) => this.send(submission),
        select: () => this.effects.push({ type: "select" })
      }
    );
    this.errorMs = 0;
    /** A request that begins before then takes the place of the card that has just closed. */
    this.replacesCardUntil = LONG_AGO;
    /** The last request timed out or lost its caller, so what the user types next may be meant for it. */
    this.abandoned = false;
    this.outOfSight = false;
  }
  /** `time` is monotonic, in milliseconds. `timeOfDay` only serves to notice a suspend. */
  step(event, time, timeOfDay = time) {
    this.effects = [];
    const then = this.clock.now;
    const stalled = this.clock.advance(time, timeOfDay);
    if (this.clock.resumed && this.grab.up) this.enter.resumed();
    if (!this.frames.proven) this.draft.waitedForFrame(this.clock.now - then);
    if (stalled && this.grab.up && this.frames.begun) this.frames.prove();
    this.handle(event);
    this.settle();
    return { view: this.view(), effects: this.effects };
  }
  handle(event) {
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
        return grab.up ? this.frame() : void 0;
      case "drawing":
        return grab.phase === "hidden" && !grab.wantsKeyboard && frames.lacksOne ? this.frame() : void 0;
      case "exposed":
        return grab.phase === "hidden" ? frames.exposed() : void 0;
      case "reshaped":
        return grab.phase === "hidden" ? frames.startOver() : void 0;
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
        return grab.up ? frames.prove() : void 0;
      case "tick":
        return;
    }
  }
  update(facts) {
    const { questions, enter, linger, draft, grab } = this;
    const before = questions.facts;
    const oldKey = questions.key;
    const { outdated, surprise } = questions.update(facts);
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
    if (warned || facts.mayLock && !same?.mayLock && draft.length > 0) enter.guard();
    if (questions.key !== oldKey && grab.up) this.frames.ask();
  }
  begin() {
    this.linger.begun();
    this.enter.requestSeen = false;
    if (this.grab.up) this.frames.prove();
    if (this.grab.phase !== "closed" || this.clock.now < this.replacesCardUntil) this.enter.guard();
    else this.abandoned = false;
  }
  frame() {
    const { grab, frames } = this;
    this.screenReport.frameCame();
    const proven = frames.came();
    if (proven) grab.proven();
    const drawnBefore = this.questions.drawnKey;
    if (grab.phase !== "hidden") {
      this.questions.drawn();
      this.enter.drawn();
    }
    if (this.draft.selected && (proven || this.questions.drawnKey !== drawnBefore))
      this.effects.push({ type: "select" });
    if (!proven) return;
    if (grab.phase === "holding" && !frames.dim) this.enter.requestSeen = true;
    this.observeScreen();
    this.screenReport.observe(!this.overlays.pending, true);
    const reply = this.screenReport.reply();
    if (reply) this.effects.push(reply);
  }
  /** The card is not drawn, as behind a lock screen, so what was typed into it may be the unlock password. */
  undrawn() {
    const typingGoesOn = this.grab.focused && this.draft.length > 0;
    if (!this.grab.focused) {
      this.linger.stopTakingKeys();
      this.draft.cardLeft();
    }
    this.questions.drawnKey = "";
    this.wipe();
    if (typingGoesOn) this.draft.interrupt();
  }
  observeScreen() {
    const { grab, frames, overlays, screenReport } = this;
    if (!screenReport.isChallenged) return;
    const hasKeyboard = grab.phase === "holding" && grab.seen && !grab.tapped;
    screenReport.observe(hasKeyboard && !overlays.found, frames.lit);
  }
  /** Returns true if the keystroke is for the open request. Otherwise it is dropped. */
  routeKeystroke(kind) {
    const { linger, grab } = this;
    if (!grab.up) return false;
    grab.key(kind);
    if (this.questions.facts && !linger.dropping) return true;
    if (kind === "character" || this.draining) linger.dropKey();
    return false;
  }
  edited(length) {
    const { draft, enter, frames } = this;
    const begins = draft.edited(length);
    if (!this.routeKeystroke("character")) return this.wipe();
    const meantForLastRequest = this.abandoned && enter.gate === "Guarded";
    if (begins) draft.begunUnseen = meantForLastRequest || !enter.requestSeen && frames.faltering;
    enter.startOver();
    this.linger.typed();
    if (this.questions.confirming) enter.guard();
  }
  press(press) {
    if (press === "enter") this.draft.keystroke();
    if (this.routeKeystroke(press === "enter" ? "enter" : "other")) this.enter.press(press);
    else if (!this.draining && !this.questions.facts) this.dismiss();
  }
  send(submission) {
    const { prompt } = this.questions;
    this.questions.answered();
    this.linger.answered();
    this.abandoned = false;
    if (!prompt) this.effects.push({ type: "confirm" });
    else if (submission === "restart") this.effects.push({ type: "restartReader" });
    else this.effects.push({ type: "submit", blank: submission === "blank", offered: prompt.offered });
    this.wipe();
  }
  dismiss() {
    this.linger.dismiss();
    this.wipe();
    if (this.questions.facts) this.effects.push({ type: "cancel" });
  }
  wipe() {
    this.draft.clear();
    this.enter.startOver();
    this.questions.drawnPrompt = void 0;
    this.effects.push({ type: "wipe" });
  }
  /** Makes the changes that follow from the event, or from the time that has passed. */
  settle() {
    const { grab, frames, enter } = this;
    this.linger.watch(grab.focused && !frames.stopped);
    const wanted = this.showing !== "nothing";
    if (!wanted && grab.phase !== "closed") this.replacesCardUntil = this.clock.now + REPLACES_MS;
    if (!wanted) this.draft.cardLeft();
    grab.watch(wanted);
    grab.settle();
    if (grab.seen) this.linger.seen();
    this.observeScreen();
    const outOfSight = wanted && (grab.covered || grab.up && frames.stopped);
    if (this.outOfSight && !outOfSight && wanted) enter.cameBack();
    this.outOfSight = outOfSight;
    enter.settle();
  }
  get draining() {
    return this.linger.dropping || this.linger.lingering;
  }
  get showing() {
    if (this.questions.facts) return "open";
    if (this.linger.failed) return "failed";
    return this.draining ? "ended" : "nothing";
  }
  view() {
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
      wakeIn: this.clock.wakeIn
    };
  }
};
export {
  Dialog,
  warnsOfLockout,
  wasAbandoned
};
