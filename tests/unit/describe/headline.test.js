import * as fc from "fast-check";
import { expect, test } from "vitest";
import { commandLine, visible } from "../../../src/base/text/display.ts";
import { anyText, holds } from "../fuzz-settings.js";
import { MESSAGES, pkexec, shortened, summaryOf, tool } from "./launches.js";

const MESSAGE = "polkit's own words";

/** Undefined where the message stays. */
function headlineOf(launch) {
  const { headline } = summaryOf(["run0"], { message: MESSAGE, launch });
  return headline === MESSAGE ? undefined : headline;
}

const LONG = "install a-package-with-a-long-name and-another-one and-a-third-one-to-be-sure".split(" ");

test.each([
  ["apt install htop", "/usr/bin/apt", "Run apt as root"],
  ["--user bob --keep-cwd id", "/usr/bin/id", "Run id as bob"],
  ["/usr/sbin/reboot", "/usr/sbin/reboot", "Run reboot as root"],
  ["apt update", "/home/demo/Downloads/apt", "Run /home/demo/Downloads/apt as root"],
  ["./x", "/home/demo/Übung/./x", "Run '/home/demo/Übung/./x' as root"],
  ["/usr/bin/../../tmp/id", "", "Run /usr/bin/../../tmp/id as root"],
  ["", "/bin/bash", "Run a shell as root"],
  ["bash", "/usr/bin/bash", "Run bash as root"],
  ["env A=b rm x", "/usr/bin/env", "Run “env A=b rm x” as root"],
  ["python3 /opt/x.py", "/usr/bin/python3", "Run “python3 /opt/x.py” as root"],
  ["find / -exec rm", "/usr/bin/find", "Run “find / -exec rm” as root"],
  ...["setarch -R x", "systemd-cat x", "eatmydata x", "xterm -e x", "ip netns exec a x", "ip vrf e a x"].map(
    (line) => [line, `/usr/bin/${line.split(" ")[0]}`, `Run “${line}” as root`],
  ),
  ["ip link set eth0 up", "/usr/bin/ip", "Run ip as root"],
  [`apt ${LONG.join(" ")}`, "/usr/bin/apt", "Run apt as root"],
  [`apt ${LONG.join(" ")}`, "/home/demo/apt", undefined],
  [`timeout 5 ${LONG.join(" ")}`, "/usr/bin/timeout", "Run a command with timeout as root"],
])("pkexec %s, found at %s: %s", (line, path, headline) => {
  for (const message of MESSAGES)
    expect(headlineOf(pkexec(line.split(" ").filter(Boolean), path, { message }))).toBe(headline);
});

test("pkexec: polkit before 123 names the program alone, and a message with no path is left as it is", () => {
  const old = () => "Authentication is needed to run `/usr/bin/apt' as the super user";
  expect(headlineOf(pkexec(["apt", "update"], "", { message: old }))).toBe("Run apt as root");
  expect(headlineOf(pkexec(["apt"], "", { message: () => "Authenticate" }))).toBeUndefined();
});

test("pkexec: an action for one program keeps its own message", () => {
  const launch = pkexec(["gparted"], "", { actionId: "org.gnome.gparted", actionPath: "/usr/sbin/gparted" });
  expect([headlineOf(launch), launch.user, launch.command]).toEqual([
    undefined,
    "root",
    ["/usr/sbin/gparted"],
  ]);
});

test.each([
  ["run0 cat /etc/shadow", "Run cat as root"],
  ["run0 --pty --description x -u bob id", "Run id as bob"],
  ["run0 -u bob --us=eve id", "Run id as eve"],
  ["run0 -u0 mine", "Run /home/demo/bin/mine as root"],
  ["run0", "Run a shell as root"],
  ["systemd-run -qP --wait --uid bob id", "Run id as bob"],
  ["systemd-run -S", "Run a shell as root"],
  ["machinectl shell", "Run a shell as root"],
  ["machinectl -q shell --uid=eve bob@.host /usr/bin/id --uid=0", "Run id as bob"],
  ["machinectl --uid bob shell .host /tmp/x", "Run /tmp/x as bob"],
  ...[
    "run0 -u bob --property=ExecStartPre=+/tmp/x id",
    "run0 -u bob -g disk id",
    "run0 --setenv A=b id",
    "run0 -D /tmp id",
    "run0 --unit ssh id",
    "run0 --machine box id",
    "run0 -i id",
    "run0 -v",
    "run0 --future id",
    "systemd-run -u bob id",
    "systemd-run -p User=bob id",
    "systemd-run --scope id",
    "systemd-run --on-active=60 id",
    "machinectl shell -E A=b .host /usr/bin/id",
    "machinectl -H elsewhere shell",
    "machinectl shell .host --uid=bob",
  ].map((line) => [line, undefined]),
])("%s: %s", (line, headline) => {
  expect(headlineOf(tool(line.split(" ")))).toBe(headline);
});

