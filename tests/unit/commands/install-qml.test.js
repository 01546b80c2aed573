import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { describe, expect, test } from "vitest";
import { importsOf } from "../../../src/commands/install/qml-imports.ts";
import { home } from "./home.js";

const CONFIG = ".config/quickshell";
const QML = `${CONFIG}/polkit`;

test.each([
  ["shell.qml", 'import "polkit"', [""]],
  ["shell.qml", "import './polkit/' as Polkit // mine", [""]],
  ["shell.qml", 'import QtQuick; import "polkit"\r', [""]],
  ["shell.qml", "import qs.polkit", [""]],
  ["bar/Bar.qml", "import qs.polkit.parts as Parts", ["parts"]],
  ["bar/Bar.qml", 'import "../polkit"', [""]],
  ["bar/Bar.qml", 'import "root:/polkit"', [""]],
  ["own/shell.qml", 'import "file:///no%20home/quickshell/polkit"', [""]],
  ["own/shell.qml", 'import "file:///no home/quickshell/polkit"', [""]],
  ["shell.qml", 'import "polkit/parts/text.js" as Text', ["parts/text.js"]],
  ["shell.qml", '// import "polkit"', []],
  ["shell.qml", '/*\nimport "polkit"\n*/', []],
  ["shell.qml", 'import "polkit-of-mine"', []],
  ["shell.qml", "import Quickshell.Services.Polkit", []],
  ["own/shell.qml", 'import "polkit"', []],
])("in %s, %j imports %j of ours", (file, source, targets) => {
  const found = importsOf("/no home/quickshell/polkit", `/no home/quickshell/${file}`, source);
  expect(found.map(({ target }) => target)).toEqual(targets);
});

describe("uninstall", () => {
  test("leaves the QML that a shell imports, names the line, and takes it once that is gone", () => {
    const { folder, run, list, has } = home({ "dotfiles/shell.qml": '/* a\nb */\nimport "polkit"\n' });
    run("install");
    symlinkSync(`${folder}/dotfiles/shell.qml`, `${folder}/${CONFIG}/shell.qml`);
    const before = list(QML);
    expect(run("uninstall").stdout).toContain(`${folder}/${CONFIG}/shell.qml:3: import "polkit"`);
    expect([list(QML), list(".config/systemd/user")]).toEqual([before, []]);
    writeFileSync(`${folder}/dotfiles/shell.qml`, "");
    expect(run("uninstall").stdout).toContain("the installed files are gone");
    expect(has(QML)).toBe(false);
  });

  test("sees an import through a link of the shell's own", () => {
    const { folder, run, has } = home({ [`${CONFIG}/mine/shell.qml`]: 'import "auth"' });
    run("install");
    symlinkSync("../polkit", `${folder}/${CONFIG}/mine/auth`);
    expect(run("uninstall").stdout).toContain('mine/shell.qml:1: import "auth"');
    expect(has(`${QML}/PolkitDialog.qml`)).toBe(true);
  });
});

describe("an upgrade", () => {
  /** Installs an older release, which differs in PolkitTheme and has parts/Old.qml. */
  function older(files, line = "install") {
    const user = home(files);
    const root = user.download("older");
    appendFileSync(`${root}/quickshell/PolkitTheme.qml`, "// older\n");
    rmSync(`${root}/quickshell/parts/Preload.qml`, { force: true });
    writeFileSync(`${root}/quickshell/parts/Old.qml`, "");
    user.runFrom(root, line);
    const isUpgraded = (qml = QML) => !user.has(`${qml}/parts/Old.qml`);
    return { ...user, isUpgraded, edit: (path) => appendFileSync(`${user.folder}/${path}`, "// mine\n") };
  }

  test.each(["PolkitTheme.qml", "parts/Old.qml"])("waits until the edited %s is moved away", (name) => {
    const { folder, run, read, edit, isUpgraded } = older();
    edit(`${QML}/${name}`);
    for (const { stdout } of [run("install"), run("install")])
      expect(stdout).toMatch(new RegExp(`Kept your edited \\S+/${name}\\.[^]*old release[^]*install again`));
    expect([isUpgraded(), read(`${QML}/${name}`).endsWith("// mine\n")]).toEqual([false, true]);
    renameSync(`${folder}/${QML}/${name}`, `${folder}/mine`);
    expect(run("install").stdout).not.toContain("Kept");
    expect([isUpgraded(), read(`${QML}/PolkitTheme.qml`)]).toEqual([
      true,
      readFileSync("quickshell/PolkitTheme.qml", "utf8"),
    ]);
  });

  test.each(["PolkitStrings.qml", "languages/de.json"])(
    "goes on around the edited %s, and the user's own files",
    (name) => {
      const { folder, run, read, list, edit, isUpgraded } = older();
      edit(`${QML}/${name}`);
      mkdirSync(`${folder}/${QML}/own`);
      writeFileSync(`${folder}/${QML}/Mine.qml`, 'import "own"');
      symlinkSync("../Mine.qml", `${folder}/${QML}/own/link`);
      expect(run("install").stdout).toContain(`Kept your edited ${folder}/${QML}/${name}`);
      expect([isUpgraded(), read(`${QML}/${name}`).endsWith("// mine\n")]).toEqual([true, true]);
      expect([read(`${QML}/own/link`), list(QML, "-type", "l")]).toEqual(['import "own"', ["own/link"]]);
      expect(list(CONFIG, "-maxdepth", "1")).toEqual(["polkit"]);
    },
  );

  test.each([
    [`${CONFIG}/shell.qml`, 'import "polkit/parts"'],
    [`${QML}/Mine.qml`, 'import "parts"'],
  ])("waits while %s has %s", (path, line) => {
    const { folder, run, isUpgraded } = older({ [path]: line });
    expect(run("install").stdout).toContain(`${folder}/${path}:1 needs what this release has moved: ${line}`);
    expect(isUpgraded()).toBe(false);
    rmSync(`${folder}/${path}`);
    run("install");
    expect(isUpgraded()).toBe(true);
  });

  test("holds back a plugin's QML alone", () => {
    const plugin = ".config/omarchy/plugins/quickshell-polkit-agent/polkit";
    const { run, edit, isUpgraded } = older({}, "install --shell omarchy");
    edit(`${plugin}/PolkitTheme.qml`);
    run("install");
    expect([isUpgraded(), isUpgraded(plugin)]).toEqual([true, false]);
  });
});
