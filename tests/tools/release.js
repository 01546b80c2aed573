// Leaves a release in out/. With --source it leaves out the three packages, and needs no container.
import { ARCHIVE } from "../../scripts/release/archive.js";
import { writeChecksums, writeSource } from "../../scripts/release/source.js";
import { buildPackages, releaseMount, savePackages } from "../desktop/packages.js";
import { withDesktop } from "./with-desktop.js";

const OUT = "out";

await writeSource(OUT);
console.log(`Wrote ${OUT}/${ARCHIVE}, the recipes and the plugins.`);
if (!process.argv.includes("--source")) {
  await withDesktop(
    async (desktop) => {
      console.log("Building each package from the archive, with no network (about a minute)…");
      await buildPackages(desktop);
      const names = await savePackages(desktop, OUT);
      writeChecksums(OUT, [ARCHIVE, ...names]);
      console.log(names.map((name) => `Wrote ${OUT}/${name}`).join("\n"));
    },
    { install: false, mounts: [releaseMount(OUT)] },
  );
}
