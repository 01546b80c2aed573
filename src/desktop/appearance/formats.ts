import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { parse as parseToml, TomlError } from "smol-toml";
import { decodeText } from "../../base/text/decode.ts";
import { errorText } from "../../base/text/display.ts";
import type { Files } from "./files.ts";
import type { Source } from "./sources.ts";

const MAX_INCLUDES = 16;
/** Longer than any colour or path. It stops variables that double each other. */
const MAX_VALUE = 1024;

/** Hyprland's language, as far as colours need it: `key = value`, `$variables` and `source` lines. */
async function parseHyprlang(text: string, path: string, files: Files): Promise<unknown> {
  const values = new Map<string, string>();
  let includes = 0;
  async function take(text: string, path: string): Promise<void> {
    let depth = 0;
    for (const line of text.split("\n").map((whole) => whole.split("#")[0]?.trim() ?? "")) {
      if (line.endsWith("{")) depth++;
      else if (line === "}") depth--;
      const equals = line.indexOf("=");
      if (equals === -1 || depth > 0) continue;
      const key = line.slice(0, equals).trim();
      const value = line
        .slice(equals + 1, equals + MAX_VALUE)
        .trim()
        .replace(/\$(\w+)/g, (name, bare: string) => values.get(name) ?? process.env[bare] ?? name)
        .slice(0, MAX_VALUE);
      if (key !== "source") values.set(key, value);
      else await include(resolve(dirname(path), value.replace(/^~(?=\/)/, homedir())));
    }
  }
  async function include(path: string): Promise<void> {
    if (++includes > MAX_INCLUDES)
      throw new Error(`it has more than ${MAX_INCLUDES} source lines, or a loop`);
    const file = await files.read(path).catch((error: unknown) => {
      throw new Error(`it sources ${path}, and ${errorText(error)}`);
    });
    if (file) await take(decodeText(file.bytes), path);
  }
  await take(text, path);
  return Object.fromEntries(values);
}

export async function parseAs(
  format: Source["format"],
  bytes: Buffer,
  path: string,
  files: Files,
): Promise<unknown> {
  const text = decodeText(bytes);
  if (format === "hyprlang") return parseHyprlang(text, path, files);
  if (text.trim() === "") throw new Error("it is empty");
  try {
    return format === "json" ? JSON.parse(text) : parseToml(text);
  } catch (error) {
    // V8 may go on to quote several lines of the file.
    const cause =
      error instanceof TomlError ? `line ${error.line}` : errorText(error).replace(/, (\.{3})?".*/s, "");
    throw new Error(`it is not valid ${format.toUpperCase()} (${cause})`, { cause: error });
  }
}

export function hexOf(channels: number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}

const HEX_FORMS = [
  /^#?([\da-f]{6})$/,
  /^0x[\da-f]{2}([\da-f]{6})$/,
  /^rgb\(([\da-f]{6})\)$/,
  /^rgba\(([\da-f]{6})[\da-f]{2}\)$/,
];

/** As `#rrggbb`, from any form that a source uses. Opacity is dropped: contrast can't be kept through it. */
export function colourOf(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  const text = value.toLowerCase().replace(/\s/g, "");
  const hex = HEX_FORMS.map((form) => form.exec(text)?.[1]).find(Boolean);
  if (hex) return `#${hex}`;
  if (/^#[\da-f]{3}$/.test(text)) return text.replace(/\w/g, "$&$&");
  const channels = /^rgba?\((\d+),(\d+),(\d+)(?:,[\d.]+)?\)$/.exec(text)?.slice(1).map(Number);
  return channels?.every((channel) => channel <= 255) ? hexOf(channels) : undefined;
}
