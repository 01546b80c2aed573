// Carries out "Don't remember this". polkitd can't be told not to keep an authorization, so the agent revokes it
// as soon as polkitd lists it.
import { setTimeout as sleep } from "node:timers/promises";
import type { KeptAuthorizations } from "./kept.ts";

/** polkitd may answer our query before it has dealt with the grant that we sent first, so it is asked repeatedly. */
const PAUSES_MS = [0, 2, 10, 50, 200, 1000];

type Store = Pick<KeptAuthorizations, "list" | "find" | "revoke">;

/** Rejects if the authorization is still kept, or may be. If polkitd never lists one, it has kept none. */
export async function forget(kept: Store, actionId: string, subjectPid: number): Promise<void> {
  const olderIds = kept.list.map(({ id }) => id);
  for (const pause of PAUSES_MS) {
    if (pause > 0) await sleep(pause);
    const ids = await kept.find(actionId, subjectPid);
    for (const id of ids) {
      try {
        await kept.revoke(id);
      } catch (error) {
        // polkitd may have dropped it in the meantime, because its process has exited.
        if ((await kept.find(actionId, subjectPid)).includes(id)) throw error;
      }
    }
    // An older authorization matches too if a start time is unknown, and ours may then still be to come.
    if (ids.some((id) => !olderIds.includes(id))) return;
  }
}
