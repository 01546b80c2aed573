import * as z from "zod/mini";
import type { Bus } from "../../trusted/polkit/bus.ts";

const ACCOUNTS = "org.freedesktop.Accounts";
const ROOT = "/org/freedesktop/Accounts";
const userProperties = z.object({ RealName: z.string(), IconFile: z.string() });

export interface Profile {
  realName: string;
  avatar: string;
}

/** Rejects where AccountsService is absent, and may take as long as the bus allows. */
export async function findProfile(bus: Bus, uid: number): Promise<Profile> {
  const [path] = await bus.call(
    { destination: ACCOUNTS, path: ROOT, interface: ACCOUNTS },
    "FindUserById",
    "x",
    [BigInt(uid)],
  );
  const user = { destination: ACCOUNTS, path: String(path), interface: `${ACCOUNTS}.User` };
  const { RealName, IconFile } = userProperties.parse(await bus.properties(user));
  return { realName: RealName, avatar: IconFile };
}
