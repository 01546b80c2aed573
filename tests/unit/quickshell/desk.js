// The dialog's real machines, with the compositor, the field and the agent played by the test.
import { Dialog } from "../../../quickshell/parts/keys/dialog.ts";

/** Milliseconds between the frames that a screen gives. */
export const [ON, DIM, OFF] = [16, 1010, Infinity];
/** What Qt draws for a window that nobody shows. */
const FREE_FRAMES = 3;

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
  /** "sway" stops the frames and may hand the keyboard back. "xray" draws on, and never does. */
  locker = null;
  /** Another overlay has the keyboard. A new claim takes it away, as on Hyprland, unless `outranked`. */
  rival = false;
  outranked = false;
  focused = false;
  facts = null;
  /** One item for each key in the field, with how things stood when it was typed. */
  field = [];
  /** Each effect that reaches the agent, with how things stood. */
  sent = [];
  leaked = "";
  windows = [];
  view = { windowUp: false, wakeIn: -1 };
  onStep = () => {};
  #dialog = new Dialog();
  #settings = { released: false, floating: false, screens: 1, errorMs: 8000 };
  #alarm = Infinity;
  #wanted = false;
  #free = 0;
  #shownAt = -Infinity;
  #asking = false;
  #selected = false;
  #ids = 0;

  constructor(settings) {
    this.arrange(settings);
  }

  get text() {
    return this.field.map(({ key }) => key).join("");
  }

  get answers() {
    return this.sent.filter(({ type }) => type !== "prove").map(({ type, text }) => text ?? type);
  }

  get period() {
    return this.locker === "sway" ? OFF : this.screen;
  }

  feed(event) {
    const before = this.view;
    const { view, effects } = this.#dialog.step(event, this.time);
    this.view = view;
    this.#alarm = view.wakeIn < 0 ? Infinity : this.time + view.wakeIn;
    for (const effect of effects) this.#act(effect);
    this.onStep(event, before);
    if (view.windowUp === before.windowUp) return;
    if (view.windowUp) this.windows.push(view.place);
    [this.#asking, this.#free, this.#shownAt] = [false, FREE_FRAMES, -Infinity];
    this.focus(false);
  }

  #act(effect) {
    if (effect.type === "nudge") this.#wanted = true;
    else if (effect.type === "wipe") [this.field, this.#selected] = [[], false];
    else if (effect.type === "select") this.#selected = true;
    else {
      const keys = effect.type === "submit" && !effect.blank ? this.field : [];
      const text = effect.type === "submit" ? keys.map(({ key }) => key).join("") : undefined;
      this.sent.push({ ...effect, text, keys, facts: this.facts, locker: this.locker, period: this.period });
    }
  }

  focus(active) {
    if (active === this.focused) return;
    this.focused = active;
    this.feed({ type: "focus", active });
  }

  /** A window that asks for the keyboard gets it back, as on sway. */
  handBack() {
    if (this.#asking && !this.rival && this.locker !== "xray") this.focus(true);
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
    // A wish for the keyboard reaches the compositor only with a frame.
    const [was, asking] = [this.#asking, this.view.wantsKeyboard];
    this.#asking = asking;
    this.feed({ type: "frame" });
    if (!this.view.windowUp || asking === was) return;
    if (asking && (!this.outranked || this.view.place === "same")) this.rival = false;
    if (asking) this.handBack();
    else this.focus(false);
  }

  wait(ms) {
    const end = this.time + ms;
    for (let frame; Math.min((frame = this.#nextFrame()), this.#alarm) <= end;) {
      this.time = Math.min(frame, this.#alarm);
      if (this.time === frame) this.#draw();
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

  /** `visibly` is false where sway hands the keyboard back before the dialog has noticed its loss. */
  lock(locker = "sway", visibly = true) {
    this.locker = locker;
    if (visibly) this.focus(false);
    return this;
  }

  unlock() {
    const { locker } = this;
    this.locker = null;
    if (locker === "sway") this.handBack();
    return this;
  }

  openRival() {
    this.rival = true;
    this.focus(false);
    return this;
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
      if (!this.focused) this.leaked += key;
      else if (this.view.draining) this.feed({ type: "key", kind: "character" });
      else if (key === "\n") this.feed({ type: "press", press: "enter" });
      else {
        const { facts, locker } = this;
        const drawn = facts?.prompt && this.view.drawnKey === `${facts.cookie}/${facts.prompt.id}`;
        const at = drawn && this.view.drawnKey !== this.view.answeredKey ? facts.prompt.text : undefined;
        this.field = [...(this.#selected ? [] : this.field), { key, facts, locker, at }];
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
