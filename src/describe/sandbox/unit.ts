// The settings in force for the socket helper's unit, drop-ins included.
import { execFileSync } from "node:child_process";
import { basename } from "node:path";

export const DROP_IN_FOLDER = "/etc/systemd/system/polkit-agent-helper@.service.d";
/** An instance that never runs: systemd shows no settings for a bare template. */
const INSTANCE = "polkit-agent-helper@doctor.service";

export interface Sandbox {
  protectSystem: string;
  protectHome: string;
  privateTmp: boolean;
  writable: string[];
  readOnly: string[];
  /** Where BindPaths= and BindReadOnlyPaths= put things. */
  bound: string[];
  boundReadOnly: string[];
  privateDevices: boolean;
  devicePolicy: string;
  devices: { name: string; access: string }[];
  privateNetwork: boolean;
  /** The address families that are allowed, or with `inverted`, those that are not. */
  families: { names: string[]; inverted: boolean };
  /** Their file names. */
  dropIns: string[];
}

/** Reads what `systemctl show` prints. */
export function parseSandbox(shown: string): Sandbox {
  const lines = shown.split("\n");
  const all = (key: string) =>
    lines.flatMap((line) => (line.startsWith(`${key}=`) && line.slice(key.length + 1)) || []);
  const value = (key: string, unset = "no") => all(key)[0] ?? unset;
  const paths = (key: string) =>
    all(key)
      .flatMap((list) => list.split(/ (?="?[-+]*\/)/))
      .map((path) => path.replace(/^"?[-+]*|"$/g, ""));
  const targets = (key: string) => paths(key).map((bind) => bind.split(":")[1] ?? bind);
  const states = all("StateDirectory").flatMap((list) => list.split(" "));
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
