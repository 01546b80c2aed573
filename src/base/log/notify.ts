import { execFile } from "node:child_process";
import { visible } from "../text/display.ts";
import { sendDatagram } from "./datagram.ts";

let previous = Promise.resolve();

/** Tells systemd that the service is ready, and gives it a status line. This does nothing outside systemd. */
export function notifyReady(status: string): void {
  const socket = process.env.NOTIFY_SOCKET;
  const fields = ["READY=1", `STATUS=${visible(status)}`];
  if (!socket || sendDatagram(socket, fields.join("\n"))) return;
  // The calls of systemd-notify run one at a time, so that an older status can't overtake a newer one.
  previous = previous.then(
    () => new Promise((resolve) => execFile("systemd-notify", fields, () => resolve())),
  );
}
