// What can happen to a request in the soak. Each kind has a weight in a thousand, the exit codes that are right
// for it, and an act, which starts the caller and returns it.
import assert from "node:assert/strict";
import { AGENT, PASSWORD, UID } from "../desktop/desktop.js";
import { lock } from "../desktop/locker.js";
import { logIn } from "../desktop/logins.js";
import { Reader } from "../desktop/reader.js";
import { PASSWORD_ONLY, stack, UNIX } from "../desktop/stacks.js";

const FINGER_OR_PASSWORD = stack("sufficient pam_fprintd.so", UNIX);

export async function soakKinds(desktop, journal) {
  const reader = await Reader.enrol(desktop);
  const soak = { frontend: await desktop.frontend() };
  let written;

  /** A caller whose request the plain frontend has been shown. */
  async function ask(pam = PASSWORD_ONLY, call = () => desktop.pkexec()) {
    if (pam !== written) await desktop.root("cat > /etc/pam.d/polkit-1", (written = pam));
    if (pam !== PASSWORD_ONLY) await reader.released();
    const caller = call();
    caller.cookie = (await soak.frontend.next("show_auth_dialog")).cookie;
    return caller;
  }
  const plain = (act) => async () => {
    const caller = await ask();
    await act(caller);
    return caller;
  };
  const atReader = (act) => async () => {
    const caller = await ask(FINGER_OR_PASSWORD);
    const offer = await soak.frontend.next("password_offer", { status: "open" });
    await soak.frontend.next("pam_message", { method: "FINGERPRINT" });
    await act(caller, offer);
    return caller;
  };
  async function answer(...answers) {
    for (const text of answers) await soak.frontend.answer(text);
  }
  const dismiss = () => soak.frontend.send("cancel_authorization");

  /** A touch just after another request has ended is asked about. */
  async function touch({ cookie }) {
    await reader.touch();
    const { state } = await soak.frontend.next("authentication_state_changed", {
      state: /COMPLETED|CONFIRM/,
    });
    if (state !== "COMPLETED") soak.frontend.send("confirm_authorization", { cookie });
  }

  /** The real dialog at a waiting reader is hidden, a finger comes, and only then does the user act. */
  const hiddenBy = (hide, act) => async () => {
    const shell = desktop.shell("/opt/test/shells/dialog.qml", { QT_QUICK_BACKEND: "software" });
    await shell.seen.latest(({ connected }) => connected);
    return atReader(async (caller) => {
      const reveal = await hide(shell);
      await reader.offer();
      await soak.frontend.next("authentication_state_changed", { state: "INITIATED" });
      assert(caller.running, "a touch that nobody saw has ended a request");
      await reveal();
      await soak.frontend.next("pam_message", { method: "FINGERPRINT" });
      await shell.seen.latest(({ ready, active, guarded }) => ready && active && !guarded);
      await act();
      await caller.exit;
      await shell.kill();
    })();
  };
  const locker = async () => (await lock(desktop)).unlock;
  async function freezer({ pid }) {
    await desktop.user(`kill -STOP ${pid}`);
    return () => desktop.user(`kill -CONT ${pid}`);
  }
  const typePassword = () => desktop.type(PASSWORD.demo, "Return");
  const escape = () => desktop.type("", "Escape");

  async function reconnect() {
    await soak.frontend.kill();
    soak.frontend = await desktop.frontend();
    soak.frontend.send("heartbeat");
    await answer(PASSWORD.demo);
  }
  async function restartPolkitd() {
    await desktop.root("systemctl restart polkit");
    await journal.says(/Registered/);
  }

  /** The caller runs under the user manager, and so outlives the login. */
  async function logOutAndIn() {
    const asUser = `setpriv --reuid=${UID.demo} env XDG_RUNTIME_DIR=/run/user/${UID.demo}`;
    const command = `${asUser} systemd-run --user --wait --quiet sh -c 'pkexec --disable-internal-agent id; exit'`;
    const caller = await ask(PASSWORD_ONLY, () => desktop.spawn(command, { as: "root" }));
    await desktop.root(`loginctl terminate-session ${desktop.session}; systemctl stop desktop`);
    await caller.exit;
    await desktop.login();
    await journal.says(new RegExp(`Registered for session ${desktop.session}$`));
    return caller;
  }
  /** Another login comes and goes under the open request. */
  const besideLogin = (graphical) => async () => {
    const login = await logIn(desktop, graphical ? "wayland" : "tty");
    if (graphical) {
      await login.startSway(`exec ${AGENT} start`);
      await journal.says(new RegExp(`Registered for session ${login.id}$`));
    }
    await login.end();
    await answer(PASSWORD.demo);
  };

  soak.kinds = {
    "right password": [300, [0], plain(() => answer(PASSWORD.demo))],
    "wrong, then right": [60, [0], plain(() => answer("wrong", PASSWORD.demo))],
    "three wrong": [20, [127], plain(() => answer("one", "two", "three"))],
    dismissed: [288, [126], plain(dismiss)],
    "caller killed": [150, ["SIGKILL"], plain((caller) => caller.kill())],
    "frontend killed": [100, [0], plain(reconnect)],
    "polkitd restarted": [16, [126, 127], plain(restartPolkitd)],
    "logged out, and in again": [4, [126], logOutAndIn],
    "a text login meanwhile": [5, [0], plain(besideLogin(false))],
    "a graphical login meanwhile": [3, [0], plain(besideLogin(true))],
    finger: [20, [0], atReader(touch)],
    "password beside the reader": [
      15,
      [0],
      atReader((_, offer) => soak.frontend.reply(offer, PASSWORD.demo)),
    ],
    "dismissed at the reader": [11, [126], atReader(dismiss)],
    "locked, then the password": [2, [0], hiddenBy(locker, typePassword)],
    "locked, then dismissed": [2, [126], hiddenBy(locker, escape)],
    "frozen, then the password": [2, [0], hiddenBy(freezer, typePassword)],
    "frozen, then dismissed": [2, [126], hiddenBy(freezer, escape)],
  };
  soak.backToPassword = () => desktop.root("cat > /etc/pam.d/polkit-1", PASSWORD_ONLY);
  return soak;
}
