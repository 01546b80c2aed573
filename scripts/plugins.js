// Completes each folder of plugins/ with its shell's manifest and the file that they all share.
import { copyFileSync, writeFileSync } from "node:fs";
import { MANIFEST } from "./manifest.js";

const ABOUT = {
  name: "Polkit dialog",
  description: `Shows the prompts of ${MANIFEST.name} in this shell's theme`,
  version: MANIFEST.version,
  author: `The ${MANIFEST.name} contributors`,
};

const MANIFESTS = {
  "dms/plugin.json": {
    id: "quickshellPolkitAgent",
    ...ABOUT,
    icon: "lock",
    type: "daemon",
    capabilities: ["daemon"],
    component: "./DankMaterialShellPlugin.qml",
  },
  "noctalia/manifest.json": {
    id: MANIFEST.name,
    ...ABOUT,
    license: "MIT",
    entryPoints: { main: "NoctaliaPlugin.qml" },
  },
  "omarchy/manifest.json": {
    schemaVersion: 1,
    id: MANIFEST.name,
    ...ABOUT,
    kinds: ["service"],
    keepLoaded: true,
    entryPoints: { service: "OmarchyPlugin.qml" },
  },
};

export function buildPlugins() {
  for (const [path, manifest] of Object.entries(MANIFESTS)) {
    writeFileSync(`plugins/${path}`, `${JSON.stringify(manifest, null, 2)}\n`);
    // A copy, since npm's tarball holds no links.
    copyFileSync("packaging/plugin/MissingAgent.qml", `plugins/${path.split("/")[0]}/MissingAgent.qml`);
  }
}
