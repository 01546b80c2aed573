/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function decodeText(bytes: Buffer): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const start = even.toString("hex", 0, 2);
  // Without a mark, UTF-16 shows by the zero half of its first, ASCII, character.
  const littleEndian = start === "fffe" || /^(?!00)..00$/.test(start);
  const bigEndian = start === "feff" || /^00(?!00)..$/.test(start);
  if (bigEndian) even.swap16();
  const text = littleEndian || bigEndian ? even.toString("utf16le") : bytes.toString("utf8");
  return text.replace(/^\uFEFF+/, "").replace(/\r+\n?/g, "\n");
}
