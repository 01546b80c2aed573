// Bundles each command into dist/, and writes the man page, the completions and the bundled licences.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import { BUNDLED_FILES, bundledLibraries, packageOf } from "./bundled.js";
import { completions } from "./completions.js";
import { buildDialogLogic } from "./dialog-logic.js";
import { buildLanguages } from "./languages.js";
import { launchers } from "./launcher.js";
import { manPage } from "./man-page.js";
import { MANIFEST } from "./manifest.js";
import { buildPlugins } from "./plugins.js";
import { trimDbusNext } from "./trim-dbus-next.js";

process.chdir(join(import.meta.dirname, ".."));

const { outputFiles } = await build({
  stdin: {
    resolveDir: "src",
    contents: ["commands/cli/commands", "commands/cli/usage", "base/memory/node-flags"]
      .map((name) => `export * from "./${name}.ts";`)
      .join(""),
  },
  bundle: true,
  write: false,
  format: "esm",
  platform: "node",
});
const cli = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

/** Leaves each command to its own bundle. */
function commandsApart() {
  return {
    name: "commands-apart",
    setup: (bundler) =>
      bundler.onResolve({ filter: /\.ts$/ }, ({ kind, path }) =>
        kind === "dynamic-import" ? { path: `./${basename(path, ".ts")}.cjs`, external: true } : undefined,
      ),
  };
}

const common = {
  bundle: true,
  platform: "node",
  target: "node26",
  format: "cjs",
  mainFields: ["module", "main"],
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  external: ["posix-socket"],
  // dbus-next's `long` does without. One WebAssembly module has V8 wake for its statistics for two minutes.
  define: { WebAssembly: "undefined" },
  supported: { "dynamic-import": false },
  minifySyntax: true,
  minifyWhitespace: true,
  // V8 keeps the whole source in memory, and short names save the idle agent 0.4 MB.
  minifyIdentifiers: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  plugins: [commandsApart()],
};

rmSync("dist", { recursive: true, force: true });
await buildLanguages();
await buildDialogLogic();
const { banner, withNode } = launchers(cli);
await build({
  ...common,
  entryPoints: { [cli.PROGRAM]: "src/commands/cli/main.ts" },
  banner: { js: banner },
});
chmodSync(`dist/${cli.PROGRAM}.cjs`, 0o755);
writeFileSync("dist/with-node.sh", withNode, { mode: 0o755 });
const { metafile } = await build({
  ...common,
  entryNames: "[name]",
  plugins: [...common.plugins, trimDbusNext()],
  entryPoints: [
    ...Object.keys(cli.COMMANDS).map((name) => `src/commands/cli/${name}.ts`),
    "src/describe/requester/name-apps.ts",
    "src/describe/requester/read-script.ts",
    "src/desktop/appearance/read-appearance.ts",
  ],
});

// V8 keeps a script's source, at two bytes a character if any one needs them. esbuild escapes all but those in patterns.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync("dist/run.cjs", readFileSync("dist/run.cjs", "utf8").replace(/[\u0080-\uffff]/g, escape));

const bundled = Object.keys(metafile.inputs).filter(packageOf);
mkdirSync(dirname(BUNDLED_FILES), { recursive: true });
writeFileSync(BUNDLED_FILES, JSON.stringify(bundled));
const licences = bundledLibraries(bundled).map(({ name, version, text }) => `${name} ${version}\n\n${text}`);
writeFileSync("dist/THIRD-PARTY-LICENSES", licences.join(`\n${"-".repeat(80)}\n`));

writeFileSync(`dist/${cli.PROGRAM}.1`, manPage(cli, MANIFEST.version));
mkdirSync("dist/completions");
for (const [name, text] of Object.entries(completions(cli))) writeFileSync(`dist/completions/${name}`, text);
buildPlugins();
