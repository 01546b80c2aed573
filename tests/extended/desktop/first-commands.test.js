// The README's commands, in a login. `.ci/run` has `npm start` where there is none.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { fetchNpm, repository } from "../../desktop/npm-installs.js";
import { REPO } from "../../desktop/stage.js";
import { answerUnprobed, desktop, useDesktop } from "../../e2e/setup.js";

const folder = mkdtempSync(join(tmpdir(), "polkit-clone-"));
afterAll(() => rmSync(folder, { recursive: true }));

useDesktop(async () => {
  await Promise.all([repository(join(folder, "clone")), fetchNpm(11, join(folder, "npm"))]);
  execFileSync("chmod", ["-R", "a+rX", folder]);
  const mounts = [
    { source: folder, target: "/mnt/source", mode: "ro" },
    // The container has no network, so the dependencies are the host's.
    { source: join(REPO, "node_modules"), target: "/mnt/node_modules", mode: "ro" },
  ];
  return { install: false, mounts };
});

test("after npm run setup, the download can be deleted and pkexec id brings up the dialog", async () => {
  await desktop.root("rm /usr/local/bin/quickshell-polkit-agent");
  await desktop.root("ln -s /mnt/source/npm/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm");
  await desktop.user("cp -r /mnt/source/clone ~ && cd ~/clone && ln -s /mnt/node_modules .");
  await desktop.user("touch -r /mnt/node_modules/.package-lock.json ~/clone/package-lock.json");

  expect(await desktop.user("cd ~/clone && npm run setup")).toMatch(/Registered for session/);
  await desktop.user("rm -rf ~/clone");
  const pkexec = desktop.spawn(["pkexec", "id"]);
  await answerUnprobed(PASSWORD.demo);
  expect(await pkexec.result()).toMatchObject({ code: 0, stdout: expect.stringMatching(/^uid=0\(root\)/) });
});
