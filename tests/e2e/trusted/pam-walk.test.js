import { expect, test } from "vitest";
import { walk } from "../../../src/trusted/pam/walk.ts";
import { seededRandom } from "../../desktop/seeded.js";
import { readFiles } from "../../unit/trusted/pam-rig.js";
import { desktop, useDesktop } from "../setup.js";

useDesktop(() => ({ install: false }));

const STACKS = 1500;
const RESULTS = "success success success ignore auth_err authtok_err new_authtok_reqd".split(" ");
const ACTIONS = "ok ok done bad die ignore ignore reset 1 1 2 3".split(" ");
const KEYWORDS = ["required", "Requisite", "sufficient", "optional"];
const MALFORMED = ["[success=0 default=ok]", "[default=okay]", "[SUCCESS=OK]", "needed"];

const random = seededRandom(1);
const pick = (list) => list[Math.floor(random() * list.length)];
const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make);

function control() {
  if (random() < 0.04) return pick(MALFORMED);
  if (random() < 0.45) return pick(KEYWORDS);
  const pair = () =>
    `${pick([...RESULTS, "default", "default", "default"])}${pick(["=", " = "])}${pick(ACTIONS)}`;
  return `[${some(4, pair).join(" ")}]`;
}

/** A service and the files that it includes. pam_debug says its argument, and returns the result named in it. */
function service(files = {}, name = "polkit-1") {
  files[name] = "";
  const line = () => {
    const inner = `inner-${Object.keys(files).length}`;
    if (random() > 0.2 || inner === "inner-4")
      return `auth ${control()}${pick([" ", "\t", " \\\n ", "\\ \n"])}pam_debug.so auth=${pick(RESULTS)}`;
    service(files, inner);
    return `${pick(["auth include", "auth substack", "auth substack", "@include"])} FOLDER/${inner}`;
  };
  files[name] = some(5, () => `${line()}${pick(["\n", " # why \\\n"])}`).join("");
  return files;
}

function predict(files) {
  const local = Object.entries(files).map(([name, text]) => [name, text.replaceAll("FOLDER/", "")]);
  const step = ({ args: [arg] }, note) => ({ results: [arg.split("=")[1]], note: note + arg });
  const ends = walk(readFiles(Object.fromEntries(local)), step);
  return ends.map(({ verdict, note }) => ({ granted: verdict === "granted", said: note }));
}

test("the walker runs the same rules as libpam and ends as it does, on random stacks", async () => {
  const services = Array.from({ length: STACKS }, () => service());
  const real = JSON.parse(await desktop.root("python3 /opt/test/run-stacks.py", JSON.stringify(services)));
  services.forEach((files, at) => expect(predict(files), JSON.stringify(files)).toEqual([real[at]]));
  expect(real.filter(({ granted }) => granted).length).toBeGreaterThan(STACKS / 10);
});
