import { eventually } from "./remote.js";

/** After a wtype has left, the seat has no keymap until the next keyboard comes, and swaylock exits without one. */
async function plugInKeyboard(desktop) {
  const count = async () => JSON.parse(await desktop.user("swaymsg -t get_inputs")).length;
  const before = await count();
  desktop.spawn("exec wtype -k Shift_L -s 86400000");
  await eventually(async () => (await count()) > before);
}

/** The real swaylock, which sets no hint in logind. Resolves once the compositor has locked. */
export async function lock(desktop) {
  await plugInKeyboard(desktop);
  const locker = desktop.spawn("exec swaylock --color 204060 --ready-fd 3 3>&1");
  // To it alone: were its child to die, it would exit and leave the session locked.
  const unlock = () => desktop.user(`kill -USR1 ${locker.pid} || true`).then(() => locker.exit);
  desktop.later(() => locker.running && unlock());
  await locker.line(/^/);
  return { unlock, exit: locker.exit };
}
