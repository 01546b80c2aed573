import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, dialog, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const control = ({ controls }, wanted) => controls.find(({ name }) => name === wanted).box;

test("the headline, the kind's icon, polkit's words in the details, and whose password it is", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await dialog();
  const first = await seen.latest(({ images }) => images.includes("image://icon/utilities-terminal"));
  expect(first.texts).toEqual(
    expect.arrayContaining(["Run id as root", "Asked by driver.mjs", "not verified", "demo"]),
  );
  await click(control(first, "Switch user"));
  await click(control(await seen.latest(says(/^Other Admin$/)), "Other Admin"));
  const other = await seen.latest(
    (now) => ready(now) && says(/^other · An administrator’s password, not yours$/)(now),
  );
  expect(other.box).toEqual(first.box);
  await click(control(other, "Details"));
  await seen.latest(says(/^Authentication is needed to run .*\/usr\/bin\/id -u/));
});

test("a late warning, or late word that a yes is kept, moves nothing", async () => {
  const frontend = await desktop.frontend();
  desktop.pkexec();
  const shown = await frontend.next("show_auth_dialog");
  desktop.later(() => desktop.user("rm -f ~/slow"));
  // It stands in for an agent whose checks are slow.
  const agent = desktop.spawn(["nc", "-lU", "/home/demo/slow"]);
  const { seen } = await shell(undefined, { QUICKSHELL_POLKIT_SOCKET: "/home/demo/slow" });
  const send = (type, cookie, summary) =>
    agent.write(`${JSON.stringify({ ...shown, type, cookie, summary: { ...shown.summary, ...summary } })}\n`);
  const warnings = ["One.", "Two.", "<b>Three.</b>"].map((text) => ({ code: text, text }));
  const kept_text = `For up to 5 minutes, ${"and so on ".repeat(20)}`;
  for (const [cookie, early, late, text] of [
    [
      "a",
      [],
      {
        warnings: [
          {
            code: "x",
            text: "A warning that is long enough to need both of the lines that are kept for it.",
          },
        ],
      },
      /A warning/,
    ],
    ["b", warnings.slice(0, 2), { warnings }, /<b>Three/],
    ["c", [], { kept_text }, /^For up to/],
  ]) {
    send("show_auth_dialog", cookie, { warnings: early, checking: true });
    const before = await seen.latest((now) => now.cookie === cookie && now.active);
    send("request_updated", cookie, { ...late, checking: false });
    const after = await seen.latest(says(text));
    expect([after.box, control(after, "Details"), after.allPlain]).toEqual([
      before.box,
      control(before, "Details"),
      true,
    ]);
  }
});

test("a shell's own title stays beside a warning, and its own askedByFrom is used", async () => {
  const source = await desktop.user("cat /opt/test/shells/dialog.qml");
  const overrides = 'strings.title: "Wer da?"; strings.askedByFrom: "%1 für %2"';
  await desktop.write(
    "/opt/test/shells/dialog.qml",
    source.replace("id: dialog\n", `id: dialog\n${overrides}\n`),
  );
  const { seen } = await shell();
  desktop.spawn(["pkexec", "--disable-internal-agent", "sh"]);
  const { texts } = await seen.latest((now) => ready(now) && says(/^Run sh as root/)(now));
  expect(texts).toEqual(
    expect.arrayContaining(["Wer da?", "pkexec für driver.mjs", expect.stringMatching(/shell/)]),
  );
});

test("a click on “Don’t remember this” keeps what is typed, and the yes is not remembered", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell();
  const frontend = await desktop.frontend();
  const app = desktop.asker("org.example.keep");
  const now = await seen.latest((now) => ready(now) && says(/^For up to 5 minutes, sh may/)(now));
  await desktop.type(PASSWORD.demo.slice(0, 4));
  await click(control(now, "Don’t remember this"));
  await frontend.next("request_updated", { summary: ({ forget }) => forget });
  await desktop.type(PASSWORD.demo.slice(4), "Return");
  await app.line(/status 0/);
  await eventually(async () => (await desktop.user("pkcheck --list-temp")) === "");
});

test("the fourth card of a loop offers to mute it", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell();
  const frontend = await desktop.frontend();
  desktop.spawn("for n in 1 2 3 4 5; do pkexec --disable-internal-agent id; done");
  for (let count = 0; count < 3; count++)
    frontend.send("cancel_authorization", { cookie: (await frontend.next("show_auth_dialog")).cookie });
  const now = await seen.latest((now) => ready(now) && says(/^driver.mjs keeps asking/)(now));
  await click(control(now, "Mute for 5 minutes"));
  await desktop.status().next("status", { mutes: (mutes) => mutes.length === 1 });
  await seen.latest(({ shown }) => !shown);
});

test("a card shows nothing of the request before it", async () => {
  await desktop.write("/home/demo/earlier", "#!/bin/sh\n", "755");
  const { seen, pkexec } = await dialog("/home/demo/earlier");
  const warned = await seen.latest(says(/without root|can be changed/));
  await desktop.type("", "Escape");
  await pkexec.exit;
  await seen.latest(({ shown }) => !shown);
  const from = seen.items.length;
  desktop.pkexec();
  const { texts } = await seen.latest(ready);
  const gone = warned.texts.filter((text) => !texts.includes(text));
  expect(gone.length).toBeGreaterThanOrEqual(3);
  expect(seen.items.slice(from).flatMap((now) => now.texts.filter((text) => gone.includes(text)))).toEqual(
    [],
  );
});
