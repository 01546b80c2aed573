// None of these checks talks to the helper, so none can cost a login attempt.
import { execFileSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { release, userInfo } from "node:os";
import { readAccount } from "../../trusted/pam/account.ts";
import { limitsOf, readersIn } from "../../trusted/pam/fprintd.ts";
import { readTally } from "../../trusted/pam/tally.ts";
import { lacksPeerPidfd } from "../../describe/sandbox/kernel.ts";
import { forecast } from "../../trusted/pam/forecast.ts";
import { readStack, rulesOf } from "../../trusted/pam/stack.ts";
import { findProgram, SYSTEM_HELPER } from "../../trusted/pam/helper-paths.ts";
import { listeningSockets } from "../../base/files/sockets.ts";
import { plural } from "../../base/text/display.ts";
import { breakOffRemedy } from "./faillock-remedy.ts";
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

/** The agent can't signal the socket helper, so pam_fprintd goes on holding the reader after a request has ended. */
function checkSocketHelper(): Verdict {
  const found = `socket, ${SYSTEM_HELPER.socket}`;
  if (lacksPeerPidfd())
    return fault(
      `${found}. It needs SO_PEERPIDFD, from Linux 6.5, and fails on ${release()} unless that was backported`,
      `Boot a newer kernel. Or, as root: systemctl disable --now polkit-agent-helper.socket; ` +
        `chmod u+s ${findProgram(SYSTEM_HELPER) ?? "polkit-agent-helper-1"}`,
    );
  const [reader] = readersIn(readStack());
  if (!reader) return ok(found);
  const { seconds, tries } = limitsOf(reader);
  const kept = (span: string) =>
    `${found}. A request that ends without a finger keeps the reader ${span}, and a lock screen can't use it meanwhile`;
  if (seconds === Infinity)
    return warning(kept("until it is touched"), `Give pam_fprintd timeout=30 or less in ${reader.file}.`);
  const longest = tries === Infinity ? "with no limit" : `for up to ${seconds * tries} s`;
  return ok(
    kept(`for up to ${seconds} s (pam_fprintd's timeout=), or ${longest} with wrong fingers (max-tries=)`),
  );
}

export function checkHelper(): Verdict {
  if (helperSocketWorks()) return checkSocketHelper();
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
  const { username, uid } = userInfo();
  const account = readAccount({ uid, name: username });
  const stack = readStack();
  if (!rulesOf(stack).some(({ module }) => module === "pam_faillock"))
    return ok("the PAM stack does not use pam_faillock");
  const { secondsLocked: seconds, deny } = readTally(account, stack, account);
  if (seconds > 0) {
    const span = Number.isFinite(seconds)
      ? `for up to ${plural(Math.ceil(seconds / 60), "minute")}`
      : "until it is reset";
    return fault(`${username} is locked ${span}`, `Run: faillock --user ${username} --reset`);
  }
  if (deny === Infinity) return ok(`pam_faillock never locks ${username}`);
  const { countsBreakOff, opensWith } = forecast(account, stack, account);
  if (!helperSocketWorks() || !countsBreakOff) return ok(`${username} is not locked`);
  const remedy = breakOffRemedy(stack, account);
  if (opensWith === "PASSWORD") {
    const harmless = ok(
      `${username} is not locked. PAM would count a broken-off prompt, so the agent starts it only once there is an answer`,
    );
    return remedy ? { ...harmless, remedy: `Optional, so that PAM counts none:\n${remedy}` } : harmless;
  }
  return warning(
    `with the socket helper and this PAM stack, a prompt that is broken off counts as a failed login, and the account locks at ${deny}`,
    remedy ??
      "No change to pam_unix's line alone ends that. Have each module that asks end the stack when it gets no answer " +
        "(conv_err=die authtok_err=die), or raise deny in /etc/security/faillock.conf.",
  );
}