const UNITS = "org.freedesktop.systemd1.manage-units";

test.each([
  [UNITS, "Authentication is required to restart 'cron.service'.", "Restart cron.service", true],
  [UNITS, "Authentication is required to stop 'getty@tty2.service'.", "Stop getty@tty2.service", true],
  [UNITS, "Authentication is required to set properties on 'a.slice'.", "Set properties on a.slice", true],
  ["x", "Authentication is required to set the system timezone.", "Set the system timezone"],
  ["x", "Authentication is needed to mount Disk 2.0 (/dev/sdb1)", "Mount Disk 2.0 (/dev/sdb1)"],
  ["x", "Authentication is required to remove 'secret.txt'.", "Remove 'secret.txt'"],
  [UNITS, "Legitimierung ist zum Neustarten von »cron.service« notwendig."],
  ["x", "Authentication is required for an application to inhibit system sleep."],
  ["x", "Authentication is required to erase the disk. All data will be lost."],
  ["x", "Authentication is required to erase\nthe disk"],
  ["x", "System policy prevents modification of network settings"],
])("%s: %j leads with its act, or else stands alone", (actionId, message, headline = message, isLogged) => {
  expect(summaryOf(["systemctl"], { actionId, message, launch: undefined })).toMatchObject({
    headline,
    short_headline: isLogged ? headline : "The action's description",
  });
});

test.each([
  [["pkexec", "bash", "-c", "id\nid"], "Run a script as root"],
  [["pkexec", "env", "A=b", "python3", "-c", "pass"], "Run a script as root"],
  [["pkexec", "/tmp/bash", "-c", "id"], "Run a script with /tmp/bash as root"],
  [["run0", "-D", "/etc", "-u", "bob", "sh", "-c", "id"], "Run a script as bob"],
  [["run0", "-u", "bob", "-g", "disk", "sh", "-c", "id"], "Run a script"],
])("%j says that a script runs, and as whom", (command, headline) => {
  expect(summaryOf(command).headline).toBe(headline);
});

test.each([
  ["/usr/bin/timeout", ["timeout", "5", ...LONG], "Run a command with timeout as root"],
  ["/home/demo/apt", ["apt", ...LONG], "Run a program whose path starts with /home/demo/apt as root"],
  [`/opt/${"x".repeat(90)}`, [`/opt/${"x".repeat(90)}`], `Run /opt/${"x".repeat(90)} as root`],
  ["/usr/bin/echo", ["echo", "é".repeat(60)], "Run a command as root"],
  ["/usr/bin/id", ["--user", "odd name", "id", ...LONG], "Run a command"],
])("polkit's cut message is never the headline: %s", (path, args, headline) => {
  const message = MESSAGES[0](shortened([path, ...args].join(" ")));
  expect(message).toContain(" ... ");
  const launch = pkexec(args, path);
  expect(summaryOf(["pkexec", ...args], { message, launch }).headline).toBe(headline);
});

test("nor is what GLib makes of a cut through a character", () => {
  const message = MESSAGES[0]("[Invalid UTF-8]");
  const launch = pkexec(["rm", "é".repeat(60)], "", { message: () => message });
  expect(summaryOf(["pkexec"], { message, launch }).headline).toBe("Run a command as root");
});

test("nor is run0's, even from the user's own template", () => {
  const facts = { message: "May -D /etc echo xxx… run?", mayShorten: false };
  expect(summaryOf(["run0", "-D", "/etc", "echo", "x".repeat(300)], facts).headline).toBe("Run echo as root");
});

