import { askReader, type Finding, type Report } from "../../desktop/appearance/report.ts";
import type { Config } from "../../base/config/config.ts";
import { errorText } from "../../base/text/display.ts";
import { ok, warning, type Verdict } from "./verdict.ts";

function checkPalette({ findings, used }: Report, setting: Config["palette"]): Verdict {
  if (setting === "none") return ok('none, as palette = "none" asks, so the default colours apply');
  if (findings.length === 0) {
    return setting === "auto"
      ? ok("none on disk, so the default colours apply")
      : warning(
          `${setting} has no palette on disk, so the default colours apply`,
          'Have it write its colours, or set palette = "auto".',
        );
  }
  const title = ({ name, path }: Finding): string => `${name} (${path})`;
  const detail = [
    used ? `${title(used)} is in use` : "the default colours are in use",
    ...findings
      .filter(({ path }) => path !== used?.path)
      .map((finding) => `${title(finding)} was passed over: ${finding.fault ?? "it is older"}`),
  ].join("; ");
  return findings.some(({ fault }) => fault)
    ? warning(
        detail,
        "Have its program write that file again, remove it, or name a source in the setting palette.",
      )
    : ok(detail);
}

function checkPortal({ portal }: Report): Verdict {
  if (typeof portal === "string") return ok(`none, which prompts can do without: ${portal}`);
  const preferred = portal.dark ? "dark" : "light";
  const scheme = portal.dark === undefined ? "no preference for light or dark" : preferred;
  const preferences = [
    portal.accent && `accent ${portal.accent}`,
    portal.highContrast && "high contrast",
    portal.reducedMotion && "reduced motion",
  ];
  return ok([scheme, ...preferences.filter(Boolean)].join(", "));
}

export async function paletteChecks({ palette }: Config): Promise<Record<string, Verdict>> {
  try {
    const startPortal = Boolean(process.env.WAYLAND_DISPLAY || process.env.DISPLAY);
    const report = await askReader({ publish: false, startPortal, skip: [] });
    return { palette: checkPalette(report, palette), portal: checkPortal(report) };
  } catch (error) {
    const detail = `the desktop's colours can't be looked up: ${errorText(error)}`;
    return { palette: warning(detail, "Install the agent again. Until then the default colours apply.") };
  }
}
