// The shape of what a card says about a request: see docs/protocol.md. The trusted path only carries it.
import * as z from "zod/mini";

export function summarySchema() {
  const text = z.string();
  const words = z.array(text);
  return z.object({
    headline: text,
    program: z.nullable(text),
    as_user: z.nullable(text),
    asker: text,
    kept_seconds: z.nullable(z.number()),
    kept_text: text,
    warnings: z.array(z.object({ code: text, text })),
    checking: z.boolean(),
    own_uid: z.number(),
    forget: z.boolean(),
    can_mute: z.boolean(),
    // Agents before 3.1 send none of the fields below.
    short_headline: z.optional(text),
    command: z.optional(z.nullable(words)),
    script: z.optional(z.nullable(text)),
    script_before: z.optional(words),
    script_after: z.optional(words),
    folder: z.optional(z.nullable(text)),
    show_folder: z.optional(z.boolean()),
    follows_text: z.optional(text),
    reason: z.optional(z.nullable(text)),
    just_started: z.optional(z.boolean()),
  });
}

export type Summary = z.infer<ReturnType<typeof summarySchema>>;
