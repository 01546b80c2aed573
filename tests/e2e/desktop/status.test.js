import { expect, test } from "vitest";
import { AGENT, PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { authorized, desktop, expectGranted, prompted, useDesktop } from "../setup.js";

useDesktop();

const count = (wanted) => (list) => list.length === wanted;

test("nc is enough to read it", async () => {
  const line = await desktop.spawn(["nc", "-U", `${SOCKETS}/status`]).line(/./);
  expect(JSON.parse(line)).toMatchObject({
    type: "status",
    registered: true,
    frontends: 0,
    requests: [],
    authorizations: [],
  });
});

test("a kept authorization appears, is revoked, and the same process is asked again", async () => {
  const status = desktop.status();
  const app = await authorized();
  const [kept] = (await status.next("status", { authorizations: count(1) })).authorizations;
  expect(kept).toMatchObject({
    action_id: "org.example.keep",
    description: "Install software",
    holder: "sh",
  });
  expect(kept.expires_at - Date.now() / 1000).toSatisfy((seconds) => seconds > 200 && seconds < 303);
  await app.write("\n").line(/status 0/);
  status.send("revoke_authorizations", { id: kept.id });
  await status.next("status", { authorizations: count(0) });
  await app.expectAskedAgain();
});

test("an authorization leaves with its process", async () => {
  const status = desktop.status();
  const app = await authorized();
  await status.next("status", { authorizations: count(1) });
  await app.kill();
  expect((await status.next("status", { authorizations: count(0) })).registered).toBe(true);
});

test("a burst is merged, and no line repeats the one before", async () => {
  const { frontend } = await prompted();
  const status = desktop.status();
  for (let more = 0; more < 9; more++) desktop.pkexec();
  const full = await status.next("status", { requests: count(10) });
  frontend.send("cancel_authorization", { all: true });
  expect(await status.next("status")).toEqual({ ...full, requests: [] });
  // Each of these makes polkitd or logind signal, and changes nothing.
  await desktop.root("systemd-run --wait -p PAMName=login -p User=guest true");
  await desktop.frontend();
  expect((await status.next("status")).frontends).toBe(2);
});

test("a status client is no frontend, and can't answer", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  const status = desktop.status();
  expect(await status.next("status")).toMatchObject({
    frontends: 1,
    requests: [{ cookie: prompt.cookie, state: "WAITING_FOR_PASSWORD", asker: "driver.mjs" }],
  });
  status.reply(prompt, "wrong");
  await status.next("error", { error: /submit_authentication is unknown/ });
  status.send("confirm_authorization", { cookie: prompt.cookie });
  await status.next("error", { error: /confirm_authorization is unknown/ });
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});

test("status shows it to people and as JSON, and revoke takes one or all", async () => {
  const stream = desktop.status();
  const apps = [await authorized(), await authorized("org.example.markup")];
  await stream.next("status", { authorizations: count(2) });
  const { authorizations } = JSON.parse(await desktop.user(`${AGENT} status --json`));
  const { id } = authorizations.find(({ action_id }) => action_id === "org.example.keep");
  expect(await desktop.user(`${AGENT} status`)).toMatch(
    new RegExp(`^Registered[^]*Kept until \\d\\d:\\d\\d: org.example.keep \\(${id}\\).* held by sh`),
  );
  await desktop.user(`${AGENT} revoke ${id}`);
  await apps[1].write("\n").line(/status 0/);
  await apps[0].expectAskedAgain();
  expect(await desktop.spawn([AGENT, "revoke", id]).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/No such/),
  });
  await desktop.user(`${AGENT} revoke`);
  await stream.next("status", { authorizations: count(0) });
});

test("cancel dismisses the first request, and --all the rest", async () => {
  const { frontend, pkexec } = await prompted();
  const others = [desktop.pkexec(), desktop.pkexec()];
  await frontend.next("request_updated", { waiting: 2 });
  expect(await desktop.user(`${AGENT} cancel`)).toBe("Dismissed 1 request.");
  expect(await pkexec.exit).toBe(126);
  expect(await desktop.user(`${AGENT} cancel --all`)).toBe("Dismissed 2 requests.");
  expect(await Promise.all(others.map(({ exit }) => exit))).toEqual([126, 126]);
});

test("listen carries on across a restart", async () => {
  const listener = desktop.spawn([AGENT, "listen"]);
  await listener.line(/"registered":true/);
  await desktop.stopAgent();
  await listener.line(/"standing":"stopped"/);
  await desktop.restartAgent();
  await prompted();
  expect(JSON.parse(await listener.line(/WAITING_FOR_PASSWORD/)).requests).toHaveLength(1);
});

test("listen's bar formats escape outside text", async () => {
  const [swaybar, waybar] = ["swaybar", "waybar"].map((format) =>
    desktop.spawn([AGENT, "listen", "--format", format]),
  );
  await prompted("echo", "<b>&");
  // Until the request has its summary, the status names pkexec as the asker.
  expect(await swaybar.line(/driver/)).toMatch(
    /^<span foreground="#\w{6}">1 request waiting \(driver.mjs\)<\/span>$/,
  );
  expect(JSON.parse(await waybar.line(/driver/))).toMatchObject({
    class: "waiting",
    tooltip: expect.stringContaining("&#60;b&#62;&#38;"),
  });
});

test("listen exits quietly on a closed pipe", async () => {
  const pipeline = desktop.spawn([
    "bash",
    "-o",
    "pipefail",
    "-c",
    `${AGENT} listen | { head -n 1; exec <&-; echo closed; }`,
  ]);
  await pipeline.line(/closed/);
  await desktop.frontend();
  expect(await pipeline.result()).toMatchObject({ code: 0, stderr: "" });
});

test("an authorization that polkitd keeps by a pidfd is listed, and so is the next change", async () => {
  // Without a seat, systemd's actions are not kept.
  const rule = 'polkit.addRule(function () { return "auth_admin_keep"; });';
  await desktop.write("/etc/polkit-1/rules.d/00-keep.rules", rule);
  await desktop.root("systemctl restart polkit");
  await desktop.registered();
  const status = desktop.status();
  const frontend = await desktop.frontend();
  const run0 = desktop.spawn(["run0", "cat"]);
  desktop.later(() => run0.write(null).exit);
  await frontend.answer(PASSWORD.demo);
  const [kept] = (await status.next("status", { authorizations: count(1) })).authorizations;
  expect(kept.action_id).toBe("org.freedesktop.systemd1.manage-units");
  await desktop.user(`${AGENT} revoke`);
  await status.next("status", { authorizations: count(0) });
});

test("an authorization that is older than the agent gets its description", async () => {
  await authorized();
  await desktop.restartAgent();
  await desktop
    .status()
    .next("status", { authorizations: ([kept]) => kept?.description === "Install software" });
});
