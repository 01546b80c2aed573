import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeSource } from "../../scripts/release/source.js";

/** The archive, the recipes and the plugins of the working tree, in a folder that any user can read. */
export async function makeRelease() {
  const folder = mkdtempSync(join(tmpdir(), "polkit-out-"));
  await writeSource(folder);
  execFileSync("chmod", ["-R", "a+rX", folder]);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
