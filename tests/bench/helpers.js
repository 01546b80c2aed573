// Enter → caller exits on other PAM stacks and on the socket helper's stand-in. Changing those takes root.
import { PASSWORD } from "../desktop/desktop.js";
import { Reader, READER } from "../desktop/reader.js";
import { faillock } from "../desktop/stacks.js";
import { report, tableFor } from "./inside/report.mjs";
import { rotated } from "./inside/tools.mjs";

/** With doctor's remedy, a broken-off prompt is not counted, so the agent starts PAM with the request. */
const UNCOUNTED = faillock().replace("default=bad", "authtok_err=die default=bad");

export async function helpers(desktop) {
  console.log("\nAnswering on other stacks (two minutes)…");
  // As a distribution's tmpfiles do. The socket helper would make it unreadable.
  await desktop.root("install -d -m 755 /run/faillock");
  await desktop.useSocketHelper();
  const reader = await Reader.enrol(desktop);
  const typist = desktop.spawn(["node", "/mnt/control/bench/typist.mjs"]);

  async function answered({ stack, socket, waitsForReader }) {
    await desktop.pam(stack);
    await desktop.root(`systemctl ${socket ? "start" : "stop"} polkit-agent-helper.socket`);
    await typist.write("ask\n").line(/shown/);
    if (waitsForReader) await reader.claimed();
    const took = await typist.write(`${PASSWORD.demo}\n`).line(/took/);
    if (waitsForReader) await reader.reset();
    // A restarted socket numbers its units afresh, and fails on a name that a killed helper still has.
    await desktop.noHelperLeft();
    await desktop.root("systemctl reset-failed; faillock --user demo --reset");
    return Number(took.split(" ")[1]);
  }

  async function compare(title, rounds, cases, options) {
    const samples = tableFor(cases);
    for (let round = 0; round < rounds; round++) {
      for (const [name, setting] of rotated(Object.entries(cases), round))
        samples[name].push(await answered(setting));
    }
    report(title, "ms", samples, options);
  }

  // With nullok, pam_unix tries the empty password before it asks, which takes a hash.
  for (const nullok of ["nullok", ""]) {
    const title = `Enter → caller exits on the socket helper's stand-in, ${nullok ? "with" : "without"} nullok`;
    await compare(title, 10, {
      "PAM started with the request": { stack: UNCOUNTED.replace("nullok", nullok), socket: true },
      "the prompt shown ahead of PAM": { stack: faillock().replace("nullok", nullok), socket: true },
    });
  }
  const beside = { stack: faillock(READER), waitsForReader: true };
  await compare(
    "Enter → caller exits, beside a waiting reader",
    5,
    { "setuid helper": beside, "socket helper's stand-in": { ...beside, socket: true } },
    { ratios: false },
  );
  await typist.write(null).exit;
}
