// Keeps one desktop notification that lists the requests which the user has missed.
import { prose, timeOfDay } from "../../base/text/display.ts";
import type { RequestLabel } from "../../describe/audit.ts";
import { MISSED, STATUS } from "../../describe/language/words.ts";
import { coalesced } from "../login/coalesced.ts";
import type { NotificationServer, NotificationText } from "./notification-server.ts";

/** The title counts every missed request, but the body lists only this many of the newest. */
const MAX_LINES = 5;
const NEW_NOTIFICATION = 0;

interface Listing {
  count: number;
  /** Newest first, because a notification server cuts a long body at its end. */
  lines: string[];
}

const EMPTY: Listing = { count: 0, lines: [] };

function joined(newer: Listing, older: Listing): Listing {
  return { count: newer.count + older.count, lines: [...newer.lines, ...older.lines].slice(0, MAX_LINES) };
}

function textOf({ count, lines }: Listing): NotificationText {
  return { title: MISSED.title(count), body: lines.join("\n") };
}

export class MissedRequests {
  private unsent = EMPTY;
  private shown?: { serverName: string; id: number; listing: Listing };
  private readonly sendSoon: () => void;

  constructor(
    private readonly findServer: () => Promise<NotificationServer>,
    onError: (error: unknown) => void,
  ) {
    this.sendSoon = coalesced(() => this.send(), onError);
  }

  add({ headline, asker }: RequestLabel): void {
    const line = `${timeOfDay(new Date())} ${headline} · ${STATUS.askedBy(asker)}`;
    this.unsent = joined({ count: 1, lines: [prose(line)] }, this.unsent);
    this.sendSoon();
  }

  /** If there is no server, the requests stay unsent, and are listed with the next one that is missed. */
  private async send(): Promise<void> {
    const server = await this.findServer();
    const fresh = this.unsent;
    if (fresh.count === 0) return;
    this.unsent = EMPTY;
    const previous = this.shown?.serverName === server.busName ? this.shown : undefined;

    let listing = joined(fresh, previous?.listing ?? EMPTY);
    let id = await server.show(textOf(listing), previous?.id ?? NEW_NOTIFICATION);
    // A new id means that the user has dismissed the previous notification, and so knows of what it listed.
    if (previous && id !== previous.id) {
      listing = fresh;
      id = await server.show(textOf(listing), id);
    }
    this.shown = { serverName: server.busName, id, listing };
  }
}
