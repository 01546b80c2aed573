import { execFile } from "node:child_process";
import { readText } from "../files/read.ts";

const NSS_TIMEOUT_MS = 3000;

export interface User {
  name: string;
  realName: string;
}

/** A line of the passwd file. */
export interface Entry extends User {
  uid: number;
  gid: number;
  home: string;
  /** This is usually "x", which means that the hash is in the shadow file. */
  password: string;
}

const rowsOf = (table = "") => table.split("\n").map((line) => line.split(":"));

export function parsePasswd(text: string | undefined): Entry[] {
  return rowsOf(text).flatMap(([name, password = "", uid, gid, gecos = "", home = ""]) => {
    if (!name || !uid) return [];
    const realName = gecos.split(",")[0] ?? "";
    return { name, password, uid: Number(uid), gid: Number(gid), realName, home };
  });
}

const localUsers = (): Entry[] => parsePasswd(readText("/etc/passwd"));

export function localUser(name: string): Entry | undefined {
  return localUsers().find((entry) => entry.name === name);
}

export function localGroup(name: string): { gid: number; members: string[] } | undefined {
  const [, , gid, members = ""] = rowsOf(readText("/etc/group")).find((row) => row[0] === name) ?? [];
  return gid ? { gid: Number(gid), members: members.split(",") } : undefined;
}

export function ownUid(): number {
  return process.getuid?.() ?? -1;
}

/** Reads /etc/passwd first, which starts no process. Other users, as from LDAP or systemd-homed, come from getent. */
export function findUser(uid: number): Promise<User | undefined> {
  const findIn = (entries: Entry[]): User | undefined => {
    const entry = entries.find((each) => each.uid === uid);
    return entry && { name: entry.name, realName: entry.realName };
  };
  const local = findIn(localUsers());
  if (local) return Promise.resolve(local);
  return new Promise((resolve) => {
    execFile("getent", ["passwd", String(uid)], { timeout: NSS_TIMEOUT_MS }, (_, out) =>
      resolve(findIn(parsePasswd(out))),
    );
  });
}
