// A program of its own: see askReader in report.ts. It takes ReaderOptions as its argument, and prints a Report.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { configPath, DEFAULTS, parseConfig, type Config } from "../../base/config/config.ts";
import { readText } from "../../base/files/read.ts";
import { socketFolder } from "../../trusted/ipc/paths.ts";
import { Files } from "./files.ts";
import { findPalettes } from "./palettes.ts";
import { readPortal } from "./portal.ts";
import type { ReaderOptions, PortalSettings, Report } from "./report.ts";

const PORTAL_WAIT_MS = 2000;
const PORTAL_IS_LATE = "it did not answer in time";

async function readConfig(files: Files): Promise<Config> {
  try {
    const file = await files.read(configPath());
    return file ? parseConfig(file.bytes, configPath()).config : DEFAULTS;
  } catch {
    return DEFAULTS;
  }
}

/** Writes the file that quickshell/parts/theme/Appearance.qml reads. It is on a tmpfs, so that read can't hang. */
function publish(appearance: object): string {
  const path = `${socketFolder()}-appearance/appearance.json`;
  const text = JSON.stringify(appearance);
  if (readText(path) === text) return path;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(`${path}.${process.pid}`, text, { mode: 0o600 });
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

async function read(options: ReaderOptions, tell: (report: Report) => Promise<void>): Promise<void> {
  const files = new Files(options.skip);
  const asked = readPortal(options.startPortal);
  const inTime = Promise.race([asked, sleep(PORTAL_WAIT_MS, PORTAL_IS_LATE)]);
  const { color_scheme: scheme, palette, theme } = await readConfig(files);
  const candidates = await findPalettes(palette, files);
  const portal = await inTime;

  const used = candidates.find(({ fault }) => !fault);
  const palettes = used?.palettes ?? [];
  const appearanceWith = (settings: PortalSettings) => ({
    portal: settings,
    // The one in use comes first.
    palettes: (used?.dark ?? settings.dark) === false ? palettes.toReversed() : palettes,
    theme: scheme === "auto" ? theme : { dark: scheme === "dark", ...theme },
  });
  const findings = candidates.map(({ name, path, fault }) => ({ name, path, fault }));
  const lingers = options.publish && portal === PORTAL_IS_LATE;
  await tell({
    lingers,
    stamps: files.stamps,
    hung: files.hung,
    published: options.publish
      ? publish(appearanceWith(typeof portal === "string" ? {} : portal))
      : undefined,
    unsettled:
      files.hung.length > 0 ||
      portal === PORTAL_IS_LATE ||
      (typeof portal === "string" && !options.startPortal),
    portal,
    findings,
    used: findings.find(({ fault }) => !fault),
  });
  const late = lingers ? await asked : "";
  if (typeof late !== "string") publish(appearanceWith(late));
}

// An ordinary exit would wait for each thread that hangs in a read.
function end(): void {
  process.kill(process.pid, "SIGKILL");
}
process.stdout.on("error", end);
const print = (report: Report): Promise<void> =>
  new Promise((resolve) => process.stdout.write(`${JSON.stringify(report)}\n`, () => resolve()));
read(JSON.parse(process.argv[2] ?? "") as ReaderOptions, print).then(end, end);
