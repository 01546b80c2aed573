import { afterEach, expect, test, vi } from "vitest";
import { checkTargets } from "../../../src/describe/summary/changeable.ts";
import { readShell } from "../../../src/describe/summary/shell-code.ts";
import { risksOf } from "../../../src/describe/summary/warnings.ts";
import { pkexec, sudoArguments, tool } from "./launches.js";

const ROOTS = { uid: 0, shared: false, sticky: false };
const MINE = { ...ROOTS, uid: 1001 };
const PROGRAMS =
  "id cat apt env sh bash python3 perl node timeout nice su tee awk xargs strace make ruby find rm sudo dd cp fish watch echo".split(
    " ",
  );
const FILES = {
  ...Object.fromEntries(
    [
      "/usr",
      "/usr/bin",
      "/home",
      "/opt",
      "/opt/x",
      "/root",
      "/tmp/roots",
      ...PROGRAMS.map((name) => `/usr/bin/${name}`),
    ].map((path) => [path, ROOTS]),
  ),
  "/bin": { ...ROOTS, link: "usr/bin" },
  "/tmp": { ...ROOTS, shared: true, sticky: true },
  "/tmp/mine": MINE,
  "/tmp/link": { ...MINE, link: "/usr/bin/id" },
  "/home/demo": MINE,
  "/opt/shared": { ...ROOTS, shared: true },
  "/opt/to-home": { ...ROOTS, link: "../home/demo/x" },
  "/opt/to-bin": { ...ROOTS, link: "/usr/bin" },
  "/opt/loop": { ...ROOTS, link: "loop" },
};

async function look(path) {
  if (/^\/(root|home\/demo)\/./.test(path)) throw new Error("EACCES");
  return FILES[path];
}

async function codesOf(launch) {
  const { warnings, targets } = risksOf(launch, readShell);
  return [...warnings, await checkTargets(targets, look)].flatMap((warning) => warning?.code ?? []).join(" ");
}

/** A "_" stands for a space within a word. */
function launchOf(line) {
  const words = line.split(" ").map((word) => word.replace(/(?<![A-Z])_/g, " "));
  return words[0] === "pkexec" ? pkexec(words.slice(1), `/usr/bin/${words[1]}`) : tool(words);
}

