// Lints all QML with the qmllint and the Quickshell of the test desktop. Any warning fails.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { withDesktop } from "./with-desktop.js";

const FOLDERS = "/opt/agent/quickshell /opt/agent/examples /opt/test/shells /mnt/control/bench";

await withDesktop(
  async (desktop) => {
    cpSync("tests/bench/inside", join(desktop.folder, "control", "bench"), { recursive: true });
    // qmllint takes a type that it reaches through a symlink for a second type, so it gets a copy without any.
    const list = await desktop.user(
      `mkdir /tmp/qml && cp -rL ${FOLDERS} /tmp/qml && find /tmp/qml -name '*.qml'`,
    );
    const files = list.split("\n").filter((path) => !path.includes("/polkit/"));
    const qmllint = desktop.spawn(["/usr/lib/qt6/bin/qmllint", "--max-warnings", "0", ...files]);
    const { code, stdout, stderr } = await qmllint.result();
    console.log(`${stdout}${stderr}qmllint: ${files.length} files, status ${code}`);
    process.exitCode = code === 0 ? 0 : 1;
  },
  { install: false },
);
