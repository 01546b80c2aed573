const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u115f\u1160\u3164\uffa0]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** The scripts that spell with ZWNJ and ZWJ: Arabic to Sinhala, Myanmar and Khmer. */
const JOINED = /^[\u0620-\u0dff\u1000-\u109f\u1780-\u17ff][\u200c\u200d]$/;

function spelt(char: string): string {
  return NAMED[char] ?? `\\u{${char.codePointAt(0)?.toString(16) ?? ""}}`;
}

/** Spells out control and bidirectional characters, so outside text can't drive a terminal or forge a line. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, spelt);
}

/** The same for a message or a name, in which a joiner stays where it is spelling. Not for a command. */
export function prose(text: string): string {
  return text.replace(INVISIBLE, (char, at: number) =>
    JOINED.test(text.charAt(at - 1) + char) ? char : spelt(char),
  );
}

/** A command as one would type it, so that the bounds of its arguments show. */
export function commandLine(command: readonly string[]): string {
  return command
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}

/** Such as "14:05", in the local time zone. */
export function timeOfDay(time: Date): string {
  return time.toTimeString().slice(0, 5);
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
