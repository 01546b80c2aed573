import { errorText } from "../../base/text/display.ts";
import { STILL_KEPT } from "../../describe/language/failures.ts";
import { SUMMARY } from "../../describe/language/words.ts";
import { forget } from "../../desktop/status/forget.ts";
import type { KeptAuthorizations } from "../../desktop/status/kept.ts";
import type { Agent } from "../../trusted/agent.ts";
import type { Request } from "../../trusted/auth/types.ts";

/**
 * Revokes what polkitd keeps of a granted request. Its card has closed by then, so a failure comes back as a card of
 * its own, which every frontend can show.
 */
export function takeBack(
  kept: KeptAuthorizations,
  showFailure: Agent["showFailure"],
  request: Request,
  subjectPid: number,
): void {
  const { actionId, iconName, requester, identity, action } = request;
  forget(kept, actionId, subjectPid).catch((error: unknown) => {
    const message = SUMMARY.stillKept(action.description || actionId);
    const cause = `${actionId} could not be revoked: ${errorText(error)}`;
    const facts = {
      actionId: STILL_KEPT,
      message,
      originalMessage: message,
      iconName,
      requester: { ...requester },
    };
    showFailure(facts, { identities: identity ? [identity] : [], action }, cause);
  });
}
