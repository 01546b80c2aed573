// What PAM's modules look up about a user, as far as it shows without privilege.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { readText } from "../../base/files/read.ts";
import { localGroup, localUser, ownUid } from "../../base/users/users.ts";

export interface User {
  uid: number;
  name: string;
}

export interface Account extends User {
  isLocal: boolean;
  /** Whether pam_usertype takes it for a person's account and not a system account. */
  isRegular: boolean;
  /** It is undefined where only a directory service could tell. */
  inGroup(group: string): boolean | undefined;
  /** This may run `passwd`. It is undefined where it can't be told, as for another user, whose shadow entry is closed. */
  hasEmptyPassword(): boolean | undefined;
}

const PASSWD_PROGRAMS = ["/run/wrappers/bin/passwd", "/run/privileged/bin/passwd", "/usr/bin/passwd"];
const PASSWD_TIMEOUT_MS = 1000;
const NOBODY = 65534;

/** `passwd -S` shows users their own status, and changes nothing. */
function ownPasswordIsEmpty(): boolean | undefined {
  const program = PASSWD_PROGRAMS.find((path) => existsSync(path));
  if (!program) return undefined;
  const { status, stdout } = spawnSync(program, ["-S"], { env: {}, timeout: PASSWD_TIMEOUT_MS });
  return status === 0 ? stdout.toString().split(" ")[1] === "NP" : undefined;
}

export function readAccount({ uid, name }: User): Account {
  const entry = localUser(name);
  const limits = readText("/etc/login.defs") ?? readText("/usr/etc/login.defs") ?? "";
  const limit = (key: string) => Number(new RegExp(`^\\s*${key}\\s+(\\d+)`, "m").exec(limits)?.[1]);
  return {
    uid,
    name,
    isLocal: entry !== undefined,
    isRegular: uid !== NOBODY && (uid >= (limit("UID_MIN") || 1000) || uid > limit("SYS_UID_MAX")),
    inGroup(group) {
      const found = localGroup(group);
      if (found?.members.includes(name)) return true;
      return entry && found && entry.gid === found.gid;
    },
    hasEmptyPassword: () => entry?.password === "" || (uid === ownUid() ? ownPasswordIsEmpty() : undefined),
  };
}
