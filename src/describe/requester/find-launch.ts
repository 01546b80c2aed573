// Finds out what a request would have run, and the message that says so.
import { DEFAULTS, type Config } from "../../base/config/config.ts";
import type { Facts } from "../../trusted/auth/types.ts";
import { folderOf, SYSTEM_FOLDERS, UNREADABLE, type Launch } from "../summary/launch.ts";
import { EXEC_ACTION, pkexecLaunch } from "../summary/pkexec.ts";
import { soughtName, toolLaunch, toolOf, type Tool } from "../summary/systemd-tools.ts";
import { run0Message } from "../summary/run0-message.ts";
import { asTool, seek } from "./tool-process.ts";

export type Settings = Pick<Config, "rewrite_run0_message" | "run0_message">;

export interface Found {
  launch: Launch | undefined;
  message: string;
  /** False where the user's settings choose the message. */
  mayShorten: boolean;
}

function findForTool(tool: Tool, facts: Facts, settings: Settings): Found | Promise<Found> {
  const { requester, message } = facts;
  const [, ...args] = requester.command;
  const unknown = { launch: UNREADABLE, message, mayShorten: false };
  const process = !requester.truncated && asTool(tool === "run0" ? "systemd-run" : tool, requester);
  if (!process) return unknown;
  const { folder, oddShell } = process;

  function found(sought: string | undefined): Found {
    // A ".." stays as it is, since it may follow a link.
    const pathOf = (program: string): string =>
      program.startsWith("/")
        ? program
        : program.includes("/")
          ? `${folder.replace(/\/$/, "")}/${program.replace(/^\.\//, "")}`
          : (sought ?? program);
    const locate = (program: string): string =>
      !program.includes("/") && SYSTEM_FOLDERS.includes(folderOf(pathOf(program)))
        ? program
        : pathOf(program);
    const launch = toolLaunch(tool, args, { folder, oddShell, pathOf });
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
  if (pkexec && (actionId === EXEC_ACTION || pkexec.actionPath))
    return {
      launch: pkexecLaunch({ actionId, message, ...requester, ...pkexec }),
      message,
      mayShorten: true,
    };
  const tool = toolOf(actionId, requester.command);
  if (tool) return findForTool(tool, facts, settings);
  return { launch: actionId === EXEC_ACTION ? UNREADABLE : undefined, message, mayShorten: false };
}
