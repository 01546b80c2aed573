import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { react } from "../../desktop/typist.js";
import { desktop, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const ENTRIES = "/home/demo/.local/share/applications";
const PKEXEC = ["/usr/bin/pkexec", "--disable-internal-agent", "id", "-u"];
const DISKS = { id: "org.example.Disks", name: "Disks", icon: "drive-harddisk" };

function addApp({ id, name, icon }) {
  const entry = `[Desktop Entry]\nType=Application\nName=${name}\nIcon=${icon}\nExec=disks\n`;
  return desktop.write(`${ENTRIES}/${id}.desktop`, entry);
}

const inScope = (unit, ...command) =>
  desktop.spawn([
    "systemd-run",
    "--user",
    "--scope",
    "--quiet",
    "--collect",
    "--expand-environment=no",
    "--unit",
    unit,
    ...command,
  ]);

async function namedApp(frontend) {
  return (await frontend.next("request_updated", { requester: ({ app }) => app !== null })).requester.app;
}

test("a unit names its app to the frontend and the status stream, after the request is shown", async () => {
  await addApp(DISKS);
  const frontend = await desktop.frontend();
  const pkexec = inScope("app-sway-org.example.Disks-1.scope", ...PKEXEC);
  expect((await frontend.next("show_auth_dialog")).requester).toMatchObject({ app: null, command: PKEXEC });
  expect(await namedApp(frontend)).toEqual(DISKS);
  const { requests } = await desktop.status().next("status");
  expect(requests.map(({ app }) => app)).toEqual([DISKS]);
  expect(await desktop.user(`${AGENT} status`)).toMatch(/^Waiting: .*Disks/m);
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
});

test("an app that asks again is named from memory, which the look-up then corrects", async () => {
  await addApp(DISKS);
  const frontend = await desktop.frontend();
  const app = inScope(
    "app-org.example.Disks-6.scope",
    "sh",
    "-c",
    `${PKEXEC.join(" ")}; read _; pkexec id; exit`,
  );
  expect(await namedApp(frontend)).toEqual(DISKS);
  frontend.send("cancel_authorization");
  await frontend.next("authorization_result");
  await desktop.user(`rm ${ENTRIES}/${DISKS.id}.desktop`);
  app.write("\n");
  await frontend.next("show_auth_dialog");
  expect(await namedApp(frontend)).toEqual(DISKS);
  await frontend.next("request_updated", { requester: ({ app }) => app === null });
  frontend.send("cancel_authorization");
  await app.exit;
});

test("requests that come together each get their own app, and a Flatpak needs no entry", async () => {
  await addApp(DISKS);
  await desktop.frontend();
  inScope("app-org.example.Disks-2.scope", ...PKEXEC);
  inScope("app-flatpak-org.example.Boxed-3.scope", ...PKEXEC);
  desktop.pkexec();
  const { requests } = await desktop
    .status()
    .next("status", { requests: (all) => all.length === 3 && all.filter(({ app }) => app).length === 2 });
  expect(requests.map(({ app }) => app?.name).sort()).toEqual(["Disks", "org.example.Boxed", undefined]);
});

test("a Flatpak's own file wins over the unit that it was started from", async () => {
  await addApp(DISKS);
  await desktop.write("/.flatpak-info", "[Application]\nname=org.example.Disks\n\n[Instance]\nname=no\n");
  const frontend = await desktop.frontend();
  inScope("app-foot-4.scope", "sh", "-c", "pkcheck -u -a org.example.self -p $$; exit");
  expect(await namedApp(frontend)).toEqual(DISKS);
});

test("a script with an app's name, typed in a terminal, names the terminal and shows what really runs", async () => {
  await desktop.write("/home/demo/footclient", "#!/bin/sh\npkexec id -u\nexit\n", "755");
  const click = await desktop.plugInPointer();
  const { seen } = await shell();
  desktop.spawn(["foot", "bash", "-c", "~/footclient; exit"]);
  const now = await seen.latest((now) => ready(now) && now.images.includes("image://icon/foot"));
  expect(now.texts).toEqual(
    expect.arrayContaining(["From Foot", "not verified", "Asked by footclient", "pkexec id -u"]),
  );
  await click(now.controls.find(({ name }) => name === "Details").box);
  const { texts } = await seen.latest(says(/^Foot \(foot\)/));
  expect(texts).toContainEqual(expect.stringMatching(/^\/usr\/bin\/dash, process \d+$/));
  await desktop.screenshot("app-details");
});

test("a late name stays text, keeps its tag, and moves no control", async () => {
  const icon = await desktop.root("find /usr/share/icons -name avatar-default.png | head -n 1");
  await addApp({ ...DISKS, name: `<h1>System</h1>\\n\u202e${"Update ".repeat(50)}`, icon });
  const { seen } = await shell();
  // The look-up waits for the test.
  const bundle = "/home/demo/agent/dist/name-apps.cjs";
  await desktop.user(`cp -r /opt/agent ~/agent && mv ${bundle} ~/agent/look-up && mkfifo ${bundle}`);
  desktop.later(() => desktop.user("rm -r ~/agent"));
  await desktop.stopAgent();
  await seen.latest(({ connected }) => !connected);
  const agent = desktop.spawn([`/home/demo/agent/dist/${AGENT}.cjs`, "run"]);
  await agent.line(/Registered/);
  await seen.latest(({ connected }) => connected);

  const pkexec = inScope("app-org.example.Disks-5.scope", ...PKEXEC);
  const before = await seen.latest(ready);
  await react();
  await desktop.type(PASSWORD.demo.slice(0, 4));
  await desktop.user(`cat ~/agent/look-up > ${bundle}`);
  const after = await seen.latest(({ images }) => images.includes(`file://${icon}`));
  expect([after.box, after.controls]).toEqual([before.box, before.controls]);
  expect(after.texts.filter((text) => !before.texts.includes(text))).toEqual([
    expect.stringMatching(/^From <h1>System<\/h1>\\n\\u\{202e\}Update .*…$/),
  ]);
  expect(after.texts[after.texts.findIndex((text) => text.startsWith("From ")) + 1]).toBe("not verified");
  expect(after.allPlain).toBe(true);
  await desktop.screenshot("app-long-name");
  await desktop.type(PASSWORD.demo.slice(4), "Return");
  await expectGranted(pkexec);
});

test("the terminal is found among 5,000 entries and a FIFO, and no process is left", async () => {
  await desktop.user(`mkdir -p ${ENTRIES}/many && mkfifo ${ENTRIES}/many/fifo.desktop`);
  desktop.later(() => desktop.user(`rm -r ${ENTRIES}/many`));
  await desktop.user(
    `for n in $(seq 5000); do printf '[Desktop Entry]\\nName=App %s\\nExec=app%s\\n' $n $n > ${ENTRIES}/many/$n.desktop; done`,
  );
  const frontend = await desktop.frontend();
  desktop.spawn(["foot", "sh", "-c", "pkexec id; exit"]);
  expect(await namedApp(frontend)).toEqual({ id: "foot", name: "Foot", icon: "foot" });
  await eventually(async () => (await desktop.processes("node .*name-apps")).length === 0);
});

test("the dialog does without the app and the executables of an older agent", async () => {
  const frontend = await desktop.frontend();
  desktop.pkexec();
  const shown = await frontend.next("show_auth_dialog");
  const { pid, name, command, truncated, launched_by } = shown.requester;
  const requester = { pid, name, command, truncated, launched_by };
  const click = await desktop.plugInPointer();
  desktop.later(() => desktop.user("rm -f ~/older"));
  desktop
    .spawn(["nc", "-lU", "/home/demo/older"])
    .write(`${JSON.stringify({ ...shown, requester, summary: undefined })}\n`);
  const { seen } = await shell(undefined, { QUICKSHELL_POLKIT_SOCKET: "/home/demo/older" });
  const { controls } = await seen.latest((now) => now.active && says(/^Asked by pkexec/)(now));
  await click(controls.find((control) => control.name === "Details").box);
  const { texts } = await seen.latest(says(/^node, process \d+$/));
  expect(texts.filter((text) => /^(App|Executable|From .*)$|verified|undefined/.test(text))).toEqual([]);
});
