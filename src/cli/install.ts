import { pathToFileURL } from "node:url";
import { askStatus, connectToStatus } from "../client/connect.ts";
import { sessionAdvice } from "../setup/autostart.ts";
import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../setup/systemctl.ts";
import { syncFiles } from "../setup/tracked-files.ts";
import { qmlFolder, userFiles } from "../setup/user-files.ts";
import { visible } from "../text/display.ts";

function shellAdvice(): string {
  return `Prompts use the bundled dialog. To show them in your own shell, add to its shell.qml:

    import "polkit"
    // and inside ShellRoot:
    PolkitDialog {}

For a shell in a folder of its own: import "${decodeURI(pathToFileURL(qmlFolder()).href)}"`;
}

async function standing(): Promise<string> {
  const connection = await connectToStatus();
  for await (const message of connection.messages) {
    if (message.type !== "status" || message.standing === "starting") continue;
    connection.close();
    return `${visible(message.detail)}.${message.registered ? "" : ' See "quickshell-polkit-agent doctor".'}`;
  }
  throw new Error(`The agent stopped at once. See: journalctl --user -u ${SERVICE}`);
}

export async function main(): Promise<number> {
  if (process.getuid?.() === 0 && process.env.SUDO_USER)
    throw new Error("Run install as yourself, without sudo.");
  const files = userFiles();
  const edited = syncFiles(files);
  for (const path of edited)
    console.log(`Kept your edited ${path}. Remove it and install again for the new one.`);
  console.log(`Installed the user units, and the QML in ${qmlFolder()}.`);
  const launcher = files.find(({ mode }) => mode);
  if (launcher) console.log(`The command is ${launcher.path}.`);

  if (!hasUserManager()) {
    throw new Error(
      'No systemd user manager answers, so nothing was started. Have your compositor run "quickshell-polkit-agent run".',
    );
  }
  // systemd would take that copy's sockets and leave it the session, with no way to show a prompt.
  if (!succeeds("is-active", SERVICE, SOCKET) && (await askStatus("status").catch(() => false)))
    throw new Error("A copy of the agent is running outside systemd. Stop it, and run install again.");
  systemctl("daemon-reload");
  systemctl("enable", SERVICE, SOCKET);
  // systemd won't start a socket unit whose service is running, as an older one without sockets may be.
  systemctl("stop", SERVICE);
  systemctl("start", SOCKET, SERVICE);
  console.log(`Started ${SERVICE}. ${await standing()}\n\n${shellAdvice()}`);
  if (!succeeds("is-active", "graphical-session.target")) console.log(`\n${sessionAdvice()}`);
  return 0;
}