// Each case is built from its truth: the program, the user, and whatever else would run.
const FOLDERS = ["/usr/bin", "/usr/sbin", "/home/demo/Downloads", "/tmp", "/tmp/usr/bin"];
const piece = fc.oneof(
  fc.constantFrom(
    "/usr/bin/",
    "/usr/bin/id",
    "/id",
    "id",
    "' as the super user",
    "`",
    "«",
    "“",
    "'",
    " ",
    " ... ",
    "/",
  ),
  fc.constantFrom("x".repeat(20), "-u", "bob", "--", "é", "\u202e", "%2"),
  anyText.map((text) => text.slice(0, 4).replace(/[\0\p{Cs}]/gu, "")),
);
const word = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
const folder = fc.oneof(
  fc.constantFrom(...FOLDERS),
  word.map((name) => `/tmp/${name}x`),
);
const user = fc.oneof(fc.constantFrom("root", "bob"), fc.constantFrom("bob as root", "eve"));
const runner = fc.constantFrom(
  ["env"],
  ["sh", "-c"],
  ["timeout", "5"],
  ["python3"],
  ["xargs"],
  ["chroot", "/"],
);
const command = fc.record({ before: fc.option(runner, { freq: 2 }), args: fc.array(word, { maxLength: 4 }) });

function truth({ before, args }, inFolder, who) {
  const [name, ...rest] = [...(before ?? []), "id", ...args];
  const program = commandLine([FOLDERS.slice(0, 2).includes(inFolder) ? name : `${inFolder}/${name}`]);
  const path = `${inFolder}/${name}`;
  const shown = visible(program);
  const truths = before
    ? [`“${visible(`${program} ${commandLine(rest)}`)}”`, `a command with ${shown}`]
    : [shown];
  const headlines = who.includes(" ") ? ["Run a command"] : truths.map((what) => `Run ${what} as ${who}`);
  return { name, rest, path, headlines };
}

test("for any pkexec command line, the headline names the real program and user", async () => {
  let short = 0;
  const message = fc.constantFrom(...MESSAGES, (line, who) => `以 ${who} 使用者執行「${line}」`);
  await holds(
    command,
    folder,
    user,
    fc.boolean(),
    message,
    word,
    (parts, inFolder, who, absolute, message, realName) => {
      const { name, rest, path, headlines } = truth(parts, inFolder, who);
      const typed = ["--user", who, absolute ? path : name, ...rest];
      const launch = pkexec(typed, path, { message: (line) => message(line, `${realName} (${who})`) });
      if (launch.doubtedPath !== undefined) {
        // It may run on into the arguments, but its folder is one that the program lies below.
        expect(path.startsWith(launch.doubtedPath.replace(/[^/]*$/, ""))).toBe(true);
        return;
      }
      expect(headlines).toContain(headlineOf(launch));
      short++;
    },
  );
  expect(short).toBeGreaterThan(200);
});

const OPTIONS = {
  run0: {
    user: ["-u", "--user", "--us"],
    harmless: ["--pty", "--description=-u eve", "--background 41", "--description --property"],
    harmful: [
      "--property=ExecStartPre=+/tmp/x",
      "--prop User=eve",
      "-gdisk",
      "--setenv=A",
      "-i",
      "--unit=x",
      "--new",
    ],
  },
  "systemd-run": {
    user: ["--uid", "--ui"],
    harmless: ["-tq", "--wait", "--description --uid", "-G"],
    harmful: [
      "-pExecStopPost=/tmp/x",
      "-qp User=eve",
      "-EA=b",
      "--scope",
      "-u x",
      "-Mbox",
      "--gid=0",
      "--new",
    ],
  },
};

test("for any command line of systemd's tools, the headline is the whole truth or today's", async () => {
  let short = 0;
  const line = fc.constantFrom(...Object.keys(OPTIONS)).chain((name) => {
    const { user: flags, harmless, harmful } = OPTIONS[name];
    const plain = (list) =>
      fc
        .constantFrom(...list)
        .map((text) => (text.includes("=") && !text.includes("User") ? [text] : text.split(" ")));
    const option = fc.oneof(
      { weight: 4, arbitrary: plain(harmless).map((words) => ({ words })) },
      {
        weight: 3,
        arbitrary: fc.tuple(fc.constantFrom(...flags), user).map((words) => ({ words, who: words[1] })),
      },
      { weight: 1, arbitrary: plain(harmful).map((words) => ({ words, hides: true })) },
    );
    return fc.tuple(fc.constant(name), fc.array(option, { maxLength: 4 }));
  });
  await holds(line, command, folder, ([program, options], parts, inFolder) => {
    const who = options.findLast((option) => option.who)?.who ?? "root";
    const { name, rest, path, headlines } = truth(parts, inFolder, who);
    const shown = headlineOf(
      tool([program, ...options.flatMap(({ words }) => words), name, ...rest], () => path),
    );
    expect(options.some(({ hides }) => hides) ? [undefined] : headlines).toContain(shown);
    if (shown) short++;
  });
  expect(short).toBeGreaterThan(200);
});