const CASES = {
  "": [
    "pkexec id",
    "pkexec apt install /home/demo/x.deb",
    "run0 cat /home/demo/file",
    "pkexec /bin/id",
    "pkexec /tmp/roots",
    "pkexec /opt/to-bin/../bin/id",
    "pkexec env DISPLAY=:0 ENVY=1 id",
    "pkexec sh -c echo_'a;_bash'_|_tee_/etc/x_2>&1",
    "pkexec python3 -W ignore /opt/x /home/demo/data",
    "pkexec perl -Mre -e print",
    "pkexec bash --version",
    "pkexec python3 -m pip install x",
    "run0 python3 -I -m pip",
    "pkexec node /opt/x -r /tmp/mine",
    "pkexec perl -I /opt/x /opt/x",
    "run0 ruby -r json /opt/x",
    "run0 make -C /opt/x install",
    "pkexec awk -F: {print} /home/demo/data",
    "run0 ip link set eth0 up",
    "machinectl shell .host /usr/bin/id",
    "pkexec sudo -l",
    "pkexec sudo -U bob -l bash",
    "pkexec sudo -k",
    "pkexec sudo -h",
    "pkexec sort -t: -k3 /etc/passwd",
    "pkexec cp motd /etc/",
    "pkexec visudo -c",
    "pkexec chrt -f 5 id",
    "pkexec env EDITOR=cat id",
    "pkexec python3 /opt/x -i",
    "pkexec sudo --version",
    "pkexec su --help",
    "pkexec python3 -V",
    "pkexec find /var/log -exec rm {} +",
    'pkexec find /var/log -execdir sh -c rm_"$1" sh {} ; -print',
    "pkexec watch id_|_cat",
    "pkexec xargs -0 rm",
    "pkexec nice -n +5 id",
    "run0 --property=MemoryMax=1G id",
    "pkexec cat /etc/shadow /etc/passwd",
    "pkexec tee /etc/sudoers.bak /mnt/etc/sudoers /etc/groups",
  ],
  changeable_program: [
    "pkexec /home/demo/Downloads/apt",
    "pkexec /tmp/mine",
    "pkexec /tmp/not-there-yet",
    "pkexec /tmp/link",
    "pkexec /opt/shared/x",
    "pkexec /opt/to-home",
    "pkexec /opt/to-bin/../../tmp/mine",
    "pkexec env -u A B=c timeout -k 1 5 /tmp/mine",
    "pkexec env PATH=/home/demo/bin:/usr/bin id",
    "pkexec sh -c id_&&_/tmp/mine",
    "run0 mine",
    "pkexec chrt -o /tmp/mine",
    "pkexec env VISUAL=/tmp/mine_-w id",
    "run0 --setenv=SHELL=/tmp/x",
    "run0 --setenv SHELL=/bin/bash --setenv SHELL=/tmp/x",
    "pkexec find / -exec rm {} ; -exec /tmp/mine {} +",
    "pkexec env -C /home/demo ./x",
    "pkexec sudo -k /tmp/mine",
    "run0 nice a=b/x",
    "pkexec env a/b=c /tmp/mine",
    "pkexec bash -c - /tmp/mine",
    "run0 -u bob --property=ExecStartPre=+/tmp/x id",
    "systemd-run -p ExecStopPost=-/tmp/mine id",
  ],
  changeable_script: [
    "pkexec python3 -u /home/demo/x.py",
    "pkexec bash -eo pipefail /tmp/mine",
    "pkexec env -S nice_perl_-w /tmp/mine",
    "run0 node x.js",
    "pkexec sh -c ._/tmp/mine",
    "run0 -D /tmp sh mine",
    "pkexec awk -F : -f /tmp/mine /etc/passwd",
    "pkexec awk --file=/tmp/mine",
    "pkexec node -r /tmp/mine -r /opt/x /opt/x",
    "pkexec node --import=/tmp/mine -e 0",
    "run0 node -r installed-here /opt/x",
    "pkexec perl -I/home/demo/lib /opt/x",
    "run0 ruby -r ./x /opt/x",
    "run0 python3 -m pip",
    "pkexec make install -f /tmp/mine",
    "pkexec make --directory=/home/demo/x",
    "run0 make install",
    "pkexec bash --rcfile /tmp/mine -ic id",
    "pkexec bash - /tmp/mine",
  ],
  shell: [
    "pkexec",
    "pkexec bash",
    "pkexec bash -il",
    "pkexec su -",
    "pkexec su - bob",
    "pkexec python3",
    "pkexec python3 -",
    "pkexec python3 -ic pass",
    "pkexec python3 -i /opt/x",
    "pkexec node -i -e 0",
    "pkexec sudo -hbox -s",
    "pkexec env -i A=b /bin/sh",
    "pkexec sh -c cat_x|sh",
    "pkexec env --un id bash",
    "pkexec timeout --sig KILL 5 bash",
    "pkexec bash-static",
    "pkexec python3.13t",
    "pkexec oksh",
    "run0",
    "run0 -i",
    "run0 --setenv=SHELL=/bin/bash",
    "pkexec sudo -k -i",
    "pkexec find / -exec bash ;",
    "systemd-run -t nice -n 5 bash -s x",
    "machinectl shell bob@",
  ],
  loads_code: [
    "pkexec env LD_PRELOAD=/tmp/x.so id",
    "pkexec env PYTHONPATH=/tmp id",
    "pkexec sh -c LD_AUDIT=x_id",
    "run0 --setenv LD_LIBRARY_PATH id",
    "systemd-run -ELD_PRELOAD=x id",
    "systemd-run -p Environment=A=b_NODE_OPTIONS=-r id",
    "machinectl shell -E BASH_ENV=x .host /usr/bin/id",
  ],
  root_access: [
    "pkexec tee /etc/sudoers.d/x",
    "pkexec cat /etc/sudoers",
    "run0 cp sudoers /etc/",
    "run0 mv a new/pam.d/ /etc -v",
    "run0 install -m 600 -t /etc shadow",
    "run0 cp --target-directory=/etc passwd",
    "pkexec tee /etc/ld.so.preload",
    "pkexec visudo",
    "pkexec vipw",
    "pkexec sort -ro /etc/passwd x",
    "pkexec tee /etc//./pam.d/../polkit-1/rules.d/x.rules",
    "pkexec tee .ssh/authorized_keys",
    "pkexec tee -a /etc/passwd",
    "pkexec dd of=/etc/shadow",
    "pkexec cp -t/etc/pam.d x",
    "pkexec cp --target-directory=/usr/share/polkit-1/rules.d x",
    "pkexec env -C /etc tee sudoers",
    "pkexec python3 -c open('/etc/sudoers','a')",
    'pkexec awk BEGIN{print>"/etc/passwd"}',
    "run0 -D /etc/sudoers.d rm x",
    "run0 tee ../../etc/doas.conf",
    "pkexec --keep-cwd /usr/bin/tee ../../etc/sudoers",
    "pkexec awk -i inplace 1 /etc/passwd",
    "systemd-run -p StandardOutput=append:/etc/sudoers id",
  ],
  "root_access changeable_program": ["pkexec env EDITOR=/tmp/x visudo"],
  "shell loads_code changeable_program": ["pkexec env LD_PRELOAD=x /home/demo/bash"],
  unchecked: [
    "pkexec /root/x",
    "pkexec /opt/loop",
    "pkexec su -c /tmp/mine",
    "run0 chroot /mnt",
    "pkexec xargs --max-args 1 /tmp/mine",
    "pkexec strace -E A=b -b execve bash",
    "pkexec env -S -i_bash",
    "pkexec prlimit /tmp/mine",
    "run0 ip netns exec box bash",
    "run0 sh -c $1 sh /tmp/mine",
    "pkexec --keep-cwd /bin/sh x.sh",
    "pkexec --keep-cwd /usr/bin/python3 -m pip",
    "run0 --future id",
    "pkexec fish -c id",
    "pkexec find /opt -exec {} ;",
    "pkexec xargs -I % sh -c %",
    "pkexec xargs sh -c",
    "pkexec xargs -a /tmp/mine env",
    "pkexec xargs -i sh -c {}",
    "pkexec xargs --replace=% sh -c %",
    "pkexec env -S /tmp/mine -S id",
    "pkexec env -S /tmp/mine --help",
    "run0 nice +a/x",
    "run0 --property=BindPaths=/tmp/mine:/usr/bin/id id",
    "systemd-run -p RootDirectory=/home/demo/tree id",
    "systemd-run -p EnvironmentFile=/tmp/mine id",
    "systemd-run -p ExecSearchPath=/tmp sh -c id",
    "pkexec env -S ${X}",
    "run0 -u root sh x.sh",
    "run0 --machine box id",
    "run0 --setenv PATH env id",
  ],
};

