import { PASSWORD } from "../desktop/desktop.js";

const BACKGROUND = "204020";

/** The real hyprlock, which sets no hint in logind. Resolves once Hyprland has locked, which is before it is drawn. */
export async function hyprlock(machine) {
  const locker = machine.spawn(["hyprlock"]);
  await machine.user("timeout 300 sh -c 'until hyprctl locked | grep -q true; do sleep 0.2; done'");
  const submit = async (password) => {
    await machine.drawn(BACKGROUND);
    await locker.line(/PAMPROMPT/);
    await machine.type(password, "Return");
  };
  return {
    /** Lets time pass as a user would: PAM takes seconds to refuse a password. */
    async mistype() {
      await submit("wrong");
      await locker.line(/Authentication failed/i);
    },
    async unlock() {
      await submit(PASSWORD.demo);
      await locker.exit;
    },
  };
}
