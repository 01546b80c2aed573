import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { GenericContainer } from "testcontainers";
import { Client } from "./client.js";
import { Feed } from "./feed.js";
import { eventually, openDriver, RemoteProcess, whenListening } from "./remote.js";
import { REPO } from "./stage.js";

export const PASSWORD = { demo: "demo-Secret-1", other: "other-Secret-2", root: "root-Secret-0" };
export const UID = { demo: 1001, other: 1000, root: 0 };
export const AGENT = "quickshell-polkit-agent";
export const SOCKETS = "/run/user/1001/quickshell-polkit";
export const CONFIG = `/home/demo/.config/${AGENT}/config.toml`;
export const HELPER = "/usr/lib/polkit-1/polkit-agent-helper-1";
// The compositor that has the keyboard and the screen, where the session's own is nested in it.
const ON_SEAT = "WAYLAND_DISPLAY=$SEAT_DISPLAY";

/** Debian with systemd, logind, polkitd and PAM, and the user `demo` logged in to sway. */
export class Desktop {
  #undo = [];

  /** `compositor` is sway, labwc or weston. The pointer works on sway and weston. */
  static async boot({ install = true, mounts = [], compositor = "sway" } = {}) {
    const desktop = new this();
    try {
      await desktop.start(mounts);
      await desktop.root("systemctl is-system-running --wait || true");
      await desktop.root(`echo COMPOSITOR=${compositor} > /run/desktop.env`);
      await desktop.login();
      if (install) await desktop.user(`${AGENT} install`);
    } catch (error) {
      await desktop.stop();
      throw error;
    }
    return desktop;
  }

  constructor() {
    this.folder = mkdtempSync(join(tmpdir(), "polkit-desktop-"));
    this.control = join(this.folder, "control");
    mkdirSync(this.control);
    chmodSync(this.control, 0o777);
    this.drivers = { root: join(this.control, "root.sock"), session: join(this.control, "session.sock") };
  }

  /** Starts the machine, as far as its root driver. */
  async start(mounts) {
    const stage = process.env.DESKTOP_STAGE;
    const container = new GenericContainer(process.env.DESKTOP_IMAGE)
      .withCommand(["/mnt/rootfs/opt/test/boot.sh"])
      .withNetworkMode("none")
      .withAddedCapabilities("SYS_ADMIN", "SYS_PTRACE", "NET_ADMIN")
      .withSecurityOpt("apparmor=unconfined", "label=disable")
      .withBindMounts([
        { source: join(stage, "rootfs"), target: "/mnt/rootfs", mode: "ro" },
        { source: join(stage, "agent"), target: "/opt/agent", mode: "ro" },
        { source: this.control, target: "/mnt/control" },
        ...mounts,
      ]);
    this.container = await container.start();
    await whenListening(this.drivers.root);
  }

  async login() {
    await this.root("systemctl start desktop");
    await whenListening(this.drivers.session);
    this.session = await this.user("echo $XDG_SESSION_ID");
  }

  /** Ends the session and the user manager. */
  logout() {
    return this.root(
      "loginctl terminate-user demo; systemctl stop desktop; while loginctl show-user demo; do sleep 0.05; done",
    );
  }

