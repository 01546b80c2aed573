import { execFile } from "node:child_process";
import * as z from "zod/mini";
import { hexOf } from "./formats.ts";
import { NAMESPACE, PORTAL, SETTINGS } from "./portal-changes.ts";
import type { PortalSettings } from "./report.ts";

const Variant = z.object({ data: z.unknown() });
const Reply = z.object({ data: z.tuple([z.record(z.string(), z.record(z.string(), Variant))]) });
const Channel = z.number().check(z.gte(0), z.lte(1));
/** A channel out of range means that no accent is set. */
const Accent = z.tuple([Channel, Channel, Channel]);

/** From `ReadAll`'s reply, as busctl prints it. */
export function settingsIn(json: string): PortalSettings {
  const values = Reply.parse(JSON.parse(json)).data[0][NAMESPACE] ?? {};
  const scheme = values["color-scheme"]?.data;
  const accent = Accent.safeParse(values["accent-color"]?.data).data;
  return {
    dark: scheme === 1 || scheme === 2 ? scheme === 1 : undefined,
    accent: accent && hexOf(accent.map((channel) => channel * 255)),
    highContrast: values.contrast?.data === 1,
    reducedMotion: values["reduced-motion"]?.data === 1,
  };
}

/** The portal's settings, or why there are none. busctl comes with systemd and with elogind, and waits 25 s. */
export function readPortal(start: boolean): Promise<PortalSettings | string> {
  const options = ["--user", "--json=short", `--auto-start=${start ? "yes" : "no"}`];
  const call = ["call", PORTAL, "/org/freedesktop/portal/desktop", SETTINGS, "ReadAll", "as", "1", NAMESPACE];
  return new Promise((resolve) => {
    execFile("busctl", [...options, ...call], (error, stdout, stderr) => {
      if (error) return resolve(error.code === "ENOENT" ? "busctl is not installed" : stderr.trim());
      try {
        resolve(settingsIn(stdout));
      } catch {
        resolve("its answer is not a table of settings");
      }
    });
  });
}
