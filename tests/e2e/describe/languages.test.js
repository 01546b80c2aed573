import { expect, test } from "vitest";
import { FINGER_CUES, STOCK_TEXTS } from "../../../po/stock-texts.js";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { faillock } from "../../desktop/stacks.js";
import { desktop, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const REACH = "/opt/test/shells/reach.qml";
const GERMAN = { LANG: "de_AT.UTF-8@euro" };

async function agentInGerman() {
  await desktop.user(`systemctl --user set-environment LANG=${GERMAN.LANG}`);
  desktop.later(() => desktop.user("systemctl --user set-environment LANG=C.UTF-8"));
  await desktop.restartAgent();
}

test("the dialog speaks German up to a lockout, PAM's texts included, and an override wins", async () => {
  await desktop.pam(faillock("optional pam_echo.so Allow"));
  const { seen } = await shell(REACH, { ...GERMAN, DISMISS_ALL: "Weg damit" });
  for (let count = 0; count < 2; count++) desktop.pkexec();
  const first = await seen.latest((now) => ready(now) && says(/^1 weitere wartet$/)(now));
  expect(first.texts).toEqual(expect.arrayContaining(["Passwort", "Abbrechen", "Weg damit", "Allow"]));
  for (const left of [
    /^Falsches Passwort.* Noch 2 Versuche\.$/,
    /Noch 1 Versuch\.$/,
    /Die Sperre endet in \d+ Minuten/,
  ]) {
    await desktop.type("wrong", "Return");
    expect((await seen.latest((now) => ready(now) && says(left)(now))).layout.cut).toEqual([]);
  }
});

test("the agent words its messages in German, and leaves PAM's text, codes and its log alone", async () => {
  await agentInGerman();
  const journal = await desktop.journal();
  const frontend = await desktop.frontend();
  desktop.spawn(["run0", "id"]);
  expect((await frontend.next("show_auth_dialog")).message).toMatch(/^Um „id“ mit run0/);
  await frontend.answer("wrong");
  expect(await frontend.next("authentication_error")).toMatchObject({
    code: "wrong_answer",
    default_message: expect.stringMatching(/^Falsches Passwort/),
  });
  await frontend.next("password_request", { request: "Password: " });
  await journal.says(/attempt 1 of 3 failed/);

  const bar = desktop.spawn([AGENT, "listen", "--format", "waybar"], { env: GERMAN });
  expect(JSON.parse(await bar.line(/./))).toMatchObject({
    text: "1 Anfrage wartet (driver.mjs)",
    class: "waiting",
  });
});

test("the terminal prompt speaks German", async () => {
  const terminal = desktop.spawn(["script", "-qec", `${AGENT} prompt --once`, "/dev/null"], { env: GERMAN });
  await terminal.line(/Warten auf Anfragen/);
  const pkexec = desktop.pkexec();
  await terminal.line(/Befehl: +pkexec/);
  await eventually(() => terminal.stdout.includes("Passwort: "));
  terminal.write(`${PASSWORD.demo}\r\n`);
  await expectGranted(pkexec);
  await terminal.line(/Autorisiert\./);
});

test("Arabic mirrors the card, and leaves the command left to right", async () => {
  const { seen } = await shell(REACH, { LANG: "ar_EG.UTF-8" });
  desktop.pkexec("ls", "/tmp/");
  const { controls, layout } = await seen.latest(ready);
  const [, , field, eye, cancel, submit] = controls.map(({ box }) => box.x);
  expect([eye < field, submit < cancel]).toEqual([true, true]);
  expect(layout).toMatchObject({ cut: [], alignedLeft: ["pkexec --disable-internal-agent ls /tmp/"] });
});

test("an installed copy finds its catalogue, and a broken one gives English", async () => {
  const folder = "/home/demo/.config/quickshell";
  const source = await desktop.user("cat /opt/test/shells/dialog.qml");
  await desktop.write(`${folder}/Probe.qml`, await desktop.user("cat /opt/test/shells/Probe.qml"));
  await desktop.write(`${folder}/shell.qml`, source.replace("file:///opt/agent/quickshell", "polkit"));
  await desktop.write(`${folder}/polkit/languages/ja.json`, '{"name": "ja", "texts"');
  for (const [LANGUAGE, cancel] of [
    ["ja:de", "Abbrechen"],
    ["ja", "Cancel"],
  ]) {
    const running = await shell(`${folder}/shell.qml`, { LANG: "ja_JP.UTF-8", LANGUAGE });
    const pkexec = desktop.pkexec();
    expect((await running.seen.next(({ shown }) => shown)).texts).toContain(cancel);
    await pkexec.kill();
    await running.kill();
  }
});

test("each stock text is in the installed PAM modules or the agent, letter for letter", async () => {
  const cues = FINGER_CUES.flatMap(({ sentences, fingers }) =>
    sentences.flatMap(({ text }) => fingers.map((finger) => text.replace("%1", finger.text))),
  );
  const files =
    "/usr/lib/*/security/pam_unix.so /usr/lib/*/security/pam_faillock.so /usr/lib/*/security/pam_fprintd.so";
  const found = await desktop.user(
    `cat ${files} /usr/lib/*/security/pam_u2f.so /usr/lib/*/libpam.so.0 /opt/agent/dist/run.cjs /opt/agent/dist/listen.cjs | tr -cd '[:print:]'`,
  );
  const anyPlace = (text) => text.replace(/%(\d|l?[dus])|\$\{\w+\}/g, "%");
  const texts = [...STOCK_TEXTS.map(({ text, plural }) => plural ?? text), ...cues];
  const haystack = anyPlace(found).replaceAll("\\", "");
  expect(texts.filter((text) => !haystack.includes(anyPlace(text)))).toEqual([]);
});
