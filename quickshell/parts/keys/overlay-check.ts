// Whether a launcher lies over the card. On niri the card keeps the keyboard then, and gets the launcher's search text.
// niri has no event for its layers, so it is asked each time that something is about to be sent.
import { LONG_AGO, type Clock } from "./clock.ts";

const OWN_NAMESPACE = "quickshell-polkit";
/** Without an answer the text is sent after this long. A dead socket must not make every request unanswerable. */
const PATIENCE_MS = 1000;

/** An entry in niri's reply to "Layers", which lists each monitor's surfaces from the oldest to the newest. */
interface LayerSurface {
  namespace: string;
  output: string;
  layer: string;
  keyboard_interactivity: string;
}

/** Whether the reply lists an overlay that wants the keyboard and is drawn above the card. */
export function listsOverlayAboveCard(reply: string): boolean {
  try {
    const { Layers } = (JSON.parse(reply) as { Ok: { Layers: LayerSurface[] } }).Ok;
    const exclusive = Layers.filter(
      (surface) => surface.layer === "Overlay" && surface.keyboard_interactivity === "Exclusive",
    );
    const card = exclusive.find((surface) => surface.namespace === OWN_NAMESPACE);
    if (!card) return false;
    return exclusive.slice(exclusive.indexOf(card) + 1).some((surface) => surface.output === card.output);
  } catch {
    // The reply is an error, as from a niri that does not know the request, or the connection failed.
    return false;
  }
}

export class OverlayCheck {
  /** Whether the last check found an overlay above the card. */
  found = false;
  private deadline = LONG_AGO;

  constructor(
    private readonly clock: Clock,
    private readonly askForLayers: () => void,
  ) {}

  get pending(): boolean {
    return this.clock.before(this.deadline);
  }

  /** Forgets the last result, and asks again if that is `needed`. */
  restart(needed: boolean): void {
    this.found = false;
    this.deadline = needed ? this.clock.now + PATIENCE_MS : LONG_AGO;
    if (needed) this.askForLayers();
  }

  answered(reply: string): void {
    this.found = listsOverlayAboveCard(reply);
    this.deadline = LONG_AGO;
  }
}
