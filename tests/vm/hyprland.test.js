// One machine serves every test, and one shell most of them, since each takes long to start.
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { AGENT, PASSWORD } from "../desktop/desktop.js";
import { eventually } from "../desktop/remote.js";
import { PASSWORD_ONLY, stack, UNIX } from "../desktop/stacks.js";
import { expectGranted, expectNoComplaint } from "../e2e/setup.js";
import { hyprlock } from "./hyprlock.js";
import { Machine, SCREEN } from "./machine.js";
import { UsbKey } from "./usb-key.js";

const MANUAL = readFileSync(new URL("../../docs/compositors.md", import.meta.url), "utf8");
const documented = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(MANUAL)[1];
const REACTION_MS = 1000;
const WALLPAPER = "66799e";

let machine;
let pkexec;

beforeAll(async () => (machine = await Machine.boot()));
afterAll(() => machine?.stop());
afterEach(async ({ task }) => {
  if (task.result.state === "fail") {
    const picture = await machine.screenshot(`vm-${task.name.replace(/\W+/g, "-")}`);
    console.log(picture, await machine.root(`journalctl -n 15 -t ${AGENT}`));
    await machine.root("pkill -USR1 -x hyprlock || true");
  }
  await pkexec?.kill();
});

const hyprctl = (lua) => machine.user(["hyprctl", "eval", lua]);
/** hyprctl gives up after five seconds, which a busy emulator can take, so a failure is asked again too. */
const reports = (query, pattern) =>
  eventually(async () => pattern.test((await machine.spawn(["hyprctl", query]).result()).stdout));
const state = (wanted) => machine.status().next("status", { requests: ([first]) => first?.state === wanted });

test("doctor's line is the Lua one, and starts the agent at the next login", async () => {
  const { checks } = JSON.parse((await machine.spawn([AGENT, "doctor", "--json"]).result()).stdout);
  const [file, line] = checks.find(({ name }) => name === "display").remedy.split(": ");
  expect([file, documented("lua")]).toEqual(["Add to hyprland.lua", expect.stringContaining(line)]);
  await machine.user("cat >> .config/hypr/hyprland.lua", documented("lua"));
  await machine.stopAgent();
  await machine.logout();
  await machine.login();
  // Connecting to its socket would start it too.
  await eventually(async () => (await machine.spawn(`systemctl --user is-active ${AGENT}`).exit) === 0);
  await machine.registered();
});

test("the manual's lines for hyprland.conf pass there, and only there", async () => {
  const verify = async (file) => {
    await machine.user(`cat > ${file}`, documented("ini"));
    return machine.spawn(["Hyprland", "--verify-config", "--config", file]).exit;
  };
  expect([await verify("/tmp/hyprland.conf"), await verify("/tmp/hyprland.lua")]).toEqual([0, 1]);
});

test("the bundled dialog grants, and under the manual's rule its scrim does not slide", async () => {
  await machine.pam(PASSWORD_ONLY);
  await hyprctl(`hl.config({ animations = { enabled = true } })
    hl.curve("steady", { type = "bezier", points = { { 0, 0 }, { 1, 1 } } })
    hl.animation({ leaf = "layers", enabled = true, speed = 100, bezier = "steady", style = "slide" })`);
  pkexec = machine.pkexec();
  const corners = await eventually(async () => {
    const pixels = await machine.pixels();
    const dimmed = [0, SCREEN.width - 1, -SCREEN.width, -1].map((at) => pixels.at(at) !== WALLPAPER);
    return dimmed.includes(true) && dimmed;
  });
  await hyprctl("hl.config({ animations = { enabled = false } })");
  expect(corners).toEqual([true, true, true, true]);
  await state("WAITING_FOR_PASSWORD");
  await machine.drawn("86abff");
  await machine.screenshot("hyprland");
  await pause(REACTION_MS);
  await machine.type(PASSWORD.demo, "Return");
  // A slow screen, or keys that the shell was too busy to time, bring a request for a second Enter.
  if (await Promise.race([pkexec.exit.then(() => false), pause(10_000, true)]))
    await machine.type("", "Return");
  await expectGranted(pkexec);
});

