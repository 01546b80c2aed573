// Runs the test desktop's qmllint and qmlformat over all QML. Any warning or difference fails; `--write` formats instead.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withDesktop } from "./with-desktop.js";

const TOOLS = "/usr/lib/qt6/bin";
const LINTED = "/opt/agent/quickshell /opt/agent/examples /opt/test/shells /mnt/control/tests/bench";
const FORMATTED = ["quickshell", "examples", "plugins", "packaging"];
/** About 140, with room for a text that its translators need whole. */
const MAX_COLUMNS = 145;

/** Without following the links that lead to quickshell/. */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

async function lint(desktop) {
  // qmllint takes a type that it reaches through a symlink for a second type, so it gets a copy without any.
  const list = await desktop.user(
    `mkdir /tmp/qml && cp -rL ${LINTED} /tmp/qml && find /tmp/qml -name '*.qml'`,
  );
  const files = list.split("\n").filter((path) => !path.includes("/polkit/"));
  const { code, stdout, stderr } = await desktop
    .spawn([`${TOOLS}/qmllint`, "--max-warnings", "0", ...files])
    .result();
  return code === 0 ? [] : [stdout + stderr];
}

async function format(desktop, files) {
  await desktop.root([
    "sh",
    "-c",
    `cd /mnt/control && ${TOOLS}/qmlformat --inplace "$@"`,
    "qmlformat",
    ...files,
  ]);
  return files.flatMap((path) => {
    const formatted = readFileSync(join(desktop.control, path), "utf8");
    if (process.argv.includes("--write")) writeFileSync(path, formatted);
    return formatted === readFileSync(path, "utf8") ? [] : [`${path} is not formatted. Run: npm run format`];
  });
}

/** qmlformat breaks no line. */
function wideLines(path) {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines.flatMap((line, at) =>
    line.length > MAX_COLUMNS ? [`${path}:${at + 1} is wider than ${MAX_COLUMNS} columns`] : [],
  );
}

await withDesktop(
  async (desktop) => {
    const files = FORMATTED.flatMap(filesIn).filter((path) => path.endsWith(".qml"));
    for (const path of [...files, "tests/bench/inside"])
      cpSync(path, join(desktop.control, path), { recursive: true });
    const faults = [...(await format(desktop, files)), ...files.flatMap(wideLines), ...(await lint(desktop))];
    console.log([...faults, `QML: ${files.length} files, ${faults.length} faults`].join("\n"));
    process.exitCode = faults.length === 0 ? 0 : 1;
  },
  { install: false },
);
