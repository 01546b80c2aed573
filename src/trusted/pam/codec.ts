import type { ConversationEvent } from "../auth/types.ts";
import { MAX_ANSWER_BYTES } from "../lines.ts";

export type HelperLine =
  | Extract<ConversationEvent, { type: "PROMPT" | "NOTICE" }>
  | { type: "SUCCESS" | "FAILURE" }
  /** The helper's own complaint, on its stderr. */
  | { type: "DIAGNOSIS"; text: string }
  /** Anything else, such as a module's debug output. It may hold secrets, so its text is dropped. */
  | { type: "STRAY" };

const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Undoes g_strescape. That escapes byte by byte, so UTF-8 is decoded last. */
function unescape(latin1: string): string {
  const bytes = latin1.replace(/\\(?:([0-7]{1,3})|(.))/gs, (_, octal: string | undefined, char: string) =>
    octal ? String.fromCharCode(parseInt(octal, 8) & 0xff) : (ESCAPES[char] ?? char),
  );
  return Buffer.from(bytes, "latin1").toString("utf8");
}

export function decodeLine(bytes: Buffer): HelperLine {
  const line = bytes.toString("latin1");
  if (line === "SUCCESS" || line === "FAILURE") return { type: line };
  const [, keyword, rest = ""] = /^([^ ]+)(?: (.*))?$/s.exec(line) ?? [];
  switch (keyword) {
    case "PAM_PROMPT_ECHO_OFF":
    case "PAM_PROMPT_ECHO_ON":
      return { type: "PROMPT", text: unescape(rest), echo: keyword === "PAM_PROMPT_ECHO_ON" };
    case "PAM_TEXT_INFO":
    case "PAM_ERROR_MSG":
      return { type: "NOTICE", text: unescape(rest), level: keyword === "PAM_TEXT_INFO" ? "info" : "error" };
    case "polkit-agent-helper-1:":
      return { type: "DIAGNOSIS", text: Buffer.from(rest, "latin1").toString("utf8") };
    default:
      return { type: "STRAY" };
  }
}

/** Returns the bytes as one line for the helper, and wipes them. */
export function encodeLine(bytes: Buffer): Buffer {
  try {
    if (bytes.length > MAX_ANSWER_BYTES || bytes.includes(0x0a) || bytes.includes(0)) {
      throw new Error("the text does not fit on one line for the helper");
    }
    return Buffer.concat([bytes, Buffer.of(0x0a)]);
  } finally {
    bytes.fill(0);
  }
}
