import * as z from "zod/mini";
import type { Action } from "../../trusted/auth/types.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";

const text = z.string();
const actionsReply = z.array(z.tuple([text, text, text, text, text], z.unknown()));

export async function findActions(authority: Authority): Promise<Map<string, Action>> {
  const actions = actionsReply.parse(await authority.call("EnumerateActions", "s", [authority.locale]));
  return new Map(
    actions.map(([id, description, , vendor, vendorUrl]) => [id, { description, vendor, vendorUrl }]),
  );
}
