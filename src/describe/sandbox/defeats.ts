// From polkit 127 on, PAM runs in a sandboxed systemd unit, where some modules can't reach their files or devices.
// This works out whether that sandbox is why authentication has failed, so that the dialog can say so.
import { userInfo } from "node:os";
import { listeningSockets } from "../../base/files/sockets.ts";
import { localUser, ownUid } from "../../base/users/users.ts";
import type { User } from "../../trusted/pam/account.ts";
import { canSucceedWithout } from "../../trusted/pam/forecast.ts";
import { readStack, rulesOf, type Stack } from "../../trusted/pam/stack.ts";
import { SYSTEM_HELPER } from "../../trusted/pam/helper-paths.ts";
import { isMet } from "./mend.ts";
import { demandsOf, type Demand, type UserWithHome } from "./modules.ts";
import { parseSandbox, readSandbox, type Sandbox } from "./unit.ts";

/** The daemon blocks while it asks systemd, so the wait is short. */
const SYSTEMCTL_TIMEOUT_MS = 500;
/** A sandbox at least as strict as polkit's. If the PAM stack works in this one, systemd does not have to be asked. */
const STRICTEST_SANDBOX = `ProtectSystem=strict\nProtectHome=yes\nPrivateTmp=yes\nPrivateDevices=yes
DevicePolicy=strict\nPrivateNetwork=yes\nRestrictAddressFamilies=AF_UNIX`;

function withHome({ uid, name }: User): UserWithHome {
  const home = localUser(name)?.home ?? (uid === ownUid() ? userInfo().homedir : `/home/${name}`);
  return { uid, name, home };
}

/** Returns undefined if the setuid helper is in use, which has no sandbox. */
function sandboxInUse(): Sandbox | undefined {
  return [...listeningSockets().values()].includes(SYSTEM_HELPER.socket)
    ? readSandbox(SYSTEMCTL_TIMEOUT_MS)
    : undefined;
}

function defeats(user: User, stack: Stack, inUse: () => Sandbox | undefined): boolean {
  const demands = demandsOf(rulesOf(stack), withHome(user));
  const failsIn = (sandbox: Sandbox | undefined): boolean => {
    if (!sandbox) return false;
    const homeIsDenied = sandbox.protectHome === "yes" && user.uid !== 0;
    const fails = ({ needs, survives }: Demand) =>
      !survives(homeIsDenied) && needs.some((need) => !isMet(need, sandbox));
    // A module that has two rules in the stack counts as broken only if both of them fail.
    const working = demands.filter((demand) => !fails(demand)).map(({ module }) => module);
    const broken = demands.map(({ module }) => module).filter((module) => !working.includes(module));
    return broken.length > 0 && !canSucceedWithout(user, broken, stack);
  };
  return failsIn(parseSandbox(STRICTEST_SANDBOX)) && failsIn(inUse());
}

/** Whether no answer can work, because the socket helper's sandbox breaks a module that the stack can't do without. */
export function sandboxDefeats(user: User, stack?: Stack, inUse = sandboxInUse): boolean {
  try {
    return defeats(user, stack ?? readStack(), inUse);
  } catch {
    // The result only chooses the wording of an error, so the usual wording will do.
    return false;
  }
}
