// What the agent sends on both sockets. Clients parse with these; the daemon uses only their types.
// docs/protocol.md is tested against them.
import * as z from "zod/mini";
import { summarySchema } from "../../base/text/summary.ts";
import { message } from "./message.ts";

const text = z.string();
const number = z.number();
const flag = z.boolean();
const cookie = text;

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
    summary: z.optional(summarySchema()),
  };
  const hints = { empty_fails: z.optional(flag), type_ahead: z.optional(flag) };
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
      ...hints,
      reader: z.optional(z.enum(["free", "counted"])),
    }),
    message("password_offer", {
      cookie,
      status: z.enum(["open", "checking", "held", "none"]),
      request: z.optional(text),
      prompt_id: z.optional(number),
      ...hints,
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
    message("compositor", { name: text }),
    message("dialog_wanted", { wanted: flag }),
    message("desktop_locked", { locked: flag }),
    message("answer_interrupted", { cookie }),
    message("presence_challenge", { id: number }),
    message("authorization_result", { cookie, action_id: text, authorized: flag, reason: z.optional(text) }),
    message("authorization_error", { error: text }),
    message("heartbeat_ack", { timestamp: number }),
    ...replies,
  ]);

  const toStatusClient = z.discriminatedUnion("type", [
    message("status", {
      registered: flag,
      standing: text,
      detail: text,
      session: z.optional(text),
      display: z.optional(text),
      config_stamp: z.optional(text),
      frontends: number,
      unannounced: z.optional(number),
      requests: z.array(
        z.object({
          cookie,
          action_id: text,
          message: text,
          state,
          app: z.optional(app),
          asker: z.optional(text),
        }),
      ),
      authorizations: z.array(
        z.object({
          id: text,
          action_id: text,
          description: text,
          expires_at: number,
          holder: z.optional(text),
        }),
      ),
      mutes: z.optional(z.array(z.object({ pid: number, name: text, expires_at: number }))),
    }),
    message("revoke_acknowledgment", {}),
    message("unmute_acknowledgment", { count: number }),
    ...replies,
  ]);

  return { toFrontend, toStatusClient };
}

type Outgoing = ReturnType<typeof outgoingSchemas>;
export type ToFrontend = z.infer<Outgoing["toFrontend"]>;
export type ToStatusClient = z.infer<Outgoing["toStatusClient"]>;
export type Status = Extract<ToStatusClient, { type: "status" }>;
