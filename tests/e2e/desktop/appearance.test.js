import { expect, test } from "vitest";
import { AGENT, CONFIG, PASSWORD } from "../../desktop/desktop.js";
import { DMS_LIGHT, DMS_SESSION, SAMPLES } from "../../desktop/palettes.js";
import { shortfalls } from "../../desktop/wcag.js";
import { answerUnprobed, desktop, expectGranted, shell, useDesktop } from "../setup.js";

useDesktop();

const HOME = "/home/demo";
const DEFAULT = { dark: true, surface: "#1d2029", accent: "#86abff" };
const put = ({ path, text }) => desktop.write(`${HOME}/${path}`, text);

/** Starts a dialog, and returns a function that waits until its theme has these values. */
async function themed(overrides = {}) {
  const { seen } = await shell("/opt/test/shells/theme.qml", { SET: JSON.stringify(overrides) });
  return (wanted) =>
    seen.latest((now) => Object.entries(wanted).every(([name, value]) => now[name] === value));
}

async function gsettings(key, value) {
  await desktop.user(`gsettings set org.gnome.desktop.${key} ${value}`);
  desktop.later(() => desktop.user(`gsettings reset org.gnome.desktop.${key}`));
}

async function doctor(name) {
  const { stdout } = await desktop.spawn([AGENT, "doctor", "--json"]).result();
  return JSON.parse(stdout).checks.find((check) => check.name === name);
}

test("the real portal's scheme and contrast are followed as they change", async () => {
  const becomes = await themed();
  expect(shortfalls(await becomes(DEFAULT))).toEqual([]);
  await gsettings("interface color-scheme", "prefer-light");
  expect(shortfalls(await becomes({ dark: false, surface: "#ffffff" }))).toEqual([]);
  await gsettings("a11y.interface high-contrast", "true");
  expect(shortfalls(await becomes({ dark: false, highContrast: true }))).toEqual([]);
  expect((await doctor("portal")).detail).toBe("light, high contrast");
  await gsettings("interface color-scheme", "prefer-dark");
  await becomes({ dark: true, highContrast: true });
});

test("an accent and reduced motion come through the real portal, from a stand-in backend", async () => {
  const name = "org.freedesktop.impl.portal.desktop.standin";
  const restart = () => desktop.user("systemctl --user restart xdg-desktop-portal");
  desktop.later(restart);
  await desktop.write(
    "/usr/share/xdg-desktop-portal/portals/standin.portal",
    `[portal]\nDBusName=${name}\nInterfaces=org.freedesktop.impl.portal.Settings;\n`,
  );
  await desktop.write(`${HOME}/.config/xdg-desktop-portal/portals.conf`, "[preferred]\ndefault=standin\n");
  const backend = desktop.spawn(["python3", "/opt/test/portal-backend.py", name]);
  await backend.line(/ready/);
  const becomes = await themed();
  await restart();
  expect(shortfalls(await becomes({ accent: "#3584e4", reducedMotion: true }))).toEqual([]);
  backend.write("(-1.0, -1.0, -1.0)\n");
  await becomes({ ...DEFAULT, reducedMotion: true });
});

test("a new palette shows at the next request, and a change to it with no request", async () => {
  const becomes = await themed();
  await put(SAMPLES.dms);
  await desktop.write(`${HOME}/${DMS_SESSION}`, "{}");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo, SAMPLES.dms.colours.accent.slice(1));
  await expectGranted(pkexec);

  await desktop.write(`${HOME}/${DMS_SESSION}`, '{"isLightMode": true}');
  expect(shortfalls(await becomes({ dark: false, ...DMS_LIGHT }))).toEqual([]);
  await desktop.user(`rm ${HOME}/${SAMPLES.dms.path}`);
  await becomes(DEFAULT);
});

