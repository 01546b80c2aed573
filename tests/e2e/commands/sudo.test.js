import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, useDesktop } from "../setup.js";

useDesktop();

const oneLine = (pattern) => expect.stringMatching(new RegExp(`^sudo: [^\\n]*${pattern}[^\\n]*\\n$`));
const sudo = (...words) => desktop.spawn([AGENT, "sudo", ...words]);

test("a script with no terminal writes a root file through sudo tee, and a command's own 126 stays its own", async () => {
  desktop.later(() => desktop.root("rm -f /etc/from-script"));
  const frontend = await desktop.frontend();
  const code = `echo written | sudo tee /etc/from-script; sudo sh -c 'echo "Request dismissed" >&2; exit 126'`;
  const script = desktop.spawn([AGENT, "wrap", "--", "sh", "-c", code]);
  await frontend.answer(PASSWORD.demo);
  await frontend.answer(PASSWORD.demo);
  expect(await script.result()).toEqual({ code: 126, stdout: "written\n", stderr: "Request dismissed\n" });
  expect(await desktop.root("stat -c '%U %a' /etc/from-script; cat /etc/from-script")).toBe(
    "root 644\nwritten",
  );
});

test("a dismissal, a refusal and a missing agent each give status 1 and one line", async () => {
  const frontend = await desktop.frontend();
  const dismissed = sudo("id");
  await frontend.next("password_request");
  frontend.send("cancel_authorization");
  expect(await dismissed.result()).toEqual({
    code: 1,
    stdout: "",
    stderr: oneLine("declined.*Do not retry"),
  });

  const refused = sudo("id");
  for (let attempt = 0; attempt < 3; attempt++) await frontend.answer("wrong");
  expect(await refused.result()).toEqual({ code: 1, stdout: "", stderr: oneLine("not authorized") });

  await desktop.stopAgent();
  expect(await sudo("id").result()).toEqual({
    code: 1,
    stdout: "",
    stderr: oneLine("no authentication agent"),
  });
  // On a terminal, pkexec would ask for the password itself.
  const onTerminal = await desktop.spawn(["script", "-qec", `${AGENT} sudo id`, "/dev/null"]).result();
  expect(onTerminal).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^[^\n]*No authentication agent found.\r\nsudo: [^\n]*Do not retry[^\n]*\n$/,
    ),
  });
});

test("calls that can't or needn't run show no card", async () => {
  const frontend = await desktop.frontend();
  for (const [line, code, stderr] of [
    [`${AGENT} sudo -n id`, 1, "sudo: a password is required\n"],
    [`${AGENT} sudo -v`, 0, ""],
    [`echo ${PASSWORD.demo} | ${AGENT} sudo -S cat`, 1, oneLine("Leave out -S")],
    [`${AGENT} sudo no-such-program`, 1, "sudo: no-such-program: command not found\n"],
    [`setpriv --no-new-privs ${AGENT} sudo id`, 1, oneLine("no new privileges.*Ask the user")],
  ])
    expect(await desktop.spawn(line).result(), line).toEqual({ code, stdout: "", stderr });
  await frontend.settle();
  expect(frontend.all("show_auth_dialog")).toEqual([]);
});

test("the card closes when sudo is killed, and when only its caller is", async () => {
  const frontend = await desktop.frontend();
  for (const victim of ["sudo", "caller"]) {
    const caller = desktop.spawn(`${AGENT} sudo id & echo $!; wait`);
    const pids = { sudo: await caller.line(/^\d+$/), caller: caller.pid };
    await frontend.next("password_request");
    await desktop.user(`kill -KILL ${pids[victim]}`);
    await desktop.status().next("status", { requests: (requests) => requests.length === 0 });
    await eventually(async () => (await desktop.processes("pkexec")).length === 0);
  }
});
