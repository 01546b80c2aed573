import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, TomlError } from "smol-toml";
import * as z from "zod/mini";
import { decodeText } from "../text/decode.ts";
import { errorText } from "../text/display.ts";
import { didYouMean } from "../text/suggest.ts";
import { applyLoggingRules, CATEGORIES, type Category } from "../log/log.ts";
import { configHome } from "../files/xdg.ts";
import { meaningOf } from "./meaning.ts";
import {
  flag,
  oneOf,
  PALETTES,
  quoted,
  themeProperty,
  themeRules,
  whole,
  type PaletteName,
  type Rule,
  type Theme,
} from "./theme.ts";

const SCHEMES = ["auto", "light", "dark"] as const;
const MAX_BAD_LINE_LENGTH = 200;

export const DEFAULTS = {
  max_attempts: 3,
  timeout_seconds: 300,
  bundled_dialog: true,
  keep_dialog_loaded: true,
  frontend_wait_seconds: 5,
  confirm_silent_success: true,
  rewrite_run0_message: true,
  run0_message: "Authentication is required to run “%1” with run0",
  notify_missed_requests: true,
  log_command_arguments: false,
  debug: [] as Category[],
  color_scheme: "auto" as (typeof SCHEMES)[number],
  palette: "auto" as "auto" | "none" | PaletteName,
  theme: {} as Theme,
};

export type Config = typeof DEFAULTS;

export interface LoadedConfig {
  config: Config;
  /** Each message starts with the file and the line. A setting with a problem keeps its default. */
  problems: string[];
  /** For each problem, the text of the line that it is about, or "". */
  badLines: string[];
  /** A hash of the settings that need a restart. `doctor` compares it with the running agent's. */
  stamp: string;
}

function rules(): { [Key in Exclude<keyof Config, "theme">]: Rule<Config[Key]> } {
  return {
    max_attempts: whole(1, 100),
    timeout_seconds: whole(0, 86400),
    bundled_dialog: flag(),
    keep_dialog_loaded: flag(),
    frontend_wait_seconds: whole(1, 3600),
    confirm_silent_success: flag(),
    rewrite_run0_message: flag(),
    run0_message: [
      z.string().check(
        z.minLength(1),
        z.refine((text) => !text.includes("\uFFFD")),
      ),
      "quoted text, saved as UTF-8",
    ],
    notify_missed_requests: flag(),
    log_command_arguments: flag(),
    debug: [z.array(z.enum(CATEGORIES)), `a list of any of ${quoted(CATEGORIES)}`],
    color_scheme: oneOf(SCHEMES),
    palette: oneOf(["auto", "none", ...PALETTES]),
  };
}

type Report = (line: number, problem: string) => void;

/** Blanks each line that is not valid TOML and parses again, so that one typo affects only one setting. */
function parseLeniently(lines: string[], report: Report): Record<string, unknown> {
  for (;;) {
    try {
      return parse(lines.join("\n"));
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      // The parser notices an unclosed list or string only on a later line. The line at fault is the last one
      // before which the file still parses.
      const faulty = lines.findLastIndex(
        (line, at) => at < error.line && line.trim() !== "" && parses(lines.slice(0, at)),
      );
      const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") ?? "";
      if (faulty === -1) throw error;
      report(
        faulty + 1,
        `"${lines[faulty]?.trim().slice(0, 60) ?? ""}" is not valid TOML (${reason}) and is ignored.`,
      );
      lines[faulty] = "";
    }
  }
}

function parses(lines: string[]): boolean {
  try {
    return Boolean(parse(lines.join("\n")));
  } catch {
    return false;
  }
}

