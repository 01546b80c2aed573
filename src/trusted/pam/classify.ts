import type { Account } from "./account.ts";
import { behaviourOf, type Behaviour, type Kind } from "./modules.ts";
import { UNREADABLE, type Rule, type Stack } from "./stack.ts";
import type { Path } from "./walk.ts";

export type ClassifiedRule = Rule & Behaviour;
/** A stack whose rules each know what they do for one user. */
export type ClassifiedStack = Stack<ClassifiedRule>;

export function classify(stack: Stack, account: Account): ClassifiedStack {
  return stack.map((entry) =>
    Array.isArray(entry) ? classify(entry, account) : { ...entry, ...behaviourOf(entry, account) },
  );
}

export const isDevice = (kind: Kind) => kind === "FINGERPRINT" || kind === "FIDO";
export const isPrompt = (kind: Kind) => kind === "PASSWORD" || kind === "QUESTION";
export const takesEmpty = ({ module, args }: Rule) =>
  module === "pam_unix" && args.some((arg) => arg.startsWith("nullok"));
export const isGranted = ({ verdict }: Path) => verdict === "granted";
export const isUnreadable = ({ file }: Rule) => file === UNREADABLE.file;
/** What a module may return when the user may answer or touch, rightly or not. */
export const aided = ({ kind, unaided }: ClassifiedRule) =>
  isDevice(kind) || isPrompt(kind) ? ["success", "auth_err", ...unaided] : unaided;
