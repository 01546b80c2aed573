import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULTS, parseConfig, withEnvironment } from "../../../src/base/config/config.ts";
import { themeRules } from "../../../src/base/config/theme.ts";

const CLEAN =
  'max_attempts = 5\n# a comment\nrun0_message = "Ausführen: %1"\ndebug = [\n  "ipc.server",\n]\n';
const EXPECTED = { ...DEFAULTS, max_attempts: 5, run0_message: "Ausführen: %1", debug: ["ipc.server"] };
const parse = (text) => parseConfig(Buffer.from(text), "config.toml");

test.each([
  ["as it is", Buffer.from(CLEAN)],
  ["with a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
  ["with CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
  ["with CR", Buffer.from(CLEAN.replaceAll("\n", "\r"))],
  ["as UTF-16LE", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["as UTF-16BE", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
  ["as UTF-16 with no mark", Buffer.from(CLEAN, "utf16le")],
])("the file reads the same %s", (_, bytes) => {
  expect(parseConfig(bytes, "config.toml")).toEqual({ config: EXPECTED, problems: [] });
});

test.each([
  ["max_atempts = 5", /"max_atempts" is not a setting. Did you mean "max_attempts"/],
  ["max_attempts = 0", /max_attempts must be a whole number from 1 to 100. Using 3/],
  ['max_attempts = "five"', /max_attempts must be a whole number/],
  ['max_attempts = "1,000"', /max_attempts must be a whole number/],
  ['frontend_wait_seconds = ""', /frontend_wait_seconds must be a whole number/],
  ['bundled_dialog = "maybe"', /bundled_dialog must be true or false/],
  ["bundled_dialog = no", /not valid TOML/],
  ['run0_message = "open', /not valid TOML/],
  ['debug = ["polkit.agent"', /not valid TOML/],
  ['debug = ["all"]', /debug must be a list of any of/],
  ["timeout_seconds = 8", /not valid TOML/],
  ['color_scheme = "night"', /color_scheme must be one of "auto", "light", "dark". Using "auto"/],
  ['palette = "wal"', /palette must be one of .*"pywal"/],
  ['theme = "pywal"', /theme must be a table.* set palette/],
  ['accent = "#ff0000"', /"accent" is not a setting. Put it under \[theme\]/],
])("'%s' is named with its line, and costs no other setting", (line, problem) => {
  const { config, problems } = parse(`timeout_seconds = 9\n${line}\nconfirm_silent_success = false\n`);
  expect(config).toEqual({ ...DEFAULTS, timeout_seconds: 9, confirm_silent_success: false });
  expect(problems).toEqual([expect.stringMatching(new RegExp(`^config.toml:2: .*${problem.source}`))]);
});

test.each([
  ["accent = #ff0000", /not valid TOML/],
  ['accent = "red"', /accent must be a quoted colour/],
  ['text = "#00ffffff"', /text must be a quoted colour/],
  ["fontSize = 0", /fontSize must be a whole number from 6 to 72/],
  ["font_sise = 16", /"font_sise" is not a property of the theme. Did you mean "fontSize"/],
  ["max_attempts = 5", /Move it above \[theme\]/],
  ["constructor = 1", /"constructor" is not a property/],
])("'%s' under [theme] is named with its line, and costs no other property", (line, problem) => {
  const { config, problems } = parse(
    `max_attempts = 4\n[theme]\nradius = 2.5\n${line}\nscrim = "transparent"\n`,
  );
  expect(config).toEqual({ ...DEFAULTS, max_attempts: 4, theme: { radius: 2.5, scrim: "transparent" } });
  expect(problems).toEqual([expect.stringMatching(new RegExp(`^config.toml:4: .*${problem.source}`))]);
});

test.each([
  ['color_scheme = "Light"', { color_scheme: "light" }],
  ['palette = " PyWal "', { palette: "pywal" }],
  ['max_attempts = "5"', { max_attempts: 5 }],
  ['timeout_seconds = "0"', { timeout_seconds: 0 }],
  ['bundled_dialog = "False"', { bundled_dialog: false }],
  ['debug = ["IPC.Server"]', { debug: ["ipc.server"] }],
  ['debug = "ipc.server"', { debug: ["ipc.server"] }],
  ['run0_message = "TRUE"', { run0_message: "TRUE" }],
  ['theme.radius = "2.5"', { theme: { radius: 2.5 } }],
  ['theme.scrim = "Transparent"', { theme: { scrim: "transparent" } }],
  ['theme.fontFamily = "3270"', { theme: { fontFamily: "3270" } }],
  ['theme.font_family = "Inter"', { theme: { fontFamily: "Inter" } }],
  ["[theme]\nborder_width = 0\nhigh_contrast = true", { theme: { borderWidth: 0, highContrast: true } }],
  ['[theme]\nposition = "Top-Right"\nwidth = 600', { theme: { position: "top-right", width: 600 } }],
])("'%s' is taken for what it means", (line, meant) => {
  expect(parse(line)).toEqual({ config: { ...DEFAULTS, ...meant }, problems: [] });
});

test.each([
  ["[theme]\nfont_size = 12\nfontSize = 20", { fontSize: 12 }, /:3: fontSize is already set/],
  ["[theme]\nfont_size = 2", {}, /:2: font_size must be a whole number/],
  ['[theme]\nposition = "middle"', {}, /:2: position must be one of "center", "top"/],
  ["[theme]\nborderWidth = 400", {}, /:2: borderWidth must be a number from 0 to 16/],
  ['font_family = "Inter"', {}, /:1: .*Put it under \[theme\]/],
])("%j is reported in the file's own spelling", (text, theme, problem) => {
  expect(parse(text)).toEqual({ config: { ...DEFAULTS, theme }, problems: [expect.stringMatching(problem)] });
});

test("the theme may be given in dotted keys", () => {
  const { config, problems } = parse('theme.accent = "#F80"\ntheme.dark = 1\n');
  expect([config.theme, problems]).toEqual([{ accent: "#F80" }, [expect.stringMatching(/:2: dark must be/)]]);
});

test("[theme] takes each of PolkitTheme's properties", () => {
  const properties = readFileSync("quickshell/PolkitTheme.qml", "utf8").match(/(?<=^ {4}property \S+ )\w+/gm);
  expect(["palette", ...Object.keys(themeRules())]).toEqual(properties);
});

test("a section is explained", () => {
  expect(parse("[agent]\nmax_attempts = 5").problems).toEqual([
    expect.stringMatching(/:1: .*only section is \[theme\]/),
  ]);
});

test("text in a legacy code page is refused, not misread", () => {
  const { config, problems } = parseConfig(Buffer.from(CLEAN, "latin1"), "config.toml");
  expect(config).toEqual({ ...EXPECTED, run0_message: DEFAULTS.run0_message });
  expect(problems).toEqual([expect.stringMatching(/:3: .*UTF-8/)]);
});

test.each([
  ["polkit.agent=true", ["ipc.server", "polkit.agent"]],
  ["polkit.agent.debug=true; ipc.server.debug=false", ["polkit.agent"]],
  ["*=false;polkit.*=true", ["polkit.agent", "polkit.sensitive"]],
  ["qt.qpa.*=true", ["ipc.server"]],
])("QT_LOGGING_RULES=%s goes on top of the file", (QT_LOGGING_RULES, debug) => {
  expect(withEnvironment(EXPECTED, { QT_LOGGING_RULES }).debug).toEqual(debug);
});
