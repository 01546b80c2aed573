import { askStatus } from "../terminal/connect.ts";
import { plural } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";

export async function main({ flags }: Invocation): Promise<number> {
  const { count } = await askStatus("cancel_acknowledgment", {
    type: "cancel_authorization",
    all: !!flags.all,
  });
  console.log(count > 0 ? `Dismissed ${plural(count, "request")}.` : "No request is waiting.");
  return 0;
}
