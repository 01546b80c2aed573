// "Don't remember this". polkitd can't be told not to keep a yes, so it is taken back as soon as polkitd has it.
import { setTimeout as sleep } from "node:timers/promises";
import type { KeptAuthorizations } from "./kept.ts";

/** polkitd may answer a question of ours before it has dealt with the yes that we sent first. */
const PAUSES_MS = [0, 2, 10, 50, 200, 1000];

type Store = Pick<KeptAuthorizations, "find" | "revoke">;

/** Rejects if it is still kept, or may be. Where none turns up, polkitd has kept none. */
export async function forget(kept: Store, actionId: string, pid: number): Promise<void> {
  for (const pause of PAUSES_MS) {
    if (pause > 0) await sleep(pause);
    const id = await kept.find(actionId, pid);
    if (id === undefined) continue;
    return kept.revoke(id).catch(async (error: unknown) => {
      // It goes by itself when its process ends.
      if ((await kept.find(actionId, pid)) !== undefined) throw error;
    });
  }
}
