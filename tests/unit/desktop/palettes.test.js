import { execFileSync } from "node:child_process";
import { lutimesSync, mkdirSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Files } from "../../../src/desktop/appearance/files.ts";
import { colourOf } from "../../../src/desktop/appearance/formats.ts";
import { look, mountsThatMayHang } from "../../../src/desktop/appearance/look.ts";
import { findPalettes } from "../../../src/desktop/appearance/palettes.ts";
import { settingsIn } from "../../../src/desktop/appearance/portal.ts";
import { PALETTES } from "../../../src/base/config/theme.ts";
import { DMS_LIGHT, DMS_SESSION, SAMPLES } from "../../desktop/palettes.js";
import { scratch } from "../scratch.js";

afterEach(() => vi.unstubAllEnvs());

function home(files) {
  const folder = scratch(files);
  vi.stubEnv("HOME", folder);
  for (const name of [
    "XDG_CONFIG_HOME",
    "XDG_STATE_HOME",
    "XDG_CACHE_HOME",
    "PYWAL_CACHE_DIR",
    "NOCTALIA_CONFIG_DIR",
  ])
    vi.stubEnv(name, "");
  return folder;
}
const filesOf = (...names) =>
  Object.fromEntries(names.map((name) => [SAMPLES[name].path, SAMPLES[name].text]));
const find = (setting = "auto") => findPalettes(setting, new Files());
const names = async (setting) => (await find(setting)).map(({ name }) => name);
const { pywal, stylix, hyprtoolkit } = SAMPLES;

