import { Desktop } from "../desktop/desktop.js";
import { prepare } from "../desktop/stage.js";

/** Runs the job in a fresh test desktop, and takes that down however the job ends. */
export async function withDesktop(job, { target, ...options } = {}) {
  const cleanUp = await prepare(target);
  let desktop;
  const stop = async () => {
    await desktop?.stop();
    cleanUp();
  };
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => stop().finally(() => process.exit(130)));
  try {
    console.log("Booting the test desktop…");
    desktop = await Desktop.boot(options);
    await job(desktop);
  } finally {
    await stop();
  }
}
