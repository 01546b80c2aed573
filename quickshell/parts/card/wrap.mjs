// Made by `npm run build` from src/base/text/wrap.ts. Edit that.

// src/base/text/wrap.ts
var BLANK_ROW = { text: "", isScript: false, start: "line", escapes: [], remaining: 0 };
var FALSE_SPACE = /[\xa0\u1680\u2000-\u200a\u202f\u205f\u2800\u3000]|\u034f|[\ufe00-\ufe0f]/;
var OPERATOR_CHARACTERS = ";&|";
function characterAt(text, at) {
  const isPair = (text.codePointAt(at) ?? 0) > 65535;
  return text.slice(at, at + (isPair ? 2 : 1));
}
function quoteAfter(quote, character) {
  if (quote.endsWith("\\")) return quote.slice(0, -1);
  if (character === "\\" && quote !== "'") return `${quote}\\`;
  if (quote === "") return character === "'" || character === '"' ? character : "";
  return character === quote ? "" : quote;
}
function operatorEndsAt(text, at) {
  const last = text.charAt(at - 1);
  const isOperator = last === ";" || last === "|" || last === "&" && /[&|]/.test(text.charAt(at - 2));
  return isOperator && !OPERATOR_CHARACTERS.includes(text.charAt(at));
}
function endOfRow(passage, from, room, cellOf) {
  const { text, isScript } = passage;
  let { at, quote } = from;
  let used = 0;
  let afterOperator;
  let atSpace;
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
function draw(source, cellOf) {
  const escapes = [];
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
function cellsFor(page) {
  const cells = /* @__PURE__ */ new Map();
  return (character) => {
    let cell = cells.get(character);
    if (!cell) {
      const code = character.charCodeAt(0).toString(16);
      const shown = FALSE_SPACE.test(character) ? `\\u{${code}}` : page.show(character);
      const width = Math.max(page.widthOf(shown), page.width / 1e3);
      cell = { shown, width, isEscape: shown !== character };
      cells.set(character, cell);
    }
    return cell;
  };
}
function wrap(passages, page, maxRows = Infinity) {
  const cellOf = cellsFor(page);
  const rows = [];
  let laterPassages = passages.reduce((sum, { text }) => sum + text.length, 0);
  for (const passage of passages) {
    const { text, isScript } = passage;
    laterPassages -= text.length;
    let from = { at: 0, quote: "" };
    let start = "line";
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
function commandPassages(text) {
  return text === "" ? [] : [{ text, isScript: false }];
}
function scriptPassages(before, script, after) {
  return [...commandPassages(before), { text: script, isScript: true }, ...commandPassages(after)];
}
export {
  BLANK_ROW,
  commandPassages,
  scriptPassages,
  wrap
};