test.each(PALETTES)("%s is found and read, also as UTF-16 with CRLF", async (name) => {
  const { path, text, colours } = SAMPLES[name];
  for (const content of [text, Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
    home({ [path]: content });
    const found = await find();
    expect(found).toMatchObject([{ name }]);
    expect(found[0].palettes[0]).toMatchObject(colours);
  }
});

test.each(PALETTES)(
  "%s, cut off at any byte, is passed over or gives only colours of the whole",
  async (name) => {
    const { path, text } = SAMPLES[name];
    const folder = home({ [path]: text });
    const [{ palettes: whole }] = await find(name);
    // hyprtoolkit's own values fill in for what a file leaves out.
    const allowed = [...Object.values(whole[0]), "#dadada", "#00ffcc"];
    for (let length = 0; length < text.length; length += name === "hyprtoolkit" ? 1 : 7) {
      writeFileSync(join(folder, path), text.slice(0, length));
      const found = await find(name);
      if (name === "hyprtoolkit" && found.length === 0) continue;
      const [{ fault, palettes }] = found;
      expect(Boolean(fault)).toBe(palettes.length === 0);
      expect(allowed).toEqual(expect.arrayContaining(Object.values(palettes[0] ?? {})));
    }
  },
);

test("the newest comes first, and a file in the Nix store is as new as the link to it", async () => {
  const folder = home({ ...filesOf("pywal", "noctalia"), "store/palette.json": stylix.text });
  mkdirSync(dirname(join(folder, stylix.path)));
  symlinkSync("../../store/palette.json", join(folder, stylix.path));
  utimesSync(join(folder, "store/palette.json"), 1, 1);
  utimesSync(join(folder, SAMPLES.noctalia.path), 1000, 1000);
  lutimesSync(join(folder, stylix.path), 2000, 2000);
  expect(await names()).toEqual(["pywal", "stylix", "noctalia"]);
  expect([await names("noctalia"), await names("dms"), await names("none")]).toEqual([["noctalia"], [], []]);
});

test.each([
  ["XDG_CACHE_HOME", "elsewhere/wal/colors.json"],
  ["PYWAL_CACHE_DIR", "elsewhere/colors.json"],
])("%s moves a palette", async (variable, path) => {
  vi.stubEnv(variable, join(home({ [path]: pywal.text }), "elsewhere"));
  expect(await names()).toEqual(["pywal"]);
});

test("Omarchy 3's place and keys are read too", async () => {
  const text = 'accent = "#88aaff"\nforeground = "#ccccdd"\nbackground = "#111122"\ncolor1 = "#ff7788"\n';
  home({ ".config/omarchy/current/theme/colors.toml": text });
  expect(await find()).toMatchObject([
    { name: "omarchy", palettes: [{ accent: "#88aaff", error: "#ff7788" }] },
  ]);
});

test.each([
  ['{"isLightMode": true}', false],
  ["{}", true],
  ['{"isLight', undefined],
])("DankMaterialShell's session %s gives dark = %s", async (session, dark) => {
  home({ ...filesOf("dms"), [DMS_SESSION]: session });
  expect(await find()).toMatchObject([{ dark, palettes: [SAMPLES.dms.colours, DMS_LIGHT] }]);
});

test("hyprtoolkit's sources, variables and defaults apply, and a block's keys don't", async () => {
  home({
    [hyprtoolkit.path]:
      "source = ~/theme/colours.conf\naccent = $pink\nbutton {\n  accent = rgb(000000)\n}\n",
    "theme/colours.conf": "source = more.conf\n$pink = rgba($bare80)\n$pink = rgb($bare)\n",
    "theme/more.conf": "$bare = ff88aa\n",
  });
  expect((await find())[0].palettes).toEqual([{ surface: "#181818", text: "#dadada", accent: "#ff88aa" }]);
});

test.each(["font_size = 12", "", "# background = rgb(000000)", "source = missing.conf"])(
  "a hyprtoolkit.conf of %j sets no colour, and is no finding",
  async (text) => {
    home({ [hyprtoolkit.path]: text, ...filesOf("pywal") });
    expect(await names()).toEqual(["pywal"]);
  },
);

const written = (content) => (path) => writeFileSync(path, content);
test.each([
  ["empty", pywal, written(""), /it is empty/],
  ["null", pywal, written("null"), /it has no special.background/],
  ["not JSON", pywal, written("\0\x01\x02"), /not valid JSON/],
  ["nested without end", pywal, written("[".repeat(500_000)), /not valid JSON/],
  [
    "wrong in one colour",
    pywal,
    written(pywal.text.replace("#5CC2B8", "<b>")),
    /colors.color4 is not a colour: "<b>"/,
  ],
  ["huge", pywal, (path) => (writeFileSync(path, ""), truncateSync(path, 2 ** 33)), /larger than 1 MiB/],
  ["a FIFO", pywal, (path) => execFileSync("mkfifo", [path]), /not a regular file/],
  ["a device", pywal, (path) => symlinkSync("/dev/zero", path), /not a regular file/],
  ["a folder", pywal, mkdirSync, /not a regular file/],
  ["a link to itself", pywal, (path) => symlinkSync(path, path), /can't be read \(ELOOP\)/],
  ["not TOML", SAMPLES.omarchy, written('mode = "dark"\naccent = #fff'), /not valid TOML \(line 2\)/],
  ["its own source", hyprtoolkit, written("source = hyprtoolkit.conf"), /a loop/],
  [
    "doubling a variable",
    hyprtoolkit,
    written(`$a = x\n${"$a = $a$a\n".repeat(99)}text = $a`),
    /not a colour/,
  ],
])("a palette that is %s is passed over with its reason", async (_, sample, make, reason) => {
  const path = join(home({}), sample.path);
  mkdirSync(dirname(path), { recursive: true });
  make(path);
  expect(await find()).toMatchObject([{ path, palettes: [], fault: expect.stringMatching(reason) }]);
});

test("each form of a colour reads the same, and nothing else is one", () => {
  const forms = [
    "#FF8800",
    " ff8800 ",
    "#f80",
    "0x80ff8800",
    "rgb(ff8800)",
    "rgba(ff880080)",
    "rgba(255, 136, 0, 0.5)",
  ];
  expect(new Set(forms.map(colourOf))).toEqual(new Set(["#ff8800"]));
  expect(
    ["#ff88", "0xff8800", "#ff880080", "rgb(256,0,0)", "orange", 0xff8800, null].filter(colourOf),
  ).toEqual([]);
});

test("the portal's values of a wrong type or range count as not set", () => {
  const values = {
    "color-scheme": { data: 7 },
    "accent-color": { data: [2, 0, 0] },
    contrast: { data: "1" },
  };
  const reply = JSON.stringify({ data: [{ "org.freedesktop.appearance": values }] });
  expect(settingsIn(reply)).toEqual({ highContrast: false, reducedMotion: false });
});

test("a look at a path stops short of a mount that may hang, behind a link too", () => {
  const folder = scratch({ "the nas/colors.json": "", "disk/colors.json": "" });
  symlinkSync("disk/../the nas", join(folder, "link"));
  const avoided = mountsThatMayHang(
    `a ${folder}/the\\040nas nfs4 rw 0 0\nb ${folder}/disk autofs rw 0 0\nc ${folder}/disk ext4 rw 0 0\n`,
  );
  const stamp = (name) => look(join(folder, name, "colors.json"), avoided)?.stamp;
  expect(["the nas", "link", "absent", "disk"].map(stamp)).toEqual([
    undefined,
    undefined,
    "",
    expect.stringMatching(/\d/),
  ]);
});
