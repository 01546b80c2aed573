import type { Account } from "./account.ts";
import { behaviourOf, type Behaviour, type Kind } from "./modules.ts";
import { UNREADABLE, type Rule, type Stack } from "./stack.ts";
import type { Path } from "./walk.ts";

export type ClassifiedRule = Rule & Behaviour;
/** A stack in which each rule is marked with what its module does for one user. */
export type ClassifiedStack = Stack<ClassifiedRule>;

export function classify(stack: Stack, account: Account): ClassifiedStack {
  return stack.map((entry) =>
    Array.isArray(entry) ? classify(entry, account) : { ...entry, ...behaviourOf(entry, account) },
  );
}

export const isDevice = (kind: Kind): boolean => kind === "FINGERPRINT" || kind === "FIDO";
export const isPrompt = (kind: Kind): boolean => kind === "PASSWORD" || kind === "QUESTION";
/** Whether this rule lets an account with an empty password in without asking. */
export const takesEmpty = ({ module, args }: Rule): boolean =>
  module === "pam_unix" && args.some((arg) => arg.startsWith("nullok"));
export const isGranted = ({ verdict }: Path): boolean => verdict === "granted";
export const isUnreadable = ({ file }: Rule): boolean => file === UNREADABLE.file;
/** What a module may return when the user is free to answer or touch, rightly or wrongly. Compare `unaided`. */
export const resultsIfUserActs = ({ kind, unaided }: ClassifiedRule): string[] =>
  isDevice(kind) || isPrompt(kind) ? ["success", "auth_err", ...unaided] : unaided;
