import { expect, test } from "vitest";
import { PASSWORD, UID } from "../../desktop/desktop.js";
import { desktop, expectGranted, prompted, request, useDesktop } from "../setup.js";

useDesktop();

const names = ({ identities }) => identities.map(({ name }) => name);

async function admins(...users) {
  const list = JSON.stringify(users.map((user) => `unix-user:${user}`));
  await desktop.write(
    "/etc/polkit-1/rules.d/00-test.rules",
    `polkit.addAdminRule(function () { return ${list}; });`,
  );
  const journal = await desktop.journal();
  await desktop.root("systemctl restart polkit");
  await journal.says(/Registered/);
  desktop.later(() => desktop.root("rm /etc/polkit-1/rules.d/00-test.rules; systemctl restart polkit"));
}

test("with two admins and the other listed first, the user's own comes first", async () => {
  expect(await desktop.root("getent group sudo")).toMatch(/other,demo$/);
  const { shown } = await request();
  expect(shown.identity).toBe(UID.demo);
  expect(shown.identities).toEqual([
    { uid: UID.demo, name: "demo", real_name: "Demo User", avatar: "" },
    { uid: UID.other, name: "other", real_name: "Other Admin", avatar: "" },
  ]);
});

test("root comes second, and repeats are dropped", async () => {
  await admins("other", "root", "demo", "other", "demo");
  expect(names((await request()).shown)).toEqual(["demo", "root", "other"]);
});

test("a user who is no admin is asked for root's password", async () => {
  await admins("other", "root");
  const { frontend, pkexec } = await request();
  await frontend.answer(PASSWORD.root);
  await expectGranted(pkexec);
});

test("switching identity starts a new conversation and costs no attempt", async () => {
  const { frontend, pkexec, cookie, prompt } = await prompted();
  frontend.send("select_identity", { cookie, uid: UID.other });
  await frontend.next("request_updated", { identity: UID.other });
  const second = await frontend.next("password_request");
  frontend.reply(prompt, PASSWORD.demo);
  await frontend.next("error", { error: /prompt_id/ });
  frontend.reply(second, PASSWORD.other);
  await expectGranted(pkexec);
  await frontend.next("authentication_state_changed", { state: "COMPLETED", retry_count: 0 });
});

test("an identity that was not offered is refused", async () => {
  const { frontend, cookie } = await prompted();
  frontend.send("select_identity", { cookie, uid: 1002 });
  expect((await frontend.next("error")).error).toMatch(/1002 is not one of/);
});

test("the avatar comes from AccountsService", async () => {
  const call =
    "busctl call org.freedesktop.Accounts /org/freedesktop/Accounts/User1001 org.freedesktop.Accounts.User SetIconFile s";
  await desktop.root(
    "cp $(find /usr/share/icons -name avatar-default.png | head -n 1) /usr/share/pixmaps/face.png",
  );
  await desktop.change(`${call} /usr/share/pixmaps/face.png`, `${call} ''`);
  await desktop.restartAgent();
  const { frontend, shown } = await request();
  const { avatar } = (shown.identities[0].avatar ? shown : await frontend.next("request_updated"))
    .identities[0];
  expect(await desktop.user(`cmp ${avatar} /usr/share/pixmaps/face.png && echo same`)).toBe("same");
});

test("without AccountsService, names come from NSS and not only /etc/passwd", async () => {
  await desktop.change("systemctl mask --now accounts-daemon", "systemctl unmask accounts-daemon");
  await desktop.write(
    "/etc/userdb/remote.user",
    JSON.stringify({ userName: "remote", realName: "Remote Admin", uid: 5000, gid: 100 }),
  );
  await desktop.change("ln -s remote.user /etc/userdb/5000.user", "rm /etc/userdb/5000.user");
  await admins("demo", "remote");
  await desktop.restartAgent();
  const { shown } = await request();
  expect(shown.identities.map(({ real_name }) => real_name)).toEqual(["Demo User", "Remote Admin"]);
});

test("an AccountsService that hangs does not hold up the dialog", async () => {
  await desktop.change(
    "systemctl start accounts-daemon && pkill -STOP accounts-daemon",
    "pkill -CONT accounts-daemon",
  );
  await desktop.restartAgent();
  const { frontend, pkexec, shown } = await request();
  expect(shown.identities[0].real_name).toBe("Demo User");
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("an admin whose look-up is slow does not hold up the dialog, and is offered later", async () => {
  await desktop.write("/etc/userdb/5000.user", JSON.stringify({ userName: "remote", uid: 5000, gid: 100 }));
  await desktop.change("ln -s 5000.user /etc/userdb/remote.user", "rm /etc/userdb/remote.user");
  await admins("remote", "demo");
  const getent = '#!/bin/sh\nuntil [ -e /home/demo/go ]; do sleep 0.02; done; exec /usr/bin/getent "$@"';
  await desktop.write("/usr/local/bin/getent", getent, "755");
  const { frontend, shown } = await request();
  await desktop.write("/home/demo/go", "");
  expect([
    names(shown),
    names(await frontend.next("request_updated", { identities: ({ length }) => length > 1 })),
  ]).toEqual([["demo"], ["demo", "remote"]]);
});
