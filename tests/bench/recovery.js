// How soon the agent is registered again, by the timestamps in polkitd's journal. It needs root, so it runs from outside.
import { AGENT } from "../desktop/desktop.js";
import { report } from "./inside/report.mjs";

export async function recovery(desktop) {
  const polkitd = desktop.spawn("journalctl -f -n 1 -o short-monotonic -u polkit", { as: "root" });
  const when = async (pattern) => Number(/[\d.]+/.exec(await polkitd.line(pattern))[0]) * 1000;
  const OURS = / Registered .*quickshell-polkit-agent/;
  const [restart, takeover] = [[], []];
  await polkitd.line(/./);

  for (let round = 0; round < 6; round++) {
    const rival = desktop.shell("/opt/test/shells/rival.qml");
    await rival.line(/holding/);
    const agent = desktop.spawn([AGENT]);
    await agent.line(/Another agent/);
    await rival.kill();
    const left = await when(/Unregistered .*disconnected/);
    takeover.push((await when(OURS)) - left);

    await desktop.root("systemctl restart polkit");
    const starting = await when(/Starting polkit/);
    restart.push((await when(OURS)) - starting);
    await agent.kill("SIGTERM");
  }
  report("polkitd starts again → registered", "ms", { ours: restart });
  report("A rival leaves → registered", "ms", { ours: takeover });
}
