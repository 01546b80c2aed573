import { plural } from "../../base/text/display.ts";
import { askStatus } from "../terminal/connect.ts";
import type { Invocation } from "./commands.ts";

export async function main({ argument }: Invocation): Promise<number> {
  if (argument !== undefined && !/^\d{1,9}$/.test(argument))
    throw new Error("PID must be a process id, as status shows it.");
  const pid = argument === undefined ? undefined : Number(argument);
  const { count } = await askStatus("unmute_acknowledgment", { type: "unmute", pid });
  console.log(count === 0 ? "Nothing is muted." : `Lifted ${plural(count, "mute")}.`);
  return 0;
}
