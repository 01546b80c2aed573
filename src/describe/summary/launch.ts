/** Only root can put a program in these. The last two are NixOS's. */
export const SYSTEM_FOLDERS = [
  ...["/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin"],
  ...["/run/wrappers/bin", "/run/current-system/sw/bin"],
];

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

/** What a request asks to have run, as far as can be told. */
export interface Launch {
  /** Null where something may run as another user than the one named. */
  user: string | null;
  /**
   * Empty for the user's shell, and undefined where it can't be read. The program is an absolute path, or a name:
   * one that is looked for in the system's folders, unless `doubtedFolder` is set.
   */
  command: string[] | undefined;
  /** Set where the program's path is not known. The program lies somewhere below this, if it is not empty. */
  doubtedFolder?: string;
  /** Where it starts, if that is known. */
  folder?: string;
  /** Each is NAME or NAME=value. */
  variables: string[];
  /** Lines that run before or after the command. */
  besides: string[];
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
