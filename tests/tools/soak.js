// Mixed requests against real polkitd, logind, PAM, fprintd and swaylock. SOAK_SEED repeats a run, and SOAK_REQUESTS sizes one.
import assert from "node:assert/strict";
import { PASSWORD } from "../desktop/desktop.js";
import { eventually } from "../desktop/remote.js";
import { seededRandom } from "../desktop/seeded.js";
import { PASSWORD_ONLY } from "../desktop/stacks.js";
import { soakKinds } from "./soak-kinds.js";
import { withDesktop } from "./with-desktop.js";

const REQUESTS = Number(process.env.SOAK_REQUESTS ?? 1000);
const SEED = Number(process.env.SOAK_SEED ?? Date.now() % 1e6);
/** Garbage builds up between collections, so the lowest readings of the two halves are compared. */
const FLAT_MB = 4;

await withDesktop(async (desktop) => {
  await desktop.pam(PASSWORD_ONLY);
  // So that one agent lives through every logout.
  await desktop.root("loginctl enable-linger demo");
  await desktop.configure("bundled_dialog = false");
  const pid = await desktop.agentPid();
  const journal = await desktop.journal();
  const soak = await soakKinds(desktop, journal);
  const names = Object.keys(soak.kinds);
  const urn = names.flatMap((name) => Array(soak.kinds[name][0]).fill(name));
  const counts = Object.fromEntries(names.map((name) => [name, 0]));

  const descriptors = async () => Number(await desktop.root(`ls /proc/${pid}/fd | wc -l`));
  const megabytes = async () =>
    Number(await desktop.root(`awk '/RssAnon/ { print $2 / 1024 }' /proc/${pid}/status`));
  const atStart = await descriptors();
  const random = seededRandom(SEED);
  const memory = [];
  console.log(`Seed ${SEED}`);

  for (let count = 1; count <= REQUESTS; count++) {
    // Each kind comes at least once.
    const name = names[count - 1] ?? urn[Math.floor(random() * urn.length)];
    const [, codes, act] = soak.kinds[name];
    counts[name]++;
    const caller = await act().catch((cause) =>
      Promise.reject(new Error(`request ${count} (${name})`, { cause })),
    );
    const code = await caller.exit;
    assert(codes.includes(code), `request ${count} (${name}) exited with ${code}`);
    await soak.frontend.next("authorization_result", { cookie: caller.cookie, authorized: code === 0 });
    if (count % (REQUESTS / 10) >= 1) continue;

    await desktop.noHelperLeft();
    await eventually(async () => (await descriptors()) <= atStart + 1);
    memory.push(await megabytes());
    console.log(
      `${count} requests: ${await descriptors()} descriptors, ${memory.at(-1).toFixed(1)} MB private`,
    );
  }

  console.table(counts);
  const intended = names.reduce((sum, name) => sum + (soak.kinds[name][1][0] === 0 ? counts[name] : 0), 0);
  await journal.until((records) =>
    records.some(({ MESSAGE }) => MESSAGE.startsWith(`Request ${REQUESTS} ended`)),
  );
  assert.equal(journal.items.filter(({ MESSAGE }) => /outcome="granted"/.test(MESSAGE)).length, intended);
  assert.equal(await desktop.agentPid(), pid, "the agent was restarted");
  assert(Math.min(...memory.slice(5)) - Math.min(...memory.slice(0, 5)) < FLAT_MB, "memory grew");
  console.log(
    `Every caller got the right exit code, the ${intended} grants were all intended, and memory and descriptors stayed flat.`,
  );

  console.log("Waiting five minutes for a kept authorization to expire…");
  const status = desktop.status();
  await soak.backToPassword();
  desktop.asker("org.example.keep");
  await soak.frontend.answer(PASSWORD.demo);
  const { authorizations } = await status.next("status", { authorizations: ({ length }) => length === 1 });
  await status.feed.until((lines) => lines.at(-1).authorizations.length === 0, "expiry", 310_000);
  assert(
    Math.abs(Date.now() / 1000 - authorizations[0].expires_at) < 3,
    "it left the status at the wrong time",
  );
  console.log("It left the status when it expired.");
});
