import { installedPlugins, pluginFor, type Plugin } from "../install/plugins.ts";
import { removeCopy } from "../install/program-copy.ts";
import type { Import } from "../install/qml-imports.ts";
import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../install/systemctl.ts";
import { behindLink, syncFiles, trackedPaths, type Scope } from "../install/tracked-files.ts";
import { qmlFolder } from "../install/user-files.ts";
import { shellImports } from "../install/user-shells.ts";
import { isInstalled } from "../install/installed.ts";
import { stopAllInSession } from "../start/marker.ts";
import { removeShims } from "../sudo/shim.ts";
import { visible } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";

function removeFiles(scope: Scope): void {
  for (const path of syncFiles([], scope)) console.log(`Kept your edited ${path}.`);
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

async function removeEverything(): Promise<void> {
  const wasInstalled = isInstalled() || trackedPaths().length > 0;
  const plugins = installedPlugins();
  const hasSystemd = hasUserManager();
  if (hasSystemd && succeeds("cat", SERVICE)) systemctl("disable", "--now", SOCKET, SERVICE);
  // An agent that runs outside systemd is stopped too, because without its files it could only deny requests.
  if (wasInstalled) await stopAllInSession();
  const imports = trackedPaths().some((path) => path.startsWith(`${qmlFolder()}/`) && !behindLink(path))
    ? shellImports()
    : [];
  removeShims();
  removeFiles({ except: imports.length > 0 ? [qmlFolder()] : [] });
  removeCopy();
  if (hasSystemd) systemctl("daemon-reload");
  if (!wasInstalled) return console.log("Nothing is installed for you, so nothing was removed.");
  const gone = imports.length > 0 ? "all but the QML is gone" : "the installed files are gone";
  console.log(`The service is stopped and ${gone}. Your config file is untouched.`);
  if (imports.length > 0) console.log(whyQmlStays(imports));
  for (const { shell } of plugins)
    console.log(
      `If you turned ${shell.title}'s own agent off, turn it on again, or nothing will show prompts.`,
    );
}

export async function main({ flags }: Invocation): Promise<number> {
  const plugin = pluginFor(flags.shell);
  if (plugin) removePlugin(plugin);
  else await removeEverything();
  return 0;
}
