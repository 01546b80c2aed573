import { beforeAll, beforeEach, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { Reader, READER } from "../../desktop/reader.js";
import { eventually } from "../../desktop/remote.js";
import { react } from "../../desktop/typist.js";
import { device, faillock, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { bundledDialogs, desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";
import { typist, useTypist } from "./person.js";

useDesktop();
useTypist();

let reader;
beforeAll(async () => (reader = await Reader.enrol(desktop)));
beforeEach(() => desktop.later(() => reader.reset()));

const mapped = ({ shown }) => shown;
const waits = () => desktop.status().next("status", { requests: ([first]) => first?.state === "INITIATED" });

async function touchOnceSeen(pkexec, seen) {
  await seen.latest((now) => ready(now) && says(/Swipe your/)(now));
  await reader.touch();
  // A touch right after an unlock may have been meant for the locker.
  const { shown } = await seen.latest((now) => !now.shown || (says(/Allow this/)(now) && !now.guarded));
  if (shown) await desktop.type("", "Return");
  await expectGranted(pkexec);
}

test("behind a locker, the locker gets every key, and the request is there after the unlock", async () => {
  await desktop.useSocketHelper();
  await desktop.pam(faillock());
  const { seen } = await shell();
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await seen.latest(mapped);
  await typist.answer(PASSWORD.demo, "Return");
  expect(await Promise.race([locker.exit.then(() => "unlocked"), pkexec.exit])).toBe("unlocked");
  await seen.latest(ready);
  expect([pkexec.running, seen.items.filter(({ field }) => field.text)]).toEqual([true, []]);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a lock clears a half-typed password, and the locker keeps its keys when the layers change", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer("half");
  await seen.latest(({ field }) => field.text === "half");
  const locker = await lock(desktop);
  await seen.latest(({ field }) => field.text === "");
  await desktop.noHelperLeft();
  await desktop.user("swaymsg output '*' bg '#66799e' solid_color");
  await typist.answer(PASSWORD.demo, "Return");
  expect(await Promise.race([locker.exit.then(() => "unlocked"), pkexec.exit])).toBe("unlocked");
  expect((await seen.latest(ready)).field.text).toBe("");
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a request behind a locker leaves the reader alone, also beside a frontend that announces nothing", async () => {
  await desktop.pam(stack(READER, UNIX));
  const { seen } = await shell();
  const old = await desktop.frontend();
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await seen.latest(mapped);
  // The locker's own use of the reader.
  const verify = desktop.spawn(["stdbuf", "-oL", "fprintd-verify", "demo"], { as: "root" });
  await verify.line(/Verify started/);
  await reader.touch();
  expect([await verify.exit, pkexec.running, old.all("pam_message")]).toEqual([0, true, []]);
  await locker.unlock();
  await touchOnceSeen(pkexec, seen);
});

test("a lock releases the reader, and a touch at that moment grants nothing", async () => {
  await desktop.configure("confirm_silent_success = false");
  await desktop.pam(stack(READER, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(says(/Swipe your/));
  const locker = await lock(desktop);
  await reader.offer();
  expect(await Promise.race([waits().then(() => "waits"), pkexec.exit])).toBe("waits");
  await reader.released();
  await seen.latest(says(/Starting/));
  await locker.unlock();
  await touchOnceSeen(pkexec, seen);
});

test("a hidden dialog grants nothing with confirmation turned off", async () => {
  await desktop.configure("confirm_silent_success = false");
  await desktop.pam(SILENT_SUCCESS);
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { frontends: 1 });
  // A wrong password takes the locker two seconds, and only then does it take the right one.
  await typist.answer("wrong", "Return");
  await eventually(async () => /swaylock:auth/.test(await desktop.root("journalctl -t swaylock -o cat")));
  expect(pkexec.running).toBe(true);
  await locker.unlock();
  // A success just after an unlock is put to the user, whatever the setting.
  const asks = desktop
    .status()
    .next("status", { requests: ([first]) => first?.state === "WAITING_FOR_CONFIRMATION" });
  expect(await Promise.race([asks.then(() => "asks"), pkexec.exit])).toBe("asks");
});

async function greedyOverlay(seen) {
  await desktop.write(
    "/home/demo/greedy.qml",
    `import Quickshell; import Quickshell.Wayland
     PanelWindow { WlrLayershell.layer: WlrLayer.Overlay; WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive }`,
  );
  const greedy = desktop.shell("/home/demo/greedy.qml");
  await seen.next(({ active }) => active);
  await seen.next(({ active }) => !active);
  return greedy;
}

test("another overlay that wants the keyboard keeps it, and the dialog has it when that closes", async () => {
  const { seen, pkexec } = await dialog();
  const greedy = await greedyOverlay(seen);
  await typist.answer("keys for the other overlay", "Return");
  expect(seen.items.at(-1)).toMatchObject({ active: false, field: { text: "" } });
  await greedy.kill();
  await seen.latest(ready);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("one that takes it in mid-word loses it again, and the text then needs a second Enter", async () => {
  const { seen } = await dialog();
  let taken = false;
  await typist.answer("a");
  const greedy = greedyOverlay(seen).then(() => (taken = true));
  await typist.typeUntil("b", () => taken && seen.items.at(-1).active);
  await greedy;
  await typist.type("cd", "Return");
  expect((await seen.latest(says(/only part of/))).field.text).toMatch(/^ab*cd$/);
});

test("the unlock password grants nothing when sway hands the keyboard back behind its lock", async () => {
  const { seen, pkexec } = await dialog();
  const locker = await lock(desktop);
  await desktop.user("swaymsg 'output * power off; output * power on'");
  await typist.answer(PASSWORD.demo, "Return");
  // Whether the locker or the dialog gets the keys is a race within sway.
  await eventually(() => says(/Starting/)(seen.items.at(-1)) || !locker.process.running);
  await locker.unlock();
  expect([(await seen.latest(ready)).field.text, pkexec.running]).toEqual(["", true]);
});

test("of two shells, one gets the whole password", async () => {
  const shells = [await shell(), await shell()];
  const pkexec = desktop.pkexec();
  await eventually(() => {
    const shown = shells.map(({ seen }) => seen.items.at(-1)).filter(mapped);
    return shown.length === 1 && ready(shown[0]);
  });
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a shell that starts does not take a half-typed password from the bundled dialog", async () => {
  const pkexec = desktop.pkexec();
  await desktop.drawn("86abff");
  await react();
  const typing = desktop.spawn(["wtype", "-d", "600", PASSWORD.demo, "-k", "Return"]);
  await eventually(async () => (await desktop.processes("wtype -d")).length > 0);
  await shell();
  expect(typing.running).toBe(true);
  await expectGranted(pkexec);
  await eventually(async () => (await bundledDialogs()).length === 0);
});

test("a plain touch needs no click", async () => {
  await desktop.pam(stack(READER, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(says(/Swipe your/));
  await reader.touch();
  await seen.latest(({ shown }) => !shown);
  await expectGranted(pkexec);
});

test("the bundled dialog stands in for a frozen shell, and is the only one after the thaw", async () => {
  const running = await shell();
  await desktop.user(`kill -STOP ${running.pid}`);
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  expect(await bundledDialogs()).toHaveLength(1);
  await desktop.drawn("86abff");
  await typist.answer(PASSWORD.demo.slice(0, 5));
  await desktop.user(`kill -CONT ${running.pid}`);
  await running.seen.until((reports) => reports.length > 1);
  await typist.answer(PASSWORD.demo.slice(5), "Return");
  await expectGranted(pkexec);
  expect(running.seen.items.filter(({ active }) => active)).toEqual([]);
  await eventually(async () => (await bundledDialogs()).length === 0);
  desktop.pkexec();
  await running.seen.latest(ready);
});

test.each(["STOP", "KILL"])("a touch does not count for a shell that got SIG%s under it", async (signal) => {
  await desktop.configure("bundled_dialog = false\nfrontend_wait_seconds = 60");
  await desktop.pam(stack(READER, UNIX));
  const running = await shell();
  const pkexec = desktop.pkexec();
  await running.seen.latest(says(/Swipe your/));
  await desktop.user(`kill -${signal} ${running.pid}`);
  await reader.offer();
  expect(await Promise.race([waits().then(() => "waits"), pkexec.exit])).toBe("waits");
});

test.each([
  ["shell", (running) => running.pid],
  ["compositor", () => "$(pgrep -x sway)"],
])("a %s that stalls for seconds costs no key of a half-typed password", async (_, pidOf) => {
  await desktop.configure("bundled_dialog = false");
  const { running, seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo.slice(0, 5));
  await seen.latest(({ field }) => field.text.length === 5);
  // The stall is the input here, so it has a length.
  await desktop.user(`p=${pidOf(running)}; kill -STOP $p; sleep 3.5; kill -CONT $p`);
  await typist.answer(PASSWORD.demo.slice(5), "Return");
  await expectGranted(pkexec);
});

test.each([
  ["the caller leaves", shell, (pkexec) => pkexec.kill()],
  ["a finger wins", shell, () => reader.touch()],
  ["the caller leaves the bundled dialog", () => {}, (pkexec) => pkexec.kill()],
])("when %s mid-password, the rest stays out of the terminal behind", async (_, start, end) => {
  await desktop.pam(stack(READER, UNIX));
  const terminal = desktop.spawn(["foot", "sh", "-c", "head -n 1 > /home/demo/caught"]);
  await eventually(async () => (await desktop.user("swaymsg -t get_tree")).includes('"app_id": "foot"'));
  await start();
  const pkexec = desktop.pkexec();
  await reader.claimed();
  await desktop.drawn("86abff");
  const typing = desktop.spawn(["wtype", "-d", "150", "x".repeat(24), "-k", "Return"]);
  await eventually(async () => (await desktop.processes("wtype -d")).length > 0);
  await desktop.type("first");
  await end(pkexec);
  await pkexec.exit;
  expect(typing.running).toBe(true);
  await typing.exit;
  await eventually(async () => (await desktop.colourAt(640, 400)) !== "1d2029");
  await eventually(async () => (await desktop.user("swaymsg -t get_seats")).match(/"focus": [1-9]/));
  await desktop.type("after", "Return");
  await terminal.exit;
  expect(await desktop.user("cat /home/demo/caught")).toBe("after");
});

test("examples/minimal takes no key behind a locker", async () => {
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  desktop.shell("/opt/agent/examples/minimal");
  await desktop.status().next("status", { frontends: 1 });
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await waits();
  await typist.answer(PASSWORD.demo, "Return");
  await locker.exit;
  await touch(desktop, false);
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  await desktop.drawn("222222");
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});
