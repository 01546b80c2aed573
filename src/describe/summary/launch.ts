import { SAFE_PATH } from "../sudo-command-line.ts";

/** Only root can put a program in these. */
export const SYSTEM_FOLDERS = SAFE_PATH.split(":");

export const ROOT_HOME = "/root";

/** Any other name could pass for more of a headline's sentence. */
export const PLAIN_USER_NAME = /^[\p{L}\p{N}_.@$-]{1,32}$/u;

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

/** What a request asks to have run, as far as can be told. */
export interface Launch {
  /** Null where that is not known, or where a part of it may run with other rights than this user's. */
  user: string | null;
  /**
   * Empty for the user's shell, and undefined where it can't be read. The program is an absolute path, or a name:
   * one that is looked for in the system's folders, unless `doubtedPath` is set.
   */
  command: string[] | undefined;
  /** Set where the program's whole path is not known. It is the start of that path, and may be empty. */
  doubtedPath?: string;
  /** Where it starts, if that is known. */
  folder?: string;
  /** Each is NAME or NAME=value. */
  variables: string[];
  /** Command lines that run before or after the command, from properties such as systemd's ExecStartPre=. */
  besides: string[];
  /** The properties that are set on the systemd unit. */
  properties?: string[];
  /** Why the program says that it asks. */
  reason?: string;
  /** For our own `sudo`: the words that follow its fixed prefix. The card shows these in place of pkexec's. */
  shownWords?: string[];
  /** Whether the user and the command are all that there is to say. */
  plain: boolean;
}

export const UNREADABLE: Launch = {
  user: null,
  command: undefined,
  variables: [],
  besides: [],
  plain: false,
};
