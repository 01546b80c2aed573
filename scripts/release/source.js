// The part of a release that needs no container: the archive, the recipes and the plugins. Build first.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { filled } from "../manifest.js";
import { ARCHIVE, sourceArchive } from "./archive.js";
import { digest, recipes, releaseDate } from "./recipes.js";

/** Loads the parts of `install` that describe the plugins. They are TypeScript, so they are bundled first. */
async function installCommand() {
  const { outputFiles } = await build({
    stdin: {
      resolveDir: "src/commands/install",
      contents: `export * from "./shells.ts"; export * from "./qml-names.ts";`,
    },
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

/** Each plugin gets its own copy of the QML and no symlink, as the shells' registries require. */
async function writePlugins(folder) {
  const { PLUGIN_SHELLS, isInstalledQml } = await installCommand();
  const qml = readdirSync("quickshell", { recursive: true }).filter(isInstalledQml);
  rmSync(folder, { recursive: true, force: true });
  for (const [name, { title, enable, agentSwitch, caveat = "" }] of Object.entries(PLUGIN_SHELLS)) {
    const plugin = join(folder, name);
    cpSync(`plugins/${name}`, plugin, { recursive: true, filter: (path) => !path.endsWith("/polkit") });
    for (const file of qml) cpSync(`quickshell/${file}`, join(plugin, "polkit", file));
    cpSync("LICENSE", join(plugin, "LICENSE"));
    const words = { SHELL: title, ENABLE: enable, SWITCH: `${agentSwitch}\n\n${caveat}`.trim() };
    writeFileSync(join(plugin, "README.md"), filled("packaging/plugin/README.md", words));
  }
}

export function writeChecksums(out, names) {
  const lines = names.map((name) => `${digest("sha256", readFileSync(join(out, name)))}  ${name}\n`);
  writeFileSync(join(out, "SHA256SUMS"), lines.join(""));
}

export async function writeSource(out) {
  const archive = await sourceArchive(releaseDate());
  const files = { [ARCHIVE]: archive, ...recipes(archive) };
  mkdirSync(out, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(out, name), content);
  await writePlugins(join(out, "plugins"));
  writeChecksums(out, [ARCHIVE]);
}
