import { expect, test, vi } from "vitest";
import { rulesOf } from "../../../src/trusted/pam/stack.ts";
import { sandboxDefeats } from "../../../src/describe/sandbox/defeats.ts";
import { demandsOf } from "../../../src/describe/sandbox/modules.ts";
import { parseSandbox } from "../../../src/describe/sandbox/unit.ts";
import { judgeSandbox } from "../../../src/commands/doctor/check-sandbox.ts";
import { readRules } from "../trusted/pam-rig.js";
import { scratch } from "../scratch.js";

const DEMO = { uid: 1001, name: "demo", home: "/home/demo" };
/** As systemctl shows it. */
const POLKIT_127 = {
  ProtectSystem: "strict",
  ProtectHome: "yes",
  PrivateTmp: "yes",
  PrivateDevices: "yes",
  DevicePolicy: "strict",
  DeviceAllow: ["char-rtc r", "/dev/null rw"],
  PrivateNetwork: "yes",
  RestrictAddressFamilies: "AF_UNIX",
  ReadWritePaths: "",
};

function sandbox(changes) {
  const lines = Object.entries({ ...POLKIT_127, ...changes }).flatMap(([key, values]) =>
    [values].flat().map((value) => `${key}=${value}`),
  );
  return parseSandbox(lines.join("\n"));
}

const verdict = (rules, changes, user = DEMO) =>
  judgeSandbox(
    demandsOf(rulesOf(readRules(...rules.map((rule) => `required ${rule}`))), user),
    sandbox(changes),
  );
const dropIn = (...args) =>
  verdict(...args)
    .remedy?.split("[Service]\n")[1]
    .replaceAll("\n", "; ") ?? "";

const OATH = "pam_oath.so usersfile=/etc/oath/users";
const HOME_OATH = "pam_oath.so usersfile=${HOME}/.oath/${USER}";
const KEY = "pam_u2f.so authfile=/etc/keys";
const RANDOM = "DeviceAllow=/dev/urandom r";
const NETWORK = "PrivateNetwork=no; RestrictAddressFamilies=AF_INET AF_INET6";

test.each([
  ["pam_unix.so", ""],
  ["pam_fprintd.so", ""],
  ["pam_faillock.so preauth dir=/var/run/faillock", ""],
  ["pam_faillock.so preauth dir=/var/lib/faillock/", "ReadWritePaths=-/var/lib/faillock"],
  ["pam_exec.so quiet /usr/bin/check /home/demo/x", ""],
  ["pam_exec.so /root/check", "ProtectHome=tmpfs; BindReadOnlyPaths=-/root/check"],
  [OATH, "ReadWritePaths=-/etc/oath"],
  ["pam_oath.so usersfile=/tmp/oath/users", "BindPaths=-/tmp/oath"],
  ["pam_oath.so [usersfile=/srv/100% mine/users]", 'ReadWritePaths="-/srv/100%% mine"'],
  [HOME_OATH, "ProtectHome=tmpfs; BindPaths=-/home/demo/.oath"],
  [KEY, `${RANDOM}; PrivateDevices=no; DeviceAllow=char-hidraw rw`],
  [`${KEY} manual`, RANDOM],
  [
    "pam_u2f.so manual",
    `ProtectHome=tmpfs; BindReadOnlyPaths=-/home/demo/.config/Yubico/u2f_keys; ${RANDOM}`,
  ],
  [
    "pam_u2f.so manual expand authfile=.k/%u",
    `ProtectHome=tmpfs; BindReadOnlyPaths=-/home/demo/.k/demo; ${RANDOM}`,
  ],
  ["pam_u2f.so manual authfile=/homely/keys", RANDOM],
  ["pam_google_authenticator.so", "ProtectHome=tmpfs; BindPaths=-/home/demo"],
  ["pam_google_authenticator.so secret=/var/lib/otp/${USER}", "ReadWritePaths=-/var/lib/otp"],
  ["pam_google_authenticator.so secret=/var/lib/otp/${USER} allow_readonly", ""],
  ["pam_yubico.so id=1 authfile=/etc/yubikeys", NETWORK],
  ["pam_howdy.so", "PrivateDevices=no; DeviceAllow=char-video4linux rw"],
  ["pam_python.so /lib/security/other.py", ""],
  ["pam_krb5.so", NETWORK],
])("under polkit 127, %s needs: %s", (rule, settings) => {
  expect(dropIn([rule])).toBe(settings);
});

