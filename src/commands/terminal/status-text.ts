import type { Status } from "../../trusted/ipc/protocol.ts";
import { reword } from "../../describe/language/catalogue.ts";
import { STATUS } from "../../describe/language/words.ts";
import { prose } from "../../base/text/display.ts";

const COLOURS = { offline: "#f87171", waiting: "#fbbf24", kept: "#fb923c", idle: "" };
/** An action's description can be a whole sentence. */
const BAR_LETTERS = 48;

function clock(seconds: number): string {
  return new Date(seconds * 1000).toTimeString().slice(0, 5);
}

function markup(text: string): string {
  return prose(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

type Kept = Status["authorizations"][number];

const titleOf = ({ description, action_id }: Kept): string => description || action_id;

function shortened(text: string): string {
  const letters = [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
  return letters.length > BAR_LETTERS ? `${letters.slice(0, BAR_LETTERS - 1).join("")}…` : text;
}

function levelOf({ registered, requests, authorizations }: Status): keyof typeof COLOURS {
  if (!registered) return "offline";
  return requests.length > 0 ? "waiting" : authorizations.length > 0 ? "kept" : "idle";
}

/** A bar's segment. It gives the time of expiry, which stays true until the next line, and not the time left. */
function summary({ registered, requests, authorizations }: Status): string {
  if (!registered) return STATUS.offline();
  const [only] = authorizations;
  const kept =
    authorizations.length > 1
      ? STATUS.authorizations(authorizations.length)
      : only && shortened(titleOf(only));
  const until = clock(Math.max(...authorizations.map(({ expires_at }) => expires_at)));
  return [requests.length > 0 && STATUS.requests(requests.length), kept && STATUS.until(kept, until)]
    .filter(Boolean)
    .join(" · ");
}

const keptLine = (kept: Kept, name = titleOf(kept)): string =>
  STATUS.kept(clock(kept.expires_at), name, kept.id);

function itemLines(
  { requests, authorizations, mutes = [] }: Status,
  lineOf: (kept: Kept) => string,
): string[] {
  return [
    ...requests.map(({ action_id, message, app }) =>
      app ? STATUS.waitingFrom(message, action_id, app.name) : STATUS.waiting(message, action_id),
    ),
    ...authorizations.map(lineOf),
    ...mutes.map(({ pid, name, expires_at }) => STATUS.muted(clock(expires_at), name, pid)),
  ];
}

export function forPeople(status: Status): string {
  const items = itemLines(status, (kept) =>
    [keptLine(kept, kept.action_id), kept.description].filter(Boolean).join(" · "),
  );
  const lines = [reword(status.detail), STATUS.frontends(status.frontends), ...items];
  if (items.length === 0) lines.push(STATUS.idle());
  return lines.map(prose).join("\n");
}

export const FORMATS = {
  json: (status: Status): string => JSON.stringify(status),

  swaybar: (status: Status): string => {
    const text = markup(summary(status));
    return text && `<span foreground="${COLOURS[levelOf(status)]}">${text}</span>`;
  },

  waybar: (status: Status): string => {
    const level = levelOf(status);
    const tooltip = (
      status.registered ? itemLines(status, (kept) => keptLine(kept)) : [reword(status.detail)]
    )
      .map(markup)
      .join("\n");
    return JSON.stringify({ text: markup(summary(status)), tooltip, class: level, alt: level });
  },
};
