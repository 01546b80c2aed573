import * as z from "zod/mini";
import type { Action } from "../../trusted/auth/types.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";

const text = z.string();
const number = z.number();
const actionsReply = z.array(
  z.tuple([text, text, text, text, text, text, number, number, number, z.record(text, text)]),
);
/** polkit's numbers for auth_self_keep and auth_admin_keep. */
const KEEPING_RESULTS = [3, 4];

export interface KnownAction extends Action {
  /** Whether its defaults grant a temporary authorization, in a session that has a seat and in one that has none. */
  keeps?: { seated: boolean; seatless: boolean };
  /** If pkexec uses this action for one particular program, the path of that program. Otherwise it is empty. */
  path: string;
}

export async function findActions(authority: Authority): Promise<Map<string, KnownAction>> {
  const actions = actionsReply.parse(await authority.call("EnumerateActions", "s", [authority.locale]));
  return new Map(
    actions.map(([id, description, , vendor, vendorUrl, , any, inactive, active, annotations]) => {
      const keeps = {
        seated: KEEPING_RESULTS.includes(active) || KEEPING_RESULTS.includes(inactive),
        seatless: KEEPING_RESULTS.includes(any),
      };
      return [
        id,
        {
          description,
          vendor,
          vendorUrl,
          keeps,
          path: annotations["org.freedesktop.policykit.exec.path"] ?? "",
        },
      ];
    }),
  );
}
