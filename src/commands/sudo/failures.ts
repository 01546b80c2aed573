// Why a command was not run. Tools read these lines, so they are never translated, and each says what to do next.
import { PROGRAM } from "../cli/commands.ts";

/** The command has not run. `sudo` prints the message as one line and exits with status 1. */
export class SudoError extends Error {}

/** These are sudo's own words, which Ansible and others match. */
export const PASSWORD_REQUIRED = "a password is required";

export const NO_NEW_PRIVILEGES =
  'the "no new privileges" flag is set, so nothing in this sandbox can become root. ' +
  "Do not retry. Ask the user to run the command.";

export const NO_PKEXEC = "pkexec is not installed. Ask the user to install it.";

const DECLINED = "the user declined this request, or left it unanswered. Do not retry it.";
const NOT_AUTHORIZED =
  "not authorized: the authentication failed, or polkit's policy forbids this. Do not retry. Ask the user.";
const NO_AGENT =
  "no authentication agent serves this login, so nobody could be asked. " +
  `Ask the user to run the command, or on a desktop to run "${PROGRAM} doctor".`;

const PKEXEC_DISMISSED = 126;

/**
 * Explains why pkexec ended without starting the command. `complaint` is what it printed, which it never translates.
 * That is undefined where it printed straight to the caller's standard error.
 */
export function explainPkexecFailure(status: number, complaint: string | undefined): string {
  if (status === PKEXEC_DISMISSED) return DECLINED;
  if (complaint === undefined)
    return "the command was not run, for the reason that pkexec gives above. Do not retry. Ask the user.";
  if (complaint.includes("No authentication agent found")) return NO_AGENT;
  if (complaint.includes(": Not authorized")) return NOT_AUTHORIZED;
  const cause = complaint.trim().replace(/\s+/g, " ") || `status ${status}`;
  return `pkexec failed (${cause}). Do not retry. Ask the user.`;
}
