import { EXEC_ACTION } from "../../describe/summary/pkexec.ts";
import type { Gathered } from "../../describe/summary/summary.ts";
import { changeable } from "../../describe/summary/warnings.ts";
import type { Description, Facts, Plan } from "../../trusted/auth/types.ts";
import type { Step } from "./scripted-pam.ts";

export interface Scenario {
  hint: string;
  /** The steps of the first, second … conversation. The last is repeated. */
  conversations: Step[][];
  /** Its later states, for one who leaves it unanswered. Each is like `conversations`, and holds still. */
  stills?: Step[][][];
  /** What the stack is expected to do, where that matters. */
  plan?: Partial<Plan>;
  commands?: string[][];
  /** What differs from a plain pkexec. */
  facts?: Partial<Gathered>;
  /** Whether only root's password will do. */
  admin?: boolean;
}

const password: Step = { type: "PROMPT", text: "Password: ", echo: false };
const success: Step = { type: "SUCCESS", input: "guess" };
const wrong: Step = {
  type: "FAILURE",
  input: "guess",
  cause: "pam_authenticate failed: Authentication failure",
};
const info = (text: string): Step => ({ type: "NOTICE", level: "info", text });
const accepted = [password, 700, success];
const touchKey = info("Please touch the FIDO authenticator.");
const noMatch: Step = { type: "NOTICE", level: "error", text: "Failed to match fingerprint" };
const code: Step = { type: "PROMPT", text: "Verification code: ", echo: true };

const SCRIPT = `set -e
for unit in nginx php-fpm; do
  systemctl stop "$unit"
done
apt update && apt install --yes --only-upgrade nginx php-fpm
systemctl start nginx php-fpm`;

export const PLAYS = {
  password: { hint: "any answer is accepted", conversations: [accepted] },
  "wrong-password": {
    hint: "the first answer is refused",
    stills: [[[wrong], accepted]],
    conversations: [[password, 1200, wrong], accepted],
  },
  key: {
    hint: "a PIN, then a touch",
    stills: [[[touchKey]]],
    conversations: [
      [{ type: "PROMPT", text: "Please enter the PIN: ", echo: false }, touchKey, 3000, success],
    ],
  },
  fingerprint: {
    hint: "the reader gives up, and the password is asked for",
    stills: [[[noMatch, ...accepted]]],
    conversations: [[info("Place your finger on the fingerprint reader"), 3000, noMatch, ...accepted]],
  },
  "finger-or-password": {
    hint: "the reader waits, and the second password typed beside it is accepted",
    plan: { opensWith: "FINGERPRINT", password: { FINGERPRINT: "instead" } },
    conversations: [[info("Place your finger on the fingerprint reader")], [700, wrong], [400, success]],
  },
  face: {
    hint: "the camera looks, and a match asks Allow or Deny",
    plan: { camera: { first: true, orPassword: true, asksToo: false } },
    conversations: [[3000, info("Identified face as preview"), { type: "SUCCESS", input: "none" }]],
  },
  "one-time-code": {
    hint: "a password, then a visible code",
    stills: [[[code, 700, success]]],
    conversations: [[password, 400, code, 700, success]],
  },
  lockout: {
    hint: "every answer is refused",
    stills: [[[wrong]]],
    conversations: [
      [
        info("The account is locked due to 3 failed logins."),
        info("(10 minutes left to unlock)"),
        password,
        700,
        wrong,
      ],
    ],
  },
  confirmation: {
    hint: "PAM succeeds without a word",
    conversations: [[400, { type: "SUCCESS", input: "none" }]],
  },
  queue: {
    hint: "three requests at once",
    conversations: [accepted],
    commands: [
      ["apt", "update"],
      ["systemctl", "restart", "bluetooth"],
      ["nano", "/etc/fstab"],
    ],
  },
  script: {
    hint: "a shell script of several lines",
    conversations: [accepted],
    commands: [["bash", "-c", SCRIPT]],
  },
  warning: {
    hint: "a program that anyone could have replaced",
    conversations: [accepted],
    commands: [["/home/preview/Downloads/setup"]],
    facts: { warnings: [changeable("program")] },
  },
  kept: {
    hint: "a yes that lasts five minutes, with an administrator's password",
    conversations: [accepted],
    facts: { keeping: { seconds: 300, coversTerminal: false } },
    admin: true,
  },
  mute: { hint: "a program that keeps asking", conversations: [accepted], facts: { canMute: true } },
} satisfies Record<string, Scenario>;

export const DESCRIPTION: Description = {
  identities: [
    { uid: 1000, name: "preview", realName: "Preview User", avatar: "" },
    { uid: 0, name: "root", realName: "", avatar: "" },
  ],
  action: { description: "Run a program as another user", vendor: "Preview", vendorUrl: "" },
};

export function factsFor(command: string[]): Facts {
  const message = `Preview: authentication is needed to run “${command[0] ?? ""}” as the super user`;
  return {
    actionId: EXEC_ACTION,
    message,
    originalMessage: message,
    iconName: "",
    requester: {
      pid: 4242,
      name: "pkexec",
      executable: "/usr/bin/pkexec",
      command: ["pkexec", ...command],
      truncated: false,
      launchedBy: { pid: 4200, name: "bash" },
    },
  };
}

export function gatheredFor(command: string[]): Gathered {
  const asker = "update.sh";
  return {
    ...{
      actionId: EXEC_ACTION,
      message: factsFor(command).message,
      description: DESCRIPTION.action.description,
    },
    commandLine: factsFor(command).requester.command,
    launch: { user: "root", command, variables: [], besides: [], plain: true },
    ...{ asker, holder: { name: asker, hasTerminal: true }, ownUid: 1000 },
    keeping: { seconds: 0, coversTerminal: false },
    ...{ mayShorten: true, warnings: [], checking: false, forget: false, canMute: false },
  };
}
