// The programs that are known to run other code, and how each is told what to run.
import type { Syntax } from "./options.ts";

/** Each runs the command that follows its options. */
export const WRAPPERS = new Map<string, Syntax>(
  Object.entries({
    env: { valued: "-u -C -S -a --unset --chdir --split-string --argv0", chdir: "-C --chdir" },
    timeout: { valued: "-k -s --kill-after --signal", operands: 1 },
    nice: { valued: "-n --adjustment" },
    ionice: { valued: "-c -n --class --classdata", idle: "-p -P -u --pid --pgid --uid" },
    chrt: { operands: 1, idle: "-p -m --pid --max" },
    taskset: { operands: 1, idle: "-p --pid" },
    flock: { valued: "-w -E --timeout --conflict-exit-code", operands: 1 },
    stdbuf: { valued: "-i -o -e --input --output --error" },
    time: { valued: "-f -o --format --output" },
    xargs: { valued: "-a -d -E -I -L -n -P -s", joined: "-e -i -l" },
    watch: { valued: "-n --interval" },
    strace: { valued: "-e -o -p -s -u" },
    sudo: {
      valued: "-u -g -D -p -U -C -T --user --group --chdir --prompt --other-user",
      chdir: "-D --chdir",
      idle: "-l -v -K -V -e --list --validate --remove-timestamp --edit",
    },
    doas: { valued: "-u -C", idle: "-C -L" },
    pkexec: { valued: "-u --user" },
    "systemd-inhibit": { valued: "--what --who --why --mode" },
    exec: { valued: "-a" },
    command: { idle: "-v -V" },
    nohup: {},
    setsid: {},
    busybox: {},
    "dbus-launch": {},
    "dbus-run-session": {},
  }),
);

/** The shells whose language is the Bourne shell's, or close enough for a parser of bash. */
export const BOURNE_SHELL = /^(?:r?ba|da|z|k|mk|l?ok|p?o|a|ya)?sh$/;
export const OTHER_SHELL = /^(?:(?:c|tc|fi|xon|elvi|pw)sh|nu)$/;
export const SHELL_SYNTAX: Syntax = { valued: "-o -O --rcfile --init-file", inline: "-c --command" };

export const INTERPRETERS: [family: RegExp, Syntax][] = [
  [
    /^(?:i?python|pypy)$/,
    { valued: "-W -X -m", inline: "-c", final: "-c -m", interactive: "-i", idle: "-V -h" },
  ],
  [/^perl$/, { valued: "-I", joined: "-M -m -i -F -x -d", inline: "-e -E", idle: "-v -V -h" }],
  [/^(?:ruby|irb)$/, { valued: "-I -r -C -E", inline: "-e", idle: "-v -h" }],
  [
    /^(?:node|nodejs|bun|deno)$/,
    {
      valued: "-r --require --import --loader",
      inline: "-e -p -pe --eval --print",
      interactive: "-i --interactive",
      idle: "-v -h",
    },
  ],
  [/^php$/, { valued: "-d -c", inline: "-r", idle: "-v -m -i -h" }],
  [/^(?:lua|luajit|Rscript)$/, { valued: "-l", inline: "-e", interactive: "-i", idle: "-v" }],
  [/^(?:gjs|guile|tclsh|wish|expect)$/, { inline: "-c" }],
];

export const AWK_SYNTAX: Syntax = { valued: "-F -v -f -E --field-separator --assign --file --exec" };

/** These run other programs in ways that are not read here. */
export const LAUNCHERS = new Set(
  [
    // Under another root folder or as another user.
    "chroot arch-chroot schroot nsenter unshare setpriv capsh bwrap firejail su runuser sg run0",
    "systemd-run systemd-nspawn machinectl",
    // In a language of their own.
    "script gdb ltrace valgrind java ld.so",
    // Wrappers whose options are not listed above.
    "prlimit setarch linux32 linux64 numactl choom uclampset cgexec runcon aa-exec eatmydata fakeroot torsocks",
    "proxychains proxychains4 systemd-cat start-stop-daemon run-parts logsave xvfb-run unbuffer toybox coreutils",
    // Terminals.
    "tmux screen xterm foot kitty alacritty konsole gnome-terminal wezterm ghostty",
  ].flatMap((names) => names.split(" ")),
);

/** With no command, these open a shell. */
export const OPENS_SHELL = /^(?:su|sudo|doas|pkexec|run0)$/;
