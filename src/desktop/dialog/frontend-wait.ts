// How long the open requests wait for a frontend before they are denied.
import { LOADING_MS } from "./fallback.ts";

export class FrontendWait {
  private timer: NodeJS.Timeout | undefined;

  /** While `oneIsComing` holds, the wait of `waitMs` is repeated, for as long as a dialog may take to load. */
  constructor(
    private readonly waitMs: number,
    private readonly oneIsComing: () => boolean,
    private readonly expired: () => void,
  ) {}

  /** Does nothing if the wait has begun already. */
  begin(): void {
    if (!this.timer) this.wait(LOADING_MS);
  }

  end(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private wait(extensionLeftMs: number): void {
    this.timer = setTimeout(() => {
      if (extensionLeftMs > 0 && this.oneIsComing()) this.wait(extensionLeftMs - this.waitMs);
      else this.expired();
    }, this.waitMs);
  }
}
