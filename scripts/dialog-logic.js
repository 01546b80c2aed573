// Bundles the dialog's TypeScript for Quickshell. The results are committed, so that the QML works in a clone that was never built.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Each bundle, with its entry point. */
const BUNDLES = {
  "quickshell/parts/keys/keys.mjs": "quickshell/parts/keys/dialog.ts",
  "quickshell/parts/card/wrap.mjs": "src/base/text/wrap.ts",
};

async function bundle(entryPoint) {
  const { outputFiles } = await build({
    entryPoints: [entryPoint],
    bundle: true,
    write: false,
    format: "esm",
    // Qt's engine lacks class fields and object spread, and one of its modules can't open another.
    target: "es2016",
    supported: { "optional-chain": true, "nullish-coalescing": true },
    banner: { js: `// Made by \`npm run build\` from ${entryPoint}. Edit that.` },
  });
  return outputFiles[0].text;
}

export async function buildDialogLogic() {
  for (const [path, entryPoint] of Object.entries(BUNDLES)) {
    const text = await bundle(entryPoint);
    // A shell that runs from the clone reloads at any write, so an unchanged file is left alone.
    if (readFileSync(path, { encoding: "utf8", flag: "a+" }) !== text) writeFileSync(path, text);
  }
}
