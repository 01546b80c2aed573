// Node reads and writes arguments only as UTF-8, but a file's name may be any bytes. In a word that is not UTF-8,
// each byte above 0x7f is held as the lone surrogate U+DC00 plus that byte, which no real text contains.
import { isUtf8 } from "node:buffer";
import { commandLine } from "../../base/text/display.ts";

const SURROGATE_BASE = 0xdc00;
const RAW_BYTES = /[\udc80-\udcff]+/gu;

const hasRawBytes = (word: string): boolean => word.search(RAW_BYTES) >= 0;

function decodeWord(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : SURROGATE_BASE + byte)).join(
    "",
  );
}

/** The words in the content of /proc/PID/cmdline. */
export function decodeWords(cmdline: Buffer): string[] {
  const words = cmdline.toString("latin1").split("\0").slice(0, -1);
  return words.map((word) => decodeWord(Buffer.from(word, "latin1")));
}

/** Node's "latin1" keeps the low byte of each character, which undoes `decodeWord`. */
export function encodeWord(word: string): Buffer {
  return Buffer.from(word, hasRawBytes(word) ? "latin1" : "utf8");
}

/**
 * A command that Node can start, and that becomes exactly this one. Raw bytes need a shell to print them. That shell
 * runs as the caller, gets every word quoted, and replaces itself with the command.
 */
export function spawnable(command: string[]): string[] {
  if (!command.some(hasRawBytes)) return command;
  const printed = (bytes: string): string => {
    const escapes = Array.from(encodeWord(bytes), (byte) => `\\${byte.toString(8)}`).join("");
    return `'"$(printf '${escapes}')"'`;
  };
  return ["/bin/sh", "-c", `exec ${commandLine(command).replace(RAW_BYTES, printed)}`];
}
