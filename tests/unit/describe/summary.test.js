import { expect, test } from "vitest";
import { sudoArguments, summaryOf } from "./launches.js";

const SCRIPT = "set -e\n\techo 'it''s' \"\u202e\"  \n";

test.each([
  [["pkexec", "bash", "-c"], []],
  [
    ["pkexec", "--user", "bob", "env", "A=b", "timeout", "5", "sh", "-ec"],
    ["sh", SCRIPT],
  ],
  [["run0", "--description", SCRIPT, "python3", "-u", "-c"], ["x"]],
])("the script after %j is given exactly, and no word is dropped or moved", (before, after) => {
  expect(summaryOf([...before, SCRIPT, ...after])).toMatchObject({
    command: null,
    script: SCRIPT,
    script_before: before,
    script_after: after,
  });
});

test.each(["pkexec id -c x", "pkexec sh x.sh", "pkexec python3 -cpass", "pkexec sh -c", "run0 -i id"])(
  "%s has no script in a word of its own",
  (line) => expect(summaryOf(line.split(" ")).script).toBe(null),
);

// The caller is in /home/demo.
test.each([
  ["run0 rm -rf ./a", "/home/demo", true],
  ["run0 rm -rf build", "/home/demo", true],
  ["run0 rm -rf /a", "/home/demo", false],
  ["run0 dd if=/a of=/b", "/home/demo", false],
  ["run0 tar --file=a.tar", "/home/demo", true],
  ["run0 make", "/home/demo", true],
  ["run0 sh -c id", "/home/demo", true],
  ["run0 apt install htop", "/home/demo", false],
  ["run0 apt install ./a.deb", "/home/demo", true],
  ["run0 -u root rm a", "/root", true],
  ["run0 -u bob rm a", "/home/bob", true],
  ["run0 -u stranger rm a", null, true],
  ["run0 -D /etc -D sub rm a", "/home/demo/sub", true],
  ["run0 --area work rm a", null, true],
  ["run0 --property WorkingDirectory=/etc rm a", null, true],
  ["run0 chroot /mnt rm a", null, true],
  ["systemd-run rm a", "/", true],
  ["systemd-run -d rm a", "/home/demo", true],
  ["pkexec rm a", "/root", true],
  ["pkexec --keep-cwd /bin/rm a", null, true],
  ["pkexec --keep-cwd /bin/env -C /etc rm a", "/etc", true],
  ["pkexec --keep-cwd /bin/env -C etc rm a", null, true],
  ["pkexec sudo -i rm a", null, true],
])("%s runs in %s, which matters: %s", (line, folder, show_folder) => {
  expect(summaryOf(line.split(" "))).toMatchObject({ folder, show_folder });
});

test("run0 --area runs as the caller, unless it is given a user", () => {
  const userOf = (line) => summaryOf(line.split(" ")).as_user;
  expect(["run0 --area a id", "run0 -a a id", "run0 --area a -u bob id"].map(userOf)).toEqual([
    "demo",
    "demo",
    "bob",
  ]);
});

test("run0's description is the reason: one line, of 200 characters at most", () => {
  const reasonOf = (text) => summaryOf(["run0", "--description", text, "id"]).reason;
  expect(["To update\n\u202ethe system", " ", "x".repeat(300)].map(reasonOf)).toEqual([
    "To update the system",
    null,
    `${"x".repeat(199)}…`,
  ]);
});

test("our own sudo shows the real command, its folder and its reason", () => {
  const call = { user: "bob", reason: "To update", variables: ["A=b"] };
  expect(summaryOf(["pkexec", ...sudoArguments(["apt", "update"], call)])).toMatchObject({
    headline: "Run apt as bob",
    short_headline: "Run apt as bob",
    command: ["A=b", "apt", "update"],
    folder: "/home/demo",
    show_folder: true,
    reason: "To update",
  });
  expect(summaryOf(["pkexec", ...sudoArguments(["sh", "-c", SCRIPT, "x"], call)])).toMatchObject({
    headline: "Run a script as bob",
    script_before: ["A=b", "sh", "-c"],
    script_after: ["x"],
  });
});

