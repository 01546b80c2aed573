import { execFile } from "node:child_process";
import { readText } from "../files/read.ts";

const NSS_TIMEOUT_MS = 3000;

export interface User {
  name: string;
  realName: string;
}

function userIn(passwd: string, uid: number): User | undefined {
  const fields = passwd
    .split("\n")
    .map((line) => line.split(":"))
    .find((entry) => entry[2] === String(uid));
  return fields?.[0] ? { name: fields[0], realName: fields[4]?.split(",")[0] ?? "" } : undefined;
}

export function ownUid(): number {
  return process.getuid?.() ?? -1;
}

/** Local users need no process. The rest (LDAP, homed) come from NSS through getent. */
export function findUser(uid: number): Promise<User | undefined> {
  const local = userIn(readText("/etc/passwd") ?? "", uid);
  if (local) return Promise.resolve(local);
  return new Promise((resolve) => {
    execFile("getent", ["passwd", String(uid)], { timeout: NSS_TIMEOUT_MS }, (_, out) =>
      resolve(userIn(out, uid)),
    );
  });
}
