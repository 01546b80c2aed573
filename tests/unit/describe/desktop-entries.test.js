import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Catalogue } from "../../../src/describe/requester/app-catalogue.ts";
import { execWords } from "../../../src/describe/requester/desktop-entry.ts";
import { flatpakOfCgroup, idsOfCgroup } from "../../../src/describe/requester/app-unit.ts";
import { scratch } from "../scratch.js";

// The stand-in for a hung mount, which the test desktop can't make: a call that reaches "hung" never returns.
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  const hanging = (call) => (path, options) =>
    path.includes("hung") ? new Promise(() => {}) : call(path, options);
  return {
    ...real,
    readdir: hanging(real.readdir),
    realpath: hanging(real.realpath),
    stat: hanging(real.stat),
  };
});

const entry = (...lines) => `[Desktop Entry]\nType=Application\n${lines.join("\n")}\n`;

function open(folder, env) {
  const XDG_DATA_DIRS = `relative:${folder}/first:${folder}/absent:${folder}/second/`;
  return Catalogue.open({ XDG_DATA_HOME: `${folder}/home`, XDG_DATA_DIRS, ...env });
}

async function read(content, env) {
  return (await open(scratch({ "first/applications/a.desktop": content }), env)).get("a");
}

test("the first folder wins, Hidden deletes, and a subfolder is part of the id", async () => {
  const catalogue = await open(
    scratch({
      "home/applications/mine.desktop": entry("Name=Mine"),
      "first/applications/mine.desktop": entry("Name=Shadowed"),
      "first/applications/both.desktop": entry("Name=First"),
      "second/applications/both.desktop": entry("Name=Second"),
      "home/applications/gone.desktop": "[Desktop Entry]\nHidden=true\n",
      "second/applications/gone.desktop": entry("Name=Gone"),
      "second/applications/kde/old.desktop": entry("Name=Old", "NoDisplay=true", "Hidden=false"),
      "second/applications/link.desktop": "[Desktop Entry]\nType=Link\nName=Link\n",
      "second/applications/mimeinfo.cache": entry("Name=Cache"),
    }),
  );
  const ids = ["mine", "both", "gone", "kde-old", "link", "mimeinfo", "../applications/both"];
  expect(ids.map((id) => catalogue.get(id)?.name ?? "")).toEqual(["Mine", "First", "", "Old", "", "", ""]);
});

test("a broken file costs only itself", async () => {
  const broken = {
    empty: "",
    noise: Buffer.from(Array.from({ length: 9000 }, (_, at) => (at * 167) % 256)),
    nameless: entry("Exec=x"),
    groupless: "Name=Stray\n",
    huge: entry("Name=Huge", "#".repeat(600_000)),
    blank: " \n".repeat(200_000),
  };
  const ids = [...Object.keys(broken), "fifo", "endless", "dangling", "circle"];
  const folder = scratch(
    Object.fromEntries([
      ...Object.entries(broken).map(([id, content]) => [`first/applications/${id}.desktop`, content]),
      ...ids.map((id) => [`second/applications/${id}.desktop`, entry("Name=Sound")]),
    ]),
  );
  const first = `${folder}/first/applications`;
  execFileSync("mkfifo", [`${first}/fifo.desktop`]);
  symlinkSync("/dev/zero", `${first}/endless.desktop`);
  symlinkSync("nowhere", `${first}/dangling.desktop`);
  symlinkSync("circle.desktop", `${first}/circle.desktop`);
  symlinkSync(".", `${first}/again`);
  const catalogue = await open(folder);
  expect(ids.map((id) => catalogue.get(id)?.name)).toEqual(ids.map(() => "Sound"));
});

test("a data folder, a subfolder or a link on a hung mount costs only itself", async () => {
  const folder = scratch({
    "hung/applications/a.desktop": entry("Name=Out of reach"),
    "first/applications/hung/b.desktop": entry("Name=Out of reach"),
    "first/applications/a.desktop": entry("Name=Sound"),
  });
  symlinkSync("a.desktop", `${folder}/first/applications/hung.desktop`);
  const catalogue = await open(folder, { XDG_DATA_HOME: `${folder}/hung` });
  expect(["a", "hung-b", "hung"].map((id) => catalogue.get(id)?.name)).toEqual([
    "Sound",
    undefined,
    undefined,
  ]);
});

