/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function decodeText(bytes: Buffer): string {
  // UTF-16 needs an even number of bytes, and swap16() changes its buffer, so this is a trimmed copy.
  const even = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const start = even.toString("hex", 0, 2);
  // Without a byte-order mark, UTF-16 can be recognised by the zero byte in its first character, which is ASCII.
  const littleEndian = start === "fffe" || /^(?!00)..00$/.test(start);
  const bigEndian = start === "feff" || /^00(?!00)..$/.test(start);
  if (bigEndian) even.swap16();
  const text = littleEndian || bigEndian ? even.toString("utf16le") : bytes.toString("utf8");
  return text.replace(/^\uFEFF+/, "").replace(/\r+\n?/g, "\n");
}
