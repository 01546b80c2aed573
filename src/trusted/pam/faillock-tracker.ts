// What pam_faillock has counted, and what the socket helpers that were hung up on still do. It only predicts.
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

type Risk = Pick<Plan, "countsBreakOff" | "abandoned" | "failuresToLock">;

/** For pam_fprintd to start and to let go. */
const READER_SLACK_SECONDS = 5;

const SYSTEM = {
  hasSocket: () => existsSync(SYSTEM_HELPER.socket),
  runningHelpers: () => connectionsTo(SYSTEM_HELPER.socket),
};

export class SystemFaillockTracker implements FaillockTracker {
  /** By user: the conversations that were hung up on since the tally was last clear. */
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
    const defers = risk.countsBreakOff && expected.opensWith === "PASSWORD";
    const offers = expected.camera?.orPassword || Object.values(expected.password).includes("instead");
    return {
      ...expected,
      ...risk,
      mayBeBlank:
        (defers || offers) &&
        rulesOf(stack).some(takesEmpty) &&
        (this.isBlank(user) ?? !(defers && this.wasAsked(user, stack))),
    };
  }

  /** It takes a process to find out, so the answer is kept until one of the files changes. */
  private isBlank(user: User): boolean | undefined {
    const changes = ["/etc/passwd", "/etc/shadow"].map(
      (file) => statSync(file, { throwIfNoEntry: false })?.ctimeMs,
    );
    const asOf = [user.name, ...changes].join();
    if (asOf !== this.blank.asOf) this.blank = { asOf, is: readAccount(user).hasEmptyPassword() };
    return this.blank.is;
  }

  /** Finding out starts PAM, and leaving it then is counted. One such failure shows that there is a password. */
  private wasAsked(user: User, stack: Stack): boolean {
    return (readTally(user, stack).failures ?? this.hangUps.get(user.name) ?? 0) > 0;
  }

  private risk(user: User, stack: Stack, { countsBreakOff, opensWith }: Forecast): Risk {
    // A signal ends the setuid helper uncounted. The socket helper is root's, and can't be signalled.
    const tally = countsBreakOff && this.system.hasSocket() ? readTally(user, stack) : undefined;
    // A locked account gains no more failures, and its user should hear of the lock before typing.
    const counts = tally?.secondsLocked === 0;
    // The password's prompt is shown ahead of PAM, which leaves nothing to hang up on.
    if (!counts || opensWith === "PASSWORD")
      return { countsBreakOff: counts, abandoned: false, failuresToLock: Infinity };

    const { failures, deny } = tally;
    const running = this.system.runningHelpers();
    // Until it has been seen clear, a tally may hold one from before the agent started.
    const ours = this.hangUps.get(user.name) ?? (failures === undefined ? Math.min(1, running) : 1);
    // A helper that waits at a reader adds its failure only when that times out.
    const counted = failures === undefined ? ours : failures + Math.min(ours, running);
    this.hangUps.set(user.name, counted > 0 ? ours : 0);
    return { countsBreakOff: true, abandoned: ours > 0 && counted > 0, failuresToLock: deny - counted };
  }

  hungUp(user: User, stack: Stack, counted: boolean): void {
    if (counted) this.hangUps.set(user.name, (this.hangUps.get(user.name) ?? 0) + 1);
    if (this.system.hasSocket() && !canSucceedWithout(user, ["pam_fprintd"], stack))
      this.readerKeptUntil = now() + (readerSeconds(stack) + READER_SLACK_SECONDS) * 1000;
  }

  /** A tally that can't be read is taken to be cleared by a right answer. */
  answeredRight(user: User, stack: Stack): void {
    if (readTally(user, stack).failures === undefined) this.hangUps.delete(user.name);
  }

  readerIsKept(): boolean {
    return now() < this.readerKeptUntil && this.system.runningHelpers() > 0;
  }
}
