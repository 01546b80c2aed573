import type * as z from "zod/mini";

function causeOf(issue: z.core.$ZodIssue, value: unknown): string {
  const field = issue.path.join(".");
  if (field === "") return "a message must be a JSON object";
  if (field === "type") {
    const { type } = value as { type?: unknown };
    if (typeof type !== "string") return "type: must be a string";
    return /^\w{1,40}$/.test(type)
      ? `type: ${type} is unknown on this socket`
      : "type: unknown on this socket";
  }
  if (issue.code === "invalid_type") return `${field}: must be a ${issue.expected}`;
  return `${field}: ${issue.code === "invalid_union" ? "has the wrong type" : issue.message}`;
}

/** Throws an error that names the cause. It quotes no field's value, which may be an answer. */
export function parseMessage<Message>(schema: z.ZodMiniType<Message>, line: Buffer): Message {
  let value: unknown;
  try {
    value = JSON.parse(line.toString("utf8"));
  } catch {
    throw new Error("the line is not valid JSON");
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new Error(
    result.error.issues
      .slice(0, 3)
      .map((issue) => causeOf(issue, value))
      .join("; "),
  );
}
