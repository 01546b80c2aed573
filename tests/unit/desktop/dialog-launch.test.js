import { expect, test } from "vitest";
import { dialogEnvironment } from "../../../src/desktop/dialog/environment.ts";
import { DialogOutput } from "../../../src/desktop/dialog/output.ts";

const names = (text) => text.split(/\s+/);
function reaches(name, minimal = false) {
  return dialogEnvironment({ WAYLAND_DISPLAY: "wayland-1", [name]: "mine" }, "/s", minimal)[name] === "mine";
}

test.each(
  names(`QS_CONFIG_NAME QS_CONFIG_PATH QS_MANIFEST QS_APP_ID QT_QPA_PLATFORM QT_WAYLAND_SHELL_INTEGRATION
    QT_WAYLAND_CLIENT_BUFFER_INTEGRATION QT_IM_MODULE QT_STYLE_OVERRIDE QT_FATAL_WARNINGS QT_LOGGING_RULES
    QT_MESSAGE_PATTERN QSG_RHI_BACKEND QSG_VISUALIZE QMLSCENE_DEVICE QML_DISK_CACHE_PATH GDK_BACKEND LD_PRELOAD
    WAYLAND_DEBUG WAYLAND_SOCKET LISTEN_FDS NOTIFY_SOCKET MALLOC_CONF MYPATH QUICKSHELL_POLKIT_SOCKET`),
)("the session's %s does not reach the dialog", (name) => {
  expect(reaches(name)).toBe(false);
});

test.each(
  names(`LANG LANGUAGE LC_MESSAGES FONTCONFIG_FILE QT_FONT_DPI QT_SCALE_FACTOR QT_SCREEN_SCALE_FACTORS
    XCURSOR_THEME XCURSOR_SIZE QS_ICON_THEME XDG_DATA_DIRS SWAYSOCK NIRI_SOCKET HYPRLAND_INSTANCE_SIGNATURE
    QUICKSHELL_POLKIT_ANYTHING`),
)("%s always does", (name) => {
  expect([reaches(name), reaches(name, true)]).toEqual([true, true]);
});

test.each(names("QT_QUICK_BACKEND QT_QPA_PLATFORMTHEME QML_IMPORT_PATH QT_PLUGIN_PATH LD_LIBRARY_PATH"))(
  "%s does, except in a minimal launch",
  (name) => expect([reaches(name), reaches(name, true)]).toEqual([true, false]),
);

test.each([
  [{ WAYLAND_DISPLAY: "wayland-1", DISPLAY: ":0", QT_QPA_PLATFORM: "xcb" }, "wayland"],
  [{ DISPLAY: ":0", QT_QPA_PLATFORM: "wayland" }, "xcb"],
])("in %j the platform is %s", (session, platform) => {
  expect(dialogEnvironment(session, "/s", false).QT_QPA_PLATFORM).toBe(platform);
});

test("heartbeats are read across chunks, and only complaints explain a failure", () => {
  const beats = [];
  const output = new DialogOutput((busy) => beats.push(busy));
  const read = output.reader();
  for (const chunk of ["  INFO: Saving logs to /x/1\n  INFO qml: heart", "beat busy\n ERROR: no\n  good\n"])
    read(chunk);
  read("  WARN scene: heartbeat idle\n  INFO qml: heartbeat idle\n");
  expect([beats, output.complaints]).toEqual([[true, false], "ERROR: no good WARN scene: heartbeat idle"]);
});
