import { afterEach, expect, test, vi } from "vitest";
import { checkTargets } from "../../../src/describe/summary/changeable.ts";
import { risksOf } from "../../../src/describe/summary/warnings.ts";
import { pkexec, tool } from "./launches.js";

const ROOTS = { uid: 0, shared: false, sticky: false };
const MINE = { ...ROOTS, uid: 1001 };
const PROGRAMS =
  "id cat apt env sh bash python3 perl node timeout nice su tee awk xargs strace make ruby".split(" ");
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
  const { warnings, targets } = risksOf(launch);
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
  ],
  shell: [
    "pkexec",
    "pkexec bash",
    "pkexec bash -il",
    "pkexec su -",
    "pkexec python3",
    "pkexec python3 -",
    "pkexec env -i A=b /bin/sh",
    "pkexec sh -c cat_x|sh",
    "pkexec env --un id bash",
    "pkexec timeout --sig KILL 5 bash",
    "pkexec bash-static",
    "pkexec python3.13t",
    "pkexec oksh",
    "run0",
    "run0 -i",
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
    "run0 --machine box id",
    "run0 --setenv PATH env id",
  ],
};

test.each(Object.entries(CASES).flatMap(([codes, lines]) => lines.map((line) => [line, codes])))(
  "%s warns of: %s",
  async (line, codes) => expect(await codesOf(launchOf(line))).toBe(codes),
);

test("where polkit's message cuts the path, its start decides", async () => {
  const args = ["apt", "x".repeat(80)];
  const paths = ["/usr/bin/apt", "/home/demo/Downloads/apt", "/opt/x/apt", `/opt/${"y".repeat(40)}/apt`];
  const codes = await Promise.all(paths.map((path) => codesOf(pkexec(args, path))));
  expect(codes).toEqual(["", "changeable_program", "unchecked", "unchecked"]);
});

test("a command that goes on and on counts as unchecked", async () => {
  expect(await codesOf(pkexec([...Array(5000).fill("env"), "id"], "/usr/bin/env"))).toBe("unchecked");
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
