// Installs the package as users do. The container has no network, so this runs on the host.
import { execFile } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { REPO } from "./stage.js";

export const NODES = [20, 24];
export const SOURCES = ["tarball", "git"];

// The npm that runs the tests passes its settings down, its project's folder among them.
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_)|^npm_config_(local_|global_)?prefix$|^NODE_ENV$/.test(name),
  ),
);
const run = (cwd, [program, ...args], env) =>
  promisify(execFile)(program, args, { cwd, env: { ...ENV, ...env }, maxBuffer: 1e8 });

/** A repository of the working tree as it is now, with nothing built. */
async function repository(folder) {
  const { stdout } = await run(REPO, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const name of stdout.split("\0").filter(Boolean)) {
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

/** Makes `node-20`, `node-24`, and a prefix for each source and way of building, such as `git-24`. */
export async function installWithNpm() {
  const folder = mkdtempSync(join(tmpdir(), "polkit-npm-"));
  chmodSync(folder, 0o755);
  const aliases = NODES.map((major) => `node-${major}@npm:node-linux-${process.arch}@${major}`);
  await run(folder, ["npm", "install", "--prefix", ".", "--force", "--no-bin-links", ...aliases]);
  for (const major of NODES)
    renameSync(join(folder, `node_modules/node-${major}`), join(folder, `node-${major}`));

  const git = await repository(join(folder, "repository"));
  await run(folder, ["npm", "pack", git]);
  const tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );

  for (const [source, spec] of Object.entries({ tarball, git })) {
    const install = (name, flags, env) =>
      run(folder, ["npm", "install", ...flags, "--prefix", join(folder, `${source}-${name}`), spec], env);
    // Into a project, where posix-socket's build finds its own node-gyp.
    for (const major of NODES) {
      const node = join(folder, `node-${major}`);
      await install(major, [], { PATH: `${node}/bin:${ENV.PATH}`, npm_config_nodedir: node });
      symlinkSync("node_modules/.bin", join(folder, `${source}-${major}`, "bin"));
    }
    await install("no-compiler", ["--global"], { CC: "false", CXX: "false" });
  }
  await run(folder, ["chmod", "-R", "a+rX", "."]);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
