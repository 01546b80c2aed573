// Tracks what pam_faillock has counted, and what it will still count. The agent can't kill polkit's socket helper, so
// one that it has hung up on runs on: it keeps the fingerprint reader until that times out, and then fails.
import { existsSync, statSync } from "node:fs";
import { connectionsTo } from "../../base/files/sockets.ts";
import { NEVER, now } from "../../base/time/clock.ts";
import { takesEmpty } from "./classify.ts";
import type { Forecast, Lockout, Plan, StackTraits } from "../auth/types.ts";
import { readAccount, type User } from "./account.ts";
import { canSucceedWithout, forecast } from "./forecast.ts";
import type { FaillockTracker } from "./helper.ts";
import { rulesOf, type Stack } from "./stack.ts";
import { SYSTEM_HELPER } from "./helper-paths.ts";
import { readerSeconds } from "./fprintd.ts";
import { readTally } from "./tally.ts";

type Risk = Pick<Plan, "countsBreakOff" | "hasBrokenOffBefore" | "breakOffsToLock">;

/** pam_fprintd needs some time besides its timeout, to claim the reader and to release it. */
const READER_SLACK_SECONDS = 5;

const SYSTEM = {
  hasSocket: () => existsSync(SYSTEM_HELPER.socket),
  runningHelpers: () => connectionsTo(SYSTEM_HELPER.socket),
};

export class SystemFaillockTracker implements FaillockTracker {
  /** For each user, how many conversations the agent has broken off since the tally was last clear. */
  private readonly hangUps = new Map<string, number>();
  private readerKeptUntil = NEVER;
  private blank: { asOf: string; is?: boolean } = { asOf: "" };

  constructor(private readonly system = SYSTEM) {}

  lockout(user: User, stack: Stack): Lockout {
    const { failures, deny, secondsLocked } = readTally(user, stack);
    return {
      failuresLeft: failures === undefined ? undefined : deny - failures,
      until: secondsLocked > 0 ? Date.now() + secondsLocked * 1000 : 0,
    };
  }

  plan(user: User, stack: Stack): Omit<Plan, keyof StackTraits> {
    const expected = forecast(user, stack);
    const risk = this.risk(user, stack, expected);
    const pamIsDeferred = risk.countsBreakOff && expected.opensWith === "PASSWORD";
    const passwordIsOffered =
      expected.camera?.orPassword || Object.values(expected.password).includes("instead");
    const mayBeBlank = (pamIsDeferred || passwordIsOffered) && this.mayBeBlank(user, stack, pamIsDeferred);
    return { ...expected, ...risk, mayBeBlank };
  }

  /** Whether pam_unix might let this account in without a password. */
  private mayBeBlank(user: User, stack: Stack, pamIsDeferred: boolean): boolean {
    if (!rulesOf(stack).some(takesEmpty)) return false;
    const isBlank = this.isBlank(user);
    if (isBlank !== undefined) return isBlank;
    // For another user, only starting PAM can tell, and pam_faillock counts it if the user then leaves.
    // One failure in the tally shows that there is a password, and saves a second such start.
    const failures = (): number => readTally(user, stack).failures ?? this.hangUps.get(user.name) ?? 0;
    return !pamIsDeferred || failures() === 0;
  }

  /** Finding out runs `passwd -S`, so the result is kept until the user database changes. */
  private isBlank(user: User): boolean | undefined {
    const changes = ["/etc/passwd", "/etc/shadow"].map(
      (file) => statSync(file, { throwIfNoEntry: false })?.ctimeMs,
    );
    const asOf = [user.name, ...changes].join();
    if (asOf !== this.blank.asOf) this.blank = { asOf, is: readAccount(user).hasEmptyPassword() };
    return this.blank.is;
  }

  private risk(user: User, stack: Stack, { countsBreakOff, opensWith }: Forecast): Risk {
    // The setuid helper is killed before PAM can fail, so with it a broken-off conversation is never counted.
    const tally = countsBreakOff && this.system.hasSocket() ? readTally(user, stack) : undefined;
    // A locked account gains no more failures, so PAM may start at once and tell the user of the lock.
    const counts = tally?.secondsLocked === 0;
    // Where the stack opens with the password, PAM starts only on the answer, so nothing is ever broken off.
    if (!counts || opensWith === "PASSWORD")
      return { countsBreakOff: counts, hasBrokenOffBefore: false, breakOffsToLock: Infinity };

    const { failures, deny } = tally;
    const running = this.system.runningHelpers();
    // Until the agent has seen the tally clear, it may hold a conversation that an earlier run of the agent broke off.
    const ours = this.hangUps.get(user.name) ?? (failures === undefined ? Math.min(1, running) : 1);
    // A helper that waits at a reader adds its failure only when that times out.
    const counted = failures === undefined ? ours : failures + Math.min(ours, running);
    this.hangUps.set(user.name, counted > 0 ? ours : 0);
    return {
      countsBreakOff: true,
      hasBrokenOffBefore: ours > 0 && counted > 0,
      breakOffsToLock: deny - counted,
    };
  }

  hungUp(user: User, stack: Stack, counted: boolean): void {
    if (counted) this.hangUps.set(user.name, (this.hangUps.get(user.name) ?? 0) + 1);
    if (this.system.hasSocket() && !canSucceedWithout(user, ["pam_fprintd"], stack))
      this.readerKeptUntil = now() + (readerSeconds(stack) + READER_SLACK_SECONDS) * 1000;
  }

  /** A right password clears the tally. Where the agent can't read that, it has to take it on trust. */
  answeredRight(user: User, stack: Stack): void {
    if (readTally(user, stack).failures === undefined) this.hangUps.delete(user.name);
  }

  readerIsKept(): boolean {
    return now() < this.readerKeptUntil && this.system.runningHelpers() > 0;
  }
}