test.each([
  [["./apt"], {}, "Run /home/demo/apt as root"],
  [["apt"], { variables: ["PATH=/tmp"] }, "Run “env PATH=/tmp apt” as root"],
])("our own sudo does not pass %j %j off as the system's program", (command, call, headline) => {
  expect(summaryOf(["pkexec", ...sudoArguments(command, call)]).headline).toBe(headline);
});

test("an imitation of our sudo that changes any word of the prefix is shown whole, or shows that change", () => {
  const args = sudoArguments(["id"]);
  const genuine = summaryOf(["pkexec", ...args]);
  for (const at of args.keys()) {
    const summary = summaryOf(["pkexec", ...args.with(at, `${args[at]}x`)]);
    if (summary.command === null) continue;
    const shown = ({ headline, folder, command }) => [headline, folder, command];
    expect(shown(summary), args[at]).not.toEqual(shown(genuine));
  }
  expect(summaryOf(["pkexec", ...sudoArguments(["id"], { user: "odd name" })]).command).toBe(null);
});

test("the short headline has no argument of a command", () => {
  for (const line of ["pkexec env A=private id", "run0 sh -c private", "run0 --unit private id private"])
    expect(summaryOf(line.split(" ")).short_headline).toMatch(
      /^(Run (env|sh) as root|The action's description)$/,
    );
});

test.each([
  [
    "polkit 126",
    false,
    true,
    "timedatectl may do this without being asked: Set time. This ends with that process.",
  ],
  [
    "127, with no terminal",
    true,
    false,
    "timedatectl may do this without being asked: Set time. This ends with that process.",
  ],
  [
    "127, in a terminal",
    true,
    true,
    "timedatectl and others in its terminal may do this without being asked: Set time",
  ],
])("a temporary authorization on %s", (_, coversTerminal, hasTerminal, text) => {
  const facts = {
    actionId: "x",
    description: "Set time",
    launch: undefined,
    holder: { name: "timedatectl", hasTerminal },
    keeping: { seconds: 300, coversTerminal },
  };
  expect(summaryOf(["timedatectl"], facts).kept_text).toBe(`For up to 5 minutes, ${text}`);
});

test.each([
  [["python3", "-c", "first()", "-c", "second()"], "first()"],
  [["python3", "-m", "pytest", "-c", "tox.ini"], null],
  [["bash", "-c", "-", "id"], "id"],
])("the script of %j is the code that runs, and not an argument of it", (command, script) => {
  expect(summaryOf(["pkexec", ...command]).script).toBe(script);
});

test("our own sudo shows its folder among the words where a launcher may or may not stay in it", () => {
  const command = ["fakeroot", "rm", "-r", "."];
  expect(summaryOf(["pkexec", ...sudoArguments(command, { folder: "/etc" })])).toMatchObject({
    folder: null,
    command: ["env", "-C", "/etc", ...command],
  });
});

test.each([
  [["xargs", "-a", "list", "rm"], true],
  [["time", "-o", "out", "id"], true],
  [["timeout", "5", "id"], false],
])("a wrapper's own argument may be a relative path: %j", (command, isShown) => {
  expect(summaryOf(["run0", ...command]).show_folder).toBe(isShown);
});

test.each([
  ["perl -e a -e b", null],
  ["node -pe 1+1", "1+1"],
])("the script of %s is all of its code, or is not split off", (line, script) => {
  expect(summaryOf(["pkexec", ...line.split(" ")]).script).toBe(script);
});

test.each([
  ["rm -- -x", true],
  ["rm -x -- /a", false],
])("a word after -- is no option: %s", (line, isShown) => {
  expect(summaryOf(["run0", ...line.split(" ")]).show_folder).toBe(isShown);
});
