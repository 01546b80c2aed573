import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { PROGRAM } from "../../../src/commands/cli/commands.ts";
import { scratch } from "../scratch.js";

/** A home with no systemd in reach, where install writes its files and then says that it started nothing. */
export function home(files) {
  const folder = scratch(files);
  const runFrom = (root, line, env) =>
    spawnSync(process.execPath, [`${root}/dist/${PROGRAM}.cjs`, ...line.split(" ")], {
      encoding: "utf8",
      env: { PATH: folder, HOME: folder, XDG_RUNTIME_DIR: folder, ...env },
    });
  const list = (path, ...tests) =>
    execFileSync("find", [`${folder}/${path}`, "-mindepth", "1", ...tests, "-printf", "%P\n"], {
      encoding: "utf8",
    })
      .split("\n")
      .filter(Boolean)
      .sort();
  return {
    folder,
    runFrom,
    run: (line, env) => runFrom(".", line, env),
    list,
    has: (path) => existsSync(`${folder}/${path}`),
    read: (path) => readFileSync(`${folder}/${path}`, "utf8"),
    /** Puts the built program at that path in the home, and returns where that is. */
    download(path) {
      for (const name of ["package.json", "dist", "quickshell", "plugins", "packaging/systemd", "docs"])
        cpSync(name, `${folder}/${path}/${name}`, { recursive: true, verbatimSymlinks: true });
      return `${folder}/${path}`;
    },
  };
}
