// Further real logins of the user demo, and compositors inside them.
import { join } from "node:path";
import { whenListening } from "./remote.js";

const HEADLESS = { WLR_BACKENDS: "headless", WLR_RENDERER: "pixman", WLR_LIBINPUT_NO_DEVICES: "1" };
let made = 0;

/** Where programs can be run: on a login's console, or in a compositor. */
class Place {
  constructor(desktop) {
    this.desktop = desktop;
    this.name = `place-${++made}`;
    this.driver = `node /opt/test/driver.mjs /mnt/control/${this.name}.sock`;
    desktop.drivers[this.name] = join(desktop.control, `${this.name}.sock`);
  }

  ready() {
    return whenListening(this.desktop.drivers[this.name]);
  }

  spawn(command, env) {
    return this.desktop.spawn(command, { as: this.name, env });
  }

  async run(command, env) {
    const { code, stdout, stderr } = await this.spawn(command, env).write(null).result();
    if (code !== 0) throw new Error(`${command} ended with ${code}: ${stderr}${stdout}`);
    return stdout.trim();
  }

  /** From now on `desktop.user`, `type`, `drawn` and the like act here. */
  enter() {
    this.desktop.drivers.session = this.desktop.drivers[this.name];
    return this;
  }
}

class Login extends Place {
  /** Starts sway with these lines in its config. `process` is sway itself, and `display` its socket's name. */
  async startSway(...lines) {
    const sway = new Place(this.desktop);
    const config = [
      "output * resolution 1280x800 bg #66799e solid_color",
      "exec wtype -k Shift_L -s 4000000",
      `exec SEAT_DISPLAY=$WAYLAND_DISPLAY ${sway.driver}`,
      ...lines,
    ];
    await this.desktop.root(`cat > /run/${sway.name}.conf`, `${config.join("\n")}\n`);
    // Its children outlive it, and must not hold its output open.
    sway.process = this.spawn(`exec sway -c /run/${sway.name}.conf >/dev/null 2>&1`, HEADLESS);
    await sway.ready();
    sway.display = await sway.run("echo $WAYLAND_DISPLAY");
    return sway;
  }

  end() {
    const gone = `while loginctl show-session ${this.id} >/dev/null 2>&1; do sleep 0.05; done`;
    return this.desktop.root(`loginctl terminate-session ${this.id}; ${gone}`);
  }
}

/** Logs in through PAM, as `login` does for "tty" and a display manager for "wayland". */
export async function logIn(desktop, type = "tty") {
  const login = new Login(desktop);
  const session = `-E XDG_SESSION_TYPE=${type} -E XDG_SESSION_CLASS=user -E LANG=C.UTF-8`;
  await desktop.root(`systemd-run -p User=demo -p PAMName=login ${session} ${login.driver}`);
  await login.ready();
  login.id = await login.run("echo $XDG_SESSION_ID");
  return login;
}
