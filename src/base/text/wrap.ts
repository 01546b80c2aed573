// Breaks a command or a script into rows, for the card and for the terminal. It imports nothing and keeps to what
// Qt's JavaScript engine has, because the build also bundles it into quickshell/parts/card/wrap.mjs.

/** A script, or the quoted words of a command line. Only in a script does a line feed start a new row. */
export interface Passage {
  text: string;
  isScript: boolean;
}

/** Widths are in any one unit, such as pixels or a terminal's columns. */
export interface Page {
  width: number;
  /** What the rule beside a script takes of the width. */
  scriptIndent: number;
  /** What the mark before a continued row takes of the width. */
  wrapIndent: number;
  widthOf(shown: string): number;
  /** The character itself, or an escape such as `\t` if it is invisible. */
  show(character: string): string;
}

export interface Row {
  /** What is drawn. A space at which the line was broken is kept. */
  text: string;
  isScript: boolean;
  /**
   * "line" is the start of a line. The others continue the row above: "wrapped" at a space, and "joined" with no
   * space in between. The two must look different, since `rm -r /tmp/x /` is not `rm -r /tmp/x/`.
   */
  start: "line" | "wrapped" | "joined";
  /** Where the escapes are, so that a real tab can be told from a backslash and a "t". */
  escapes: { x: number; width: number }[];
  /** How many UTF-16 units of the passages come after this row. */
  remaining: number;
}

export const BLANK_ROW: Row = { text: "", isScript: false, start: "line", escapes: [], remaining: 0 };

/** These look like a space or like nothing, but a shell takes them for part of a word. */
const FALSE_SPACE = /[\xa0\u1680\u2000-\u200a\u202f\u205f\u2800\u3000]|\u034f|[\ufe00-\ufe0f]/;
const OPERATOR_CHARACTERS = ";&|";

/** A place at which a row may end, with the quoting that is open there. */
interface Break {
  at: number;
  quote: string;
}

interface Cell {
  shown: string;
  width: number;
  isEscape: boolean;
}

function characterAt(text: string, at: number): string {
  const isPair = (text.codePointAt(at) ?? 0) > 0xffff;
  return text.slice(at, at + (isPair ? 2 : 1));
}

/**
 * The quoting after one more character: empty, `'` or `"`, with a backslash added if that escapes the next character.
 * This only chooses where to break. A mistake here changes nothing in what is shown, so it needs no real parser.
 */
function quoteAfter(quote: string, character: string): string {
  if (quote.endsWith("\\")) return quote.slice(0, -1);
  if (character === "\\" && quote !== "'") return `${quote}\\`;
  if (quote === "") return character === "'" || character === '"' ? character : "";
  return character === quote ? "" : quote;
}

/** Whether `;`, `|`, `&&`, `||` or the like ends just before `at`. The `&` of `2>&1` is none. */
function operatorEndsAt(text: string, at: number): boolean {
  const last = text.charAt(at - 1);
  const isOperator = last === ";" || last === "|" || (last === "&" && /[&|]/.test(text.charAt(at - 2)));
  return isOperator && !OPERATOR_CHARACTERS.includes(text.charAt(at));
}

/** Where the row that starts at `from` ends: at the line's end, after an operator, at a space, or where it is full. */
function endOfRow(passage: Passage, from: Break, room: number, cellOf: (character: string) => Cell): Break {
  const { text, isScript } = passage;
  let { at, quote } = from;
  let used = 0;
  let afterOperator: Break | undefined;
  let atSpace: Break | undefined;
  while (at < text.length) {
    const character = characterAt(text, at);
    if (isScript && character === "\n") break;
    used += cellOf(character).width;
    if (used > room && at > from.at) return afterOperator ?? atSpace ?? { at, quote };
    const wasQuoted = quote !== "";
    const followsOperator = afterOperator?.at === at;
    quote = quoteAfter(quote, character);
    at += character.length;
    if (character === " ") atSpace = { at, quote };
    if (character === " " ? followsOperator : !wasQuoted && operatorEndsAt(text, at))
      afterOperator = { at, quote };
  }
  return { at, quote };
}

function draw(source: string, cellOf: (character: string) => Cell): Pick<Row, "text" | "escapes"> {
  const escapes: Row["escapes"] = [];
  let text = "";
  let x = 0;
  for (const character of Array.from(source)) {
    const { shown, width, isEscape } = cellOf(character);
    if (isEscape) escapes.push({ x, width });
    text += shown;
    x += width;
  }
  return { text, escapes };
}

/** Measures each distinct character once. */
function cellsFor(page: Page): (character: string) => Cell {
  const cells = new Map<string, Cell>();
  return (character) => {
    let cell = cells.get(character);
    if (!cell) {
      const code = character.charCodeAt(0).toString(16);
      const shown = FALSE_SPACE.test(character) ? `\\u{${code}}` : page.show(character);
      // A row of characters that have no width must still end, or one row could hold the whole script.
      const width = Math.max(page.widthOf(shown), page.width / 1000);
      cell = { shown, width, isEscape: shown !== character };
      cells.set(character, cell);
    }
    return cell;
  };
}

/** The first `maxRows` rows. The time that it takes depends on those alone, however long the passages are. */
export function wrap(passages: Passage[], page: Page, maxRows = Infinity): Row[] {
  const cellOf = cellsFor(page);
  const rows: Row[] = [];
  let laterPassages = passages.reduce((sum, { text }) => sum + text.length, 0);
  for (const passage of passages) {
    const { text, isScript } = passage;
    laterPassages -= text.length;
    let from: Break = { at: 0, quote: "" };
    let start: Row["start"] = "line";
    while (rows.length < maxRows) {
      const indent = (isScript ? page.scriptIndent : 0) + (start === "line" ? 0 : page.wrapIndent);
      const end = endOfRow(passage, from, page.width - indent, cellOf);
      const drawn = draw(text.slice(from.at, end.at), cellOf);
      const remaining = text.length - end.at + laterPassages;
      rows.push({ text: drawn.text, escapes: drawn.escapes, isScript, start, remaining });
      if (end.at === text.length) break;
      if (isScript && text[end.at] === "\n") {
        from = { at: end.at + 1, quote: "" };
        start = "line";
      } else {
        from = end;
        start = text[end.at - 1] === " " || text[end.at] === " " ? "wrapped" : "joined";
      }
    }
  }
  return rows;
}

/** A command line that holds no script. */
export function commandPassages(text: string): Passage[] {
  return text === "" ? [] : [{ text, isScript: false }];
}

/** A script between the quoted words that stand before and after it on the command line. */
export function scriptPassages(before: string, script: string, after: string): Passage[] {
  return [...commandPassages(before), { text: script, isScript: true }, ...commandPassages(after)];
}