describe("in a shell", () => {
  let shell;
  const open = () => shell.seen.latest(({ open }) => open);
  const ask = async () => {
    await shell.seen.latest(({ shown }) => !shown);
    pkexec = machine.pkexec();
    await shell.seen.latest(({ shown }) => shown);
  };
  /** An emulated screen may be too slow to pass for one that is on, and the card then asks for a second Enter. */
  const send = async (done = ({ text }) => text === "") => {
    await machine.type("", "Return");
    const now = await shell.seen.latest((now) => done(now) || (now.open && now.notice === "unseen"));
    if (!done(now)) await machine.type("", "Return");
    await shell.seen.latest(done);
  };
  const enter = async (password) => {
    await open();
    await pause(REACTION_MS);
    await machine.type(password);
    await shell.seen.latest(({ text }) => text === password);
    await send();
  };
  const allowIfAsked = async () => {
    const { shown } = await shell.seen.latest(
      ({ shown, confirming, open }) => !shown || (confirming && open),
    );
    if (shown) await send(({ shown }) => !shown);
  };

  beforeAll(async () => {
    // A shell that is merely slow must not be stood in for.
    await machine.configure("bundled_dialog = false\nfrontend_wait_seconds = 300\ntimeout_seconds = 0");
    await machine.pam(PASSWORD_ONLY);
    shell = machine.shell("/opt/test/shells/watched.qml", { QT_QUICK_BACKEND: "software" });
    await shell.seen.latest(({ compositor }) => compositor === "hyprland");
  });
  // A pointer over the dialog would hand it the keyboard.
  beforeEach(() => machine.movePointer(SCREEN.width - 10, SCREEN.height / 2));
  afterEach(() => expectNoComplaint(shell));

  test("a wrong password is asked again, and the right one grants", async () => {
    await ask();
    await enter("wrong");
    await enter(PASSWORD.demo);
    await expectGranted(pkexec);
  });

  test("Escape dismisses", async () => {
    await ask();
    await open();
    await machine.type("", "Escape");
    expect(await pkexec.result()).toMatchObject({ code: 126, stdout: "" });
  });

  async function terminal() {
    const foot = machine.spawn(["foot", "sh", "-c", "stty -icanon; exec cat > /home/demo/caught"]);
    await reports("activewindow", /class: foot/);
    onTestFinished(() => foot.kill());
    return () => machine.user("cat /home/demo/caught");
  }

  test("a launcher keeps its keys, and the dialog has the keyboard when it closes", async () => {
    const caught = await terminal();
    await ask();
    await open();
    const fuzzel = machine.spawn("exec fuzzel --dmenu < /dev/null");
    await shell.seen.latest(({ seen }) => !seen);
    await machine.type("therootpasswordforthis", "Return");
    expect((await fuzzel.result()).stdout).toBe("therootpasswordforthis\n");
    expect((await open()).text).toBe("");
    await enter(PASSWORD.demo);
    await expectGranted(pkexec);
    expect(await caught()).toBe("");
  });

  test("a password that a menu types as soon as it closes arrives whole, and is not taken for a fragment", async () => {
    const caught = await terminal();
    await ask();
    await open();
    const menu = machine.spawn(`echo entry | fuzzel --dmenu && wtype ${PASSWORD.demo} -k Return`);
    await shell.seen.latest(({ displaced }) => displaced);
    await reports("layers", /quickshell-polkit-catcher/);
    const since = shell.seen.items.length;
    await machine.type("", "Return");
    await menu.exit;
    await shell.seen.latest(({ displaced }) => !displaced);
    const texts = shell.seen.items.slice(since).map(({ text }) => text);
    expect([await caught(), texts]).toEqual(["", expect.arrayContaining([PASSWORD.demo])]);
    const { notice } = await shell.seen.latest(
      ({ shown, open, notice }) => !shown || (open && notice !== ""),
    );
    // The emulated screen may be too slow to pass for one that is on, which is the only reason to want a second Enter.
    expect(["", "unseen"]).toContain(notice);
    if (notice) await send(({ shown }) => !shown);
    await expectGranted(pkexec);
  });

  test("a prompt that cuts into a sentence does not send its rest", async () => {
    await terminal();
    await shell.seen.latest(({ shown }) => !shown);
    pkexec = machine.pkexec();
    while (shell.seen.items.at(-1).text.length < 6) await machine.type("word");
    await machine.type("", "Return");
    await shell.seen.latest(({ notice }) => notice === "fragment");
    await enter(PASSWORD.demo);
    await expectGranted(pkexec);
  });

  test("a password that wakes a dark screen arrives whole", async () => {
    const caught = await terminal();
    await ask();
    await open();
    await hyprctl("hl.config({ misc = { key_press_enables_dpms = true } })");
    await machine.user(["hyprctl", "dispatch", 'hl.dsp.dpms({ action = "disable" })']);
    await shell.seen.latest(({ seen }) => !seen);
    await machine.type(PASSWORD.demo);
    await shell.seen.latest(({ text }) => text === PASSWORD.demo);
    await send();
    await expectGranted(pkexec);
    expect(await caught()).toBe("");
  });

  describe("with pam_u2f and a USB key", () => {
    const key = new UsbKey();

    beforeAll(async () => {
      await machine.write("/etc/u2f_keys", `demo:${key.registration}\n`);
      await machine.pam(stack("sufficient pam_u2f.so authfile=/etc/u2f_keys cue", UNIX));
    });
    beforeEach(() => key.plugIn(machine));
    afterEach(() => key.unplug());

    test("a touch grants, with an Allow where the emulated screen is too slow to pass for one that is on", async () => {
      await ask();
      await key.blinks();
      await open();
      key.touch();
      await allowIfAsked();
      await expectGranted(pkexec);
    });

    test.each([
      ["gives up", () => key.giveUp()],
      ["is unplugged", () => key.unplug()],
    ])("a password typed while the key waits is delivered when it %s", async (_, endWait) => {
      await ask();
      await key.blinks();
      await open();
      await pause(REACTION_MS);
      await machine.type(PASSWORD.demo);
      await shell.seen.latest(({ open, text }) => open && text === PASSWORD.demo);
      // Counted from here: an emulated shell may stall for long enough that PAM starts over.
      const { asked } = key;
      await send();
      await machine.screenshot("hyprland-held-password");
      expect([pkexec.running, key.asked]).toEqual([true, asked]);
      await endWait();
      // A late frame leaves the proof in doubt.
      await allowIfAsked();
      await expectGranted(pkexec);
    });

    describe.each([
      ["hyprlock", false],
      ["a hyprlock that Hyprland keeps drawing under", true],
    ])("and %s", (_, xray) => {
      beforeAll(() => hyprctl(`hl.config({ misc = { session_lock_xray = ${xray} } })`));

      test("a touch after the lock grants nothing, and the dialog has the keys after the unlock", async () => {
        await ask();
        await key.blinks();
        await open();
        const locker = await hyprlock(machine);
        key.touch();
        expect(await Promise.race([state("INITIATED").then(() => "waits"), pkexec.exit])).toBe("waits");
        await machine.noHelperLeft();
        const { asked } = key;
        await locker.unlock();
        await key.blinks(asked);
        expect([(await open()).text, pkexec.running]).toEqual(["", true]);
        await enter(PASSWORD.demo);
        key.giveUp();
        await allowIfAsked();
        await expectGranted(pkexec);
      });

      test("a request behind the lock gets no key, click or touch until the unlock", async () => {
        const locker = await hyprlock(machine);
        await machine.movePointer(SCREEN.width / 2, SCREEN.height / 2);
        const since = shell.seen.items.length;
        await ask();
        await locker.mistype();
        await machine.click();
        await locker.mistype();
        const noticed = shell.seen.items
          .slice(since)
          .filter(({ shown, seen, text }) => shown && (seen || text));
        expect([noticed, key.asked]).toEqual([[], 0]);
        await locker.unlock();
        await key.blinks();
        expect([(await open()).text, pkexec.running]).toEqual(["", true]);
        key.touch();
        // A touch right after an unlock may have been meant for the locker.
        await allowIfAsked();
        await expectGranted(pkexec);
      });
    });
  });
});
