// Looks up the accounts and the files that a sudo call depends on.
import { spawnSync } from "node:child_process";
import { statfsSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname } from "node:path";
import { readText } from "../../base/files/read.ts";
import { SAFE_PATH } from "../../describe/sudo-command-line.ts";
import { SudoError } from "./failures.ts";
import type { Account, Surroundings } from "./plan.ts";
import { encodeWord } from "./raw-bytes.ts";

const DEFAULT_SHELL = "/bin/sh";
const ANYONE_EXECUTES = 0o111;
const OTHERS_SEARCH = 0o001;
/** FUSE and NFS may shut out every user but the one who mounted them, root included. The numbers are statfs(2)'s. */
const PRIVATE_FILE_SYSTEMS = [0x65735546, 0x6969];

function accountsIn(passwd: string | null | undefined): Account[] {
  return (passwd ?? "").split("\n").flatMap((line) => {
    const [name, , uid, gid, , home = "", shell] = line.split(":");
    return name && uid
      ? { name, uid: Number(uid), gid: Number(gid), home, shell: shell || DEFAULT_SHELL }
      : [];
  });
}

/** Local users need no process. The rest, as from LDAP or systemd-homed, come through getent. */
function findAccount(user: string): Account {
  const uid = /^#(\d+)$/.exec(user)?.[1];
  const matches = (account: Account): boolean => (uid ? account.uid === Number(uid) : account.name === user);
  const askNss = (): string | null =>
    spawnSync("getent", ["passwd", "--", uid ?? user], { encoding: "utf8", env: { PATH: SAFE_PATH } }).stdout;
  const account = accountsIn(readText("/etc/passwd")).find(matches) ?? accountsIn(askNss()).find(matches);
  if (!account) throw new SudoError(`unknown user ${user}`);
  return account;
}

function ownAccount(): Account {
  const { username, uid, gid, homedir, shell } = userInfo();
  return { name: username, uid, gid, home: homedir, shell: shell || DEFAULT_SHELL };
}

function isOpenTo(user: Account, folder: string): boolean {
  const { uid, mode } = statSync(folder);
  const maySearch = uid === user.uid || (mode & OTHERS_SEARCH) !== 0;
  return maySearch && (folder === "/" || isOpenTo(user, dirname(folder)));
}

/** Where this is undefined, the command still inherits the folder. Only `env -C` would fail, so it is left out. */
function enterableFolder(user: Account): string | undefined {
  try {
    const folder = process.cwd();
    if (PRIVATE_FILE_SYSTEMS.includes(statfsSync(folder).type)) return undefined;
    return user.uid === 0 || isOpenTo(user, folder) ? folder : undefined;
  } catch {
    // The folder has been deleted, or its name is not UTF-8.
    return undefined;
  }
}

const examine: Surroundings["examine"] = (path) => {
  try {
    const stats = statSync(encodeWord(path));
    if (stats.isDirectory()) return "folder";
    return stats.isFile() && (stats.mode & ANYONE_EXECUTES) !== 0 ? "program" : "file";
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES" ? "hidden" : "missing";
  }
};

export function surroundingsFor(user: string): Surroundings {
  const target = findAccount(user);
  return {
    caller: ownAccount(),
    target,
    environment: process.env,
    enterableFolder: enterableFolder(target),
    examine,
  };
}

export const listedShells = (): string[] => readText("/etc/shells")?.split("\n") ?? [];

export const hasNoNewPrivileges = (): boolean =>
  /^NoNewPrivs:\s*1/m.test(readText("/proc/self/status") ?? "");

/** Never from the caller's PATH, which may hold anything. NixOS keeps the setuid pkexec in /run/wrappers/bin. */
export function findSystemProgram(name: string): string | undefined {
  return SAFE_PATH.split(":")
    .map((folder) => `${folder}/${name}`)
    .find((path) => examine(path) === "program");
}

/**
 * The words that give a command the caller's limit on open files, which the launcher has noted.
 * Node raises that limit to the highest allowed, and programs that use select(2) break under it.
 */
export function restoreOpenFilesLimit(): string[] {
  const limit = process.env.QUICKSHELL_POLKIT_OPEN_FILES ?? "";
  const prlimit = findSystemProgram("prlimit");
  return prlimit && /^\d+$/.test(limit) ? [prlimit, `--nofile=${limit}:`, "--"] : [];
}
