import { FORMATS, forPeople } from "../terminal/status-text.ts";
import { askStatus } from "../terminal/connect.ts";
import type { Invocation } from "./commands.ts";

export async function main({ flags }: Invocation): Promise<number> {
  const status = await askStatus("status");
  console.log(flags.json ? FORMATS.json(status) : forPeople(status));
  return 0;
}
