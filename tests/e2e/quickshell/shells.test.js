import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { answerUnprobed, desktop, expectGranted, expectNoComplaint, useDesktop } from "../setup.js";

useDesktop();

const CONFIGS = "/home/demo/.config";

async function rivalCheck() {
  const { stdout } = await desktop.spawn([AGENT, "doctor", "--json"]).result();
  return JSON.parse(stdout).checks.find(({ name }) => name === "rival");
}

/** Quickshell's own agent, run from where a shell keeps its config. */
async function shellWithAgent(folder, args, env) {
  await desktop.write(`${folder}/shell.qml`, await desktop.user("cat /opt/test/shells/rival.qml"));
  return desktop.spawn(["qs", "--no-color", ...args], { env });
}

test.each([
  ["dms", `DankMaterialShell/plugins/${AGENT}/plugin.json`, "ffb080"],
  ["omarchy", `omarchy/plugins/${AGENT}/manifest.json`, "c0a0ff"],
  ["noctalia", `noctalia/plugins/${AGENT}/manifest.json`, "90e090"],
])("the installed plugin for %s takes a password, in the shell's accent", async (name, manifest, accent) => {
  await desktop.user(`${AGENT} install --shell ${name}`);
  desktop.later(() => desktop.user(`${AGENT} uninstall --shell ${name}`));
  const host = desktop.shell("/opt/test/plugin-host", {
    SHELL_NAME: name,
    MANIFEST: `${CONFIGS}/${manifest}`,
  });
  await host.line(/Plugin loaded/);
  await desktop.status().next("status", { frontends: 1 });
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo, accent);
  await expectGranted(pkexec);
  expectNoComplaint(host);
});

test.each([
  [
    "DankMaterialShell",
    "/usr/share/quickshell/dms",
    ["-p", "/usr/share/quickshell/dms"],
    /DMS_DISABLE_POLKIT=1/,
  ],
  [
    "Omarchy",
    "/usr/share/omarchy/shell",
    ["-n", "--path=/usr/share/omarchy/shell/"],
    /plugin disable omarchy.polkit/,
  ],
  ["Noctalia", `${CONFIGS}/quickshell/noctalia-shell`, ["-c", "noctalia-shell"], /"polkit-agent"/],
])("doctor names %s when it holds the session, and gives its switch", async (title, folder, args, remedy) => {
  await desktop.stopAgent();
  const running = await shellWithAgent(folder, args);
  await running.line(/holding/);
  await desktop.user(`systemctl --user start ${AGENT}`);
  await desktop.status().next("status", { standing: "rival" });
  expect(await rivalCheck()).toMatchObject({
    status: "fault",
    detail: `${title} (pid ${running.pid}) holds the session`,
    remedy: expect.stringMatching(remedy),
  });
});

test.each([
  ["", "warning"],
  ["1", "ok"],
])("a shell that came second with DMS_DISABLE_POLKIT='%s' makes doctor say %s", async (value, status) => {
  const running = await shellWithAgent(`${CONFIGS}/quickshell/dms`, ["-c", "dms"], {
    DMS_DISABLE_POLKIT: value,
  });
  await running.line(/Configuration Loaded/);
  expect((await rivalCheck()).status).toBe(status);
});
