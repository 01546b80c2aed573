// The text of an audit record: `Request 3 ended: action="…" outcome="granted" attempts=1`.
// Every release has written this form, whether or not it could also send journal fields, so `history` reads the text.

export type RecordFields = Record<string, string | number>;

const RECORD_START = /^(?:Request \d+|A request) ended: /;
/** A name and a quoted text or a number. The closing quote is missing where the log has cut a long line. */
const FIELD = /(\w+)=(?:"((?:[^"\\]|\\.)*)"?|(\d+))/g;
/** JSON's escapes, and the `\u{202e}` with which the log spells out an invisible character. */
const ESCAPE = /\\(?:u\{(10[\da-f]{4}|[\da-f]{1,5})\}|u([\da-f]{4})|(.))/g;
const CONTROL_CHARACTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** `requestName` is "Request 3", or "A request" for one that was never queued. */
export function formatRecord(requestName: string, fields: RecordFields): string {
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return `${requestName} ended: ${pairs.join(" ")}`;
}

function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, braced?: string, plain?: string, character: string = "") => {
    const hex = braced ?? plain;
    if (hex !== undefined) return String.fromCodePoint(parseInt(hex, 16));
    return CONTROL_CHARACTERS[character] ?? character;
  });
}

/** The fields of a record, or undefined for any other line of the log. */
export function parseRecord(line: string): Map<string, string> | undefined {
  if (!RECORD_START.test(line)) return undefined;
  const fields = new Map<string, string>();
  for (const [, name = "", text = "", number] of line.matchAll(FIELD)) {
    fields.set(name, number ?? unescaped(text));
  }
  return fields;
}