test.each(Object.entries(CASES).flatMap(([codes, lines]) => lines.map((line) => [line, codes])))(
  "%s warns of: %s",
  async (line, codes) => expect(await codesOf(launchOf(line))).toBe(codes),
);

// run0 starts these in /home/demo.
const SCRIPTS = {
  "": [
    "command -v bash",
    "command -V sh >/dev/null && type python3",
    "exec >/tmp/log 2>&1; id",
    "# bash\nid # /tmp/mine",
    "cat > /etc/x <<'EOF'\nbash\n$(/tmp/mine)\nEOF",
    "case $1 in bash) id;; sh|perl) :;; esac",
    'for f in a b; do [ -f "$f" ] && rm "$f"; done',
    "x=$((1 + 2)); [[ $x == bash ]]; list=(sh bash)",
    "cd /opt && ./x",
    "cd /opt || exit; ./x",
    "id && cd /opt && ./x",
    "PATH=/home/demo/bin:$PATH; echo hi; /usr/bin/id",
    "(PATH=/tmp); PATH=/tmp true; id",
    "export PATH=/opt:$PATH; id",
    "ENV=prod; LD_PRELOAD= id; unset LD_PRELOAD",
    'log() { echo "$@"; }; log a',
    "trap 'rm -f /tmp/lock' EXIT; eval 'id -u'",
    "cat /etc/passwd; cat </etc/group",
    "less /etc/group",
    "rm /etc/s*.bak /etc/shadow*.bak",
    "cd /opt >/dev/null 2>&1; ./x",
    "trap 'cd /; rm x' EXIT; cd /opt",
    "cp x $d/lib/s$y",
  ],
  changeable_program: [
    "PATH=/home/demo/bin:$PATH; fix.sh",
    'export PATH="/home/demo/bin:${PATH}"; id',
    "PATH+=:/home/demo/bin; fix.sh",
    "HOME=/home/demo; PATH=/opt:~/bin; fix.sh",
    "PATH=/tmp id",
    "if id; then PATH=/tmp; fi; id",
    "for n in 1 2; do id; PATH=/tmp; done",
    "f() { id; }; PATH=/tmp; f",
    "cd /tmp; ./mine",
    "(cd /opt); ./x",
    "cd /opt | id; ./x",
    "/home/demo/$name",
    'echo "$(/tmp/mine)"',
    "echo `/tmp/mine`",
    "cat <(/tmp/mine)",
    "cat <<EOF\n$(/tmp/mine)\nEOF",
    "echo ${x:-$(/tmp/mine)}",
    "eval '/tmp/mine'",
    "trap /tmp/mine EXIT",
    "trap id EXIT; PATH=/tmp",
    "trap ./mine EXIT; cd /opt; cd /tmp",
    "command /tmp/mine",
    "exec -a x /tmp/mine",
    "/t\\mp/m'in'$'\\x65'",
    "sh -c 'sh -c /tmp/mine'",
    "time ! /tmp/mine",
    "false && eval() { :; }; eval /tmp/mine",
    "(id() { :; }); PATH=/tmp; id",
    "PATH=/tmp :; id",
    "PATH=/tmp export A=b; id",
  ],
  changeable_script: [
    'eval "$(cat /home/demo/fix.sh)"',
    'eval "$(< fix.sh)"',
    'sh -c "$(cat /tmp/mine)"',
    'python3 -c "$(cat /tmp/mine)"',
    "source <(cat /tmp/mine)",
    ". fix.sh",
  ],
  shell: ["cat x | bash", "exec bash"],
  loads_code: [
    "export LD_PRELOAD=x",
    "LD_PRELOAD=x; export LD_PRELOAD",
    "set -a; BASH_ENV=x",
    "declare -x PERL5LIB=x",
  ],
  root_access: [
    "echo x >> /etc/sudoers",
    "echo x > /etc/passwd",
    "cd /etc; tee sudoers.d/x",
    "cat k >> ~/.ssh/authorized_keys",
    "f=/etc/pam.d/su; rm $f",
    "for f in /etc/polkit-1/rules.d/*; do rm $f; done",
    "rm /etc/sudo*",
    "tee /etc/[s]udoers",
    "tee /etc/?hadow",
    "rm /etc/{motd,shadow}",
    "d=/etc; tee $d/sudoers",
    "tee /e*/pam.d/su",
    "tee /proc/1/root/etc/shadow",
    "cp x /usr/lib/x86_64-linux-gnu/security/pam_unix.so",
    'echo x > "$root/etc/sudoers.d/x"',
  ],
  unchecked: [
    'eval "$x"',
    'eval "$(curl example.org)"',
    "$x",
    '"$@"',
    "/usr/bin/i?",
    "if id; then cd /opt; fi; ./x",
    "id || cd /opt && ./x",
    "read PATH; id",
    "((PATH=1)); id",
    ": $((PATH=1)); id",
    "let PATH=1; id",
    "read -raPATH; id",
    "PATH=/tmp; export PATH=/usr/bin </missing; id",
    "PATH=/tmp; { PATH=/usr/bin; } </missing; id",
    "printf -v PATH %s x; id",
    "declare -n p=PATH",
    "export $(id)",
    "alias id=x",
    "PATH=/tmp; f() { local PATH=/usr/bin; }; f; id",
    "cd /missing; ./x",
    "cd /missing; sh x.sh",
    "cd /missing; . ./x.sh",
    "mapfile -t PATH; id",
    "hash -p /opt/x id",
    "f() { f; f; }; f",
    "if id; then",
    "echo 'open",
    "echo $(if)",
  ],
};