test.each([
  [{ LANG: "sr_RS.UTF-8@latin" }, "sr_RS@latin"],
  [{ LANG: "sr_ME@latin" }, "sr@latin"],
  [{ LANG: "sr_BA@latin" }, "sr_BA"],
  [{ LANG: "sr_ME.UTF-8" }, "sr"],
  [{ LANG: "de_AT.UTF-8", LC_MESSAGES: "sr" }, "sr"],
  [{ LC_MESSAGES: "sr", LC_ALL: "de_AT" }, "de"],
  [{ LANG: "sr", LANGUAGE: "fi:de" }, "de"],
  [{ LANG: "de_DE", LANGUAGE: "en:de" }, "plain"],
  [{ LANG: "C.UTF-8", LANGUAGE: "de" }, "plain"],
  [{ LANG: "fi_FI" }, "plain"],
  [{ LANG: "(*" }, "plain"],
])("the name under %j is that for %s", async (env, name) => {
  const names = ["sr", "sr@latin", "sr_RS@latin", "sr_BA", "de"].map((key) => `Name[${key}]=${key}`);
  expect((await read(entry("GenericName=No", ...names, "Name=plain"), env)).name).toBe(name);
});

const SAMPLE = entry("#Name=No", "Name = Café\\sA=B ", "[Desktop Action x]", "Name=No", "Icon=no");

test.each([
  ["as it is", SAMPLE],
  ["with CRLF", SAMPLE.replaceAll("\n", "\r\n")],
  ["with a byte-order mark", `\ufeff${SAMPLE}`],
  ["in UTF-16", Buffer.from(`\ufeff${SAMPLE}`, "utf16le")],
  ["indented, after a #! line", `#!/usr/bin/env xdg-open\n\n${SAMPLE.replace(/^/gm, "  ")}`],
])("an entry is read %s", async (_, content) => {
  expect(await read(content)).toMatchObject({ name: "Café A=B", icon: "" });
});

test("a translation that is not UTF-8 gives way", async () => {
  const content = Buffer.from(entry("Name=Disks", "Name[de]=Datenträger"), "latin1");
  expect((await read(content, { LANG: "de_DE" })).name).toBe("Disks");
});

test.each([
  ['"/opt/My App/run"  --x=%u', ["/opt/My App/run", "--x=%u"]],
  ['sh -c "echo \\"\\$a\\" \\\\"', ["sh", "-c", 'echo "$a" \\']],
  ["sh -c 'a b' c\\ d \"\"", ["sh", "-c", "a b", "c d", ""]],
])("Exec=%s is split into its words", (exec, words) => {
  expect(execWords(exec)).toEqual(words);
});

const cgroup = (unit) => `0::/user.slice/user-1000.slice/user@1000.service/app.slice/${unit}\n`;

test.each([
  ["app-org.gnome.Terminal-12.scope", ["org.gnome.Terminal"]],
  ["app-org.kde.konsole@0a1b.service", ["org.kde.konsole"]],
  ["app-foot.service", ["foot"]],
  ["app-gnome\\x2ddisks@autostart.service", ["gnome-disks"]],
  ["app-niri-gnome\\x2ddisks-7.scope", ["niri-gnome-disks", "gnome-disks"]],
  ["app-gnome-disks-7.scope", ["gnome-disks", "disks"]],
  ["app-caf\\xc3\\xa9-7.scope/main", ["café"]],
  ["dbus-:1.2-org.gnome.Nautilus@0.service", ["org.gnome.Nautilus"]],
  ["snap.firefox.firefox-0f3c1d2e-1111-2222-3333-444455556666.scope", ["firefox_firefox"]],
  ["app-graphical.slice/run-r12.scope", []],
  ["foot-server.service", []],
])("the unit %s stands for %j", (unit, ids) => {
  expect(idsOfCgroup(cgroup(unit))).toEqual(ids);
});

test("Flatpak's unit gives the app's id, and either version of cgroups is read", () => {
  expect(flatpakOfCgroup(cgroup("app-flatpak-org.x.a\\x2db-12.scope"))).toBe("org.x.a-b");
  expect(flatpakOfCgroup(cgroup("app-org.x.A-12.scope"))).toBeUndefined();
  expect(idsOfCgroup("2:cpu:/\n1:name=systemd:/app.slice/app-foot-1.scope\n0::/\n")).toEqual(["foot"]);
  expect(idsOfCgroup("1:name=systemd:/\n0::/app.slice/app-foot-1.scope\n")).toEqual(["foot"]);
});
