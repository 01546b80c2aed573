// Command lines as the summary reads them, with polkit's message made as pkexec makes it.
import { EXEC_ACTION, pkexecLaunch } from "../../../src/describe/summary/pkexec.ts";
import { toolLaunch } from "../../../src/describe/summary/systemd-tools.ts";

/** The shapes that the message has in polkit's languages. */
export const MESSAGES = [
  (line, user = "root") => `Authentication is needed to run \`${line}' as user ${user}`,
  (line) => `Nötig, um »${line}« zu starten`,
  (line) => `Requis pour « ${line} » ici`,
  (line) => `\`${line}' için gerekli`,
  (line) => `需要运行 "${line}" `,
];

function shortened(line) {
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
  });
}

const onPath = (name) =>
  name.includes("/") ? name : name === "mine" ? "/home/demo/bin/mine" : `/usr/bin/${name}`;

export const tool = ([name, ...args], pathOf = onPath) =>
  toolLaunch(name, args, { folder: "/home/demo", pathOf });