const codesOfScript = (script) => codesOf(tool(["run0", "bash", "-c", script]));

test.each(Object.entries(SCRIPTS).flatMap(([codes, scripts]) => scripts.map((script) => [script, codes])))(
  "the script %j warns of: %s",
  async (script, codes) => expect(await codesOfScript(script)).toBe(codes),
);

test("without the parser, shell code and very long commands are left for it, and nothing else is", () => {
  const commands = [
    ["/bin/env", "sh", "-c", "id"],
    ["/bin/rm", ...Array(5000).fill("a")],
    ["/bin/env", "id"],
  ];
  expect(commands.map((command) => risksOf(pkexec(command)).isIncomplete)).toEqual([true, true, false]);
});

test("a script of 128 KiB is read to its end", async () => {
  const script = "id -u; cat /etc/x | tee /etc/y\n".repeat(4200);
  expect(await codesOfScript(`${script}rm /etc/sudoers`)).toBe("root_access");
});

test.each([
  ["subshells", "( ", " )"],
  ["substitutions", "echo $(", ")"],
  ["quoted substitutions", 'echo "$(', ')"'],
  ["defaults", "echo ${x:-", "}"],
  ["groups", "{ ", "; }"],
  ["loops", "while id; do cd a; ", "; done"],
  ["evals", "eval ", ""],
])("a program below 5000 nested %s is not passed over in silence", async (_, open, close) => {
  const script = `${open.repeat(5000)}$(/tmp/mine)${close.repeat(5000)}`;
  expect(await codesOfScript(script)).toMatch(/unchecked|changeable_program/);
});

