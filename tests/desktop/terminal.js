import { expect } from "vitest";
import { AGENT } from "./desktop.js";
import { startSshd } from "./logins.js";
import { eventually } from "./remote.js";

export const FOCUS_IN = "\x1b[I";

const promptScript = (flags) => `stty -g; ${AGENT} prompt ${flags}; echo "status $?"; stty -g`;

/** `prompt` on a real pseudo-terminal, whose settings are printed before and after. It reports no focus by itself. */
export function promptIn(desktop, flags = "", env = {}) {
  const options = { env: { NO_COLOR: "1", TERM: "xterm", ...env } };
  return whenWaiting(desktop.spawn(["script", "-qc", promptScript(flags), "/dev/null"], options));
}

/** The same in a login through the real sshd. */
export async function promptOverSsh(desktop) {
  const ssh = await startSshd(desktop);
  const script = `export NO_COLOR=1; ${promptScript("")}`;
  return whenWaiting(desktop.spawn([...ssh, "-tt", script], { env: { TERM: "xterm" } }));
}

async function whenWaiting(pty) {
  await pty.line(/Waiting for requests/);
  let read = 0;
  pty.asks = async (label) => {
    await eventually(() => pty.stdout.slice(read).endsWith(label));
    read = pty.stdout.length;
  };
  pty.expectRestored = async (status) => {
    const { stdout } = await pty.result();
    const lines = stdout.trim().split("\r\n");
    expect([lines.at(-2), lines.at(-1)]).toEqual([expect.stringMatching(`status ${status}$`), lines[0]]);
  };
  return pty;
}