test.each([
  [OATH, { ReadWritePaths: '"-/srv/a b" -/etc/' }, ""],
  [OATH, { ReadWritePaths: "/etc/oath/users /etc/oa" }, "ReadWritePaths=-/etc/oath"],
  [OATH, { ProtectSystem: "yes" }, ""],
  [OATH, { ProtectSystem: "full" }, "ReadWritePaths=-/etc/oath"],
  [OATH, { ProtectSystem: "no", ReadOnlyPaths: "/etc" }, "ReadWritePaths=-/etc/oath"],
  ["pam_oath.so usersfile=/var/lib/oath/users", { StateDirectory: "oath" }, ""],
  [HOME_OATH, { ProtectHome: "no" }, ""],
  [HOME_OATH, { ProtectHome: "read-only" }, "ReadWritePaths=-/home/demo/.oath"],
  [HOME_OATH, { ProtectHome: "read-only", ReadWritePaths: "/home/demo" }, ""],
  [HOME_OATH, { ProtectHome: "tmpfs", ReadWritePaths: "/home/demo" }, "BindPaths=-/home/demo/.oath"],
  [HOME_OATH, { ProtectHome: "tmpfs", BindPaths: "-/home/demo:/home/demo:rbind" }, ""],
  [`${KEY} manual`, { DevicePolicy: "closed" }, ""],
  [KEY, { PrivateDevices: "no", DeviceAllow: "char-hidraw rwm" }, RANDOM],
  [
    KEY,
    { PrivateDevices: "no", DevicePolicy: "closed", DeviceAllow: "char-hidraw r" },
    "DeviceAllow=char-hidraw rw",
  ],
  [KEY, { PrivateDevices: "no", DevicePolicy: "auto", DeviceAllow: [] }, ""],
  [
    KEY,
    { DevicePolicy: "closed", DeviceAllow: "/dev/hidraw3 rw", BindPaths: "/dev/hidraw3:/dev/hidraw3" },
    "",
  ],
  ["pam_krb5.so", { RestrictAddressFamilies: "~" }, "PrivateNetwork=no"],
  ["pam_krb5.so", { RestrictAddressFamilies: "" }, NETWORK],
  ["pam_krb5.so", { RestrictAddressFamilies: "AF_INET AF_UNIX", PrivateNetwork: "no" }, ""],
])("%s, where the unit has %j, needs: %s", (rule, changes, settings) => {
  expect(dropIn([rule], changes)).toBe(settings);
});

test("a module that skips users with no file is shown every home, and the others make do with that", () => {
  const lenient = "pam_u2f.so manual nouserok";
  const ownOnly = { ProtectHome: "tmpfs", BindPaths: "/home/demo:/home/demo", DevicePolicy: "closed" };
  expect(dropIn([lenient], ownOnly)).toBe("ProtectHome=read-only");
  expect(dropIn([HOME_OATH, lenient])).toBe(
    `ProtectHome=read-only; ReadWritePaths=-/home/demo/.oath; ${RANDOM}`,
  );
  expect(dropIn(["pam_google_authenticator.so nullok"])).toBe(
    "ProtectHome=read-only; ReadWritePaths=-/home/demo",
  );
});

test("a home outside /home is not hidden", () => {
  expect(dropIn(["pam_u2f.so manual"], {}, { ...DEMO, home: "/srv/demo" })).toBe(RANDOM);
});

test("each broken module is named once, and no setting twice", () => {
  const rules = [KEY, KEY, "pam_unix.so", "pam_howdy.so", OATH];
  expect(verdict(rules).detail).toBe(
    "in the socket helper's sandbox, pam_u2f can't open /dev/urandom or open a security key; " +
      "pam_howdy can't open the camera; pam_oath can't write in /etc/oath",
  );
  expect(dropIn(rules).match(/PrivateDevices/g)).toHaveLength(1);
});

test("the drop-in replaces none, and comes after all", () => {
  const { remedy } = verdict([OATH], { DropInPaths: "/etc/a.d/zz-pam-modules.conf /usr/a.d/10.conf" });
  expect(/\.d\/(\S+\.conf)/.exec(remedy)[1] > "zz-pam-modules.conf").toBe(true);
});

const UNIX = "required pam_unix.so";

test.each([
  [[UNIX, `required ${OATH}`], {}, true, 1],
  [[UNIX, `required ${OATH}`], { ReadWritePaths: "/etc/oath" }, false, 1],
  [[`sufficient ${KEY}`, `required ${OATH}`], {}, true, 1],
  [[`sufficient ${KEY}`, UNIX], {}, false, 0],
  [[UNIX, "required pam_u2f.so nouserok"], {}, true, 1],
  [[UNIX, "required pam_u2f.so nouserok"], { ProtectHome: "read-only" }, false, 1],
  [[UNIX, `required ${KEY} nouserok`], {}, false, 0],
  [[`sufficient ${OATH}`, "required pam_oath.so usersfile=/run/oath/users"], {}, false, 0],
  [["required pam_faillock.so preauth", "sufficient pam_fprintd.so", UNIX], {}, false, 0],
  [["required pam_deny.so"], {}, false, 0],
])(
  "the stack %j, with %j, is defeated: %s, and systemd is asked %i times",
  (rules, changes, defeated, asked) => {
    const inUse = vi.fn(() => sandbox(changes));
    expect([sandboxDefeats(DEMO, readRules(...rules), inUse), inUse.mock.calls.length]).toEqual([
      defeated,
      asked,
    ]);
  },
);

test("a tally that can't be written defeats the stack once it exists", () => {
  const folder = scratch({ demo: "" });
  const stack = readRules(`required pam_faillock.so preauth dir=${folder}`, UNIX);
  const defeated = (name) =>
    sandboxDefeats({ ...DEMO, name }, stack, () => sandbox({ ReadOnlyPaths: folder }));
  expect([defeated("demo"), defeated("other")]).toEqual([true, false]);
});

function timeOut() {
  throw new Error("spawnSync systemctl ETIMEDOUT");
}

test.each([
  ["the setuid helper", () => undefined],
  ["a systemd that does not answer", timeOut],
])("with %s, nothing is blamed on the sandbox", (_, inUse) => {
  expect(sandboxDefeats(DEMO, readRules(`required ${OATH}`), inUse)).toBe(false);
});