/** The number of the first line, from `start` on, that sets the name or opens it as a table. If none does, `start`. */
function lineOf(lines: string[], key: string, start = 0): number {
  const sets = (text: string): boolean => {
    const [first, second] = (/^[\s[]*([^\]=#]*)/.exec(text)?.[1] ?? "")
      .split(".")
      .map((part) => part.replace(/["']/g, "").trim());
    return first === key || (start > 0 && first === "theme" && second === key);
  };
  return lines.findIndex((text, at) => at + 1 >= start && sets(text)) + 1 || start;
}

function readTheme(table: unknown, lines: string[], report: Report): Theme {
  const start = lineOf(lines, "theme");
  if (typeof table !== "object" || Array.isArray(table) || table instanceof Date) {
    report(start, "theme must be a table, opened by the line [theme]. To pick a source, set palette.");
    return {};
  }
  const theme: Theme = {};
  const known = new Map(Object.entries(themeRules()));
  for (const [key, value] of Object.entries(table ?? {})) {
    const line = lineOf(lines, key, start);
    const property = themeProperty(key);
    const [schema, expected] = known.get(property) ?? [];
    const accepted = schema && meaningOf(value, schema);
    if (!schema) {
      const hint = Object.hasOwn(DEFAULTS, key)
        ? " Move it above [theme]."
        : didYouMean(property, [...known.keys()]);
      report(line, `"${key}" is not a property of the theme.${hint}`);
    } else if (Object.hasOwn(theme, property)) {
      report(line, `${key} is already set in its other spelling, and is ignored.`);
    } else if (accepted === undefined) {
      report(line, `${key} must be ${expected ?? ""}, and is ignored.`);
    } else {
      theme[property] = accepted;
    }
  }
  return theme;
}

function hintFor(key: string, line: string): string {
  if (line.trim().startsWith("[")) return " The only section is [theme]: what is under this one is ignored.";
  return Object.hasOwn(themeRules(), themeProperty(key))
    ? " Put it under [theme]."
    : didYouMean(key, Object.keys(DEFAULTS));
}

export function parseConfig(bytes: Buffer, path: string): Pick<LoadedConfig, "config" | "problems"> {
  const config: Record<string, unknown> = { ...DEFAULTS };
  const problems: string[] = [];
  const report: Report = (line, problem) => problems.push(`${path}:${line}: ${problem}`);
  const lines = decodeText(bytes).split("\n");
  const known = new Map<string, Rule<unknown>>(Object.entries(rules()));

  for (const [key, value] of Object.entries(parseLeniently(lines, report))) {
    const line = lineOf(lines, key);
    const [schema, expected] = known.get(key) ?? [];
    const accepted = schema && meaningOf(value, schema);
    if (key === "theme") config.theme = readTheme(value, lines, report);
    else if (!schema) report(line, `"${key}" is not a setting.${hintFor(key, lines[line - 1] ?? "")}`);
    else if (accepted !== undefined) config[key] = accepted;
    else report(line, `${key} must be ${expected ?? ""}. Using ${JSON.stringify(config[key])}.`);
  }
  return { config: config as Config, problems };
}

export function withEnvironment(config: Config, env: NodeJS.ProcessEnv): Config {
  const disable = env.QUICKSHELL_POLKIT_DISABLE_TRANSFORM;
  return {
    ...config,
    run0_message: env.QUICKSHELL_POLKIT_RUN0_MESSAGE || config.run0_message,
    rewrite_run0_message: disable ? /^(0|false)$/i.test(disable) : config.rewrite_run0_message,
    debug: applyLoggingRules(config.debug, env.QT_LOGGING_RULES ?? ""),
  };
}

export function configPath(): string {
  return join(configHome(), "quickshell-polkit-agent", "config.toml");
}

/** This is the FNV-1a hash, written out because loading node:crypto would cost the idle agent memory. */
function stampOf(config: Config): string {
  const needingRestart = JSON.stringify({ ...config, color_scheme: null, palette: null, theme: null });
  const hash = Buffer.from(needingRestart).reduce(
    (sum, byte) => Math.imul(sum ^ byte, 0x01000193),
    0x811c9dc5,
  );
  return (hash >>> 0).toString(16);
}

/** This never throws, because the agent has to start and show prompts even with a broken config file. */
export function loadConfig(): LoadedConfig {
  const path = configPath();
  let loaded: ReturnType<typeof parseConfig> = { config: DEFAULTS, problems: [] };
  let lines: string[] = [];
  try {
    const bytes = readFileSync(path);
    loaded = parseConfig(bytes, path);
    lines = decodeText(bytes).split("\n");
  } catch (error) {
    const absent = (error as NodeJS.ErrnoException).code === "ENOENT";
    if (!absent) loaded.problems.push(`${path}: can't be read (${errorText(error)}). Using the defaults.`);
  }
  const { config, problems } = loaded;
  const lineNamedBy = (problem: string): string => lines[parseInt(problem.slice(path.length + 1)) - 1] ?? "";
  return {
    config: withEnvironment(config, process.env),
    problems,
    badLines: problems.map((problem) => lineNamedBy(problem).trim().slice(0, MAX_BAD_LINE_LENGTH)),
    stamp: stampOf(config),
  };
}
