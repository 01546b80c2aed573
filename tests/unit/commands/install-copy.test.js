import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { describe, expect, test } from "vitest";
import { MANIFEST } from "../../../scripts/manifest.js";
import { PROGRAM } from "../../../src/commands/cli/commands.ts";
import { isSystemPackage } from "../../../src/commands/install/program-copy.ts";
import { scratch } from "../scratch.js";
import { home } from "./home.js";

const COPY = `.local/share/${PROGRAM}/program`;
const UNIT = `.config/systemd/user/${PROGRAM}.service`;
const COMMAND = `.local/bin/${PROGRAM}`;

test.each([
  [`/usr/lib/${PROGRAM}`, true, [], true],
  [`/home/a/.local/lib/${PROGRAM}`, false, [], true],
  [`/usr/lib/node_modules/${PROGRAM}`, true, ["package.json"], true],
  [`/usr/local/lib/node_modules/${PROGRAM}`, true, ["package.json"], true],
  [`/opt/${PROGRAM}`, true, ["package.json"], true],
  [`/nix/store/abc-${PROGRAM}/lib/node_modules/${PROGRAM}`, false, ["package.json"], true],
  [`/opt/${PROGRAM}`, true, ["package.json", "src"], false],
  [`/opt/${PROGRAM}`, false, ["package.json"], false],
  ["/home/a/Downloads/agent", false, ["package.json", "src"], false],
  [`/home/a/.nvm/versions/node/v26.2.0/lib/node_modules/${PROGRAM}`, false, ["package.json"], false],
  [`/usr/local/nvm/versions/node/v26.2.0/lib/node_modules/${PROGRAM}`, true, ["package.json"], false],
])("%s, root's: %s, with %j, is a system package: %s", (path, ownedByRoot, names, expected) => {
  expect(isSystemPackage({ path, ownedByRoot, has: (name) => names.includes(name) })).toBe(expected);
});

test("the copy outlives its download, is refreshed by the next, and goes with uninstall", () => {
  const { folder, runFrom, download, read, has, list } = home();
  const command = (word) =>
    spawnSync(`${folder}/${COMMAND}`, [word], { encoding: "utf8", env: { HOME: folder, PATH: folder } });
  const first = download("first");
  writeFileSync(`${first}/dist/dropped.cjs`, "");
  runFrom(first, "install");
  rmSync(first, { recursive: true });
  expect(read(UNIT)).not.toContain(first);
  expect(command("--version").stdout).toBe(`${PROGRAM} ${MANIFEST.version}\n`);
  expect(command("install").stdout).toContain("Installed the user units");
  expect(has(`${COPY}/dist/dropped.cjs`)).toBe(true);

  runFrom(download("second"), "install");
  expect(list(`${COPY}/dist`)).toEqual(list("second/dist"));
  expect(command("uninstall").status).toBe(0);
  expect(list(".local").filter((path) => path.includes("polkit"))).toEqual([]);
});

const MAN_PAGE = `.local/share/man/man1/${PROGRAM}.1`;

test("the manual outlives the download too, and --help says where it is", () => {
  const { folder, runFrom, download, read } = home();
  const source = download("download");
  expect(runFrom(source, "install").stdout).toContain(`fpath+=(${folder}/.local/share/zsh/site-functions)`);
  rmSync(source, { recursive: true });
  expect(runFrom(`${folder}/${COPY}`, "--help").stdout).toContain(`manual is in ${folder}/${COPY}/docs\n`);
  expect(read(`${COPY}/docs/packaging.md`)).toBe(readFileSync("docs/packaging.md", "utf8"));
  expect(read(MAN_PAGE)).toBe(readFileSync(`dist/${PROGRAM}.1`, "utf8"));
});

test("npm's own link to the man page is left alone, without a word", () => {
  const { folder, run, read } = home({ "npm.1": "npm's" });
  mkdirSync(`${folder}/.local/share/man/man1`, { recursive: true });
  symlinkSync(`${folder}/npm.1`, `${folder}/${MAN_PAGE}`);
  expect(run("install").stdout + run("uninstall").stdout).not.toContain("Kept your edited");
  expect(read(MAN_PAGE)).toBe("npm's");
});

