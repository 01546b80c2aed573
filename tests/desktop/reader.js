// The real fprintd, on libfprint's virtual reader.
import { eventually } from "./remote.js";

const SOCKET = "/run/virtual-reader/socket";
const DROP_IN = `[Service]
Environment=FP_VIRTUAL_DEVICE=${SOCKET}
RuntimeDirectory=virtual-reader
ExecStart=
ExecStart=/usr/libexec/fprintd -t
`;

export const READER = "sufficient pam_fprintd.so";

export class Reader {
  constructor(desktop) {
    this.desktop = desktop;
  }

  /** Plugs it in for the life of the desktop, and enrols a finger of the user's. */
  static async enrol(desktop) {
    const reader = new Reader(desktop);
    const folder = "/etc/systemd/system/fprintd.service.d";
    await desktop.root(
      `mkdir -p ${folder} && cat > ${folder}/virtual.conf && systemctl daemon-reload`,
      DROP_IN,
    );
    const enrolling = desktop.spawn(["stdbuf", "-oL", "fprintd-enroll", "demo"], { as: "root" });
    await enrolling.line(/Enrolling/);
    do await reader.touch();
    while (!/completed/.test(await enrolling.line(/Enroll result/)));
    await enrolling.exit;
    return reader;
  }

  /** Its socket listens only while some program has claimed it. */
  async inUse() {
    return (await this.desktop.root("cat /proc/net/unix")).includes(SOCKET);
  }

  claimed = () => eventually(() => this.inUse());
  released = () => eventually(async () => !(await this.inUse()));

  /** Resolves with whether anything was there to take it. */
  async offer(command = "SCAN enrolled") {
    const sending = this.desktop.spawn(`printf '${command}' | nc -w 2 -NU ${SOCKET}`, { as: "root" });
    return (await sending.exit) === 0;
  }

  touch = (finger = "enrolled") => eventually(() => this.offer(`SCAN ${finger}`));
  swipeTooShort = () => eventually(() => this.offer("RETRY 1"));

  /** Ends whatever waits at it, with no mark on any tally. */
  async reset() {
    await this.desktop.root("pkill -KILL -f '^[^ ]*polkit-agent-helper-1'; systemctl stop fprintd || true");
    await this.desktop.noHelperLeft();
  }
}
