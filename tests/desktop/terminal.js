import { expect } from "vitest";
import { AGENT } from "./desktop.js";
import { eventually } from "./remote.js";

export const FOCUS_IN = "\x1b[I";

/** `prompt` on a real pseudo-terminal, whose settings are printed before and after. It reports no focus by itself. */
export async function promptIn(desktop, flags = "", env = {}) {
  const script = `stty -g; ${AGENT} prompt ${flags}; echo "status $?"; stty -g`;
  const pty = desktop.spawn(["script", "-qc", script, "/dev/null"], {
    env: { NO_COLOR: "1", TERM: "xterm", ...env },
  });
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
