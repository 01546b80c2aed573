import { dirname, isAbsolute, join } from "node:path";
import { configHome } from "../../base/files/xdg.ts";
import { ownUid } from "../../base/users/users.ts";
import { processesOf } from "../../describe/requester/processes.ts";
import { quickshellConfig } from "../doctor/running-shell.ts";
import { findImports, type Import } from "./qml-imports.ts";
import { qmlFolder } from "./user-files.ts";

/** The imports of the installed QML, by the shells in Quickshell's config folder and by any shell that is running. */
export function shellImports(): Import[] {
  const elsewhere = [process.env.QS_CONFIG_PATH ?? "", ...processesOf(ownUid()).map(quickshellConfig)]
    .filter((path) => isAbsolute(path))
    .map((path) => (path.endsWith(".qml") ? dirname(path) : path))
    .filter((path) => path !== qmlFolder());
  return findImports(qmlFolder(), [join(configHome(), "quickshell"), ...elsewhere]);
}