  async stop() {
    await this.container?.stop({ timeout: 0 });
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Runs at the next `cleanUp`, last first. */
  later(undo) {
    this.#undo.push(undo);
  }

  async cleanUp() {
    const failures = [];
    while (this.#undo.length > 0) {
      await Promise.resolve()
        .then(this.#undo.pop())
        .catch((error) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Starts a program in the user's session, or as root. A string is a shell command. */
  spawn(command, { env, as = "session" } = {}) {
    const child = new RemoteProcess(
      this.drivers[as],
      Array.isArray(command) ? command : ["sh", "-c", command],
      env,
    );
    this.later(() => child.kill());
    return child;
  }

  async #output(command, as, input = "") {
    const { code, stdout, stderr } = await this.spawn(command, { as }).write(input).write(null).result();
    if (code !== 0) throw new Error(`${command} ended with ${code}: ${stderr}${stdout}`);
    return stdout.trim();
  }

  user = (command, input) => this.#output(command, "session", input);
  root = (command, input) => this.#output(command, "root", input);

  /** Writes a file until the next `cleanUp`. One under the user's home is the user's. */
  async write(path, content, mode = "644") {
    const run = path.startsWith("/home/demo") ? this.user : this.root;
    const backup = `${path}.before-${this.#undo.length}`;
    await run(
      `mkdir -p '${dirname(path)}'; [ ! -e '${path}' ] || mv '${path}' '${backup}'; cat > '${path}' && chmod ${mode} '${path}'`,
      content,
    );
    this.later(() => this.root(`rm -f '${path}'; [ ! -e '${backup}' ] || mv '${backup}' '${path}'`));
  }

  /** Changes something as root, until the next `cleanUp`. */
  async change(command, undo) {
    await this.root(command);
    this.later(() => this.root(undo));
  }

  pam(stack) {
    return this.write("/etc/pam.d/polkit-1", stack);
  }

  useSocketHelper() {
    return this.change(
      "systemctl start polkit-agent-helper.socket",
      "systemctl stop polkit-agent-helper.socket",
    );
  }

  async configure(toml) {
    await this.write(CONFIG, toml);
    await this.restartAgent();
  }

  async restartAgent() {
    await this.user(`systemctl --user start ${AGENT}.socket && systemctl --user restart ${AGENT}`);
    await this.registered();
  }

  stopAgent() {
    return this.user(`systemctl --user stop ${AGENT}.socket ${AGENT}`);
  }

  async registered() {
    const status = this.status();
    await status.next("status", { registered: true });
    await status.kill();
  }

  async agentPid() {
    return Number(await this.user(`systemctl --user show -P MainPID ${AGENT}`));
  }

  /** Through the root driver, which outlives a logout. */
  connect(path) {
    const client = new Client(openDriver(this.drivers.root, { path }));
    this.later(() => client.kill());
    return client;
  }

  status() {
    return this.connect(`${SOCKETS}/status`);
  }

  async frontend(path = `${SOCKETS}/quickshell-polkit`) {
    const client = this.connect(path);
    await client.next("welcome");
    return client;
  }

  pkexec(...command) {
    return this.spawn([
      "pkexec",
      "--disable-internal-agent",
      ...(command.length > 0 ? command : ["id", "-u"]),
    ]);
  }

  /** A process that asks for the action each time it is sent a line, and prints pkcheck's status. */
  asker(action) {
    return this.spawn(
      `while read -r _; do pkcheck -u -a ${action} -p $$ >/dev/null 2>&1; echo "status $?"; done`,
    ).write("\n");
  }

  /** Starts Quickshell. `seen` has each report that its Probe prints. Emulated OpenGL is slow, so it is used only on request. */
  shell(path, env) {
    // A shell killed while it locks Qt's shader cache would freeze the next one for 30 seconds.
    const shell = this.spawn(["quickshell", "--no-color", "--path", path], {
      env: { QSG_RHI_DISABLE_DISK_CACHE: "1", QT_QUICK_BACKEND: "software", ...env },
    });
    shell.seen = new Feed(path);
    shell.onLine = (line) =>
      line.includes("REPORT ") && shell.seen.push(JSON.parse(line.slice(line.indexOf("REPORT ") + 7)));
    return shell;
  }

  type(text, ...keys) {
    const what = [...(text ? ["-"] : []), ...keys.flatMap((key) => ["-k", key])];
    return this.user(["sh", "-c", `${ON_SEAT} exec wtype "$@"`, "wtype", ...what], text);
  }

  /** After a wtype has left, the seat has no keymap until the next keyboard comes, and swaylock exits without one. */
  async plugInKeyboard() {
    const keyboard = this.spawn(`${ON_SEAT} WAYLAND_DEBUG=1 exec wtype -k Shift_L -s 86400000`);
    await keyboard.line(/\.key\(/);
    await keyboard.line(/\.done\(/);
  }

  /** Returns a function that clicks a box. Call it before the client starts, which then binds the pointer at once. */
  async plugInPointer() {
    await this.spawn(`${ON_SEAT} exec node /opt/test/pointer.mjs`).line(/ready/);
    return ({ x, y, width, height }) => {
      const move = (offset) => `set ${Math.round(x + width / 2) + offset} ${Math.round(y + height / 2)}`;
      const steps = [move(1), move(0), "press button1", "release button1"];
      return this.user(["swaymsg", steps.map((step) => `seat - cursor ${step}`).join("; ")]);
    };
  }

  /** Saves a PNG, by default under out/screenshots/, and returns its path. */
  async screenshot(name, { folder = "out/screenshots", box, scale = 1 } = {}) {
    const area = box
      ? `-g '${Math.round(box.x)},${Math.round(box.y)} ${Math.round(box.width)}x${Math.round(box.height)}'`
      : "";
    const path = join(REPO, folder, `${name}.png`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, await this.user(`${ON_SEAT} grim -s ${scale} ${area} - | base64`), "base64");
    return path;
  }

  /** The colour of each pixel that grim takes with these options, as hex. */
  async #pixels(options) {
    const ppm = Buffer.from(await this.user(`${ON_SEAT} grim ${options} -t ppm - | base64`), "base64");
    return ppm.toString("hex", ppm.indexOf("\n255\n") + 5).match(/.{6}/g);
  }

  async colourAt(x, y) {
    return (await this.#pixels(`-g '${Math.round(x)},${Math.round(y)} 1x1'`))[0];
  }

  /** Waits until a button's worth of the middle of the screen has the colour. */
  drawn(colour) {
    const area = async () =>
      (await this.#pixels("-g '640,300 260x400'")).filter((pixel) => pixel === colour).length;
    return eventually(async () => (await area()) > 1500);
  }

  /** Waits until a bar at the top has text in the colour. */
  drawnInBar(colour) {
    return eventually(async () => (await this.#pixels("-g '0,0 1280x40'")).includes(colour));
  }

  /** The agent's journal from now on, a parsed record an item. */
  async journal() {
    const cursor = await this.root(
      "journalctl --sync; journalctl -n 1 -o cat --show-cursor | sed -n 's/^-- cursor: //p'",
    );
    const reader = this.spawn(
      ["journalctl", "-f", "--all", "-o", "json", "-t", AGENT, "--after-cursor", cursor],
      { as: "root" },
    );
    const records = new Feed("journal");
    reader.onLine = (line) => records.push(JSON.parse(line));
    records.says = (pattern) => records.next(({ MESSAGE }) => pattern.test(MESSAGE), String(pattern));
    return records;
  }

  async processes(pattern) {
    return (await this.root(`pgrep -f '^[^ ]*${pattern}' || true`)).split("\n").filter(Boolean);
  }

  noHelperLeft() {
    return eventually(async () => (await this.processes("polkit-agent-helper-1")).length === 0);
  }

  /** The failures that pam_faillock has counted, once every helper has ended. */
  async tally(user = "demo") {
    await this.noHelperLeft();
    return (await this.root(`faillock --user ${user}`)).match(/ V$/gm)?.length ?? 0;
  }
}
