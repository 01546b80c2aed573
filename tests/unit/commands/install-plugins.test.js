import { createHash } from "node:crypto";
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { PROGRAM, SHELLS } from "../../../src/commands/cli/commands.ts";
import { PLUGIN_SHELLS } from "../../../src/commands/install/shells.ts";
import { home } from "./home.js";

const DMS = `.config/DankMaterialShell/plugins/${PROGRAM}`;
const ENTRY = "DankMaterialShellPlugin.qml";
const OMARCHY = `.config/omarchy/plugins/${PROGRAM}`;
const NOCTALIA = `.config/noctalia/plugins/${PROGRAM}`;

test("--shell offers every plugin there is, and each has the package's version", () => {
  expect([Object.keys(PLUGIN_SHELLS), readdirSync("plugins")]).toEqual([SHELLS, SHELLS.toSorted()]);
  const versionOf = (path) => JSON.parse(readFileSync(path, "utf8")).version;
  const manifests = ["dms/plugin.json", "omarchy/manifest.json", "noctalia/manifest.json"];
  expect(manifests.map((path) => versionOf(`plugins/${path}`))).toEqual(
    SHELLS.map(() => versionOf("package.json")),
  );
});

test.each([
  ["dms", DMS, /DMS_DISABLE_POLKIT=1/],
  ["omarchy", OMARCHY, /omarchy plugin disable omarchy.polkit[^]*encrypted drives/],
  ["noctalia", NOCTALIA, /turn off the plugin "polkit-agent"/],
])(
  "the plugin for %s is whole and has no link, and uninstall leaves the shell as it was",
  (name, path, advice) => {
    const config = dirname(dirname(path));
    const { folder, run, list } = home({
      [`${config}/settings.json`]: "{}",
      [`${config}/plugins/other/a.qml`]: "",
    });
    const before = list(config);
    expect(run(`install --shell ${name}`).stdout).toMatch(advice);
    const dialog = readdirSync("quickshell", { recursive: true }).filter(
      (file) => !/^shell\.qml$|\.ts$|tsconfig/.test(file),
    );
    expect([list(`${path}/polkit`), list(path, "-type", "l")]).toEqual([dialog.sort(), []]);
    expect(run("uninstall").stdout).toMatch(/turn it on again/);
    expect([list(config), readFileSync(`${folder}/${config}/settings.json`, "utf8")]).toEqual([before, "{}"]);
  },
);

test("a plain install mends the plugins that are there, and puts back none that the user removed", () => {
  const { folder, run, has } = home();
  for (const name of SHELLS) run(`install --shell ${name}`);
  rmSync(`${folder}/${DMS}/${ENTRY}`);
  rmSync(`${folder}/${OMARCHY}`, { recursive: true });
  run("install");
  expect([`${DMS}/${ENTRY}`, OMARCHY, `${NOCTALIA}/manifest.json`].map(has)).toEqual([true, false, true]);
});

test("uninstall --shell takes out that plugin alone, and keeps an edited file", () => {
  const { folder, run, list, has } = home();
  run("install --shell dms");
  run("install --shell omarchy");
  appendFileSync(`${folder}/${DMS}/${ENTRY}`, "// mine");
  expect(run("uninstall --shell dms").stdout).toContain(`Kept your edited ${folder}/${DMS}/${ENTRY}`);
  expect([list(DMS), has(`${OMARCHY}/manifest.json`), has(".config/quickshell/polkit")]).toEqual([
    [ENTRY],
    true,
    true,
  ]);
  expect(run("uninstall --shell noctalia")).toMatchObject({
    status: 0,
    stdout: "No Noctalia plugin was installed.\n",
  });
});

test("each plugin goes where its shell looks", () => {
  const { folder, run, has } = home();
  const env = { XDG_CONFIG_HOME: `${folder}/xdg`, NOCTALIA_CONFIG_DIR: `${folder}/night` };
  for (const name of SHELLS) run(`install --shell ${name}`, env);
  const paths = [DMS.replace(".config", "xdg"), OMARCHY, `night/plugins/${PROGRAM}`];
  expect(paths.map(has)).toEqual([true, true, true]);
  // From a terminal that lacks the shell's variable.
  run("install", { XDG_CONFIG_HOME: env.XDG_CONFIG_HOME });
  expect(paths.map(has)).toEqual([true, true, true]);
  run("uninstall");
  expect(paths.map(has)).toEqual([false, false, false]);
});

test("nothing is written through a link", () => {
  const { folder, run, list } = home({ "mine/a": "", [`${DMS}/notes`]: "" });
  mkdirSync(dirname(`${folder}/${OMARCHY}`), { recursive: true });
  symlinkSync(`${folder}/mine`, `${folder}/${OMARCHY}`);
  symlinkSync(`${folder}/mine`, `${folder}/${DMS}/polkit`);
  expect(run("install --shell omarchy")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is a link/),
  });
  run("install --shell dms");
  expect([list("mine"), list(DMS)]).toEqual([
    ["a"],
    [ENTRY, "MissingAgent.qml", "notes", "plugin.json", "polkit"],
  ]);
});

test("the first format of installed.json still tells old files from edited ones", () => {
  const QML = ".config/quickshell/polkit";
  const manifest = `.local/state/${PROGRAM}/installed.json`;
  const files = {
    [`${QML}/PolkitDialog.qml`]: "old",
    [`${QML}/Gone.qml`]: "old",
    [`${QML}/PolkitTheme.qml`]: "edited",
  };
  const { folder, run, has } = home({ ...files, [manifest]: "" });
  const old = createHash("sha256").update("old").digest("hex");
  const hashes = Object.keys(files).map((path) => [`${folder}/${path}`, old]);
  writeFileSync(`${folder}/${manifest}`, JSON.stringify(Object.fromEntries(hashes)));
  expect(run("install --shell dms").stdout.match(/Kept your edited \S+/g)).toEqual([
    `Kept your edited ${folder}/${QML}/PolkitTheme.qml.`,
  ]);
  expect(has(`${QML}/Gone.qml`)).toBe(false);
  expect(readFileSync(`${folder}/${QML}/PolkitDialog.qml`)).toEqual(
    readFileSync("quickshell/PolkitDialog.qml"),
  );
});
