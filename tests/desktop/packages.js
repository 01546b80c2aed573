// Makes the distributions' packages in the test desktop, whose image has the tools for all three.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const PACKAGES = "/tmp/packages";

export function buildPackages(desktop) {
  return desktop.user(`make -s -C /opt/agent/packaging deb arch rpm OUT=${PACKAGES}`);
}

/** Copies them to a folder of the host, and returns their paths there. */
export async function savePackages(desktop, folder) {
  mkdirSync(folder, { recursive: true });
  const names = (await desktop.user(["ls", PACKAGES])).split("\n");
  for (const name of names)
    writeFileSync(join(folder, name), await desktop.user(["base64", `${PACKAGES}/${name}`]), "base64");
  return names.map((name) => join(folder, name));
}
