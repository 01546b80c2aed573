import type * as z from "zod/mini";

/** Text in its plainest form: trimmed and in lower case, or the number or the switch that it spells. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "string") return value;
  const word = value.normalize("NFKC").trim().toLowerCase();
  if (/^[+-]?\d+(\.\d+)?$/.test(word)) return Number(word);
  return word === "true" || word === "false" ? word === "true" : word;
}

/** The value as written if that fits, or else the one thing that it can have meant. Undefined if neither fits. */
export function meaningOf<Value>(value: unknown, schema: z.ZodMiniType<Value>): Value | undefined {
  const readings = [value, plain(value), [plain(value)]];
  return readings.map((reading) => schema.safeParse(reading)).find(({ success }) => success)?.data;
}
