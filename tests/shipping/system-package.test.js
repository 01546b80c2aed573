import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bundledLibraries } from "../../scripts/bundled.js";
import { MANIFEST } from "../../scripts/manifest.js";
import { AGENT, PASSWORD } from "../desktop/desktop.js";
import { buildPackages, PACKAGES, RELEASE, releaseMount } from "../desktop/packages.js";
import { makeRelease } from "../desktop/release.js";
import { eventually } from "../desktop/remote.js";
import { answerUnprobed, desktop, expectGranted, expectWorking, useDesktop } from "../e2e/setup.js";

let release;

useDesktop(async () => {
  release = await makeRelease();
  return { install: false, mounts: [releaseMount(release.folder)] };
});
afterAll(() => release?.remove());
beforeAll(() => buildPackages(desktop));

const MAKE = "make -s -C /opt/agent/packaging";

async function enable() {
  await desktop.user(`systemctl --user daemon-reload && systemctl --user enable --now ${AGENT}`);
  desktop.later(() => desktop.user(`systemctl --user disable --now ${AGENT} ${AGENT}.socket`));
  await desktop.registered();
}

// Debian's pacman and rpm know of no installed package, so only dpkg can check the dependencies here.
const PACMAN = "pacman --noconfirm --nodeps --nodeps --dbpath /var/tmp/pacman";
const FORMATS = {
  deb: {
    install: `dpkg -i ${PACKAGES}/*.deb`,
    remove: `dpkg --remove ${AGENT}`,
    needs: [
      `dpkg-deb --field ${PACKAGES}/*.deb Depends Recommends`,
      /nodejs \(>= 26\), polkitd\n.*quickshell/,
    ],
  },
  Arch: {
    install: `mkdir -p /var/tmp/pacman && ${PACMAN} -U ${PACKAGES}/*.pkg.tar.zst`,
    remove: `${PACMAN} -R ${AGENT}`,
    needs: [
      `bsdtar -xOf ${PACKAGES}/*.pkg.tar.zst .PKGINFO`,
      /depend = nodejs>=26\ndepend = polkit\n.*quickshell/,
    ],
  },
  rpm: {
    install: `rpm -i --nodeps ${PACKAGES}/*.rpm`,
    remove: `rpm -e ${AGENT}`,
    needs: [
      `rpm -qp --requires --recommends ${PACKAGES}/*.rpm`,
      /nodejs\(engine\) >= 26\npolkit\n[^]*quickshell/,
    ],
  },
};

const installDeb = () => desktop.change(FORMATS.deb.install, FORMATS.deb.remove);
const lines = async (command) => (await desktop.root(command)).split("\n");
const systemFiles = () => lines("find /usr /etc /opt -xdev ! -type d -o -path '*quickshell-polkit*'");

