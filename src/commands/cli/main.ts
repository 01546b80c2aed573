import { existsSync, realpathSync } from "node:fs";
import { version } from "../../../package.json";
import { packageFile } from "../../base/files/package.ts";
import { errorText, visible } from "../../base/text/display.ts";
import { PROGRAM, type Invocation } from "./commands.ts";
import { asksForHelp, commandHelp, findCommand, parseInvocation, programHelp, UsageError } from "./usage.ts";

/** Each command is a bundle of its own, so the daemon loads none of the others. */
const BUNDLES: Record<string, () => Promise<{ main(invocation: Invocation): Promise<number> }>> = {
  run: () => import("./run.ts"),
  start: () => import("./start.ts"),
  install: () => import("./install.ts"),
  uninstall: () => import("./uninstall.ts"),
  doctor: () => import("./doctor.ts"),
  prompt: () => import("./prompt.ts"),
  preview: () => import("./preview.ts"),
  sudo: () => import("./sudo.ts"),
  wrap: () => import("./wrap.ts"),
  status: () => import("./status.ts"),
  listen: () => import("./listen.ts"),
  history: () => import("./history.ts"),
  cancel: () => import("./cancel.ts"),
  revoke: () => import("./revoke.ts"),
  unmute: () => import("./unmute.ts"),
};

const AS_ROOT =
  "This runs as root, whom polkit never asks. Run it as yourself in your own login, without sudo, su or run0.";

// Without a listener, Node opens a debugger port on this signal.
process.on("SIGUSR1", () => undefined);

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

/** In a system package, this is a link to the distribution's folder for documentation. */
function docsFolder(): string {
  const folder = packageFile("docs");
  return existsSync(folder) ? realpathSync(folder) : folder;
}

async function dispatch(args: string[]): Promise<number> {
  const [first = "run", ...rest] = args;
  if (first === "--version" || first === "-V") return print(`${PROGRAM} ${version}\n`);
  if (first === "help" && rest[0]) return dispatch([rest[0], "--help"]);
  if (first === "--help" || first === "-h" || first === "help") return print(programHelp(docsFolder()));
  if (first.startsWith("-")) return dispatch(["run", ...args]);

  const command = findCommand(first);
  if (asksForHelp(command, rest)) return print(commandHelp(first, command));
  const invocation = parseInvocation(command, rest);
  // The output of a command that runs another program belongs to that program.
  if (first !== "run" && !command.runs) {
    // It is not an error if the reader closes the pipe, as `| head` does.
    process.stdout.on("error", (error: NodeJS.ErrnoException) =>
      process.exit(error.code === "EPIPE" ? 0 : 1),
    );
  }
  if (process.getuid?.() === 0 && !command.runs) process.stderr.write(`${PROGRAM}: ${AS_ROOT}\n`);
  const bundle = await BUNDLES[first]?.();
  if (!bundle) throw new Error(`The command ${first} is missing from this build.`);
  return bundle.main(invocation);
}

dispatch(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    const misused = error instanceof UsageError;
    process.stderr.write(
      `${PROGRAM}: ${visible(errorText(error))}\n${misused ? `See "${PROGRAM} --help".\n` : ""}`,
    );
    process.exit(misused ? 2 : 1);
  },
);
