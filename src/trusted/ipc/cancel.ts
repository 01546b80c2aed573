import type { QueueView, Request } from "../auth/types.ts";

/** Handles `cancel_authorization`, on either socket. `implied` is the request meant by a message that names none. */
export function cancel(
  queue: Pick<QueueView, "dismiss" | "dismissAll">,
  { cookie, all }: { cookie?: string; all?: boolean },
  implied?: Request | null,
): { type: "cancel_acknowledgment"; count: number } {
  const count = all ? queue.dismissAll("dismissed by the user") : queue.dismiss(cookie || implied?.handle);
  return { type: "cancel_acknowledgment", count };
}
