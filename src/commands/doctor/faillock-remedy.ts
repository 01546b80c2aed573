import { existsSync, realpathSync } from "node:fs";
import { basename } from "node:path";
import type { Account } from "../../trusted/pam/account.ts";
import { forecast } from "../../trusted/pam/forecast.ts";
import { rulesOf, type Rule, type Stack } from "../../trusted/pam/stack.ts";
import { actionsOf } from "../../trusted/pam/walk.ts";

/** pam_unix returns authtok_err when it gets no answer at all, and auth_err for a wrong one. */
function dyingOnBreakOff(rule: Rule): Rule {
  const actions = actionsOf(rule.control).set("authtok_err", "die");
  const otherwise = actions.get("default") ?? "bad";
  actions.delete("default");
  const control = [...actions, ["default", otherwise]].map((pair) => pair.join("=")).join(" ");
  return { ...rule, control, line: rule.line.replace(/^(\s*\S+\s+)(\[[^\]]*\]|\S+)/, `$1[${control}]`) };
}

function replacing(stack: Stack, old: Rule, changed: Rule): Stack {
  return stack.map((entry) => {
    if (Array.isArray(entry)) return replacing(entry, old, changed);
    return entry === old ? changed : entry;
  });
}

/** Advice on how to keep a change to this file from being overwritten. */
function howToKeepChange(file: string): string[] {
  const real = existsSync(file) ? realpathSync(file) : file;
  if (real.startsWith("/nix/store/"))
    return [
      "NixOS writes that file: set the rule's control under security.pam.services.polkit-1.rules.auth.",
    ];
  if (real.includes("/authselect/"))
    return ["authselect writes that file: to keep the change, make it in a custom profile."];
  if (real.startsWith("/usr/"))
    return [`Updates overwrite that file: make the change in a copy, /etc/pam.d/${basename(file)}.`];
  return [];
}

const tidy = (line: string) => line.trim().replace(/\s+/g, " ");

/** Looks for a change to one pam_unix line after which pam_faillock no longer counts a cancelled prompt as a failure. */
export function breakOffRemedy(stack: Stack, account: Account): string | undefined {
  for (const rule of rulesOf(stack).filter(({ module }) => module === "pam_unix")) {
    const changed = dyingOnBreakOff(rule);
    if (forecast(account, replacing(stack, rule, changed), account).countsBreakOff) continue;
    return [
      `With a root shell kept open, edit ${rule.file} and replace`,
      `  ${tidy(rule.line)}`,
      "with",
      `  ${tidy(changed.line)}`,
      "Wrong passwords still count.",
      ...howToKeepChange(rule.file),
    ].join("\n");
  }
  return undefined;
}
