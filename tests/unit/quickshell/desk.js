// The dialog's real machines, with the compositor, the field and the agent played by the test.
import { Dialog } from "../../../quickshell/parts/keys/dialog.ts";
import { MODELS, WINDOW } from "./compositor-models.js";

/** Milliseconds between the frames that a screen gives. */
export const [ON, DIM, OFF] = [16, 1010, Infinity];
/** What Qt draws for a window that nobody shows. */
const FREE_FRAMES = 3;
/** Qt reports that a window has the keyboard only after a round trip to the compositor. */
const ROUND_TRIP_MS = 1;
/** How often the dialog asks Hyprland whether it is locked. */
const LOCK_POLL_MS = 500;

export const PASSWORD = {
  text: "Password: ",
  offered: false,
  forPassword: true,
  onlyStarts: false,
  emptyFails: true,
  typeAhead: true,
  reader: "",
};
export const CODE = { ...PASSWORD, text: "Code: ", emptyFails: false, typeAhead: false };

export class Desk {
  time = 0;
  screen = ON;
  /** The model of the compositor. */
  compositor;
  /** The surfaces that are open: the card, KeyCatcher.qml and another program's launcher. */
  card;
  catcher;
  launcher;
  /** Whether the dialog has been told that the card has the keyboard. */
  focused = false;
  facts = null;
  /** One item for each key in the field, with how things stood when it was typed. */
  field = [];
  /** Each effect that reaches the agent, with how things stood. */
  sent = [];
  /** The keystrokes that did not reach the dialog, and those of them that reached the window behind. */
  leaked = "";
  behind = "";
  windows = [];
  view = { windowUp: false, wakeIn: -1 };
  onStep = () => {};
  #dialog = new Dialog();
  #settings = { released: false, floating: false, screens: 1, errorMs: 8000 };
  #alarm = Infinity;
  #wanted = false;
  #free = 0;
  #shownAt = -Infinity;
  #output = 0;
  #timers = [];
  #hints = [];
  #pollAt = 0;
  #caught = false;
  #selected = false;
  #ids = 0;

  /** With `told` false, the dialog does not know which compositor it is on, as beside an older agent. */
  constructor({ compositor, told = compositor !== undefined, ...settings } = {}) {
    this.name = compositor ?? "sway";
    this.compositor = new MODELS[this.name]((hint) => this.#hints.push(hint));
    if (told) this.feed({ type: "compositor", name: compositor });
    this.arrange(settings);
  }

  get locked() {
    return this.compositor.locked;
  }

  get text() {
    return this.field.map(({ key }) => key).join("");
  }

  get answers() {
    return this.sent.filter(({ type }) => type !== "prove").map(({ type, text }) => text ?? type);
  }

  get period() {
    return this.locked ? Math.max(this.screen, this.compositor.lockedFramePeriod) : this.screen;
  }

  /** Whether a launcher is drawn over the card. */
  get overlaid() {
    const { launcher, card, compositor } = this;
    if (!launcher || launcher.output !== card?.output) return false;
    return compositor.surfaces.indexOf(launcher) > compositor.surfaces.indexOf(card);
  }

  feed(event) {
    const before = this.view;
    const { view, effects } = this.#dialog.step(event, this.time);
    this.view = view;
    this.#alarm = view.wakeIn < 0 ? Infinity : this.time + view.wakeIn;
    for (const effect of effects) this.#act(effect);
    this.onStep(event, before);
    if (view.catcher !== before.catcher) this.#after(1, () => this.#drawCatcher());
    if (view.windowUp === before.windowUp) return;
    this.#free = FREE_FRAMES;
    this.#shownAt = -Infinity;
    if (view.windowUp) this.#openWindow(view.place);
    else this.#close("card");
  }

  #act(effect) {
    if (effect.type === "nudge") this.#wanted = true;
    else if (effect.type === "wipe") [this.field, this.#selected] = [[], false];
    else if (effect.type === "select") this.#selected = true;
    else if (effect.type === "askForLayers") this.#answerLayers();
    else {
      const keys = effect.type === "submit" && !effect.blank ? this.field : [];
      const text = effect.type === "submit" ? keys.map(({ key }) => key).join("") : undefined;
      this.sent.push({ ...effect, text, keys, facts: this.facts, locked: this.locked, period: this.period });
    }
  }

  #answerLayers() {
    const reply = this.compositor.layers();
    if (reply !== undefined) this.#after(ROUND_TRIP_MS, () => this.feed({ type: "layers", reply }));
  }

