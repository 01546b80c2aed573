import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { answerUnprobed, desktop, expectGranted, expectNoComplaint, says, useDesktop } from "../setup.js";

useDesktop();

async function start(path) {
  const running = desktop.shell(path);
  desktop.later(() => expectNoComplaint(running));
  await desktop.status().next("status", { frontends: 1 });
}

test.each([
  ["minimal", "222222"],
  ["themed", "b8bb26"],
  ["bar", "86abff"],
])("examples/%s answers a request", async (name, colour) => {
  await start(`/opt/agent/examples/${name}`);
  const app = desktop.asker("org.example.keep");
  await desktop.drawn(colour);
  await desktop.screenshot(`example-${name}`);
  await answerUnprobed(PASSWORD.demo, colour);
  expect(await app.line(/status/)).toBe("status 0");
  await desktop.user("pkcheck --revoke-temp");
});

test("examples/minimal shows the asker, the command and a warning", async () => {
  const source = await desktop.user("cat /opt/agent/examples/minimal/shell.qml");
  const probed = source
    .replace('"polkit"', '"file:///opt/agent/quickshell"')
    .replace("    PolkitWindow {", "    Probe { target: column }\n$&");
  await desktop.write("/opt/test/shells/minimal.qml", probed);
  const { seen } = desktop.shell("/opt/test/shells/minimal.qml");
  await desktop.status().next("status", { frontends: 1 });
  desktop.pkexec("sh");
  const { texts } = await seen.latest(says(/shell/));
  expect(texts).toEqual(
    expect.arrayContaining(["Asked by driver.mjs (not verified)", "pkexec --disable-internal-agent sh"]),
  );
});

const snippets = ["README.md", "docs/qml.md", "docs/status.md"].flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/```qml\n([^]*?)```/g)].map(([, source], at) => [
    at + 1,
    page,
    source,
  ]),
);

test.each(snippets)("QML snippet %d of %s works where install puts the QML", async (_, page, source) => {
  await desktop.write("/home/demo/.config/quickshell/shell.qml", source);
  await start("/home/demo/.config/quickshell");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo, /accent: "#(\w+)"/.exec(source)?.[1]);
  await expectGranted(pkexec);
});
