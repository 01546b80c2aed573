import { installedPlugins, pluginFor, type Plugin } from "../install/plugins.ts";
import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../install/systemctl.ts";
import { syncFiles } from "../install/tracked-files.ts";
import type { Invocation } from "./commands.ts";

function removeFiles(within?: string): void {
  for (const path of syncFiles([], within)) console.log(`Kept your edited ${path}.`);
}

function removePlugin({ name, shell }: Plugin): void {
  const installed = installedPlugins().filter((plugin) => plugin.name === name);
  for (const { folder } of installed) removeFiles(folder);
  console.log(
    installed.length > 0
      ? `The ${shell.title} plugin is gone. Once the shell restarts, prompts use the bundled dialog.`
      : `No ${shell.title} plugin was installed.`,
  );
}

function removeEverything(): void {
  const plugins = installedPlugins();
  const managed = hasUserManager();
  if (managed && succeeds("cat", SERVICE)) systemctl("disable", "--now", SOCKET, SERVICE);
  removeFiles();
  if (managed) systemctl("daemon-reload");
  console.log("The service is stopped and the installed files are gone. Your config file is untouched.");
  for (const { shell } of plugins)
    console.log(
      `If you turned ${shell.title}'s own agent off, turn it on again, or nothing will show prompts.`,
    );
}

export function main({ flags }: Invocation): Promise<number> {
  const plugin = pluginFor(flags.shell);
  if (plugin) removePlugin(plugin);
  else removeEverything();
  return Promise.resolve(0);
}
