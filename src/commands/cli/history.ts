import { visible } from "../../base/text/display.ts";
import { BadTimeError, readJournal } from "../history/journal.ts";
import { forPeople, pastRequestOf } from "../history/past-request.ts";
import { PROGRAM, type Invocation } from "./commands.ts";

const WRONG_USAGE = 2;

export async function main({ flags }: Invocation): Promise<number> {
  const since = typeof flags.since === "string" ? flags.since : undefined;
  let count = 0;
  try {
    for await (const line of readJournal(since)) {
      const request = pastRequestOf(line);
      if (!request) continue;
      console.log(flags.json ? JSON.stringify(request) : forPeople(request));
      count++;
    }
  } catch (error) {
    if (!(error instanceof BadTimeError)) throw error;
    console.error(`${PROGRAM}: ${visible(error.message)}`);
    return WRONG_USAGE;
  }
  if (count === 0 && !flags.json) {
    console.log(`The journal has no request of yours${since === undefined ? "" : " since that time"}.`);
  }
  return 0;
}
