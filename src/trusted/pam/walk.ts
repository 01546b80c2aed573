// Follows every path through a stack, as libpam's dispatcher follows one.
import type { Rule, Stack } from "./stack.ts";

/** "spoilt" is a failure that the control called `ok`: `done` still ends the stack, but nothing is granted. */
type Verdict = "open" | "granted" | "spoilt" | "refused";

export interface Path {
  verdict: Verdict;
  /** What the caller remembers of the way here. Paths that agree in both fields are merged. */
  note: string;
}

/** What a rule may return, by pam.conf's names, and the path's note after it. */
type Step<R> = (rule: R, note: string) => { results: string[]; note: string };

const KEYWORDS = new Map([
  ["required", "success=ok new_authtok_reqd=ok ignore=ignore default=bad"],
  ["requisite", "success=ok new_authtok_reqd=ok ignore=ignore default=die"],
  ["sufficient", "success=done new_authtok_reqd=done default=ignore"],
  ["optional", "success=ok new_authtok_reqd=ok default=ignore"],
]);
const PAIR = /([a-z_]+)\s*=\s*(ignore|ok|done|bad|die|reset|0*[1-9]\d*)/g;

/** A control as pairs of result and action. A malformed one has none, so all is `bad`. Names of results are not checked. */
export function actionsOf(control: string): Map<string, string> {
  const text = KEYWORDS.get(control.toLowerCase()) ?? control;
  const actions = new Map<string, string>();
  if (text.replace(PAIR, "").trim()) return actions;
  for (const [, result = "", action = ""] of text.matchAll(PAIR))
    if (result !== "default" || !actions.has(result)) actions.set(result, action);
  return actions;
}

/** The verdict after an action, and how many rules it skips. */
function act(
  action: string,
  result: string,
  now: Verdict,
  atStart: Verdict,
  left: number,
): [Verdict, number] {
  if (action === "ignore") return [now, 0];
  if (action === "reset") return [atStart, 0];
  if (action === "bad" || action === "die") return ["refused", action === "die" ? left : 0];
  if (action !== "ok" && action !== "done")
    return Number(action) > left ? ["refused", left] : [now, Number(action)];
  if (now === "refused") return [now, 0];
  return [result === "success" && now !== "spoilt" ? "granted" : "spoilt", action === "done" ? left : 0];
}

/** Every way in which the stack can end. */
export function walk<R extends Rule>(
  stack: Stack<R>,
  step: Step<R>,
  start: Path = { verdict: "open", note: "" },
): Path[] {
  const arrivals = Array.from({ length: stack.length + 1 }, () => new Map<string, Path>());
  const arrive = (at: number, path: Path) => arrivals[at]?.set(`${path.verdict} ${path.note}`, path);
  arrive(0, start);
  stack.forEach((entry, at) => {
    for (const path of arrivals[at]?.values() ?? []) {
      if (Array.isArray(entry)) {
        for (const end of walk(entry, step, path)) arrive(at + 1, end);
        continue;
      }
      const actions = actionsOf(entry.control);
      const { results, note } = step(entry, path.note);
      for (const result of results) {
        const action = actions.get(result) ?? actions.get("default") ?? "bad";
        const [verdict, skip] = act(action, result, path.verdict, start.verdict, stack.length - at - 1);
        arrive(at + 1 + skip, { verdict, note });
      }
    }
  });
  return [...(arrivals.at(-1)?.values() ?? [])];
}
