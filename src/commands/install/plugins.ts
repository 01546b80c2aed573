import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { PLUGIN_SHELLS, type PluginShell } from "./shells.ts";
import { trackedPaths, type WantedFile } from "./tracked-files.ts";
import { qmlFiles } from "./user-files.ts";

const FOLDER = "quickshell-polkit-agent";

export interface Plugin {
  name: string;
  shell: PluginShell;
  folder: string;
}

/** Where the plugin of that name belongs, if there is one. */
export function pluginFor(wanted: unknown): Plugin | undefined {
  return Object.entries(PLUGIN_SHELLS)
    .map(([name, shell]) => ({ name, shell, folder: join(shell.pluginsFolder(process.env), FOLDER) }))
    .find(({ name }) => name === wanted);
}

/** Finds them by their entry points in installed.json, so any folder will do. One that the user has deleted is left out. */
export function installedPlugins(): Plugin[] {
  const paths = trackedPaths();
  return Object.entries(PLUGIN_SHELLS).flatMap(([name, shell]) =>
    paths
      .filter((path) => path.endsWith(`/${FOLDER}/${shell.title}Plugin.qml`) && existsSync(dirname(path)))
      .map((path) => ({ name, shell, folder: dirname(path) })),
  );
}

/** A plugin gets its own copy of the dialog, since Omarchy refuses a plugin that contains a symlink. */
export function pluginFiles({ name, folder }: Plugin): WantedFile[] {
  const source = packageFile("plugins", name);
  const own = readdirSync(source)
    .filter((file) => /\.(qml|json)$/.test(file))
    .map((file) => ({ path: join(folder, file), text: readFileSync(join(source, file), "utf8") }));
  return [...qmlFiles(join(folder, "polkit")), ...own];
}

export function pluginAdvice({ shell, folder }: Plugin): string {
  return `Put the ${shell.title} plugin in ${folder}.
None of the shell's own files was changed, so two steps are left:

    1. Turn the plugin on. ${shell.enable}
    2. Turn ${shell.title}'s own agent off. ${shell.agentSwitch}${shell.caveat ? `\n\n${shell.caveat}` : ""}`;
}
