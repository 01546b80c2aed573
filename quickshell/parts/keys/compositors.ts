// What differs between compositors in who gets the keyboard. docs/compositors.md says where each fact comes from.

export interface Compositor {
  /** No overlay can take the keyboard from a lock screen, so a new window may ask for it before it has been drawn. */
  lockerKeepsKeyboard: boolean;
  /** Which of two overlays gets the keyboard when both ask for it. The newest window is always drawn on top. */
  winner: "newestWindow" | "newestClaim" | "oldestWindow";
  /** An overlay has the keyboard only while its monitor is the active one. */
  activeMonitorOnly: boolean;
  /** Whether the keyboard comes back without a new claim when a launcher closes. */
  returnsAfterLauncher: boolean;
  /** Whether the keyboard comes back without a new claim when the screen is unlocked. */
  returnsAfterUnlock: boolean;
}

/** Keyed by the name of the compositor's process, as the agent reports it. */
export const COMPOSITORS = {
  sway: {
    lockerKeepsKeyboard: false,
    winner: "newestWindow",
    activeMonitorOnly: false,
    returnsAfterLauncher: true,
    returnsAfterUnlock: true,
  },
  labwc: {
    lockerKeepsKeyboard: true,
    winner: "newestClaim",
    activeMonitorOnly: false,
    returnsAfterLauncher: true,
    returnsAfterUnlock: false,
  },
  hyprland: {
    lockerKeepsKeyboard: true,
    winner: "newestClaim",
    activeMonitorOnly: false,
    returnsAfterLauncher: false,
    returnsAfterUnlock: false,
  },
  niri: {
    lockerKeepsKeyboard: true,
    winner: "oldestWindow",
    activeMonitorOnly: true,
    returnsAfterLauncher: true,
    returnsAfterUnlock: true,
  },
} as const satisfies Record<string, Compositor>;

/** sway's row is the most cautious: it trusts no lock screen, and does nothing that only some compositors allow. */
export const UNKNOWN_COMPOSITOR: Compositor = COMPOSITORS.sway;

export function compositorNamed(name: string): Compositor {
  const isKnown = Object.keys(COMPOSITORS).includes(name);
  return isKnown ? COMPOSITORS[name as keyof typeof COMPOSITORS] : UNKNOWN_COMPOSITOR;
}