test("the bundled dialog takes config.toml's theme, with no restart", async () => {
  await put(SAMPLES.pywal);
  await desktop.write(CONFIG, '[theme]\naccent = "#ff8800"\n');
  const pkexec = desktop.pkexec();
  await desktop.drawn(SAMPLES.pywal.colours.surface.slice(1));
  await answerUnprobed(PASSWORD.demo, "ff8800");
  await expectGranted(pkexec);
});

test("QML wins over the file, and the file over a shell's palette, which is mended", async () => {
  await desktop.configure('[theme]\naccent = "#ff8800"\nradius = 3\nfontSize = 16\nreducedMotion = true\n');
  const palette = { surface: "#80201020", text: "#302030", accent: "lime" };
  const becomes = await themed({ palette, radius: 7 });
  const theme = await becomes({
    surface: "#201020",
    accent: "#ff8800",
    radius: 7,
    fontSize: 16,
    reducedMotion: true,
  });
  expect(shortfalls(theme)).toEqual([]);
});

test("a shell that started before any agent had run still gets the colours", async () => {
  await desktop.stopAgent();
  await desktop.user("rm -rf $XDG_RUNTIME_DIR/quickshell-polkit-appearance");
  await put(SAMPLES.stylix);
  const { seen } = desktop.shell("/opt/test/shells/theme.qml");
  await seen.latest(({ surface }) => surface === DEFAULT.surface);
  await desktop.restartAgent();
  expect(await seen.latest(({ surface }) => surface !== DEFAULT.surface)).toMatchObject(
    SAMPLES.stylix.colours,
  );
});

test("a FIFO and a half-written file hold up no prompt and no other palette, and doctor names them", async () => {
  await put(SAMPLES.stylix);
  await put({ ...SAMPLES.pywal, text: SAMPLES.pywal.text.slice(0, 90) });
  const fifo = `${HOME}/${SAMPLES.noctalia.path}`;
  await desktop.user(`mkdir -p $(dirname ${fifo}) && mkfifo ${fifo}`);
  desktop.later(() => desktop.user(`rm ${fifo}`));

  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo, SAMPLES.stylix.colours.accent.slice(1));
  await expectGranted(pkexec);
  const { status, detail } = await doctor("palette");
  expect(status).toBe("warning");
  expect(detail).toMatch(/^stylix \(\S+\) is in use/);
  expect(detail).toMatch(/pywal \(\S+\) was passed over: it is not valid JSON/);
  expect(detail).toMatch(/noctalia \(\S+\) was passed over: it is not a regular file/);
});

test("colours that are published just as a starting shell finds none still reach it, and do not crash it", async () => {
  await desktop.write(
    `${HOME}/race.qml`,
    `import QtQuick; import Quickshell; import Quickshell.Io
     import "file:///opt/agent/quickshell/parts/theme"
     Appearance {
       id: look; own: null; dark: true
       onAbsentChanged: absent && agent.setText('{"theme": {"radius": 3}}')
       onAskedChanged: console.log("radius", asked.radius)
       FileView { id: agent; path: look.folder + "/appearance.json"; preload: false; blockWrites: true }
       // A change that the folder's watch has yet to report when the file is found.
       Component.onCompleted: other.setText("x")
       FileView { id: other; path: look.folder + "/other"; preload: false; blockWrites: true }
       Timer { running: true; interval: 100; onTriggered: console.log("alive") }
     }`,
  );
  await desktop.user("mkdir $XDG_RUNTIME_DIR/race");
  const WAYLAND_DISPLAY = await desktop.user("echo $XDG_RUNTIME_DIR/$WAYLAND_DISPLAY");
  const XDG_RUNTIME_DIR = await desktop.user("echo $XDG_RUNTIME_DIR/race");
  const running = desktop.shell(`${HOME}/race.qml`, { WAYLAND_DISPLAY, XDG_RUNTIME_DIR });
  await running.line(/radius 3/);
  expect(await running.line(/alive|crashed/)).toMatch(/alive/);
});
