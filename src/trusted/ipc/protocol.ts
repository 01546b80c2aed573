// What the agent takes on both sockets. docs/protocol.md is tested against it.
import * as z from "zod/mini";
import { message } from "./message.ts";
import { MAX_ANSWER_BYTES } from "../lines.ts";

export const PROTOCOL_VERSION = 1;

const text = z.string();
const number = z.number();
const flag = z.boolean();
const cookie = text;

const answer = text.check(
  z.refine(
    (value) => Buffer.byteLength(value) <= MAX_ANSWER_BYTES,
    `must be at most ${MAX_ANSWER_BYTES} bytes`,
  ),
  z.refine((value) => !/[\n\r\0]/.test(value), "must hold no line break or NUL"),
);
const identifier = text.check(
  z.regex(/^[\w.-]{1,255}$/, "must be 1 to 255 letters, digits, dots, dashes or underscores"),
);
const cancel = message("cancel_authorization", { cookie: z.optional(cookie), all: z.optional(flag) });

export const fromFrontend = z.discriminatedUnion("type", [
  message("submit_authentication", { cookie, response: answer, prompt_id: z.optional(number) }),
  cancel,
  message("select_identity", { cookie, uid: number }),
  message("confirm_authorization", { cookie }),
  message("restart_reader", { cookie }),
  message("forget_authorization", { cookie, forget: flag }),
  message("mute_asker", { cookie }),
  message("check_authorization", {
    action_id: identifier,
    details: z.optional(z.union([text, z.record(text, text)])),
  }),
  message("hello", { features: z.array(text), display: z.optional(text) }),
  message("presence", {
    cookie,
    seen: z.optional(flag),
    displaced: z.optional(flag),
    typing: z.optional(flag),
    acted: z.optional(flag),
    focused: z.optional(flag),
    relayed: z.optional(flag),
    keystroke_age_ms: z.optional(number),
  }),
  message("presence_proof", {
    id: number,
    drawn: flag,
    focused: z.optional(flag),
    frame_waits_ms: z.optional(z.array(number)),
    input_age_ms: z.optional(number),
  }),
  message("key_pressed", {}),
  message("heartbeat", { timestamp: z.optional(number) }),
]);

export const fromStatusClient = z.discriminatedUnion("type", [
  cancel,
  message("revoke_authorizations", { id: z.optional(identifier) }),
  message("unmute", { pid: z.optional(number) }),
]);

export type FromFrontend = z.infer<typeof fromFrontend>;
/** A message that is handled outside the trusted path. None of them can lead to a grant. */
export type FrontendCommand = Extract<FromFrontend, { type: "forget_authorization" | "mute_asker" }>;
export type FromStatusClient = z.infer<typeof fromStatusClient>;
export type { Status, ToFrontend, ToStatusClient } from "./outgoing.ts";
