import { pathToFileURL } from "node:url";
import { askStatus, connectToStatus } from "../terminal/connect.ts";
import { copyChecks } from "../doctor/check-copy.ts";
import { sessionAdvice } from "../install/autostart.ts";
import { manualAdvice } from "../install/manual.ts";
import { installedPlugins, pluginAdvice, pluginFiles, pluginFor, type Plugin } from "../install/plugins.ts";
import {
  copyFolder,
  isRunningFromCopy,
  programRoot,
  refreshCopy,
  removeCopy,
} from "../install/program-copy.ts";
import { whyHeldBack } from "../install/qml-upgrade.ts";
import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../install/systemctl.ts";
import { behindLink, syncFiles } from "../install/tracked-files.ts";
import { qmlFolder, unitRuns, userFiles } from "../install/user-files.ts";
import { shellImports } from "../install/user-shells.ts";
import { inSessionPid } from "../start/marker.ts";
import { visible } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";

function shellAdvice(plugins: Plugin[]): string {
  if (plugins.length > 0)
    return plugins.map(({ shell }) => `Restart ${shell.title} to load its plugin anew.`).join("\n");
  return `Prompts use the bundled dialog. To show them in your own shell, add to its shell.qml:

    import "polkit"
    // and inside ShellRoot:
    PolkitDialog {}

For a shell in a folder of its own: import "${decodeURI(pathToFileURL(qmlFolder()).href)}"
For DankMaterialShell, Omarchy or Noctalia: quickshell-polkit-agent install --shell dms|omarchy|noctalia`;
}

function installFiles(plugins: Plugin[]): void {
  const root = programRoot();
  if (root === copyFolder()) {
    refreshCopy();
    console.log(`The program is in ${root}, and needs nothing of where it came from.`);
    // The user may have upgraded through npm or a package, and then run the old copy's command by mistake.
    const copy = isRunningFromCopy() ? copyChecks().copy : undefined;
    if (copy?.remedy) console.log(`But ${visible(`${copy.detail}. ${copy.remedy}`)}`);
  }
  const reasons = new Map([
    [qmlFolder(), whyHeldBack(qmlFolder(), shellImports(), root)],
    ...plugins.map(({ folder }) => [`${folder}/polkit`, whyHeldBack(`${folder}/polkit`, [], root)] as const),
  ]);
  const heldBack = [...reasons.keys()].filter((folder) => reasons.get(folder));
  const files = [...userFiles(root), ...plugins.flatMap(pluginFiles)];
  for (const path of syncFiles(files, { except: heldBack }))
    console.log(`Kept your edited ${path}. Remove it and install again for the new one.`);
  // A system package makes the copy needless, unless a unit that the user has edited still runs it.
  if (root !== copyFolder() && !unitRuns(copyFolder())) removeCopy();
  console.log(
    `Installed the user units${heldBack.includes(qmlFolder()) ? "" : `, and the QML in ${qmlFolder()}`}.`,
  );
  // The command is the only executable file.
  const launcher = files.find(({ mode }) => mode);
  if (launcher) console.log(`The command is ${launcher.path}.`);
  if (root === copyFolder()) console.log(manualAdvice(root));
  for (const folder of heldBack) console.log(`\n${reasons.get(folder) ?? ""}\n`);
}

/** Waits until the agent has tried to register, and says how that went. */
async function registrationReport(): Promise<string> {
  const connection = await connectToStatus();
  for await (const message of connection.messages) {
    if (message.type !== "status" || message.standing === "starting") continue;
    connection.close();
    const isHealthy = message.registered || message.standing === "no_display";
    return `${visible(message.detail)}.${isHealthy ? "" : ' See "quickshell-polkit-agent doctor".'}`;
  }
  throw new Error(`The agent stopped at once. See: journalctl --user -u ${SERVICE}`);
}

async function startService(): Promise<string> {
  // systemd won't start a socket unit whose service is running, as an older one without sockets may be.
  systemctl("stop", SERVICE);
  systemctl("start", SOCKET, SERVICE);
  return `Started ${SERVICE}. ${await registrationReport()}`;
}

export async function main({ flags }: Invocation): Promise<number> {
  if (process.getuid?.() === 0 && process.env.SUDO_USER)
    throw new Error("Run install as yourself, without sudo.");
  const requestedPlugin = pluginFor(flags.shell);
  const plugins = [...installedPlugins(), ...(requestedPlugin ? [requestedPlugin] : [])];
  if (requestedPlugin && behindLink(`${requestedPlugin.folder}/polkit`))
    throw new Error(
      `${requestedPlugin.folder} is a link, so it is not ours to write to. Remove it, and install again.`,
    );
  installFiles(plugins);
  // This is printed before anything can fail, because the steps also apply without systemd.
  if (requestedPlugin) console.log(`\n${pluginAdvice(requestedPlugin)}\n`);

  if (!hasUserManager()) {
    throw new Error(
      'No systemd user manager answers, so nothing was started. Have your compositor run "quickshell-polkit-agent start".',
    );
  }
  // systemd would take over the sockets of an agent that was started by hand. That agent would stay registered with
  // polkitd, and no dialog could reach it.
  if (
    !inSessionPid() &&
    !succeeds("is-active", SERVICE, SOCKET) &&
    (await askStatus("status").catch(() => false))
  )
    throw new Error("A copy of the agent is running outside systemd. Stop it, and run install again.");
  systemctl("daemon-reload");
  systemctl("enable", SERVICE, SOCKET);
  console.log(
    inSessionPid()
      ? "The agent runs inside a session, and stays as it is until your next login."
      : await startService(),
  );
  if (!requestedPlugin) console.log(`\n${shellAdvice(plugins)}`);
  if (!succeeds("is-active", "graphical-session.target")) console.log(`\n${sessionAdvice()}`);
  return 0;
}
