import type { Status } from "../ipc/protocol.ts";
import { plural, visible } from "../text/display.ts";

const COLOURS = { offline: "#f87171", waiting: "#fbbf24", kept: "#fb923c", idle: "" };

function clock(seconds: number): string {
  return new Date(seconds * 1000).toTimeString().slice(0, 5);
}

function markup(text: string): string {
  return visible(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function levelOf({ registered, requests, authorizations }: Status): keyof typeof COLOURS {
  if (!registered) return "offline";
  return requests.length > 0 ? "waiting" : authorizations.length > 0 ? "kept" : "idle";
}

/** A bar's segment. It gives the time of expiry, which stays true until the next line, and not the time left. */
function summary({ registered, requests, authorizations }: Status): string {
  if (!registered) return "no polkit agent";
  const [only] = authorizations;
  const kept = authorizations.length > 1 ? plural(authorizations.length, "authorization") : only?.action_id;
  const until = clock(Math.max(...authorizations.map(({ expires_at }) => expires_at)));
  return [
    requests.length > 0 && `${plural(requests.length, "request")} waiting`,
    kept && `${kept} until ${until}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function itemLines({ requests, authorizations }: Status): string[] {
  return [
    ...requests.map(({ action_id, message }) => `Waiting: ${message} (${action_id})`),
    ...authorizations.map(
      ({ id, action_id, expires_at }) => `Kept until ${clock(expires_at)}: ${action_id} (${id})`,
    ),
  ];
}

export function forPeople(status: Status): string {
  const items = itemLines(status);
  const lines = [status.detail, `${plural(status.frontends, "frontend")} connected`, ...items];
  if (items.length === 0) lines.push("No request waits and no authorization is kept");
  return lines.map(visible).join("\n");
}

export const FORMATS = {
  json: (status: Status): string => JSON.stringify(status),

  swaybar: (status: Status): string => {
    const text = markup(summary(status));
    return text && `<span foreground="${COLOURS[levelOf(status)]}">${text}</span>`;
  },

  waybar: (status: Status): string => {
    const level = levelOf(status);
    const tooltip = (status.registered ? itemLines(status) : [status.detail]).map(markup).join("\n");
    return JSON.stringify({ text: markup(summary(status)), tooltip, class: level, alt: level });
  },
};
