import { afterAll, describe, expect, test } from "vitest";
import { AGENT } from "../desktop/desktop.js";
import { installWithNpm, NODES, SOURCES } from "../desktop/npm-installs.js";
import { desktop, expectWorking, useDesktop } from "./setup.js";

// As under nvm, and with the characters that a unit file treats as special.
const MOUNT = "/opt/my node 100%";
const AUDIT_FIELDS = {
  POLKIT_ACTION: "org.freedesktop.policykit.exec",
  POLKIT_REQUESTER: expect.stringMatching(/^pkexec\[\d+\] from node/),
  POLKIT_IDENTITY: "demo",
  POLKIT_OUTCOME: "granted",
  POLKIT_ATTEMPTS: "1",
};
let installs;

useDesktop(async () => {
  installs = await installWithNpm();
  return { install: false, mounts: [{ source: installs.folder, target: MOUNT, mode: "ro" }] };
});
afterAll(() => installs?.remove());

describe.each(SOURCES.flatMap((source) => NODES.map((node) => [source, node])))(
  "from the %s, on Node %d",
  (source, node) => {
    test.each([
      ["present", node, "loaded"],
      ["absent", "no-compiler", "Cannot find module"],
      ["built for another Node", NODES.find((other) => other !== node), "addon.node"],
    ])("with posix-socket %s", async (_, builtFor, addon) => {
      const env = { PATH: `${MOUNT}/${source}-${builtFor}/bin:${MOUNT}/node-${node}/bin:/usr/bin` };
      const run = (command) => desktop.spawn([AGENT, command], { env }).result();
      await desktop.write(`/home/demo/.config/${AGENT}/config.toml`, 'debug = ["polkit.agent"]');
      const journal = await desktop.journal();
      desktop.later(() => run("uninstall"));
      expect(await run("install")).toMatchObject({ code: 0, stderr: "" });
      expect(await desktop.root(`/proc/${await desktop.agentPid()}/exe --version`)).toMatch(`v${node}.`);
      expect((await journal.says(/posix-socket:/)).MESSAGE).toContain(addon);

      await expectWorking();
      const record = await journal.says(/outcome="granted"/);
      expect(record.PRIORITY).toBe("5");
      const fields = Object.fromEntries(
        Object.entries(record).filter(([name]) => name.startsWith("POLKIT_")),
      );
      expect(fields).toEqual(addon === "loaded" ? AUDIT_FIELDS : {});
      await desktop.user(
        `until systemctl --user show -P StatusText ${AGENT} | grep Registered; do sleep 0.05; done`,
      );
    });
  },
);
