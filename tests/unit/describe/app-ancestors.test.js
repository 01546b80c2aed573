import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, rmSync, symlinkSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { Catalogue } from "../../../src/describe/requester/app-catalogue.ts";
import { CommandMatcher } from "../../../src/describe/requester/app-command.ts";
import { identify } from "../../../src/describe/requester/identify-app.ts";
import { scratch } from "../scratch.js";

/** Starts a process that prints its id and stays, as one that waits for polkit does. */
const ASK = "sh -c 'echo $$; exec cat'; :";

/** `term` and `disks` are copies of sh, and so real programs that can start others. `@` is the folder. */
function machine(entries) {
  const scripts = ["bin/tool", "downloads/tool", "downloads/disks"];
  const folder = scratch({
    ...Object.fromEntries(scripts.map((name) => [name, `#!/bin/sh -e\n${ASK}\n`])),
    "icon.png": "",
  });
  for (const name of scripts) chmodSync(`${folder}/${name}`, 0o755);
  for (const name of ["bin/term", "bin/disks", "downloads/term"])
    copyFileSync("/bin/sh", `${folder}/${name}`);
  symlinkSync("disks", `${folder}/bin/disks-link`);
  execFileSync("mkfifo", [`${folder}/fifo.png`]);
  const data = scratch(
    Object.fromEntries(
      Object.entries(entries).map(([id, lines]) => [
        `applications/${id}.desktop`,
        `[Desktop Entry]\n${lines.replaceAll("@", folder)}\nType=Application\nName=${id}\n`,
      ]),
    ),
  );
  const env = { PATH: `${folder}/bin:/usr/bin:/bin`, XDG_DATA_HOME: data, XDG_DATA_DIRS: data, ASK };
  return {
    folder,
    async appOf(line, meanwhile) {
      const child = spawn("sh", ["-c", line.replaceAll("@", folder)], { env, cwd: folder });
      onTestFinished(() => child.stdin.end());
      const pid = Number(await once(child.stdout, "data"));
      meanwhile?.();
      const catalogue = await Catalogue.open(env);
      return identify(pid, catalogue, new CommandMatcher(catalogue, env));
    },
  };
}

const APPS = {
  "org.example.Term": "Exec=term",
  "a-monitor": "Exec=term -e monitor",
  "a-term-server": "Exec=term --server",
  "a-term-handler": "Exec=term %u\nNoDisplay=true",
  disks: 'Exec=env -u A B=c "@/bin/disks-link" --new-window %U',
  tool: "Exec=tool %f",
  shell: "Exec=sh",
  wrapper: 'Exec=sh -c "something else"',
};

test.each([
  ["a command typed in a terminal", 'term -c "$ASK"', "org.example.Term"],
  ["an app started from a terminal", `term -c 'disks-link -c "$ASK"; :'`, "disks"],
  ["an app started past its link", 'disks -c "$ASK"', "disks"],
  ["an app that is a script", "tool", "tool"],
  ["the same by a relative path", "bin/tool", "tool"],
  ["a script with an app's name", "downloads/tool", undefined],
  ["a script with a program's name", "downloads/disks", undefined],
  ["a program with an app's name", 'downloads/term -c "$ASK"', undefined],
  ["a script that has an app for an argument", "sh downloads/tool @/bin/tool", undefined],
  ["a script with an app's name in a terminal", "term -c 'downloads/disks; :'", "org.example.Term"],
  ["an interpreter that an entry starts too", 'sh -c "$ASK"', undefined],
])("%s: `%s` names %s", async (_, line, id) => {
  expect((await machine(APPS).appOf(line))?.id).toBe(id);
});

test("an entry that gives an interpreter its script names that script alone", async () => {
  const { appOf } = machine({ tool: "Exec=sh @/downloads/tool" });
  expect([(await appOf("sh @/downloads/tool")).id, await appOf("sh @/bin/tool")]).toEqual(["tool", null]);
});

test("a system program is named by the entry of its wrapper script", async () => {
  const { appOf, folder } = machine({ wrapped: "Exec=@/bin/timeout" });
  copyFileSync(`${folder}/bin/tool`, `${folder}/bin/timeout`);
  expect((await appOf("/usr/bin/timeout 60 downloads/tool")).id).toBe("wrapped");
});

test("a shortcut is named only when its arguments are there", async () => {
  const { appOf } = machine({ game: "Exec=term game://1" });
  expect([(await appOf('term -c "$ASK" game://1')).id, await appOf('term -c "$ASK"')]).toEqual([
    "game",
    null,
  ]);
});

test("a program that runs in a terminal gives way to the terminal", async () => {
  const { appOf } = machine({ term: "Exec=term", disks: "Exec=disks\nTerminal=true" });
  expect((await appOf(`term -c 'disks -c "$ASK"; :'`)).id).toBe("term");
});

test("an app is still named once an upgrade has replaced its file", async () => {
  const { appOf, folder } = machine(APPS);
  const upgrade = () => {
    rmSync(`${folder}/bin/term`);
    copyFileSync("/bin/sh", `${folder}/bin/term`);
  };
  expect((await appOf('term -c "$ASK"', upgrade)).id).toBe("org.example.Term");
});

test.each([
  ["org.example.Term", "org.example.Term"],
  ["term.png", "term"],
  ["@/icon.png", "@/icon.png"],
  ["@/fifo.png", ""],
  ["@/absent.png", ""],
  ["https://example.org/icon.png", ""],
])("Icon=%s gives '%s'", async (given, icon) => {
  const { appOf, folder } = machine({ term: `Exec=term\nIcon=${given}` });
  expect(await appOf('term -c "$ASK"')).toEqual({
    id: "term",
    name: "term",
    icon: icon.replace("@", folder),
  });
});

test("a name without end is cut between characters", async () => {
  const { appOf } = machine({ term: `Exec=term\nName=${"😀".repeat(5000)}` });
  expect((await appOf('term -c "$ASK"')).name).toBe(`${"😀".repeat(100)}…`);
});
