// Command lines as the summary reads them, with polkit's message made as pkexec makes it.
import { buildSudoArguments } from "../../../src/describe/sudo-command-line.ts";
import { EXEC_ACTION, pkexecLaunch } from "../../../src/describe/summary/pkexec.ts";
import { summarize } from "../../../src/describe/summary/summary.ts";
import { toolLaunch, UNITS_ACTION } from "../../../src/describe/summary/systemd-tools.ts";

const CALLER = { name: "demo", uid: 1001, gid: 1001 };
const homeOf = (user) => ({ root: "/root", bob: "/home/bob" })[user];

/** The shapes that the message has in polkit's languages. */
export const MESSAGES = [
  (line, user = "root") => `Authentication is needed to run \`${line}' as user ${user}`,
  (line) => `Nötig, um »${line}« zu starten`,
  (line) => `Requis pour « ${line} » ici`,
  (line) => `\`${line}' için gerekli`,
  (line) => `需要运行 "${line}" `,
];

export function shortened(line) {
  const bytes = Buffer.from(line);
  return bytes.length > 80 ? `${bytes.subarray(0, 38)} ... ${bytes.subarray(-37)}` : line;
}

/** `path` is where pkexec finds a program that is not given by an absolute path. */
export function pkexec(
  args,
  path,
  { message = MESSAGES[0], actionId = EXEC_ACTION, actionPath = "", truncated = false } = {},
) {
  const start = args.findIndex((word, at) => !word.startsWith("--") && args[at - 1] !== "--user");
  const [typed = "", ...rest] = start < 0 ? [] : args.slice(start);
  const line = shortened([typed.startsWith("/") ? typed : path, ...rest].join(" "));
  return pkexecLaunch({
    actionId,
    message: message(line),
    command: ["pkexec", ...args],
    truncated,
    actionPath,
    caller: CALLER,
    homeOf,
  });
}

/** What our own `sudo` hands to pkexec. */
export function sudoArguments(command, call = {}) {
  const usual = { user: "root", folder: "/home/demo", reason: "", variables: [] };
  return buildSudoArguments({ ...usual, command, ...call }, CALLER);
}

/** The summary of a command line of pkexec's or of one of systemd's tools. */
export function summaryOf([name, ...args], facts = {}) {
  const isPkexec = name === "pkexec";
  const path = onPath(args.find((word) => !word.startsWith("-")) ?? "sh");
  return summarize({
    actionId: isPkexec ? EXEC_ACTION : UNITS_ACTION,
    message: "polkit's message",
    description: "The action's description",
    launch: isPkexec ? pkexec(args, path) : tool([name, ...args]),
    commandLine: [name, ...args],
    mayShorten: true,
    holder: { name, hasTerminal: true },
    warnings: [],
    ...facts,
  });
}

const onPath = (name) =>
  name.includes("/") ? name : name === "mine" ? "/home/demo/bin/mine" : `/usr/bin/${name}`;

export const tool = ([name, ...args], pathOf = onPath) =>
  toolLaunch(name, args, { folder: "/home/demo", pathOf, homeOf, callerName: () => CALLER.name });
