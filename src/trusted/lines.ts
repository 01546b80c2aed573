const NEWLINE = 0x0a;

/** polkit's helper reads a line into 512 bytes. The rest of a longer answer would go to its next prompt. */
export const MAX_ANSWER_BYTES = 510;

/** pam_unix's prompt. A translation of it is put back into English as it arrives. */
export const PASSWORD_PROMPT = "Password: ";

export interface LineHandlers {
  /** The buffer is wiped when this returns: copy what you keep. */
  line(line: Buffer): void;
  /** Called once per line that passes the limit. The rest of that line is dropped. */
  tooLong(): void;
}

/** Returns a function that cuts a byte stream into lines. It wipes each chunk, which may hold an answer. */
export function lineSplitter(maxBytes: number, handlers: LineHandlers): (chunk: Buffer) => void {
  let pending = Buffer.alloc(0);
  let dropping = false;

  function replacePending(parts: Buffer[]): void {
    const joined = Buffer.concat(parts);
    pending.fill(0);
    pending = joined;
  }

  function append(part: Buffer): void {
    if (dropping) return;
    dropping = pending.length + part.length > maxBytes;
    replacePending(dropping ? [] : [pending, part]);
    if (dropping) handlers.tooLong();
  }

  return (chunk) => {
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start)) !== -1; start = end + 1) {
      append(chunk.subarray(start, end));
      if (!dropping) handlers.line(pending);
      replacePending([]);
      dropping = false;
    }
    append(chunk.subarray(start));
    chunk.fill(0);
  };
}
