const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** Adds colour only if the output is a terminal and NO_COLOR is not set. */
export function paint(style: keyof typeof CODES, text: string): string {
  const wanted = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}
