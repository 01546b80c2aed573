// The bundled dialog's environment. A session exports many variables for the user's own shell and Qt apps, and
// some of them, such as QS_CONFIG_NAME, stop another Quickshell. So only the variables listed here reach it.
import { DISPLAY_VARIABLES } from "./display.ts";

/** A name that ends in `*` stands for all that begin that way. */
const ALWAYS_PASSED = [
  ...DISPLAY_VARIABLES,
  ...["QUICKSHELL_POLKIT_*", "PATH", "HOME", "USER", "LOGNAME", "TZ", "TZDIR", "XDG_*", "DBUS_*_BUS_ADDRESS"],
  // The locale and the keyboard.
  ...["LANG", "LANGUAGE", "LC_*", "LOCALE_ARCHIVE*", "LOCPATH", "XKB_*", "XCOMPOSEFILE", "XLOCALEDIR"],
  // Fonts and scale.
  ...["FONTCONFIG_*", "FREETYPE_PROPERTIES", "QT_FONT_DPI", "QT_WAYLAND_FORCE_DPI", "QT_USE_PHYSICAL_DPI"],
  ...[
    "QT_SCALE_FACTOR*",
    "QT_SCREEN_SCALE_FACTORS",
    "QT_AUTO_SCREEN_SCALE_FACTOR",
    "QT_ENABLE_HIGHDPI_SCALING",
  ],
  // The cursor and the icons.
  ...["XCURSOR_*", "QS_ICON_THEME", "QT_QPA_SYSTEM_ICON_THEME"],
  // Speech.
  ...["SPEECHD_ADDRESS", "PULSE_SERVER", "GI_TYPELIB_PATH"],
];

/**
 * These choose code for Qt to load. Some systems need them, to find Qt or the icon theme, but a stale or wrong one
 * stops Quickshell. So the last try at starting the dialog goes without them.
 */
const PASSED_UNLESS_MINIMAL = [
  ...["LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML_IMPORT_PATH", "QML2_IMPORT_PATH", "QT_QPA_PLATFORMTHEME"],
  ...["QT_QUICK_BACKEND", "LIBGL_ALWAYS_SOFTWARE", "GBM_BACKEND", "__GLX_VENDOR_*", "__EGL_VENDOR_*"],
];

function pick(env: NodeJS.ProcessEnv, names: string[]): NodeJS.ProcessEnv {
  const pattern = new RegExp(`^(${names.join("|").replaceAll("*", ".*")})$`);
  return Object.fromEntries(Object.entries(env).filter(([name]) => pattern.test(name)));
}

/** The names of the variables that a minimal launch would leave out of this environment. */
export const leftOutIfMinimal = (session: NodeJS.ProcessEnv): string[] =>
  Object.keys(pick(session, PASSED_UNLESS_MINIMAL));

/** `session` has WAYLAND_DISPLAY only if that display answers, and otherwise a DISPLAY that does. */
export function dialogEnvironment(
  session: NodeJS.ProcessEnv,
  socketPath: string,
  minimal: boolean,
): NodeJS.ProcessEnv {
  return {
    // The software renderer starts faster, and takes no lock on Qt's shader cache. A lock that a killed dialog left
    // behind would freeze the user's shell.
    QT_QUICK_BACKEND: "software",
    ...pick(session, minimal ? ALWAYS_PASSED : [...ALWAYS_PASSED, ...PASSED_UNLESS_MINIMAL]),
    QT_QPA_PLATFORM: session.WAYLAND_DISPLAY ? "wayland" : "xcb",
    QUICKSHELL_POLKIT_SOCKET: socketPath,
    QUICKSHELL_POLKIT_BUNDLED: "1",
    // Otherwise Qt hands each keystroke to the accessibility bus, where a screen reader says it aloud.
    AT_SPI_BUS_ADDRESS: "unix:path=/dev/null",
    // The heartbeat is printed in this category, which a qtlogging.ini may have turned off.
    QT_LOGGING_RULES: "qml.info=true",
    QS_DISABLE_FILE_WATCHER: "1",
    // Quickshell's jemalloc then keeps no freed memory in reserve, which would be a tenth of what the dialog holds.
    MALLOC_CONF: "narenas:1,tcache:false,dirty_decay_ms:0,muzzy_decay_ms:0",
    // None of the dialog's scripts runs often enough to repay the time and memory of compiling it.
    QV4_FORCE_INTERPRETER: "1",
    // Quickshell's crash handler would write what was typed into its report, and would restart the dialog.
    QS_DISABLE_CRASH_HANDLER: "1",
  };
}
