// The PAM walk. libpam's dispatcher follows one path through a stack, by what each module returns. This follows
// every path that the modules' possible results allow. An end-to-end test compares it with the real libpam.
import type { Rule, Stack } from "./stack.ts";

/**
 * What the stack would return if it ended here. "open" is that no module has counted yet, which libpam refuses.
 * "failed softly" is a failure that its control took as `ok`: a later `done` still ends the stack, but nothing is granted.
 */
type StackVerdict = "open" | "granted" | "failed softly" | "refused";

export interface Path {
  verdict: StackVerdict;
  /** Whatever the caller wants to remember about this path, such as "cued". Paths that agree in both fields are merged. */
  note: string;
}

/** For one rule on one path: the results that it may return, by pam.conf's names, and the path's note after it. */
type Step<R> = (rule: R, note: string) => { results: string[]; note: string };

const KEYWORDS = new Map([
  ["required", "success=ok new_authtok_reqd=ok ignore=ignore default=bad"],
  ["requisite", "success=ok new_authtok_reqd=ok ignore=ignore default=die"],
  ["sufficient", "success=done new_authtok_reqd=done default=ignore"],
  ["optional", "success=ok new_authtok_reqd=ok default=ignore"],
]);
const PAIR = /([a-z_]+)\s*=\s*(ignore|ok|done|bad|die|reset|0*[1-9]\d*)/g;

/** Maps each result that a control names to its action. A malformed control names none, so every result is `bad`. */
export function actionsOf(control: string): Map<string, string> {
  const text = KEYWORDS.get(control.toLowerCase()) ?? control;
  const actions = new Map<string, string>();
  if (text.replace(PAIR, "").trim()) return actions;
  for (const [, result = "", action = ""] of text.matchAll(PAIR))
    if (result !== "default" || !actions.has(result)) actions.set(result, action);
  return actions;
}

/** The verdict after an action, and how many of the `rulesLeft` in this stack or substack it skips. */
function act(
  action: string,
  result: string,
  verdict: StackVerdict,
  verdictAtStart: StackVerdict,
  rulesLeft: number,
): { verdict: StackVerdict; skip: number } {
  if (action === "ignore") return { verdict, skip: 0 };
  if (action === "reset") return { verdict: verdictAtStart, skip: 0 };
  if (action === "bad") return { verdict: "refused", skip: 0 };
  if (action === "die") return { verdict: "refused", skip: rulesLeft };
  if (action !== "ok" && action !== "done") {
    // The action is a jump. libpam refuses one that leads past the end of the stack.
    const jump = Number(action);
    return jump > rulesLeft ? { verdict: "refused", skip: rulesLeft } : { verdict, skip: jump };
  }
  if (verdict === "refused") return { verdict, skip: 0 };
  const succeeds = result === "success" && verdict !== "failed softly";
  return { verdict: succeeds ? "granted" : "failed softly", skip: action === "done" ? rulesLeft : 0 };
}

/** Returns every way in which the stack can end. */
export function walk<R extends Rule>(
  stack: Stack<R>,
  step: Step<R>,
  start: Path = { verdict: "open", note: "" },
): Path[] {
  // Jumps only go forward, so one pass is enough. `arrivals[n]` has the paths that reach the nth rule.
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
        const { verdict, skip } = act(action, result, path.verdict, start.verdict, stack.length - at - 1);
        arrive(at + 1 + skip, { verdict, note });
      }
    }
  });
  return [...(arrivals.at(-1)?.values() ?? [])];
}
