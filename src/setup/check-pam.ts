// None of these checks talks to the helper, so none can cost a login attempt.
import { execFileSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { userInfo } from "node:os";
import { countsFailures, secondsLocked } from "../pam/faillock.ts";
import { readAuthStack } from "../pam/stack.ts";
import { canDefer } from "../pam/helper.ts";
import { findProgram, SYSTEM_HELPER } from "../pam/transport.ts";
import { listeningSockets } from "../files/sockets.ts";
import { plural } from "../text/display.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const SETUID = 0o4000;
const ADMIN_GROUPS = ["wheel", "sudo", "admin"];

export function helperSocketWorks(): boolean {
  try {
    accessSync(SYSTEM_HELPER.socket, constants.W_OK);
    return [...listeningSockets().values()].includes(SYSTEM_HELPER.socket);
  } catch {
    return false;
  }
}

export function checkHelper(): Verdict {
  if (helperSocketWorks()) return ok(`socket, ${SYSTEM_HELPER.socket}`);
  const program = findProgram(SYSTEM_HELPER);
  if (!program)
    return fault("polkit-agent-helper-1 is not installed", "Reinstall your distribution's polkit package.");
  const { mode, uid } = statSync(program);
  if (uid === 0 && mode & SETUID) return ok(`setuid, ${program}`);
  return fault(
    `${program} is not setuid root, and nothing listens on ${SYSTEM_HELPER.socket}`,
    "On polkit 127 or later: sudo systemctl enable --now polkit-agent-helper.socket. On older ones, reinstall polkit.",
  );
}

export function checkAdmin(): Verdict {
  const { username, uid } = userInfo();
  const groups = execFileSync("id", ["-Gn", username], { encoding: "utf8" }).split(/\s+/);
  const group = groups.find((name) => ADMIN_GROUPS.includes(name));
  if (group || uid === 0) return ok(`${username} is in group ${group ?? "root"}`);
  return warning(
    `${username} is in none of the groups ${ADMIN_GROUPS.join(", ")}, so prompts will ask for someone else's password`,
    `As root: usermod -aG wheel ${username} (the group is sudo on Debian and Ubuntu).`,
  );
}

export function checkFaillock(): Verdict {
  const { username } = userInfo();
  const stack = readAuthStack();
  if (!countsFailures(stack)) return ok("the PAM stack does not use pam_faillock");
  const seconds = secondsLocked(stack, username);
  if (seconds > 0) {
    const span = Number.isFinite(seconds)
      ? `for up to ${plural(Math.ceil(seconds / 60), "minute")}`
      : "until it is reset";
    return fault(`${username} is locked ${span}`, `Run: faillock --user ${username} --reset`);
  }
  if (!helperSocketWorks() || canDefer(username)) return ok(`${username} is not locked`);
  return warning(
    "with the socket helper and this PAM stack, dismissing a password prompt counts as a failed login",
    "Put pam_unix first in the polkit-1 stack, or raise deny in /etc/security/faillock.conf.",
  );
}
