// 1,000 mixed requests against real polkitd and PAM. SOAK_SEED repeats a run, and SOAK_REQUESTS shortens one.
import assert from "node:assert/strict";
import { PASSWORD } from "../desktop/desktop.js";
import { eventually } from "../desktop/remote.js";
import { seededRandom } from "../desktop/seeded.js";
import { PASSWORD_ONLY } from "../desktop/stacks.js";
import { withDesktop } from "./with-desktop.js";

const REQUESTS = Number(process.env.SOAK_REQUESTS ?? 1000);
const SEED = Number(process.env.SOAK_SEED ?? Date.now() % 1e6);
/** Garbage builds up between collections, so the lowest readings of the two halves are compared. */
const FLAT_MB = 4;

await withDesktop(async (desktop) => {
  await desktop.pam(PASSWORD_ONLY);
  await desktop.configure("bundled_dialog = false");
  const pid = await desktop.agentPid();
  const journal = await desktop.journal();
  let frontend = await desktop.frontend();

  async function answer(...answers) {
    for (const text of answers) await frontend.answer(text);
  }

  // Each has a weight, the exit codes that are right for it, and what happens once the request is shown.
  const KINDS = {
    "right password": [30, [0], () => answer(PASSWORD.demo)],
    "wrong, then right": [10, [0], () => answer("wrong", PASSWORD.demo)],
    "three wrong": [5, [127], () => answer("one", "two", "three")],
    dismissed: [20, [126], () => frontend.send("cancel_authorization")],
    "caller killed": [10, ["SIGKILL"], (caller) => caller.kill()],
    "frontend killed": [
      20,
      [0],
      async () => {
        await frontend.kill();
        frontend = await desktop.frontend();
        await answer(PASSWORD.demo);
      },
    ],
    "polkitd restarted": [
      5,
      [126, 127],
      async () => {
        await desktop.root("systemctl restart polkit");
        await journal.says(/Registered/);
      },
    ],
  };
  const urn = Object.entries(KINDS).flatMap(([name, [weight]]) => Array(weight).fill(name));

  const descriptors = async () => Number(await desktop.root(`ls /proc/${pid}/fd | wc -l`));
  const megabytes = async () =>
    Number(await desktop.root(`awk '/RssAnon/ { print $2 / 1024 }' /proc/${pid}/status`));
  const atStart = await descriptors();
  const random = seededRandom(SEED);
  const memory = [];
  console.log(`Seed ${SEED}`);

  for (let count = 1; count <= REQUESTS; count++) {
    const name = urn[Math.floor(random() * urn.length)];
    const [, codes, act] = KINDS[name];
    const caller = desktop.pkexec();
    const { cookie } = await frontend.next("show_auth_dialog");
    await act(caller);
    const code = await caller.exit;
    assert(codes.includes(code), `request ${count} (${name}) exited with ${code}`);
    await frontend.next("authorization_result", { cookie, authorized: code === 0 });
    if (count % (REQUESTS / 10) >= 1) continue;

    await desktop.noHelperLeft();
    await eventually(async () => (await descriptors()) <= atStart + 1);
    memory.push(await megabytes());
    console.log(
      `${count} requests: ${await descriptors()} descriptors, ${memory.at(-1).toFixed(1)} MB private`,
    );
  }

  assert.equal(await desktop.agentPid(), pid, "the agent was restarted");
  assert(Math.min(...memory.slice(5)) - Math.min(...memory.slice(0, 5)) < FLAT_MB, "memory grew");
  console.log("Every caller got the right exit code, and memory and descriptors stayed flat.");

  console.log("Waiting five minutes for a kept authorization to expire…");
  const status = desktop.status();
  desktop.asker("org.example.keep");
  await answer(PASSWORD.demo);
  const { authorizations } = await status.next("status", { authorizations: ({ length }) => length === 1 });
  await status.feed.until((lines) => lines.at(-1).authorizations.length === 0, "expiry", 310_000);
  assert(
    Math.abs(Date.now() / 1000 - authorizations[0].expires_at) < 3,
    "it left the status at the wrong time",
  );
  console.log("It left the status when it expired.");
});