test("DESTDIR stages the files, which then work from PREFIX", async () => {
  await desktop.user(`${MAKE} install DESTDIR='/tmp/staged here' PREFIX=/usr/local`);
  expect(
    await desktop.user("cd '/tmp/staged here'; ls usr; grep -rl 'staged here' .; find . -lname '*staged*'"),
  ).toBe("local");
  await desktop.change(
    "cp -r --remove-destination '/tmp/staged here/.' /",
    `${MAKE} uninstall PREFIX=/usr/local`,
  );
  await enable();
  expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/cmdline`)).toContain(
    `/usr/local/bin/${AGENT}`,
  );
  await expectWorking();
  await desktop.cleanUp();
  expect(await desktop.root("find /usr/local -name '*polkit*'")).toBe("");
});

describe.each(Object.entries(FORMATS))("the %s package", (_, { install, remove, needs }) => {
  test("names its distribution's dependencies", async () => {
    expect(await desktop.root(needs[0])).toMatch(needs[1]);
  });

  test("brings every part, grants through its dialog, and leaves nothing behind", async () => {
    const before = new Set(await systemFiles());
    const added = async () => (await systemFiles()).filter((path) => !before.has(path));
    await desktop.change(install, remove);

    const parts = await lines("cd /opt/agent && find -L dist/*.cjs quickshell plugins -type f");
    expect(parts).toContain("quickshell/languages/de.json");
    expect(parts).toContain("plugins/dms/polkit/PolkitDialog.qml");
    await desktop.user(`cd /usr/lib/${AGENT} && xargs -I @ cmp @ /opt/agent/@`, parts.join("\n"));
    const paths = await added();
    for (const place of [
      `/man/man1/${AGENT}.1.gz`,
      `/bash-completion/completions/${AGENT}`,
      `/fish/vendor_completions.d/${AGENT}.fish`,
      `/zsh/[\\w-]+/_${AGENT}`,
    ])
      expect(paths).toContainEqual(expect.stringMatching(`^/usr/share${place}$`));
    expect(await desktop.user(`/usr/bin/${AGENT} --help`)).toContain(`is in /usr/share/doc/${AGENT}/docs`);
    const limit = "sh -c 'ulimit -Hc; echo $NODE_DEBUG; sudo -n true 2>&1 || true'";
    expect(await desktop.user(`NODE_DEBUG=mine /usr/bin/${AGENT} wrap -- ${limit}`)).toBe(
      `${await desktop.user("ulimit -Hc")}\nmine\nsudo: a password is required`,
    );
    const unsafeOrBroken = "-xtype l -o ! -user root -o ! -type l -perm /022";
    expect(await desktop.root(`find /usr/lib/${AGENT} /usr/share/doc/${AGENT} ${unsafeOrBroken}`)).toBe("");

    await enable();
    expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/cmdline`)).toContain(
      `/usr/bin/${AGENT}`,
    );
    const journal = await desktop.journal();
    const pkexec = desktop.pkexec();
    await answerUnprobed(PASSWORD.demo);
    await expectGranted(pkexec);
    expect((await journal.says(/outcome="granted"/)).POLKIT_OUTCOME).toBe("granted");

    await desktop.cleanUp();
    expect(await added()).toEqual([]);
  });
});

test("the packages have the version and the licences, and the rpm says what is bundled", async () => {
  const { version, license } = MANIFEST;
  expect(await desktop.root(`dpkg-deb --field ${PACKAGES}/*.deb Version`)).toBe(version);
  const [sha256] = (await desktop.root(`cat ${RELEASE}/SHA256SUMS`)).split(" ");
  expect(await lines(`tr -d '\\t' < ${PACKAGES}/.SRCINFO`)).toEqual(
    expect.arrayContaining([`pkgver = ${version}`, `license = ${license}`, `sha256sums = ${sha256}`]),
  );
  expect(
    await lines(`rpm -qp --qf '%{VERSION}\\n%{LICENSE}\\n' --provides --changelog ${PACKAGES}/*.rpm`),
  ).toEqual(
    expect.arrayContaining([
      version,
      license,
      ...bundledLibraries().map((library) => `bundled(npm(${library.name})) = ${library.version}`),
      expect.stringMatching(`^\\* .* ${version}-1$`),
    ]),
  );
});

test("the .deb's man page renders with no warning", async () => {
  await installDeb();
  const { code, stdout, stderr } = await desktop.spawn(["man", "--warnings", AGENT]).result();
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/COMMANDS[^]*doctor[^]*--json[^]*ENVIRONMENT/);
});

test.each([
  ["bash", `bash --norc`, `. /usr/share/bash-completion/completions/${AGENT}`],
  ["zsh", "zsh -f", "autoload -U compinit; compinit -u -D"],
  ["fish", "fish", "true"],
])("the .deb's completions work in %s", async (name, program, setUp) => {
  await installDeb();
  const tmux = (...args) => desktop.user(["tmux", "-L", name, ...args]);
  await desktop.user(`tmux -L ${name} new -d -x 200 '${program}' >/dev/null 2>&1`);
  desktop.later(() => tmux("kill-server"));
  await tmux("send-keys", `${setUp}; echo "$USER"-ready`, "Enter");
  await eventually(async () => (await tmux("capture-pane", "-p")).includes("demo-ready"));
  await tmux("send-keys", `${AGENT} li`, "Tab", "--f", "Tab", "sw", "Tab");
  await eventually(async () =>
    (await tmux("capture-pane", "-p")).includes(`${AGENT} listen --format swaybar`),
  );
  await tmux("send-keys", "C-u", `${AGENT} wrap -- whoam`, "Tab");
  await eventually(async () => (await tmux("capture-pane", "-p")).includes(`${AGENT} wrap -- whoami`));
});
