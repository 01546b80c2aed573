import { Authority } from "../../trusted/polkit/authority.ts";
import { Bus, BUS_DAEMON } from "../../trusted/polkit/bus.ts";
import { currentSession, type Session } from "../../desktop/login/logind.ts";
import { errorText } from "../../base/text/display.ts";
import { SET_HINT } from "./check-locker.ts";
import { fault, ok, type Verdict } from "./verdict.ts";

const PATIENCE_MS = 5000;
/** `loginctl unlock-session` would not do: it only asks a locker to exit, and leaves LockedHint set. */
const CLEAR_LOCK = `${SET_HINT} false`;

/** Checks the system bus, polkitd and logind. It also returns doctor's own session. */
export async function checkBus(): Promise<
  [Record<"bus" | "polkitd" | "session", Verdict>, Session | undefined]
> {
  let own: Session | undefined;
  const { promise: lost, reject: lose } = Promise.withResolvers<never>();
  const bus = new Bus((cause) => lose(new Error(cause)));
  const timer = setTimeout(() => lose(new Error("no answer")), PATIENCE_MS);
  const attempt = (check: Promise<Verdict>, remedy: string): Promise<Verdict> =>
    Promise.race([check, lost]).catch((error: unknown) => fault(errorText(error), remedy));

  const authority = new Authority(bus, "C");
  const [busVerdict, polkitd, session] = await Promise.all([
    attempt(
      bus.call(BUS_DAEMON, "GetId").then(() => ok("the system bus answers")),
      "Start D-Bus: sudo systemctl start dbus",
    ),
    attempt(
      authority
        .watchOwner(() => undefined)
        .then(async () => {
          if (!authority.owner) await authority.activate();
          return ok("polkitd is running");
        }),
      "Install polkit, then: sudo systemctl unmask polkit && sudo systemctl start polkit",
    ),
    attempt(
      currentSession(bus).then((found) => {
        own = found;
        return found.locked
          ? fault(
              `session ${found.id} is marked as locked, so requests wait`,
              `Unlock it. If a locker crashed, run: ${CLEAR_LOCK}`,
            )
          : ok(`session ${found.id}`);
      }),
      "Log in through a display manager or a console, so that pam_systemd makes a logind session.",
    ),
  ]);
  clearTimeout(timer);
  bus.close();
  return [{ bus: busVerdict, polkitd, session }, own];
}
