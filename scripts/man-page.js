// Writes the man page. The commands come from commands.ts and the settings from docs/configuration.md.
import { readFileSync } from "node:fs";

/** The result is ASCII, which every man reads. A line that starts with a dot or an apostrophe would be a request. */
const roff = (text) =>
  text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll('"', "\\(dq")
    .replace(/^[.']/gm, "\\&$&")
    .replace(/\P{ASCII}/gu, (character) => `\\[u${hex(character)}]`);
const hex = (character) => character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0");
const entry = (name, text) => `.TP\n.B ${roff(name)}\n${roff(text)}\n`;
const entries = (table) =>
  Object.entries(table)
    .map(([name, text]) => entry(name, text))
    .join("");

const ENVIRONMENT = {
  QUICKSHELL_POLKIT_SOCKET: "The path of the frontend socket.",
  QUICKSHELL_POLKIT_RUN0_MESSAGE: "The message for run0, with %1 for the command.",
  QUICKSHELL_POLKIT_DISABLE_TRANSFORM: "Set to 1 to keep systemd's own message for run0.",
  QUICKSHELL_POLKIT_REASON: "The reason that the dialog shows for a call of sudo that has no --reason.",
  QT_LOGGING_RULES: "Turns on the debug categories polkit.agent, ipc.server and polkit.sensitive.",
  NO_COLOR: "Turns off colour.",
};

const FILES = {
  "$XDG_CONFIG_HOME/quickshell-polkit-agent/config.toml": "Optional settings.",
  "$XDG_DATA_HOME/quickshell-polkit-agent/program/docs/":
    "The whole manual, after an install for one user. --help prints where it is for any install.",
  "$XDG_RUNTIME_DIR/quickshell-polkit/": "The frontend socket and the status socket.",
};

const EXIT_STATUS = {
  0: "Success. Once sudo or wrap has started a program, the status is that program's.",
  1: "A failure, a fault that doctor found, or a command that sudo did not run.",
  2: "A wrong command line.",
};

/**
 * The manual's sample config has every setting with its default, which a test checks. Each of its paragraphs is a
 * comment and then the settings that the comment describes.
 */
function settings() {
  const page = readFileSync(new URL("../docs/configuration.md", import.meta.url), "utf8");
  const [, sample] = /```toml\n([^]*?)```/.exec(page);
  return sample.split(/\n{2,}/).map((paragraph) => {
    const lines = paragraph.trim().split("\n");
    const names = lines.filter((line) => !line.startsWith("#")).map((line) => `.B ${roff(line)}\n`);
    const comment = lines.filter((line) => line.startsWith("#")).map((line) => line.replace(/^#+ */, ""));
    return names.length > 0 ? `.TP\n${names.join(".TQ\n")}${roff(comment.join(" "))}\n` : "";
  });
}

export function manPage({ PROGRAM, TAGLINE, COMMANDS, parametersOf }, version) {
  const commands = Object.entries(COMMANDS).map(([name, command]) => {
    const parameters = entries(Object.fromEntries(parametersOf(command)));
    const usage = command.runs ? `${name} ${command.runs.usage}` : name;
    const text = `${command.summary}. ${command.note ?? ""}`.trim();
    return entry(usage, text) + (parameters && `.RS\n${parameters}.RE\n`);
  });
  return `.TH ${roff(PROGRAM.toUpperCase())} 1 "" "${PROGRAM} ${version}" "User Commands"
.SH NAME
${roff(PROGRAM)} \\- ${TAGLINE}
.SH SYNOPSIS
.B ${roff(PROGRAM)}
[\\fICOMMAND\\fR] [\\fIOPTIONS\\fR]
.SH DESCRIPTION
Takes authentication requests from polkitd, holds the PAM conversation through polkit's helper,
and shows it in a Quickshell dialog or any other frontend on its socket.
Every command takes \\fB\\-\\-help\\fR, and \\fB\\-\\-version\\fR prints the version.
.SH COMMANDS
${commands.join("")}.SH SETTINGS
The agent needs no config. To change a setting, put it in \\fI~/.config/${roff(PROGRAM)}/config.toml\\fR
and restart the service. Each is shown with its default.
${settings().join("")}.SH ENVIRONMENT
${entries(ENVIRONMENT)}.SH FILES
${entries(FILES)}.SH EXIT STATUS
${entries(EXIT_STATUS)}.SH SEE ALSO
.BR polkit (8),
.BR pkexec (1),
.BR run0 (1),
.BR sudo (8)
`;
}
