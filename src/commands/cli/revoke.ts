import { askStatus } from "../terminal/connect.ts";
import type { Invocation } from "./commands.ts";

export async function main({ argument: id }: Invocation): Promise<number> {
  await askStatus("revoke_acknowledgment", { type: "revoke_authorizations", id });
  console.log(id ? `Revoked ${id}.` : "No authorization is kept now.");
  return 0;
}
