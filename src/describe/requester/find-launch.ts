// Finds out what a request would run, and the message that says so.
import { userInfo } from "node:os";
import { DEFAULTS, type Config } from "../../base/config/config.ts";
import { localUser } from "../../base/users/users.ts";
import type { Facts } from "../../trusted/auth/types.ts";
import type { SudoCaller } from "../sudo-command-line.ts";
import { folderOf, SYSTEM_FOLDERS, UNREADABLE, type Launch } from "../summary/launch.ts";
import { EXEC_ACTION, pkexecLaunch } from "../summary/pkexec.ts";
import { run0Message } from "../summary/run0-message.ts";
import { soughtName, toolLaunch, toolOf, type Tool } from "../summary/systemd-tools.ts";
import { asTool, seek } from "./tool-process.ts";

export type Settings = Pick<Config, "rewrite_run0_message" | "run0_message">;

export interface Found {
  launch: Launch | undefined;
  message: string;
  /** False where the user's settings choose the message. */
  mayShorten: boolean;
}

let knownOwnUser: SudoCaller | undefined;

/** NSS may have to ask a server, so this is called only for the few commands that need it, and the answer is kept. */
function ownUser(): SudoCaller | undefined {
  try {
    if (!knownOwnUser) {
      const { username, uid, gid } = userInfo();
      knownOwnUser = { name: username, uid, gid };
    }
  } catch {
    // The user has no passwd entry, and nothing is then hidden from the card.
  }
  return knownOwnUser;
}

function homeOf(user: string): string | undefined {
  const home = localUser(user)?.home;
  return home?.startsWith("/") ? home : undefined;
}

function findForTool(tool: Tool, facts: Facts, settings: Settings): Found | Promise<Found> {
  const { requester, message } = facts;
  const [, ...args] = requester.command;
  const unknown = { launch: UNREADABLE, message, mayShorten: true };
  const process = !requester.truncated && asTool(tool === "run0" ? "systemd-run" : tool, requester);
  if (!process) return unknown;
  const { folder, oddShell } = process;

  /** `sought` is where the caller's PATH has the program, if the program was given by a bare name. */
  function found(sought: string | undefined): Found {
    function pathOf(program: string): string {
      if (program.startsWith("/")) return program;
      if (!program.includes("/")) return sought ?? program;
      // A ".." stays as it is, since it may follow a symbolic link.
      return `${folder.replace(/\/$/, "")}/${program.replace(/^\.\//, "")}`;
    }
    function locate(program: string): string {
      const isSystemProgram = !program.includes("/") && SYSTEM_FOLDERS.includes(folderOf(pathOf(program)));
      return isSystemProgram ? program : pathOf(program);
    }
    const callerName = () => ownUser()?.name;
    const launch = toolLaunch(tool, args, { folder, oddShell, pathOf, homeOf, callerName });
    const { rewrite_run0_message: rewrites, run0_message: template } = settings;
    if (tool !== "run0" || !rewrites) return { launch, message, mayShorten: tool !== "run0" };
    const rewritten = run0Message(facts, template, () => ({ locate, oddShell }));
    return { launch, message: rewritten, mayShorten: template === DEFAULTS.run0_message };
  }

  const name = soughtName(tool, args, oddShell);
  const sought = name && seek(name, process.search);
  return sought instanceof Promise ? sought.then(found, () => unknown) : found(sought);
}

/** `pkexec` is given where that is the requester, with the program that the action is for. */
export function findLaunch(
  facts: Facts,
  pkexec: { actionPath: string } | undefined,
  settings: Settings,
): Found | Promise<Found> {
  const { actionId, message, requester } = facts;
  if (pkexec && (actionId === EXEC_ACTION || pkexec.actionPath)) {
    const { command, truncated } = requester;
    const { actionPath } = pkexec;
    // Our own `sudo` always passes --keep-cwd.
    const caller = command.includes("--keep-cwd") ? ownUser() : undefined;
    const launch = pkexecLaunch({ actionId, message, command, truncated, actionPath, caller, homeOf });
    return { launch, message, mayShorten: true };
  }
  const tool = toolOf(actionId, requester.command);
  if (tool) return findForTool(tool, facts, settings);
  return { launch: actionId === EXEC_ACTION ? UNREADABLE : undefined, message, mayShorten: true };
}
