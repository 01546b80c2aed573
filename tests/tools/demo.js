// A real pkexec, answered in the real dialog, in the test desktop.
import { PASSWORD } from "../desktop/desktop.js";
import { withDesktop } from "./with-desktop.js";

await withDesktop(async (desktop) => {
  const { seen } = desktop.shell("/opt/test/shells/dialog.qml");
  await seen.latest(({ connected }) => connected);

  console.log("$ pkexec id");
  const pkexec = desktop.pkexec("id");
  await seen.latest(({ ready, active }) => ready && active);
  const pictures = [await desktop.screenshot("demo-prompt")];

  console.log("Typing a wrong password…");
  await desktop.type("not the password", "Return");
  const { texts } = await seen.latest(
    ({ ready, texts }) => ready && texts.some((text) => /Wrong/.test(text)),
  );
  console.log(`The dialog says: ${texts.find((text) => /Wrong/.test(text))}`);
  pictures.push(await desktop.screenshot("demo-wrong-password"));

  console.log("Typing the right one…");
  await desktop.type(PASSWORD.demo, "Return");
  const { code, stdout, stderr } = await pkexec.result();
  console.log(
    `Screenshots:\n  ${pictures.join("\n  ")}\npkexec exited with ${code} and printed:\n${stdout}${stderr}`.trim(),
  );
  process.exitCode = code === 0 ? 0 : 1;
});
