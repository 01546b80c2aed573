import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { desktop, request, useDesktop } from "../setup.js";

useDesktop();

async function shownFor(command) {
  const frontend = await desktop.frontend();
  desktop.spawn(command);
  return frontend.next("show_auth_dialog");
}

const run0Message = async (...args) => (await shownFor(["run0", ...args])).message;

async function withVariable(assignment) {
  await desktop.user(["systemctl", "--user", "set-environment", assignment]);
  desktop.later(() => desktop.user(`systemctl --user unset-environment ${assignment.split("=")[0]}`));
  await desktop.restartAgent();
}

test("pkexec: the whole command, its launcher, and the action's description and vendor", async () => {
  const frontend = await desktop.frontend();
  const long = "x".repeat(5000);
  const bash = desktop.spawn(["bash", "-c", `pkexec echo 'two words' '' ${long}; exit`]);
  const { requester, action, action_id, max_attempts } = await frontend.next("show_auth_dialog");
  expect(requester).toMatchObject({
    name: "pkexec",
    command: ["pkexec", "echo", "two words", "", long],
    truncated: false,
  });
  expect(requester.launched_by).toEqual({ pid: bash.pid, name: "bash" });
  expect(action).toMatchObject({
    description: "Run a program as another user",
    vendor: "The polkit project",
  });
  expect([action_id, max_attempts]).toEqual(["org.freedesktop.policykit.exec", 3]);
});

test("a command beyond the limit is marked as cut", async () => {
  const { shown } = await request("echo", "x".repeat(100_000), "y".repeat(100_000));
  expect(shown.requester.truncated).toBe(true);
});

test("an app: the process that the service asks about, and the action's icon", async () => {
  const frontend = await desktop.frontend();
  const app = desktop.asker("org.example.self");
  expect(await frontend.next("show_auth_dialog")).toMatchObject({
    icon_name: "drive-harddisk",
    requester: { pid: app.pid, name: "sh" },
    action: { description: "Format a disk", vendor: "Example Vendor", vendor_url: "https://example.org" },
  });
});

test("run0: the message names the command, which then runs as root", async () => {
  const frontend = await desktop.frontend();
  const run0 = desktop.spawn(["run0", "--setenv", "A=b", "-u", "root", "id", "-u"]).write(null);
  const shown = await frontend.next("show_auth_dialog");
  expect(shown.message).toBe("Authentication is required to run “--setenv A=b -u root id -u” with run0");
  expect(shown.original_message).toMatch(/unit/);
  expect(shown.requester.command).toEqual(["run0", "--setenv", "A=b", "-u", "root", "id", "-u"]);
  await frontend.answer(PASSWORD.demo);
  expect(await run0.result()).toMatchObject({ code: 0, stdout: "0\n" });
});

const IN_SCRATCH = 'cd "$(mktemp -d)" &&';

test.each([
  ["as another user", "run0 -u guest id", /“-u guest id”/],
  ["through a link of another name", `${IN_SCRATCH} ln -s /usr/bin/run0 my-run0 && ./my-run0 id`, /“id”/],
  ["with a PATH of its own", `${IN_SCRATCH} cp /bin/true id && PATH=.:$PATH run0 id`, /“\/tmp\/\S+\/id”/],
  ["with a relative path", `${IN_SCRATCH} cp /bin/true id && run0 ./id`, /“\/tmp\/[^/]+\/id”/],
  ["with a login shell", "SHELL=/bin/bash run0", /“a shell”/],
  ["with a SHELL that is none", "SHELL=/usr/bin/true run0", /“\/usr\/bin\/true”/],
])("run0 %s says what will run", async (_, command, headline) => {
  expect((await shownFor(command)).message).toMatch(headline);
});

test.each([
  ["a link named run0 to systemctl", `${IN_SCRATCH} ln -s /usr/bin/systemctl run0 && ./run0 start fprintd`],
  ["a copy of run0", `${IN_SCRATCH} cp /usr/bin/run0 . && ./run0 id`],
  ["systemd-run under its own name", "systemd-run id"],
  ["run0 told to act as systemd-run", "SYSTEMD_INVOKED_AS=systemd-run run0 id"],
  ["run0 with a library preloaded", "LD_PRELOAD=libm.so.6 run0 id"],
  ["run0 in a user namespace", "unshare -c run0 id"],
])("%s keeps systemd's message", async (_, command) => {
  const { message, original_message } = await shownFor(command);
  expect([message, original_message]).toEqual([original_message, expect.stringMatching(/^Authentication/)]);
});

test("another file at run0's path, in a mount namespace, keeps systemd's message", async () => {
  const frontend = await desktop.frontend();
  const script = `mount --bind /usr/bin/systemctl /usr/bin/systemd-run
    echo $$ > /sys/fs/cgroup$(cut -d: -f3 /proc/$(pgrep -ox sway)/cgroup | tail -n 1)/cgroup.procs
    exec setpriv --reuid=demo --regid=demo --init-groups run0 start fprintd`;
  desktop.spawn(["unshare", "-m", "sh", "-ec", script], { as: "root" });
  const { message, original_message, requester } = await frontend.next("show_auth_dialog");
  expect([requester.executable, message]).toEqual(["/usr/bin/systemd-run", original_message]);
});

test("QUICKSHELL_POLKIT_RUN0_MESSAGE wins over the config file", async () => {
  await desktop.write(`/home/demo/.config/${AGENT}/config.toml`, 'run0_message = "From the file: %1"');
  await withVariable("QUICKSHELL_POLKIT_RUN0_MESSAGE=May %1 run?");
  expect(await run0Message("id")).toBe("May id run?");
});

test("QUICKSHELL_POLKIT_DISABLE_TRANSFORM keeps systemd's message", async () => {
  await withVariable("QUICKSHELL_POLKIT_DISABLE_TRANSFORM=1");
  expect(await run0Message("id")).toMatch(/unit/);
});

test("pkexec under another name still shows its own command", async () => {
  await desktop.change("ln -s /usr/bin/pkexec /usr/local/bin/update", "rm /usr/local/bin/update");
  const frontend = await desktop.frontend();
  desktop.spawn(["update", "rm", "/etc/precious"]);
  expect((await frontend.next("show_auth_dialog")).requester.command).toEqual([
    "update",
    "rm",
    "/etc/precious",
  ]);
});

test("a process that has set its title shows that alone", async () => {
  const frontend = await desktop.frontend();
  desktop.spawn([
    "node",
    "-e",
    'process.title = "app"; child_process.execSync(`pkcheck -u -a org.example.self -p ${process.pid}`)',
  ]);
  expect((await frontend.next("show_auth_dialog")).requester.command).toEqual(["app"]);
});