test("a system package is not copied, and its install takes an earlier copy away", () => {
  const { run, runFrom, download, read, has } = home();
  run("install");
  const system = download("prefix/lib/agent");
  rmSync(`${system}/package.json`);
  runFrom(system, "install");
  expect([has(COPY), has(MAN_PAGE), read(UNIT).includes(system)]).toEqual([false, false, true]);
});

test("a copy that an edited unit still runs is left in place", () => {
  const { folder, run, runFrom, download, has } = home();
  run("install");
  appendFileSync(`${folder}/${UNIT}`, "# mine\n");
  const system = download("prefix/lib/agent");
  rmSync(`${system}/package.json`);
  runFrom(system, "install");
  expect(has(COPY)).toBe(true);
});

test.each([
  ["10.0.0", "warning"],
  [MANIFEST.version, "ok"],
  ["0.1.0", "ok"],
])("beside version %s on PATH, doctor's word on the copy is %s", (version, status) => {
  const { folder, run, runFrom, download } = home();
  run("install");
  const other = `${download("other")}/dist/${PROGRAM}.cjs`;
  writeFileSync(other, readFileSync(other, "utf8").replace(`"${MANIFEST.version}"`, `"${version}"`));
  symlinkSync(other, `${folder}/${PROGRAM}`);
  const noBus = { DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${folder}/no-bus` };
  const { checks } = JSON.parse(runFrom(`${folder}/${COPY}`, "doctor --json", noBus).stdout);
  expect(runFrom(`${folder}/${COPY}`, "install").stdout.includes("shadows version")).toBe(
    status === "warning",
  );
  const check = checks.find(({ name }) => name === "copy");
  expect([check.status, check.remedy]).toEqual([
    status,
    status === "ok" ? undefined : `Run: ${other} install`,
  ]);
});

describe("with-node.sh", () => {
  const node = (version) => `#!/bin/sh\n[ "$1" = --version ] && echo ${version} || echo "$0 ran: $*"\n`;

  /** The script's system folders are moved into the scratch folder, so that this machine's Node is not found. */
  function start(nodes, preferred, env = () => ({})) {
    const folder = scratch({ ...nodes, "my program": "" });
    for (const path of Object.keys(nodes)) chmodSync(`${folder}/${path}`, 0o755);
    mkdirSync(`${folder}/empty`);
    const script = readFileSync("dist/with-node.sh", "utf8").replaceAll(" /usr/", ` ${folder}/usr/`);
    const { status, stdout, stderr } = spawnSync(
      "/bin/sh",
      ["-c", script, "sh", `${folder}/${preferred}`, `${folder}/my program`, "run"],
      { encoding: "utf8", cwd: folder, env: { HOME: folder, PATH: `${folder}/empty`, ...env(folder) } },
    );
    return { status, said: (stdout + stderr).replaceAll(`${folder}/`, "") };
  }

  test("runs the program with the preferred Node and the agent's flags", () => {
    const { said } = start({ "my node": node("v26.0.0"), "usr/bin/node": node("v27.1.0") }, "my node");
    expect(said).toMatch(/^my node ran: --no-opt .* my program run\n$/);
  });

  test.each([
    "usr/bin/node",
    "usr/local/bin/node",
    "managed/v26.2.0/bin/node",
    ".nvm/versions/node/v26.2.0/bin/node",
    ".local/share/fnm/node-versions/v26.2.0/installation/bin/node",
    ".local/share/mise/installs/node/26.2.0/bin/node",
    ".asdf/installs/nodejs/26.2.0/bin/node",
    ".volta/tools/image/node/26.2.0/bin/node",
    "on-path/node",
  ])("finds %s when that is gone, past one too old and one broken", (path) => {
    const unfit = {
      "managed/v25.0.0/bin/node": node("v25.0.0"),
      "managed/v26.1.0/bin/node": "#!/bin/sh\nexit 127",
    };
    const { said } = start({ ...unfit, [path]: node("v26.2.0") }, "managed/v26.0.0/bin/node", (folder) => ({
      PATH: `${folder}/on-path`,
    }));
    expect(said.split(" ran: ")[0]).toBe(path);
  });

  test("with none that will do, it names what it found, and takes none from the working folder", () => {
    const nodes = { "usr/bin/node": node("v24.19.0"), node: node("v26.2.0") };
    expect(start(nodes, "gone", () => ({ PATH: "." }))).toEqual({
      status: 78,
      said: expect.stringContaining("found no Node 26 or later, only usr/bin/node (v24.19.0). Install one"),
    });
  });
});
