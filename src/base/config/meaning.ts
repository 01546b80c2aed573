import type * as z from "zod/mini";

/** Trims a text and puts it in lower case. A text such as "5" or "True" becomes that number or boolean. */
function normalized(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(normalized);
  if (typeof value !== "string") return value;
  const word = value.normalize("NFKC").trim().toLowerCase();
  if (/^[+-]?\d+(\.\d+)?$/.test(word)) return Number(word);
  return word === "true" || word === "false" ? word === "true" : word;
}

/**
 * Reads a setting's value leniently. It tries the value as written, then normalized, and then as a list of one item.
 * Returns the first of these that fits the schema, or undefined if none does.
 */
export function meaningOf<Value>(value: unknown, schema: z.ZodMiniType<Value>): Value | undefined {
  const readings = [value, normalized(value), [normalized(value)]];
  return readings.map((reading) => schema.safeParse(reading)).find(({ success }) => success)?.data;
}
