import { hasUserManager, SERVICE, SOCKET, succeeds, systemctl } from "../setup/systemctl.ts";
import { syncFiles } from "../setup/tracked-files.ts";

export function main(): Promise<number> {
  const managed = hasUserManager();
  if (managed && succeeds("cat", SERVICE)) systemctl("disable", "--now", SOCKET, SERVICE);
  for (const path of syncFiles([])) console.log(`Kept your edited ${path}.`);
  if (managed) systemctl("daemon-reload");
  console.log("The service is stopped and the installed files are gone. Your config file is untouched.");
  return Promise.resolve(0);
}
