import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { recordSpeech } from "../../desktop/speech.js";
import { SILENT_SUCCESS, stack, UNIX } from "../../desktop/stacks.js";
import { desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

/** As in a desktop session, where it has Qt hand each key to the screen reader. */
const ACCESSIBLE = { QT_ACCESSIBILITY: "1" };

async function screenReaderEnabled() {
  const set = (on) =>
    desktop.user(
      `busctl --user set-property org.a11y.Bus /org/a11y/bus org.a11y.Status ScreenReaderEnabled b ${on}`,
    );
  await set(true);
  desktop.later(() => set(false));
}

test("Orca says the request, each error and the focused control, and no key of an answer", async () => {
  const spoken = await recordSpeech(desktop);
  // Orca crashes on the one-key keymap that wtype leaves behind.
  const keyboard = desktop.spawn(["python3", "/opt/test/two-layouts.py"]).write("1\n");
  await keyboard.line(/switched/);
  desktop.spawn(["orca"]);
  await spoken.says(/Screen reader on/);
  const { seen } = await shell(undefined, ACCESSIBLE);
  const pkexec = desktop.pkexec();
  for (const sentence of [
    /^Run id as root/,
    /^Asked by driver.mjs, not verified/,
    /^Command: pkexec/,
    /as Demo User/,
    /^Password, password field/,
  ])
    await spoken.says(sentence);

  // At a person's pace, since Orca drops a key that the next one overtakes.
  const beforeKeys = spoken.items.length;
  await desktop.user("wtype -d 250 qzx -k Tab");
  await spoken.says(/^Show what is typed, button/);
  expect(spoken.items.slice(beforeKeys).filter((said) => !/^(Show what|Keyboard layout)/.test(said))).toEqual(
    [],
  );
  await desktop.type("", "space");
  await spoken.says(/^Password, text field/);
  await desktop.user("wtype -d 250 jvk -k Return");
  await spoken.says(/^Wrong password.*2 attempts left/);
  await seen.latest(ready);
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
  await spoken.says(/^Authorized/);
  expect(spoken.items.filter((said) => /^.$|qzx|jvk|Secret/.test(said))).toEqual([]);
});

test("nothing is said until a screen reader is on, and then outside text is said as text", async () => {
  const spoken = await recordSpeech(desktop);
  await desktop.pam(stack("optional pam_echo.so !-!SET SELF RATE 100", UNIX));
  const { seen } = await dialog("echo", "<b>$(id)</b>");
  await desktop.type("wrong", "Return");
  await seen.latest(says(/Wrong/));
  await desktop.user("spd-say --wait marker");
  await screenReaderEnabled();
  await spoken.says(/^Command: .*'<b>\$\(id\)<\/b>'$/);
  await spoken.says(/^!-!SET SELF RATE 100$/);
  expect(spoken.items.slice(0, 2)).toEqual(["marker", "Run echo as root"]);
});

test("a script is said line by line, with how much of it was left out", async () => {
  const spoken = await recordSpeech(desktop);
  await screenReaderEnabled();
  await dialog("sh", "-c", `cd /tmp\n${"#".repeat(400)}`);
  await spoken.says(/^\d+ more characters$/);
  expect(spoken.items.join("\n")).toMatch(/^Run .*script[^]*\nCommand: pkexec .*sh -c\ncd \/tmp\n#/);
});

test("a confirmation is said in the user's language, and not behind a lock screen", async () => {
  const spoken = await recordSpeech(desktop);
  await screenReaderEnabled();
  await desktop.pam(SILENT_SUCCESS);
  const { seen } = await shell(undefined, { LANG: "de_DE.UTF-8" });
  const locker = await lock(desktop);
  desktop.pkexec();
  await seen.latest(({ shown }) => shown);
  await desktop.user("spd-say --wait marker");
  await spoken.says(/marker/);
  expect(spoken.items).toEqual(["marker"]);
  await locker.unlock();
  await spoken.says(/^Es war kein Passwort nötig/);
  await spoken.says(/Eingabetaste zum Erlauben/);
  await desktop.type("", "Escape");
  await spoken.says(/^Nicht autorisiert/);
});
