// The one definition of both sockets' messages. docs/protocol.md is tested against it.
import * as z from "zod/mini";
import { MAX_ANSWER_BYTES } from "../text/lines.ts";

export const PROTOCOL_VERSION = 1;

function message<Type extends string, Shape extends z.core.$ZodLooseShape>(type: Type, shape: Shape) {
  return z.object({ type: z.literal(type), ...shape });
}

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
  message("check_authorization", {
    action_id: identifier,
    details: z.optional(z.union([text, z.record(text, text)])),
  }),
  message("hello", { features: z.array(text) }),
  message("presence", { cookie, seen: z.optional(flag) }),
  message("presence_proof", { id: number, drawn: z.optional(flag) }),
  message("heartbeat", { timestamp: z.optional(number) }),
]);

export const fromStatusClient = z.discriminatedUnion("type", [
  cancel,
  message("revoke_authorizations", { id: z.optional(identifier) }),
]);

/** Built on demand: the daemon needs only their types, and a schema costs memory. */
export function outgoingSchemas() {
  const state = z.enum([
    "IDLE",
    "INITIATED",
    "WAITING_FOR_PASSWORD",
    "AUTHENTICATING",
    "AUTHENTICATION_FAILED",
    "MAX_RETRIES_EXCEEDED",
    "COMPLETED",
    "CANCELLED",
    "ERROR",
    "WAITING_FOR_CONFIRMATION",
  ]);
  const method = z.enum(["NONE", "FIDO", "PASSWORD", "FINGERPRINT"]);
  const app = z.nullable(z.object({ id: text, name: text, icon: text }));
  const requester = z.object({
    pid: number,
    name: text,
    executable: z.optional(text),
    app: z.optional(app),
    command: z.array(text),
    truncated: flag,
    launched_by: z.nullable(z.object({ pid: number, name: text })),
    launcher_executable: z.optional(text),
  });
  const changeable = {
    requester,
    identities: z.array(z.object({ uid: number, name: text, real_name: text, avatar: text })),
    identity: number,
    action: z.object({ description: text, vendor: text, vendor_url: text }),
    waiting: number,
  };
  const replies = [
    message("cancel_acknowledgment", { count: number }),
    message("error", { error: text }),
  ] as const;

  const toFrontend = z.discriminatedUnion("type", [
    message("welcome", { message: text, connection_version: number, protocol: number }),
    message("show_auth_dialog", {
      cookie,
      action_id: text,
      message: text,
      original_message: text,
      icon_name: text,
      max_attempts: number,
      ...changeable,
    }),
    message("request_updated", { cookie, ...changeable }),
    message("password_request", {
      cookie,
      action_id: text,
      request: text,
      echo: flag,
      prompt_id: number,
      starts: z.optional(method),
    }),
    message("password_offer", {
      cookie,
      status: z.enum(["open", "checking", "held", "none"]),
      request: z.optional(text),
      prompt_id: z.optional(number),
    }),
    message("pam_message", {
      cookie,
      id: number,
      level: z.enum(["info", "error"]),
      text,
      method,
      advice: z.optional(text),
    }),
    message("pam_messages_withdrawn", { cookie, ids: z.array(number) }),
    message("confirmation_request", { cookie }),
    message("authentication_state_changed", { cookie, state, retry_count: number }),
    message("authentication_method_changed", { cookie, method }),
    message("authentication_method_failed", { cookie, method, reason: text }),
    message("authentication_error", {
      cookie,
      state,
      method,
      code: text,
      default_message: text,
      technical_details: text,
    }),
    message("authentication_state", { cookie, state: number }),
    message("dialog_wanted", { wanted: flag }),
    message("presence_challenge", { id: number }),
    message("authorization_result", { cookie, action_id: text, authorized: flag }),
    message("authorization_error", { error: text }),
    message("heartbeat_ack", { timestamp: number }),
    ...replies,
  ]);

  const toStatusClient = z.discriminatedUnion("type", [
    message("status", {
      registered: flag,
      standing: text,
      detail: text,
      frontends: number,
      unannounced: z.optional(number),
      requests: z.array(z.object({ cookie, action_id: text, message: text, state, app: z.optional(app) })),
      authorizations: z.array(z.object({ id: text, action_id: text, description: text, expires_at: number })),
    }),
    message("revoke_acknowledgment", {}),
    ...replies,
  ]);

  return { toFrontend, toStatusClient };
}

type Outgoing = ReturnType<typeof outgoingSchemas>;
export type FromFrontend = z.infer<typeof fromFrontend>;
export type FromStatusClient = z.infer<typeof fromStatusClient>;
export type ToFrontend = z.infer<Outgoing["toFrontend"]>;
export type ToStatusClient = z.infer<Outgoing["toStatusClient"]>;
export type Status = Extract<ToStatusClient, { type: "status" }>;
