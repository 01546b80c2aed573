import { installedPlugins, pluginFor, type Plugin } from "../install/plugins.ts";
import { removeCopy } from "../install/program-copy.ts";
import type { Import } from "../install/qml-imports.ts";
import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../install/systemctl.ts";
import { behindLink, syncFiles, trackedPaths, type Reach } from "../install/tracked-files.ts";
import { qmlFolder } from "../install/user-files.ts";
import { shellImports } from "../install/user-shells.ts";
import { visible } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";

function removeFiles(reach: Reach): void {
  for (const path of syncFiles([], reach)) console.log(`Kept your edited ${path}.`);
}

function removePlugin({ name, shell }: Plugin): void {
  const installed = installedPlugins().filter((plugin) => plugin.name === name);
  for (const { folder } of installed) removeFiles({ within: folder });
  console.log(
    installed.length > 0
      ? `The ${shell.title} plugin is gone. Once the shell restarts, prompts use the bundled dialog.`
      : `No ${shell.title} plugin was installed.`,
  );
}

function whyQmlStays(imports: Import[]): string {
  const lines = imports.map(({ file, line, text }) => `    ${visible(`${file}:${line}: ${text}`)}`);
  return `
Your shell would not load without ${qmlFolder()}, so that stays. To be rid of it, remove

${lines.join("\n")}

and what uses it, such as PolkitDialog {}. Then delete the folder.`;
}

function removeEverything(): void {
  const plugins = installedPlugins();
  const managed = hasUserManager();
  if (managed && succeeds("cat", SERVICE)) systemctl("disable", "--now", SOCKET, SERVICE);
  const imports = trackedPaths().some((path) => path.startsWith(`${qmlFolder()}/`) && !behindLink(path))
    ? shellImports()
    : [];
  removeFiles({ except: imports.length > 0 ? [qmlFolder()] : [] });
  removeCopy();
  if (managed) systemctl("daemon-reload");
  const gone = imports.length > 0 ? "all but the QML is gone" : "the installed files are gone";
  console.log(`The service is stopped and ${gone}. Your config file is untouched.`);
  if (imports.length > 0) console.log(whyQmlStays(imports));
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
