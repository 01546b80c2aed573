/** The real swaylock, which sets no hint in logind. Resolves once the compositor has locked. */
export async function lock(desktop) {
  await desktop.plugInKeyboard();
  const locker = desktop.spawn("exec swaylock --color 204060 --ready-fd 3 3>&1");
  // To it alone: were its child to die, it would exit and leave the session locked.
  const unlock = () => desktop.user(`kill -USR1 ${locker.pid} || true`).then(() => locker.exit);
  desktop.later(() => locker.running && unlock());
  await locker.line(/^/);
  return { unlock, exit: locker.exit, process: locker };
}
