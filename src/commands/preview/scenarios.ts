import type { Description, Facts, Plan } from "../../trusted/auth/types.ts";
import type { Step } from "./scripted-pam.ts";

export interface Scenario {
  hint: string;
  /** The steps of the first, second … conversation. The last is repeated. */
  conversations: Step[][];
  /** What the stack is expected to do, where that matters. */
  plan?: Partial<Plan>;
  commands?: string[][];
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

export const PLAYS = {
  password: { hint: "any answer is accepted", conversations: [accepted] },
  "wrong-password": {
    hint: "the first answer is refused",
    conversations: [[password, 1200, wrong], accepted],
  },
  key: {
    hint: "a PIN, then a touch",
    conversations: [
      [
        { type: "PROMPT", text: "Please enter the PIN: ", echo: false },
        info("Please touch the FIDO authenticator."),
        3000,
        success,
      ],
    ],
  },
  fingerprint: {
    hint: "the reader gives up, and the password is asked for",
    conversations: [
      [
        info("Place your finger on the fingerprint reader"),
        3000,
        { type: "NOTICE", level: "error", text: "Failed to match fingerprint" },
        ...accepted,
      ],
    ],
  },
  "finger-or-password": {
    hint: "the reader waits, and the second password typed beside it is accepted",
    plan: { opensWith: "FINGERPRINT", password: { FINGERPRINT: "instead" } },
    conversations: [[info("Place your finger on the fingerprint reader")], [700, wrong], [400, success]],
  },
  "one-time-code": {
    hint: "a password, then a visible code",
    conversations: [
      [password, 400, { type: "PROMPT", text: "Verification code: ", echo: true }, 700, success],
    ],
  },
  lockout: {
    hint: "every answer is refused",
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
    actionId: "org.freedesktop.policykit.exec",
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
