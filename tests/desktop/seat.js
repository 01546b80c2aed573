/** Logs in again, on a seat. polkit's `allow_active` defaults then apply, by which systemd's actions are kept. */
export async function takeSeat(desktop) {
  await desktop.logout();
  await desktop.root("echo XDG_SEAT=seat0 >> /run/desktop.env");
  await desktop.login();
  await desktop.restartAgent();
}