test.each([
  [["apt", "update"], {}, ""],
  [["sh", "-c", "id"], { reason: "to edit /etc/sudoers with LD_PRELOAD=x" }, ""],
  [["./x"], {}, "changeable_program"],
  [["id"], { variables: ["PATH=/home/demo/bin"] }, "changeable_program"],
  [["id"], { variables: ["LD_PRELOAD=x"] }, "loads_code"],
  [["id"], { variables: ["--help=", "PATH=/home/demo/bin"] }, "changeable_program"],
  [["id"], { variables: ["PATH=/home/demo/bin", "a/b=c"] }, "changeable_program"],
  [["tee", "sudoers"], { folder: "/etc" }, "root_access"],
  [["./x"], { folder: undefined }, "unchecked"],
])("our own sudo %j %j warns of: %s", async (command, call, codes) => {
  expect(await codesOf(pkexec(sudoArguments(command, call)))).toBe(codes);
});

test("where polkit's message cuts the path, its start decides", async () => {
  const args = ["apt", "x".repeat(80)];
  const paths = ["/usr/bin/apt", "/home/demo/Downloads/apt", "/opt/x/apt", `/opt/${"y".repeat(40)}/apt`];
  const codes = await Promise.all(paths.map((path) => codesOf(pkexec(args, path))));
  expect(codes).toEqual(["", "changeable_program", "unchecked", "unchecked"]);
});

test("a command that goes on and on counts as unchecked", async () => {
  expect(await codesOf(pkexec([...Array(5000).fill("env"), "id"], "/usr/bin/env"))).toBe("unchecked");
  expect(await codesOf(pkexec(["/bin/bash", `-${"e".repeat(5000)}c`, "/tmp/mine"]))).toBe("unchecked");
  expect(await codesOf(pkexec([`${"/usr/..".repeat(5000)}/tmp/mine`]))).toBe("unchecked");
});

test("a command line that was not read whole counts as unchecked, where its end may be what runs", async () => {
  const cut = (program) => codesOf(pkexec([program, "A=b"], "", { truncated: true }));
  expect([await cut("/usr/bin/env"), await cut("/usr/bin/cat")]).toEqual(["unchecked", ""]);
});

afterEach(() => {
  vi.useRealTimers();
  vi.doUnmock("node:fs");
});

test("a hung mount is given up on after a second, takes one thread, and holds up no other path", async () => {
  const fs = await import("node:fs");
  const hung = [];
  const lstat = (path, done) => (path === "/hung" ? hung.push(done) : fs.lstat(path, done));
  vi.doMock("node:fs", () => ({ ...fs, lstat }));
  const files = await import("../../../src/describe/requester/files.ts");
  const check = async (path) => (await checkTargets([{ role: "program", paths: [path] }], files.look))?.code;
  vi.useFakeTimers();
  const both = Promise.all([check("/hung/a"), check("/hung/b")]);
  await vi.advanceTimersByTimeAsync(1000);
  expect([...(await both), await check("/hung/c"), hung.length]).toEqual([
    "unchecked",
    "unchecked",
    "unchecked",
    1,
  ]);
  expect([await check("/bin/sh"), await check("/tmp/not-there-yet")]).toEqual([
    undefined,
    "changeable_program",
  ]);
  hung[0](Object.assign(new Error(), { code: "ENOENT" }));
});
