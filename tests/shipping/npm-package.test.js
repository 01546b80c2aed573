import { afterAll, describe, expect, test } from "vitest";
import { AGENT } from "../desktop/desktop.js";
import { installWithNpm, NODE, TOOLCHAINS } from "../desktop/npm-installs.js";
import { desktop, expectWorking, useDesktop } from "../e2e/setup.js";

// As under nvm, and with the characters that a unit file treats as special.
const MOUNT = "/opt/my node 100%";
let installs;

useDesktop(async () => {
  installs = await installWithNpm();
  return { install: false, mounts: [{ source: installs.folder, target: MOUNT, mode: "ro" }] };
});
afterAll(() => installs?.remove());

async function expectFields() {
  const journal = await desktop.journal();
  await expectWorking();
  expect(await journal.says(/outcome="granted"/)).toMatchObject({ PRIORITY: "5", POLKIT_OUTCOME: "granted" });
}

async function expectService({ addon }) {
  const pid = await desktop.agentPid();
  expect(await desktop.root(`/proc/${pid}/exe --version`)).toMatch(`v${NODE}.`);
  expect((await desktop.root(`ls -l /proc/${pid}/map_files`)).includes("addon.node")).toBe(addon);
  await expectFields();
  await desktop.user(
    `until systemctl --user show -P StatusText ${AGENT} | grep Registered; do sleep 0.05; done`,
  );
}

/** Installs the service with the command on `PATH`, until the test ends. */
async function install(PATH, command = AGENT) {
  const run = (verb) => desktop.spawn([command, verb], { env: { PATH } }).result();
  desktop.later(() => run("uninstall"));
  expect(await run("install")).toMatchObject({ code: 0, stderr: "" });
}

describe.each(TOOLCHAINS)("with npm $npm", ({ npm }) => {
  const folder = `${MOUNT}/npm-${npm}`;
  const path = `${folder}/bin:/usr/bin`;

  test.each(["tarball", "git"])(
    "a global install from the %s brings one package, which works",
    async (source) => {
      const modules = `${folder}/${source}/lib/node_modules`;
      expect(await desktop.user(`cd '${modules}' && find . -name package.json -o -name '*.node'`)).toBe(
        `./${AGENT}/package.json`,
      );
      const built = "dist/*.cjs $(find quickshell -type f | sort)";
      expect(await desktop.user(`cd '${modules}/${AGENT}' && ls ${built}`)).toBe(
        await desktop.user(`cd /opt/agent && ls ${built}`),
      );

      await install(`${folder}/${source}/bin:${path}`);
      await expectService({ addon: false });
    },
  );

  test("npm start and npm run setup work in a clone", async () => {
    const inClone = (command) => desktop.spawn(`cd ~/clone && exec ${command}`, { env: { PATH: path } });
    // The dependencies were installed by the same script on the host, which has a network.
    await desktop.user(
      `mkdir ~/clone && cd '${folder}/clone' && ln -s "$PWD/node_modules" ~/clone && ls | grep -vx node_modules | xargs cp -a -t ~/clone`,
    );
    desktop.later(() => desktop.user("rm -r ~/clone"));
    expect((await inClone("npm --version").result()).stdout).toMatch(new RegExp(`^${npm}\\.`));

    const started = inClone("npm start");
    await started.line(/Registered/);
    await expectWorking();
    await desktop.user(`pkill -INT -f '^[^ ]*node .*${AGENT}.cjs run'`);
    expect(await started.exit).toBe(0);

    desktop.later(() => inClone(`dist/${AGENT}.cjs uninstall`).result());
    expect(await inClone("npm run setup").result()).toMatchObject({ code: 0 });
    await expectService({ addon: true });
  });
});

test("an addon that was built for an older Node is done without", async () => {
  const clone = `${MOUNT}/older-addon/clone`;
  await desktop.user(["test", "-f", `${clone}/node_modules/posix-socket/build/Release/addon.node`]);
  await install("/usr/bin", `${clone}/dist/${AGENT}.cjs`);
  await expectService({ addon: false });
});

describe("with no addon", () => {
  const path = `${MOUNT}/npm-11/tarball/bin:/usr/bin`;

  test("the journal's fields outlast a restart of journald", async () => {
    await install(path);
    await desktop.root("systemctl restart systemd-journald");
    await expectFields();
  });

  test("where systemd opens no socket either, the record lacks only its fields", async () => {
    const dropIn = "[Service]\nOpenFile=\nEnvironment=QT_LOGGING_RULES=polkit.agent=true";
    await desktop.write(`/home/demo/.config/systemd/user/${AGENT}.service.d/test.conf`, dropIn);
    const journal = await desktop.journal();
    await install(path);
    await journal.says(/Journal fields: off.*OpenFile=.*Cannot find module/);
    await expectWorking();
    const record = await journal.says(/outcome="granted"/);
    expect([record.PRIORITY, record.POLKIT_OUTCOME]).toEqual(["5", undefined]);
  });
});
