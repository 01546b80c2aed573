// Who gets the keyboard on each compositor, written from its source and not from the dialog's table of them.
// A surface is an overlay: `{ namespace, output, exclusive }`. `focus` is a surface or one of these three.
export const WINDOW = "the window behind";
export const LOCKER = "the locker";
export const NOBODY = "nobody";

class Model {
  /** From the oldest to the newest, which is drawn on top. */
  surfaces = [];
  focus = WINDOW;
  locked = false;
  activeOutput = 0;
  /** Milliseconds between an overlay's frames while the screen is locked. */
  lockedFramePeriod = Infinity;

  /** `hint` takes what the compositor tells any client. */
  constructor(hint) {
    this.hint = hint;
  }

  map(surface) {
    this.surfaces.push(surface);
    this.mapped(surface);
  }

  unmap(surface) {
    this.surfaces = this.surfaces.filter((each) => each !== surface);
    this.unmapped(surface);
  }

  setExclusive(surface, exclusive) {
    if (surface.exclusive === exclusive) return;
    surface.exclusive = exclusive;
    this.modeChanged(surface);
  }

  lock() {
    this.locked = true;
    this.give(LOCKER);
  }

  unlock() {
    this.locked = false;
    this.unlocked();
  }

  /** The pointer or a click makes a monitor the active one. */
  activate(output) {
    this.activeOutput = output;
  }

  /** Some other surface on that monitor, such as a notification, opens or closes. */
  layersChanged() {}

  give(focus) {
    this.focus = focus;
  }

  exclusiveOn(output) {
    return this.surfaces.filter((surface) => surface.exclusive && surface.output === output);
  }
}

/** sway and niri mark an ordinary window as activated for just as long as it has the keyboard. */
class ReportsWindowFocus extends Model {
  give(focus) {
    const changed = (focus === WINDOW) !== (this.focus === WINDOW);
    this.focus = focus;
    if (changed) this.hint({ of: "window", active: focus === WINDOW });
  }
}

/** sway 1.10: `arrange_layers` and `handle_unmap` in layer_shell.c, and `seat_set_focus` in seat.c. */
class Sway extends ReportsWindowFocus {
  #overlayHoldsOn = false;

  /** It does not look at the lock, and it forgets an overlay on any other monitor. */
  layersChanged(output) {
    const newest = this.exclusiveOn(output).at(-1);
    this.#overlayHoldsOn = newest !== undefined;
    if (newest) this.give(newest);
    else if (this.focus.exclusive === false) this.#giveBack();
  }

  mapped(surface) {
    this.layersChanged(surface.output);
  }

  modeChanged(surface) {
    this.layersChanged(surface.output);
  }

  unmapped(surface) {
    if (this.focus === surface) this.#giveBack();
    this.layersChanged(surface.output);
  }

  unlocked() {
    this.#giveBack();
    for (const { output } of this.surfaces) this.layersChanged(output);
  }

  activate(output) {
    const moved = output !== this.activeOutput;
    super.activate(output);
    if (moved && !this.#overlayHoldsOn) this.#giveBack();
  }

  #giveBack() {
    this.give(this.locked ? LOCKER : WINDOW);
  }
}

/** labwc 0.8: `layer_try_set_focus` in layers.c, and `seat_focus` in seat.c. */
class Labwc extends Model {
  /** The overlay that labwc believes to have the keyboard. It notes one even where the lock refuses it. */
  #noted;

  mapped(surface) {
    this.modeChanged(surface);
  }

  modeChanged(surface) {
    if (surface.exclusive) this.#note(surface);
    else this.unmapped(surface);
  }

  unmapped(surface) {
    if (this.#noted === surface) this.#note(this.exclusiveOn(this.activeOutput).at(-1));
  }

  unlocked() {
    this.give(this.#noted ? NOBODY : WINDOW);
  }

  #note(surface) {
    this.#noted = surface;
    if (!this.locked) this.give(surface ?? WINDOW);
  }
}

/** Hyprland 0.55: `onMap`, `onCommit` and `onUnmap` in LayerSurface.cpp, and `refocus` in InputManager.cpp. */
class Hyprland extends Model {
  /** The surface under the pointer, which is the only overlay that gets the keyboard back unasked. */
  underPointer;

  /** With `session_lock_xray`, frames go on behind the lock. */
  drawBehindLock(period) {
    this.lockedFramePeriod = period;
  }

  mapped(surface) {
    if (surface.exclusive) this.modeChanged(surface);
    this.#announce(surface, true);
  }

  modeChanged(surface) {
    if (this.locked) return;
    if (surface.exclusive) this.give(surface);
    else if (this.focus === surface) this.give(this.#exclusive.length > 0 ? NOBODY : WINDOW);
  }

  unmapped(surface) {
    if (this.focus === surface) this.#refocus();
    this.#announce(surface, false);
  }

  unlocked() {
    this.give(this.#exclusive.length > 0 ? NOBODY : WINDOW);
  }

  get #exclusive() {
    return this.surfaces.filter(({ exclusive }) => exclusive);
  }

  #refocus() {
    if (this.#exclusive.length === 0) this.give(WINDOW);
    else this.give(this.#exclusive.find(({ namespace }) => namespace === this.underPointer) ?? NOBODY);
  }

  #announce({ namespace }, open) {
    if (!namespace.startsWith("quickshell-polkit")) this.hint({ of: "layer", name: namespace, open });
  }
}

/** niri 25.11: `update_keyboard_focus` in niri.rs, which works the focus out afresh after every change. */
class Niri extends ReportsWindowFocus {
  lockedFramePeriod = 1010;

  mapped = () => this.#update();
  modeChanged = () => this.#update();
  unmapped = () => this.#update();
  unlocked = () => this.#update();

  activate(output) {
    super.activate(output);
    this.#update();
  }

  /** The reply to "Layers", as ipc/server.rs makes it. */
  layers() {
    const Layers = this.surfaces.map(({ namespace, output, exclusive }) => ({
      namespace,
      output: `DP-${output}`,
      layer: "Overlay",
      keyboard_interactivity: exclusive ? "Exclusive" : "None",
    }));
    return JSON.stringify({ Ok: { Layers } });
  }

  #update() {
    this.give(this.locked ? LOCKER : (this.exclusiveOn(this.activeOutput)[0] ?? WINDOW));
  }
}

export const MODELS = { sway: Sway, labwc: Labwc, hyprland: Hyprland, niri: Niri };
