import { userInfo } from "node:os";
import { listeningSockets } from "../../base/files/sockets.ts";
import { localUser, ownUid } from "../../base/users/users.ts";
import type { User } from "../../trusted/pam/account.ts";
import { canSucceedWithout } from "../../trusted/pam/forecast.ts";
import { readStack, rulesOf, type Stack } from "../../trusted/pam/stack.ts";
import { SYSTEM_HELPER } from "../../trusted/pam/transport.ts";
import { isMet } from "./mend.ts";
import { demandsOf, type Demand, type Person } from "./modules.ts";
import { parseSandbox, readSandbox, type Sandbox } from "./unit.ts";

/** The daemon waits this long at most. */
const PATIENCE_MS = 500;
/** What gets through this gets through polkit's, so systemd need not be asked. */
const TIGHTEST = `ProtectSystem=strict\nProtectHome=yes\nPrivateTmp=yes\nPrivateDevices=yes
DevicePolicy=strict\nPrivateNetwork=yes\nRestrictAddressFamilies=AF_UNIX`;

function withHome({ uid, name }: User): Person {
  const home = localUser(name)?.home ?? (uid === ownUid() ? userInfo().homedir : `/home/${name}`);
  return { uid, name, home };
}

/** Undefined where the setuid helper is in use. */
function sandboxInUse(): Sandbox | undefined {
  return [...listeningSockets().values()].includes(SYSTEM_HELPER.socket)
    ? readSandbox(PATIENCE_MS)
    : undefined;
}

function defeats(user: User, stack: Stack, inUse: () => Sandbox | undefined): boolean {
  const demands = demandsOf(rulesOf(stack), withHome(user));
  const failsIn = (sandbox: Sandbox | undefined): boolean => {
    const fails = ({ needs, survives }: Demand) =>
      sandbox &&
      !survives(sandbox.protectHome === "yes" && user.uid !== 0) &&
      needs.some((need) => !isMet(need, sandbox));
    // A module with two rules is lost only if both are.
    const working = demands.filter((demand) => !fails(demand)).map(({ module }) => module);
    const lost = demands.map(({ module }) => module).filter((module) => !working.includes(module));
    return lost.length > 0 && !canSucceedWithout(user, lost, stack);
  };
  return failsIn(parseSandbox(TIGHTEST)) && failsIn(inUse());
}

/** Whether no answer can work, because the socket helper's sandbox breaks a module that the stack can't do without. */
export function sandboxDefeats(user: User, stack?: Stack, inUse = sandboxInUse): boolean {
  try {
    return defeats(user, stack ?? readStack(), inUse);
  } catch {
    return false; // It only chooses the words for a failure.
  }
}
