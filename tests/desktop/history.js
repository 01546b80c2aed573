// What the user can find out after a request: the history, and mako's notifications.
import { AGENT } from "./desktop.js";
import { eventually } from "./remote.js";

/** What `history --json` prints, once the journal has at least `count` records. */
export function history(desktop, count, options = "") {
  return eventually(async () => {
    const lines = (await desktop.user(`${AGENT} history --json ${options}`)).split("\n").filter(Boolean);
    return lines.length >= count && lines.map((line) => JSON.parse(line));
  });
}

/** An option for `history` that leaves out the requests of earlier tests. */
export async function sinceNow(desktop) {
  return `--since @${await desktop.user("date +%s.%6N")}`;
}

/** The notifications on screen. The session bus starts mako if it is not running. */
export async function notifications(desktop) {
  const mako = "org.freedesktop.Notifications /fr/emersion/Mako fr.emersion.Mako";
  const [listed] = JSON.parse(
    await desktop.user(`busctl --user --json=short call ${mako} ListNotifications`),
  ).data;
  return listed.map(({ summary, body }) => ({ title: summary.data, body: body.data }));
}

/** The notifications on screen, once one of them has such a title. */
export function notified(desktop, title) {
  desktop.later(() => desktop.user("makoctl dismiss --all"));
  return eventually(async () => {
    const shown = await notifications(desktop);
    return shown.some((each) => title.test(each.title)) && shown;
  });
}
