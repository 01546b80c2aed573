import { readStack } from "../../../src/trusted/pam/stack.ts";
import { scratch } from "../scratch.js";

export const readFiles = (files) => readStack({ services: [scratch(files)], modules: [] });
export const readRules = (...rules) =>
  readFiles({ "polkit-1": rules.map((rule) => `auth ${rule}\n`).join("") });

export const DEMO = {
  uid: 1000,
  name: "demo",
  isLocal: true,
  isRegular: true,
  inGroup: (group) => ({ wheel: true, audio: false })[group],
  hasEmptyPassword: () => false,
};
export const ROOT = { ...DEMO, uid: 0, name: "root", isRegular: false };
/** A user of systemd-homed or a directory. */
export const REMOTE = { ...DEMO, uid: 60100, name: "remote", isLocal: false };