  #after(ms, act) {
    this.#timers.push({ at: this.time + ms, act });
  }

  #openWindow(place) {
    this.windows.push(place);
    if (place === "focused") this.#output = this.compositor.activeOutput;
    else if (place !== "same") this.#output = place;
  }

  #close(name) {
    const surface = this[name];
    this[name] = undefined;
    return surface ? this.change((compositor) => compositor.unmap(surface)) : this;
  }

  /** A surface is mapped with its first frame, and its wish for the keyboard reaches the compositor only with a frame. */
  #commit(name, namespace, exclusive) {
    if (this[name]) return this.compositor.setExclusive(this[name], exclusive);
    this[name] = { namespace, output: this.#output, exclusive };
    this.compositor.map(this[name]);
  }

  /** Does something to the compositor, and tells the dialog what QML would of the result. */
  change(act) {
    act(this.compositor);
    if (this.compositor.focus !== this.card) this.#reportFocus();
    this.#after(ROUND_TRIP_MS, () => this.#reportFocus());
    for (const hint of this.#hints.splice(0)) {
      if (this.view.windowUp && this.view.phase !== "hidden") this.hint(hint);
    }
    return this;
  }

  #reportFocus() {
    const { focus } = this.compositor;
    const wasCaught = this.#caught;
    this.#caught = focus === this.catcher;
    if (this.#caught && !wasCaught) this.feed({ type: "caught" });
    if (this.focused === (focus === this.card)) return;
    this.focused = !this.focused;
    this.feed({ type: "focus", active: this.focused });
  }

  #nextFrame() {
    if (!this.#wanted || !this.view.windowUp) return Infinity;
    if (this.period === OFF) return this.#free > 0 ? this.time + 1 : Infinity;
    return Math.max(this.time + 1, this.#shownAt + this.period);
  }

  #draw() {
    this.#wanted = false;
    this.#free = this.period === OFF ? this.#free - 1 : FREE_FRAMES - 1;
    this.#shownAt = this.time;
    this.#commit("card", "quickshell-polkit", this.view.wantsKeyboard);
    this.feed({ type: "frame" });
    this.change(() => {});
  }

  #drawCatcher() {
    const { catcher } = this.view;
    if (catcher === "none") this.#close("catcher");
    else this.change(() => this.#commit("catcher", "quickshell-polkit-catcher", catcher === "claiming"));
  }

  #nextLockPoll() {
    const polls = this.name === "hyprland" && this.locked && this.view.phase === "displaced";
    return polls ? Math.max(this.time, this.#pollAt) : Infinity;
  }

  wait(ms) {
    const end = this.time + ms;
    for (;;) {
      const timer = this.#timers[0]?.at ?? Infinity;
      const frame = this.#nextFrame();
      const poll = this.#nextLockPoll();
      const next = Math.min(timer, frame, poll, this.#alarm);
      if (next > end) break;
      this.time = Math.max(this.time, next);
      if (next === frame) this.#draw();
      else if (next === timer) this.#timers.shift().act();
      else if (next === poll) this.#pollAt = this.hint({ of: "lock" }).time + LOCK_POLL_MS;
      else this.feed({ type: "tick" });
    }
    this.time = end;
    return this;
  }

  /** The shell is stopped. */
  stall(ms) {
    this.time += ms;
    this.feed({ type: "tick" });
    return this;
  }

  arrange(settings) {
    this.feed({ type: "settings", ...Object.assign(this.#settings, settings) });
    return this;
  }

  lock() {
    return this.change((compositor) => compositor.lock());
  }

  /** A notification comes in the very moment of the lock. sway then hands the keyboard back before Qt notices its loss. */
  lockUnnoticed() {
    return this.change((compositor) => {
      compositor.lock();
      compositor.layersChanged(this.#output);
    });
  }

  unlock() {
    return this.change((compositor) => compositor.unlock());
  }

  notify(output = this.#output) {
    return this.change((compositor) => compositor.layersChanged(output));
  }

  activate(output) {
    return this.change((compositor) => compositor.activate(output));
  }

  openLauncher() {
    if (this.launcher) return this;
    this.launcher = { namespace: "launcher", output: this.compositor.activeOutput, exclusive: true };
    return this.change((compositor) => compositor.map(this.launcher));
  }

  closeLauncher() {
    return this.#close("launcher");
  }

  hint(hint) {
    this.feed({ type: "hint", hint });
    return this;
  }

  tell(changes) {
    this.facts = changes && { ...this.facts, ...changes };
    this.feed({ type: "request", facts: this.facts });
    return this;
  }

  request() {
    const idle = { prompt: null, confirming: false, paused: true, mayLock: false, interrupted: false };
    return this.tell({ ...idle, cookie: `request ${++this.#ids}`, identity: 1000, warnings: 0, ending: "" });
  }

  ask(prompt = PASSWORD) {
    return this.tell({ prompt: { ...prompt, id: ++this.#ids }, confirming: false, paused: false });
  }

  check = () => this.tell({ prompt: null, confirming: false, paused: false });
  confirm = () => this.check().tell({ confirming: true });
  end = (ending = "other") => this.tell({ prompt: null, confirming: false, ending }).tell(null);

  /** A line break is Enter. */
  type(text, gap = 90) {
    for (const key of text) {
      this.#reportFocus();
      if (this.compositor.focus === WINDOW) this.behind += key;
      if (!this.focused && !this.#caught) this.leaked += key;
      else if (this.view.draining) this.feed({ type: "key", kind: "character" });
      else if (key === "\n") this.feed({ type: "press", press: "enter" });
      else {
        const { facts, locked } = this;
        const drawn = facts?.prompt && this.view.drawnKey === `${facts.cookie}/${facts.prompt.id}`;
        const at = drawn && this.view.drawnKey !== this.view.answeredKey ? facts.prompt.text : undefined;
        this.field = [...(this.#selected ? [] : this.field), { key, facts, locked, at }];
        this.#selected = false;
        this.feed({ type: "edited", length: this.field.length, spaced: this.text.includes(" ") });
      }
      this.wait(gap);
    }
    return this;
  }

  press(press) {
    this.feed({ type: "press", press });
    return this.wait(90);
  }
}

/** A prompt that has been on screen for a second. */
export const prompted = (prompt, settings) => new Desk(settings).request().wait(100).ask(prompt).wait(1000);
