import { expect, test } from "vitest";
import { DEFAULTS, parseConfig, withEnvironment } from "../../src/config/config.ts";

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
  ['max_attempts = "5"', /max_attempts must be a whole number/],
  ["bundled_dialog = no", /not valid TOML/],
  ['run0_message = "open', /not valid TOML/],
  ['debug = ["polkit.agent"', /not valid TOML/],
  ['debug = ["all"]', /debug must be a list of any of/],
  ["timeout_seconds = 8", /not valid TOML/],
])("'%s' is named with its line, and costs no other setting", (line, problem) => {
  const { config, problems } = parse(`timeout_seconds = 9\n${line}\nconfirm_silent_success = false\n`);
  expect(config).toEqual({ ...DEFAULTS, timeout_seconds: 9, confirm_silent_success: false });
  expect(problems).toEqual([expect.stringMatching(new RegExp(`^config.toml:2: .*${problem.source}`))]);
});

test("a section is explained", () => {
  expect(parse("[agent]\nmax_attempts = 5").problems).toEqual([
    expect.stringMatching(/:1: .*no \[sections\]/),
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
