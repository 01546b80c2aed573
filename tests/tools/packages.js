// Leaves a .deb, an Arch package and an .rpm in out/.
import { join } from "node:path";
import { buildPackages, savePackages } from "../desktop/packages.js";
import { REPO } from "../desktop/stage.js";
import { withDesktop } from "./with-desktop.js";

await withDesktop(
  async (desktop) => {
    await buildPackages(desktop);
    console.log((await savePackages(desktop, join(REPO, "out"))).join("\n"));
  },
  { install: false },
);
