// The status as text: for `status`, and in each of `listen`'s formats.
import type { Status } from "../../trusted/ipc/protocol.ts";
import { reword } from "../../describe/language/catalogue.ts";
import { STATUS } from "../../describe/language/words.ts";
import { prose, timeOfDay } from "../../base/text/display.ts";

const COLOURS = { offline: "#f87171", waiting: "#fbbf24", kept: "#fb923c", idle: "" };
/** A bar has little room, and an action's description can be a whole sentence. */
const MAX_TITLE_LETTERS = 48;
const MAX_NAMES_LETTERS = 32;

type Authorization = Status["authorizations"][number];
type WaitingRequest = Status["requests"][number];

const timeOf = (epochSeconds: number): string => timeOfDay(new Date(epochSeconds * 1000));
const titleOf = ({ description, action_id }: Authorization): string => description || action_id;
const joinParts = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(" · ");

function shortened(text: string, maxLetters: number): string {
  const letters = [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
  return letters.length > maxLetters ? `${letters.slice(0, maxLetters - 1).join("")}…` : text;
}

/** Bars read Pango markup, in which text from outside has to stay text. */
function escapeMarkup(text: string): string {
  return prose(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function levelOf({ registered, requests, authorizations }: Status): keyof typeof COLOURS {
  if (!registered) return "offline";
  if (requests.length > 0) return "waiting";
  return authorizations.length > 0 ? "kept" : "idle";
}

/** Adds each program's name once, as in "2 requests waiting (make, ssh)". Agents before 3.1.0 send no names. */
function withNames(text: string, names: (string | undefined)[]): string {
  const list = [...new Set(names)].filter(Boolean).join(", ");
  return list ? `${text} (${shortened(list, MAX_NAMES_LETTERS)})` : text;
}

function waitingSegment(requests: WaitingRequest[]): string {
  if (requests.length === 0) return "";
  const askers = requests.map(({ asker }) => asker);
  return withNames(STATUS.requests(requests.length), askers);
}

/** This gives the time of expiry and not the time left, so that it stays true until the next line is printed. */
function keptSegment(authorizations: Authorization[]): string {
  const [first] = authorizations;
  if (!first) return "";
  const what =
    authorizations.length === 1
      ? shortened(titleOf(first), MAX_TITLE_LETTERS)
      : STATUS.authorizations(authorizations.length);
  const lastExpiry = Math.max(...authorizations.map(({ expires_at }) => expires_at));
  const holders = authorizations.map(({ holder }) => holder);
  return withNames(STATUS.until(what, timeOf(lastExpiry)), holders);
}

function barText({ registered, requests, authorizations }: Status): string {
  return registered ? joinParts(waitingSegment(requests), keptSegment(authorizations)) : STATUS.offline();
}

function waitingLine({ action_id, message, app, asker }: WaitingRequest): string {
  const line = app ? STATUS.waitingFrom(message, action_id, app.name) : STATUS.waiting(message, action_id);
  return joinParts(line, asker && STATUS.askedBy(asker));
}

function keptLine({ expires_at, id, holder }: Authorization, action: string, description?: string): string {
  return joinParts(STATUS.kept(timeOf(expires_at), action, id), description, holder && STATUS.heldBy(holder));
}

function itemLines(status: Status, lineOf: (authorization: Authorization) => string): string[] {
  const { requests, authorizations, mutes = [] } = status;
  return [
    ...requests.map(waitingLine),
    ...authorizations.map(lineOf),
    ...mutes.map(({ pid, name, expires_at }) => STATUS.muted(timeOf(expires_at), name, pid)),
  ];
}

function tooltipLines(status: Status): string[] {
  if (!status.registered) return [reword(status.detail)];
  return itemLines(status, (authorization) => keptLine(authorization, titleOf(authorization)));
}

export function forPeople(status: Status): string {
  const items = itemLines(status, (each) => keptLine(each, each.action_id, each.description));
  const lines = [reword(status.detail), STATUS.frontends(status.frontends), ...items];
  if (items.length === 0) lines.push(STATUS.idle());
  return lines.map(prose).join("\n");
}

export const FORMATS = {
  json: (status: Status): string => JSON.stringify(status),

  swaybar: (status: Status): string => {
    const text = escapeMarkup(barText(status));
    return text && `<span foreground="${COLOURS[levelOf(status)]}">${text}</span>`;
  },

  waybar: (status: Status): string => {
    const level = levelOf(status);
    const tooltip = tooltipLines(status).map(escapeMarkup).join("\n");
    return JSON.stringify({ text: escapeMarkup(barText(status)), tooltip, class: level, alt: level });
  },
};
