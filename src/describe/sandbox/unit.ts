// Reads the sandbox settings of the systemd unit that runs polkit's socket helper, including its drop-ins.
import { execFileSync } from "node:child_process";
import { basename } from "node:path";

export const DROP_IN_FOLDER = "/etc/systemd/system/polkit-agent-helper@.service.d";
/** systemd shows no settings for a bare template, so this names an instance. It is never started. */
const INSTANCE = "polkit-agent-helper@doctor.service";

export interface Sandbox {
  protectSystem: string;
  protectHome: string;
  privateTmp: boolean;
  writable: string[];
  readOnly: string[];
  /** The mount points of BindPaths= and BindReadOnlyPaths=. */
  bound: string[];
  boundReadOnly: string[];
  privateDevices: boolean;
  devicePolicy: string;
  devices: { name: string; access: string }[];
  privateNetwork: boolean;
  /** The address families that are allowed, or with `inverted`, those that are not. */
  families: { names: string[]; inverted: boolean };
  /** The file names of the unit's drop-ins. */
  dropIns: string[];
}

/** Reads what `systemctl show` prints. */
export function parseSandbox(shown: string): Sandbox {
  const lines = shown.split("\n");
  const all = (key: string) =>
    lines
      .filter((line) => line.startsWith(`${key}=`))
      .map((line) => line.slice(key.length + 1))
      .filter((text) => text !== "");
  const value = (key: string, unset = "no") => all(key)[0] ?? unset;
  const paths = (key: string) =>
    all(key)
      .flatMap((list) => list.split(/ (?="?[-+]*\/)/))
      .map((path) => path.replace(/^"?[-+]*|"$/g, ""));
  const targets = (key: string) => paths(key).map((bind) => bind.split(":")[1] ?? bind);
  const states = all("StateDirectory").flatMap((list) => list.split(" "));
  // An empty value allows no address family. A missing one, like a bare "~", forbids none.
  const families = lines.includes("RestrictAddressFamilies=") ? "" : value("RestrictAddressFamilies", "~");
  return {
    protectSystem: value("ProtectSystem"),
    protectHome: value("ProtectHome"),
    privateTmp: value("PrivateTmp") !== "no",
    writable: [...paths("ReadWritePaths"), ...states.map((name) => `/var/lib/${name}`)],
    readOnly: paths("ReadOnlyPaths"),
    bound: targets("BindPaths"),
    boundReadOnly: targets("BindReadOnlyPaths"),
    privateDevices: value("PrivateDevices") !== "no",
    devicePolicy: value("DevicePolicy", "auto"),
    devices: all("DeviceAllow").map((entry) => {
      const [name = "", access = "rwm"] = entry.split(" ");
      return { name, access };
    }),
    privateNetwork: value("PrivateNetwork") !== "no",
    families: { names: families.match(/\w+/g) ?? [], inverted: families.startsWith("~") },
    dropIns: paths("DropInPaths").map((path) => basename(path)),
  };
}

/** Throws if systemd does not answer in time. */
export function readSandbox(timeout: number): Sandbox {
  const options = { encoding: "utf8", stdio: "pipe", timeout, killSignal: "SIGKILL" } as const;
  return parseSandbox(execFileSync("systemctl", ["show", INSTANCE], options));
}
