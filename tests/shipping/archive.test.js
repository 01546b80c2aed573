import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { afterAll, expect, test } from "vitest";
import { ARCHIVE, sourceArchive, TOP } from "../../scripts/release/archive.js";
import { digest, releaseDate } from "../../scripts/release/recipes.js";
import { AGENT, CONFIG, PASSWORD } from "../desktop/desktop.js";
import { fetchNpm } from "../desktop/npm-installs.js";
import { RELEASE, releaseMount } from "../desktop/packages.js";
import { makeRelease } from "../desktop/release.js";
import { eventually } from "../desktop/remote.js";
import { REPO } from "../desktop/stage.js";
import { answerUnprobed, desktop, expectGranted, expectNoComplaint, useDesktop } from "../e2e/setup.js";

const PLUGINS = [
  ["dms", "plugin.json", "ffb080"],
  ["omarchy", "manifest.json", "c0a0ff"],
  ["noctalia", "manifest.json", "90e090"],
];
const NOTIFICATIONS =
  "busctl --user --json=short call org.freedesktop.Notifications /fr/emersion/Mako fr.emersion.Mako ListNotifications";
let release;

useDesktop(async () => {
  release = await makeRelease();
  await fetchNpm(11, `${release.folder}/npm`);
  execFileSync("chmod", ["-R", "a+rX", release.folder]);
  return { install: false, mounts: [releaseMount(release.folder)] };
});
afterAll(() => release?.remove());

const onHost = (command) => execFileSync("sh", ["-c", command], { cwd: release.folder, encoding: "utf8" });

test("a second run, under another umask and time zone, gives the same bytes", async () => {
  const [umask, { TZ = "UTC" }] = [process.umask(0o077), process.env];
  process.env.TZ = "Asia/Tokyo";
  const again = await sourceArchive(releaseDate()).finally(() => {
    process.umask(umask);
    process.env.TZ = TZ;
  });
  expect(readFileSync(`${release.folder}/SHA256SUMS`, "utf8")).toBe(
    `${digest("sha256", again)}  ${ARCHIVE}\n`,
  );
});

test("the archive holds nothing built, nothing for one architecture and no test tool", () => {
  const names = onHost(`tar -tzf ${ARCHIVE}`).replaceAll(`${TOP}/`, "").split("\n");
  expect(names).toEqual(expect.arrayContaining(["package-lock.json", "node_modules/esbuild/esbuild.wasm"]));
  const unwanted =
    /^(dist|out|\.git|\.cache|quickshell\/languages)\/|\.node$|node_modules\/(@esbuild|vitest|eslint|typescript)\//;
  expect(names.filter((name) => unwanted.test(name))).toEqual([]);
});

test("none of our files names the registry or this machine", () => {
  const registry = new URL(onHost("npm config get registry").trim()).hostname;
  const traces = [registry, `${REPO}/dist`, `${REPO}/node_modules`, `${REPO}/src`, `${tmpdir()}/polkit-`];
  if (hostname().length > 10) traces.push(hostname());
  onHost(`mkdir unpacked && tar -xzf ${ARCHIVE} -C unpacked`);
  const ours = [
    "-rlF",
    "--exclude-dir=node_modules",
    "--exclude-dir=npm",
    ...traces.flatMap((trace) => ["-e", trace]),
  ];
  const { status, stdout } = spawnSync("grep", [...ours, release.folder, `${REPO}/dist`], {
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 1]);
});

test("with no network and no npm cache it builds the clone's bytes, and its install outlives it", async () => {
  const npm = `node ${RELEASE}/npm/node_modules/npm/bin/npm-cli.js`;
  await desktop.user(
    `cd && test ! -e .npm && tar -xzf ${RELEASE}/${ARCHIVE} && cd ${TOP} && ${npm} run build`,
  );
  await desktop.user(
    `cd ~/${TOP} && for built in dist quickshell plugins; do diff -r $built /opt/agent/$built || exit; done`,
  );

  desktop.later(() => desktop.user(`~/.local/bin/${AGENT} uninstall`));
  await desktop.user(`cd ~/${TOP} && ${npm} run setup && rm -r ~/${TOP}`);
  await desktop.logout();
  await desktop.login();
  await desktop.registered();
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
}, 400_000);

const host = (name, manifest) =>
  desktop.shell("/opt/test/plugin-host", {
    SHELL_NAME: name,
    MANIFEST: `${RELEASE}/plugins/${name}/${manifest}`,
  });

test("without the agent, each plugin says how to get it", async () => {
  const hosts = PLUGINS.map(([name, manifest]) => host(name, manifest));
  for (const running of hosts) await running.line(/Plugin loaded/);
  const advice = /need the program quickshell-polkit-agent\. Install its package, or run “npm run setup”/g;
  await eventually(async () => (await desktop.user(NOTIFICATIONS)).match(advice)?.length === PLUGINS.length);
  await desktop.user("makoctl dismiss --all");
});

test.each(PLUGINS)("the plugin for %s stands alone, and takes a password", async (name, manifest, accent) => {
  expect(onHost(`find plugins/${name} -type l; ls plugins/${name}/LICENSE`)).toBe(
    `plugins/${name}/LICENSE\n`,
  );
  await desktop.write(CONFIG, "bundled_dialog = false");
  await desktop.spawn([AGENT, "run"]).line(/Registered/);
  const running = host(name, manifest);
  await desktop.status().next("status", { frontends: 1 });
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo, accent);
  await expectGranted(pkexec);
  expectNoComplaint(running);
});
