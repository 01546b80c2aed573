// Bundles the dialog's state machines for Quickshell. The result is committed, so that the QML works in a clone that was never built.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

export const BUNDLE = "quickshell/parts/keys/keys.mjs";

export async function bundleDialogLogic() {
  const { outputFiles } = await build({
    entryPoints: ["quickshell/parts/keys/dialog.ts"],
    bundle: true,
    write: false,
    format: "esm",
    // Qt's engine lacks class fields and object spread, and one of its modules can't open another.
    target: "es2016",
    supported: { "optional-chain": true, "nullish-coalescing": true },
    banner: { js: "// Made by `npm run build` from the TypeScript beside it. Edit that." },
  });
  return outputFiles[0].text;
}

/** A shell that runs from the clone reloads at any write. */
export async function buildDialogLogic() {
  const text = await bundleDialogLogic();
  if (readFileSync(BUNDLE, { encoding: "utf8", flag: "a+" }) !== text) writeFileSync(BUNDLE, text);
}
