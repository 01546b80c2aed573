// The shape of what a card says of a request: see docs/protocol.md. The trusted path only carries it.
import * as z from "zod/mini";

export function summarySchema() {
  const [text, number, flag] = [z.string(), z.number(), z.boolean()];
  return z.object({
    headline: text,
    program: z.nullable(text),
    as_user: z.nullable(text),
    asker: text,
    kept_seconds: z.nullable(number),
    kept_text: text,
    warnings: z.array(z.object({ code: text, text })),
    checking: flag,
    own_uid: number,
    forget: flag,
    can_mute: flag,
  });
}

export type Summary = z.infer<ReturnType<typeof summarySchema>>;
