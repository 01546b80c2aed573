const roff = (text) => text.replaceAll("-", "\\-");
const entry = (name, text) => `.TP\n.B ${roff(name)}\n${roff(text)}\n`;
const entries = (table) =>
  Object.entries(table)
    .map(([name, text]) => entry(name, text))
    .join("");

const ENVIRONMENT = {
  QUICKSHELL_POLKIT_SOCKET: "The path of the frontend socket.",
  QUICKSHELL_POLKIT_RUN0_MESSAGE: "The message for run0, with %1 for the command.",
  QUICKSHELL_POLKIT_DISABLE_TRANSFORM: "Set to 1 to keep systemd's own message for run0.",
  QT_LOGGING_RULES: "Turns on the debug categories polkit.agent, ipc.server and polkit.sensitive.",
  NO_COLOR: "Turns off colour.",
};

const FILES = {
  "$XDG_CONFIG_HOME/quickshell-polkit-agent/config.toml": "Optional settings.",
  "$XDG_RUNTIME_DIR/quickshell-polkit/": "The frontend socket and the status socket.",
};

const EXIT_STATUS = {
  0: "Success.",
  1: "A failure, or a fault that doctor found.",
  2: "A wrong command line.",
};

export function manPage({ PROGRAM, TAGLINE, COMMANDS, parametersOf }, version) {
  const commands = Object.entries(COMMANDS).map(([name, command]) => {
    const parameters = entries(Object.fromEntries(parametersOf(command)));
    return (
      entry(name, `${command.summary}. ${command.note ?? ""}`.trim()) +
      (parameters && `.RS\n${parameters}.RE\n`)
    );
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
${commands.join("")}.SH ENVIRONMENT
${entries(ENVIRONMENT)}.SH FILES
${entries(FILES)}.SH EXIT STATUS
${entries(EXIT_STATUS)}.SH SEE ALSO
.BR polkit (8),
.BR pkexec (1),
.BR run0 (1)
`;
}
