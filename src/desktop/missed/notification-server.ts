// The desktop's notification server. It is reached through busctl, so that the agent holds no connection to the
// session bus, whose traffic would wake it. busctl comes with systemd and with elogind, and gives up after 25 s.
import { execFile } from "node:child_process";
import * as z from "zod/mini";

const NAME = "org.freedesktop.Notifications";
const NOTIFICATIONS = [NAME, "/org/freedesktop/Notifications", NAME];
const BUS_DAEMON = ["org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus"];
const APP_NAME = "quickshell-polkit-agent";
const ICON = "dialog-password";
const NO_ACTIONS = "0";
const NO_HINTS = "0";
/** The user is away, so the notification has to stay until they dismiss it. */
const NEVER_EXPIRES = "0";

export interface NotificationText {
  title: string;
  body: string;
}

export interface NotificationServer {
  /** Its unique name on the bus. A notification's id means nothing to any other server. */
  busName: string;
  /** Shows plain text in place of the notification `replacesId`, or 0 for none. Returns the id that it has now. */
  show(text: NotificationText, replacesId: number): Promise<number>;
}

/** Calls a method that returns one value. */
async function call<Value>(result: z.ZodMiniType<Value>, words: string[]): Promise<Value> {
  const json = await new Promise<string>((resolve, reject) => {
    execFile("busctl", ["--user", "--json=short", "call", "--", ...words], (error, stdout, stderr) => {
      if (error) reject(new Error(stderr.trim() || `busctl failed (${String(error.code)})`));
      else resolve(stdout);
    });
  });
  return z.object({ data: z.tuple([result]) }).parse(JSON.parse(json)).data[0];
}

function escapeMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Rejects if there is no server, and the bus can't start one. */
export async function findNotificationServer(): Promise<NotificationServer> {
  const capabilities = await call(z.array(z.string()), [...NOTIFICATIONS, "GetCapabilities"]);
  const busName = await call(z.string(), [...BUS_DAEMON, "GetNameOwner", "s", NAME]);
  const readsMarkup = capabilities.includes("body-markup");
  return {
    busName,
    show: ({ title, body }, replacesId) =>
      call(z.number(), [
        ...NOTIFICATIONS,
        "Notify",
        "susssasa{sv}i",
        APP_NAME,
        String(replacesId),
        ICON,
        title,
        readsMarkup ? escapeMarkup(body) : body,
        NO_ACTIONS,
        NO_HINTS,
        NEVER_EXPIRES,
      ]),
  };
}
