// Reads the PAM configuration. It only ever predicts: PAM itself decides.
import { resolve } from "node:path";
import { readText } from "../files/read.ts";

export interface Rule {
  control: string;
  /** Without folder or `.so`. */
  module: string;
  args: string[];
}

const FOLDERS = ["/etc/pam.d", "/usr/lib/pam.d", "/usr/etc/pam.d"];
const MAX_DEPTH = 8;
const UNKNOWN: Rule = { control: "", module: "unknown", args: [] };

/** The `auth` rules of a service, includes resolved. What can't be read becomes a module named `unknown`. */
export function readAuthStack(service = "polkit-1", folders = FOLDERS, depth = 0): Rule[] {
  const text = folders
    .map((folder) => readText(resolve(folder, service)))
    .find((found) => found !== undefined);
  if (text === undefined || depth > MAX_DEPTH) return [UNKNOWN];

  const lines = text.replace(/#.*/g, "").replaceAll("\\\n", " ").split("\n");
  return lines.flatMap((line): Rule[] => {
    const [type = "", control = "", target = "", ...args] = line.match(/\[[^\]]*\]|\S+/g) ?? [];
    if (type === "@include") return readAuthStack(control, folders, depth + 1);
    if (!/^-?auth$/i.test(type)) return [];
    if (/^(include|substack)$/i.test(control)) return readAuthStack(target, folders, depth + 1);
    return [{ control: control.toLowerCase(), module: target.replace(/^.*\/|\.so$/g, ""), args }];
  });
}

const NEVER_ASK = ["pam_faillock", "pam_env", "pam_faildelay", "pam_shells", "pam_nologin"];
const NEVER_JUMP = ["required", "requisite", "optional"];

/** Whether the first thing the stack can do is pam_unix asking for the password. */
export function opensWithPassword(stack: Rule[], isLocalUser: boolean): boolean {
  const first = stack.find(({ module, control }) =>
    // pam_systemd_home passes over the users of /etc/passwd, but may ask its own for a key.
    module === "pam_systemd_home"
      ? !isLocalUser
      : !(NEVER_ASK.includes(module) && NEVER_JUMP.includes(control)),
  );
  return first?.module === "pam_unix" && !first.args.includes("use_first_pass");
}
