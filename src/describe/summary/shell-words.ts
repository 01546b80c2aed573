// Expands the words of a shell script, as far as that is possible without running it.
import type { Assignment, Word, WordPart } from "unbash";
import { UNKNOWN, type Place } from "./place.ts";
import { ROOT_HOME } from "./launch.ts";

const MAX_ALTERNATIVES = 64;
const PLAIN_BRACES = /^\{[\w./-]*(?:,[\w./-]*)+\}$/;

function valueOfVariable(name: string, place: Place): string {
  if (name === "PATH") return place.path;
  if (name === "HOME") return place.home;
  return name === "PWD" ? place.folder : UNKNOWN;
}

function expandPart(part: WordPart, place: Place): string {
  switch (part.type) {
    case "Literal":
    case "SingleQuoted":
    case "AnsiCQuoted":
      return part.value;
    case "DoubleQuoted":
      return part.parts.map((inner) => expandPart(inner, place)).join("");
    case "SimpleExpansion":
      return valueOfVariable(part.text.slice(1), place);
    case "ParameterExpansion":
      return valueOfVariable(part.text.slice(2, -1), place);
    default:
      return UNKNOWN;
  }
}

function expandTilde(text: string, place: Place): string {
  return text.replace(/^~[^/]*/, (tilde) => {
    if (tilde === "~") return place.home;
    return tilde === "~root" ? ROOT_HOME : UNKNOWN;
  });
}

/** One word, or several after braces such as `{a,b}`. What only the running shell knows becomes `UNKNOWN`. */
export function expandWord(word: Word, place: Place): string[] {
  let results = word.parts ? [""] : [word.value];
  for (const part of word.parts ?? []) {
    const hasAlternatives = part.type === "BraceExpansion" && PLAIN_BRACES.test(part.text);
    const endings = hasAlternatives ? part.text.slice(1, -1).split(",") : [expandPart(part, place)];
    if (results.length * endings.length > MAX_ALTERNATIVES) return [UNKNOWN];
    results = results.flatMap((start) => endings.map((ending) => start + ending));
  }
  return word.text.startsWith("~") ? results.map((text) => expandTilde(text, place)) : results;
}

/** As NAME=value. */
export function expandAssignment({ name, value, append, index }: Assignment, place: Place): string {
  const [text = "", ...others] = value.type === "Word" && !index ? expandWord(value, place) : [UNKNOWN];
  const whole = (append ? valueOfVariable(name, place) : "") + (others.length > 0 ? UNKNOWN : text);
  // In an assignment, the shell also expands a tilde after each colon.
  const entries = whole.split(":").map((entry) => expandTilde(entry, place));
  return `${name}=${entries.join(":")}`;
}
