// A real pkexec, answered in the real dialog, in the test desktop.
import { failStepWith } from "../../scripts/failed-step.js";

let step = "Starting the test desktop";
const fail = (error) => failStepWith(step, error);
process.on("uncaughtException", fail);

async function demo(desktop, password) {
  step = "Loading the dialog";
  const { seen } = desktop.shell("/opt/test/shells/dialog.qml");
  await seen.latest(({ connected }) => connected);

  step = "Showing pkexec's request";
  console.log("$ pkexec id");
  const pkexec = desktop.pkexec("id");
  await seen.latest(({ ready, active }) => ready && active);
  const pictures = [await desktop.screenshot("demo-prompt")];

  step = "Typing a wrong password";
  console.log(`${step}…`);
  await desktop.type("not the password", "Return");
  const isRefusal = (text) => /Wrong/.test(text);
  const { texts } = await seen.latest(({ ready, texts }) => ready && texts.some(isRefusal));
  console.log(`The dialog says: ${texts.find(isRefusal)}`);
  pictures.push(await desktop.screenshot("demo-wrong-password"));

  step = "Typing the right password";
  console.log(`${step}…`);
  await desktop.type(password, "Return");
  await desktop.status().next("status", { requests: ({ length }) => length === 0 });
  const { code, stdout, stderr } = await pkexec.result();
  if (code !== 0) throw new Error(`pkexec exited with ${code}: ${stderr}`);
  console.log(
    `Screenshots:\n  ${pictures.join("\n  ")}\npkexec exited with 0 and printed:\n${stdout.trim()}`,
  );
  step = "Stopping the test desktop";
}

try {
  // These load npm packages. Imported here, a missing one is reported like any other failure.
  const { PASSWORD } = await import("../desktop/desktop.js");
  const { withDesktop } = await import("./with-desktop.js");
  await withDesktop((desktop) => demo(desktop, PASSWORD.demo));
} catch (error) {
  fail(error);
}
