// Where polkit's helper is: the socket of polkit 127 and later, or the setuid program.
import { existsSync } from "node:fs";

export interface HelperPaths {
  socket: string;
  /** These are fixed places, because a program found through PATH could be anyone's, and would get the password. */
  programs: string[];
}

export const SYSTEM_HELPER: HelperPaths = {
  socket: "/run/polkit/agent-helper.socket",
  programs: [
    "/run/wrappers/bin",
    "/run/privileged/bin",
    "/usr/lib/polkit-1",
    "/usr/lib/policykit-1",
    "/usr/libexec",
    "/usr/libexec/polkit-1",
  ].map((folder) => `${folder}/polkit-agent-helper-1`),
};

export function findProgram(paths: HelperPaths): string | undefined {
  return paths.programs.find((path) => existsSync(path));
}
