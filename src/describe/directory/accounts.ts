import * as z from "zod/mini";
import type { Bus } from "../../trusted/polkit/bus.ts";

const ACCOUNTS = "org.freedesktop.Accounts";
const ROOT = "/org/freedesktop/Accounts";
const userProperties = z.object({ RealName: z.string(), IconFile: z.string() });

export interface Profile {
  realName: string;
  avatar: string;
}

/** Asks AccountsService for a user's name and picture. Rejects if that service is missing, which can take up to 25 s. */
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
