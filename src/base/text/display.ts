/** Control and formatting characters, line and paragraph separators, and the Hangul fillers, which draw as blanks. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u115f\u1160\u3164\uffa0]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** A zero-width joiner or non-joiner after a letter of a script that needs them: Arabic to Sinhala, Myanmar and Khmer. */
const JOINER_IN_WORD = /^[\u0620-\u0dff\u1000-\u109f\u1780-\u17ff][\u200c\u200d]$/;

function escaped(char: string): string {
  return SHORT_ESCAPES[char] ?? `\\u{${char.codePointAt(0)?.toString(16) ?? ""}}`;
}

/** Spells out control and bidirectional characters, so outside text can't drive a terminal or forge a line. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, escaped);
}

/** Like `visible`, but keeps the joiners that are part of a word's spelling. Use it for messages and names, not for commands. */
export function prose(text: string): string {
  return text.replace(INVISIBLE, (char, at: number) =>
    JOINER_IN_WORD.test(text.charAt(at - 1) + char) ? char : escaped(char),
  );
}

/** A command as one would type it, with quotes that show where each argument starts and ends. */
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
