import { expect, test } from "vitest";
import { readTally } from "../../../src/trusted/pam/tally.ts";
import { forecast } from "../../../src/trusted/pam/forecast.ts";
import { readStack, rulesOf } from "../../../src/trusted/pam/stack.ts";
import { DEMO, readFiles, readRules, REMOTE, ROOT } from "./pam-rig.js";
import { scratch } from "../scratch.js";

const UNIX = "auth required pam_unix.so\n";
const modulesOf = (stack) => rulesOf(stack).map(({ module }) => module);

test.each(["auth include shared", "auth substack shared", "@include shared"])("'%s' is followed", (line) => {
  const stack = readFiles({
    "polkit-1": `# auth required pam_deny.so\n${line}\naccount required pam_time.so`,
    shared: `auth required pam_env.so\n${UNIX}`,
  });
  expect(modulesOf(stack)).toEqual(["pam_env", "pam_unix"]);
});

test.each([
  ["a full path", "AUTH Required /usr/lib/security/pam_unix.so", ["pam_unix"]],
  ["continued lines", "auth \\\n required \\ \n pam_unix.so", ["pam_unix"]],
  ["a comment inside a continued line", "auth required \\\n# why\npam_unix.so", ["unknown", "unknown"]],
  ["a backslash in a comment", `auth required pam_env.so # \\\n${UNIX}`, ["pam_env", "pam_unix"]],
  ["a missing include", `auth include absent\n${UNIX}`, ["unknown", "pam_unix"]],
  ["an include of itself", "auth include polkit-1", ["unknown"]],
  ["a misspelt type", "auht required pam_unix.so", ["unknown"]],
  ["no module", "auth required", ["unknown"]],
  ["no auth rule", "account required pam_unix.so", ["pam_deny"]],
])("a file with %s is read", (_, text, modules) => {
  expect(modulesOf(readFiles({ "polkit-1": text, other: "auth required pam_deny.so" }))).toEqual(modules);
});

test("the vendor's file is used only where the administrator has none, readable or not", () => {
  const vendor = scratch({ "polkit-1": UNIX });
  const read = (files) => modulesOf(readStack({ services: [scratch(files), vendor], modules: [] }));
  expect([read({}), read({ "polkit-1/folder": "" })]).toEqual([["pam_unix"], ["unknown"]]);
});

test.each([
  [{}, "PASSWORD"],
  [{ "pam_fprintd.so": "" }, "FINGERPRINT"],
])("a module that is not installed is passed over: %j", (more, opensWith) => {
  const services = [scratch({ "polkit-1": `-auth sufficient pam_fprintd.so\n${UNIX}` })];
  const modules = [scratch({ "pam_permit.so": "", "pam_unix.so": "", ...more })];
  expect(forecast(DEMO, readStack({ services, modules }), DEMO).opensWith).toBe(opensWith);
});

function records(times) {
  const bytes = Buffer.alloc(64 * times.length);
  times.forEach((time, at) => {
    bytes.writeUInt16LE(1, at * 64 + 54);
    bytes.writeBigUInt64LE(BigInt(time), at * 64 + 56);
  });
  return bytes;
}

const NOW = 10_000;
const THREE = [9800, 9900, 9950];

function tallyOf(files, { account = DEMO, args = [""] } = {}) {
  const folder = scratch(files);
  const stack = readRules(
    ...args.map((more) => `required pam_faillock.so dir=${folder} ${more.replace("~", folder)}`),
  );
  return Object.values(readTally(account, stack, account, NOW, [`${folder}/etc`, `${folder}/vendor`]));
}

test.each([
  ["", DEMO, [9900, 9950], [2, 3, 0]],
  ["", DEMO, THREE, [3, 3, 550]],
  ["", DEMO, [1000, 9900, 9950], [2, 3, 0]],
  ["", DEMO, [9000, 9500], [1, 3, 0]],
  ["", DEMO, [9300, 9301, 9302], [0, 3, 0]],
  ["deny = 2\nunlock_time = 60 # a minute", DEMO, [9900, 9950], [2, 2, 10]],
  ["\tdeny 5\r\nfail_interval=120\r\n", DEMO, THREE, [2, 5, 0]],
  ["deny = many\nfail_interval = never\nunlock_time =", DEMO, THREE, [3, 3, 550]],
  ["unlock_time = never", DEMO, [1, 2, 3], [3, 3, Infinity]],
  ["unlock_time = 604800", DEMO, THREE, [3, 3, 604_750]],
  ["unlock_time = 604801", DEMO, THREE, [3, 3, 550]],
  ["unlock_time = 60\nunlock_time = 604801\nunlock_time = soon", DEMO, THREE, [3, 3, 10]],
  ["even_deny_root\nunlock_time = 60\nroot_unlock_time = 999999", ROOT, THREE, [3, 3, 10]],
  ["fail_interval = 604801", DEMO, [1000, 9900, 9950], [2, 3, 0]],
  ["deny = 0", DEMO, THREE, [3, Infinity, 0]],
  ["", ROOT, THREE, [3, Infinity, 0]],
  ["even_deny_root", ROOT, THREE, [3, 3, 550]],
  ["even_deny_root\nroot_unlock_time = 60", ROOT, THREE, [3, 3, 10]],
  ["admin_group = wheel", DEMO, THREE, [3, Infinity, 0]],
  ["admin_group = audio\nroot_unlock_time = 60", DEMO, THREE, [3, 3, 550]],
  ["admin_group = wheel\neven_deny_root\nroot_unlock_time = 60", DEMO, THREE, [3, 3, 10]],
  ["local_users_only", DEMO, THREE, [3, 3, 550]],
  ["local_users_only", REMOTE, THREE, [0, Infinity, 0]],
])("failures, limit and lock under faillock.conf %j (%#)", (etc, account, times, expected) => {
  expect(tallyOf({ etc, [account.name]: records(times) }, { account })).toEqual(expected);
});

test.each([
  [{ vendor: "deny=4" }, [""], 4],
  [{ vendor: "deny=4", etc: "" }, [""], 3],
  [{ etc: "deny=4", own: "deny=5" }, ["conf=~/own"], 5],
  [{ etc: "deny=4" }, ["deny=6"], 6],
  [{}, ["preauth deny=6", "authfail deny=2"], 2],
])("with settings %j and arguments %j the limit is %d", (files, args, deny) => {
  expect(tallyOf(files, { args })).toEqual([0, deny, 0]);
});

test("a tally that can't be read is not taken for an empty one", () => {
  expect(tallyOf({ "demo/folder": "" })).toEqual([undefined, 3, 0]);
});

test("a stack without pam_faillock locks nobody", () => {
  expect(readTally(DEMO, readFiles({ "polkit-1": UNIX }), DEMO)).toEqual({
    failures: 0,
    deny: Infinity,
    secondsLocked: 0,
  });
});
