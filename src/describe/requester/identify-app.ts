import { stat } from "node:fs/promises";
import { isAbsolute } from "node:path";
import type { App } from "../../trusted/auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { lineage, readProcess, type Process } from "./processes.ts";
import type { Catalogue } from "./app-catalogue.ts";
import type { CommandMatcher } from "./app-command.ts";
import { readGroup } from "./desktop-entry.ts";
import { readSmallFile, unlessHung } from "./app-files.ts";
import { flatpakOfCgroup, idsOfCgroup } from "./app-unit.ts";

const MAX_NAME_LENGTH = 100;
const MAX_ICON_BYTES = 4 * 1024 * 1024;

/** The app that the process's Flatpak sandbox or systemd unit names. */
function appOfSandboxOrUnit({ pid }: Process, catalogue: Catalogue): App | undefined {
  const cgroup = readText(`/proc/${pid}/cgroup`) ?? "";
  const info = readSmallFile(`/proc/${pid}/root/.flatpak-info`);
  const flatpak = (info && readGroup(info, "Application")("name")) || flatpakOfCgroup(cgroup);
  // Not every Flatpak exports an entry, and its id still says more than its launcher's name.
  if (flatpak && !catalogue.has(flatpak)) return { id: flatpak, name: flatpak, icon: "" };
  return (flatpak ? [flatpak] : idsOfCgroup(cgroup)).map((id) => catalogue.get(id)).find(Boolean);
}

/** The icon's name in a theme, or the path of a file that a dialog can safely load. */
async function usableIcon(icon: string): Promise<string> {
  if (!isAbsolute(icon)) return /^[^/]{1,255}$/.test(icon) ? icon.replace(/\.(png|svg|xpm)$/, "") : "";
  const stats = await unlessHung(stat(icon));
  return stats?.isFile() && stats.size <= MAX_ICON_BYTES ? icon : "";
}

function shortened(name: string): string {
  const characters = Array.from(name);
  return characters.length > MAX_NAME_LENGTH ? `${characters.slice(0, MAX_NAME_LENGTH).join("")}…` : name;
}

/** The app of the nearest process, from this one up, that has one. */
export async function identify(
  pid: number,
  catalogue: Catalogue,
  commands: CommandMatcher,
): Promise<App | null> {
  for (const process of lineage(readProcess(pid))) {
    if (process.pid === 1) break;
    const app = appOfSandboxOrUnit(process, catalogue) ?? (await commands.find(process));
    if (app) return { id: shortened(app.id), name: shortened(app.name), icon: await usableIcon(app.icon) };
  }
  return null;
}
