// Installs the package as users do. The container has no network, so this runs on the host.
import { execFile } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { condaCommand } from "./node.js";
import { REPO } from "./stage.js";

/** The npm that comes with Node 26, and Arch's. `forGit` is what docs/packaging.md adds to a git URL. */
export const TOOLCHAINS = [
  { npm: 11, forGit: [] },
  { npm: 12, forGit: ["--allow-git=all"] },
];
export const NODE = 26;
/** Someone who upgrades from this Node is left with an addon that was compiled for it. */
const OLDER_NODE = 24;

// The npm that runs the tests passes its settings down, its project's folder among them.
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_)|^npm_config_(local_|global_)?prefix$|^NODE(_ENV)?$/.test(name),
  ),
);
export const run = (cwd, [program, ...args], env) =>
  promisify(execFile)(program, args, { cwd, env: { ...ENV, ...env }, maxBuffer: 1e8 });

/** A repository of the working tree as it is now, with nothing built. */
export async function repository(folder) {
  const { stdout } = await run(REPO, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const name of stdout.split("\0").filter((name) => name && existsSync(join(REPO, name)))) {
    cpSync(join(REPO, name), join(folder, name), { recursive: true, verbatimSymlinks: true });
  }
  const git = [
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "test"]]) await run(folder, [...git, ...args]);
  return `git+file://${folder}`;
}

export function fetchNpm(version, folder) {
  mkdirSync(folder, { recursive: true });
  return run(folder, [
    "npm",
    "install",
    "--prefix",
    ".",
    "--no-bin-links",
    "--ignore-scripts",
    `npm@${version}`,
  ]);
}

/** Fills `folder` with `bin/` (node and npm), a built `clone/`, and the global prefixes `tarball/` and `git/`. */
async function installWith({ npm, forGit }, folder, source) {
  mkdirSync(join(folder, "bin"), { recursive: true });
  await run(folder, condaCommand(join(folder, "node"), `nodejs=${NODE}`));
  await fetchNpm(npm, folder);
  symlinkSync("../node/bin/node", join(folder, "bin/node"));
  symlinkSync("../node_modules/npm/bin/npm-cli.js", join(folder, "bin/npm"));

  const clone = join(folder, "clone");
  const env = { PATH: `${folder}/bin:${ENV.PATH}`, npm_config_nodedir: join(folder, "node") };
  await run(folder, ["git", "clone", source.replace("git+", ""), clone]);
  await run(clone, ["npm", "run", "build"], env);
  const { stdout } = await run(clone, ["npm", "pack", "--silent"], env);
  const withNoCompiler = { ...env, CC: "false", CXX: "false" };
  const install = (prefix, ...words) =>
    run(folder, ["npm", "install", "--global", "--prefix", join(folder, prefix), ...words], withNoCompiler);
  await install("tarball", join(clone, stdout.trim()));
  await install("git", ...forGit, source);
}

/** Copies a built clone, and compiles its addon against the headers of an older Node. */
async function withOlderAddon(clone, folder) {
  mkdirSync(folder);
  await run(folder, condaCommand(join(folder, "node"), `nodejs=${OLDER_NODE}`));
  await run(folder, ["cp", "-a", clone, "clone"]);
  await run(join(folder, "clone"), ["npm", "rebuild", "posix-socket"], {
    npm_config_nodedir: join(folder, "node"),
  });
}

/** Makes `npm-11`, `npm-12` and `older-addon`. */
export async function installWithNpm() {
  const folder = mkdtempSync(join(tmpdir(), "polkit-npm-"));
  chmodSync(folder, 0o755);
  const source = await repository(join(folder, "repository"));
  for (const toolchain of TOOLCHAINS)
    await installWith(toolchain, join(folder, `npm-${toolchain.npm}`), source);
  await withOlderAddon(join(folder, "npm-11/clone"), join(folder, "older-addon"));
  await run(folder, ["chmod", "-R", "a+rX", "."]);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
