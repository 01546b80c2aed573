import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { readAuthStack, type Rule } from "../pam/stack.ts";
import { helperSocketWorks } from "./check-pam.ts";
import { fault, ok, type Verdict } from "./verdict.ts";

const DEVICE_MODULES = /^pam_(u2f|yubico|howdy|python|poldi|pkcs11)$/;

/** The settings in force for the helper's unit, drop-ins included. */
function helperSandbox(): string[] {
  const args = ["show", "--property=PrivateDevices,ProtectHome", "polkit-agent-helper@doctor.service"];
  return execFileSync("systemctl", args, { encoding: "utf8" }).split("\n");
}

function readsHome({ module, args }: Rule): boolean {
  // pam_u2f takes its settings from a file too, where there is one.
  const central =
    args.some((arg) => arg.startsWith("authfile=/")) || existsSync("/etc/security/pam_u2f.conf");
  return module === "pam_u2f" && !central;
}

export function checkSandbox(): Verdict {
  const rules = readAuthStack().filter(({ module }) => DEVICE_MODULES.test(module));
  if (rules.length === 0) return ok("the PAM stack has no key or face module");
  if (!helperSocketWorks()) return ok("the setuid helper has no sandbox");
  const sandbox = helperSandbox();
  const lost = [
    sandbox.includes("PrivateDevices=yes") && "devices",
    sandbox.includes("ProtectHome=yes") && rules.some(readsHome) && "your home folder",
  ].filter(Boolean);
  const names = rules.map(({ module }) => module).join(", ");
  if (lost.length === 0) return ok(`the socket helper's sandbox lets ${names} work`);
  return fault(
    `the socket helper's sandbox cuts ${names} off from ${lost.join(" and ")}`,
    'Run "sudo systemctl edit polkit-agent-helper@.service" and add under [Service]: PrivateDevices=no, ' +
      "DeviceAllow=char-hidraw rw (a key) or char-video4linux rw (a camera), and ProtectHome=read-only.",
  );
}
