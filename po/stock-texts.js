// Texts that reach a frontend in English, and are translated there for display only. Each must match its source
// letter for letter, apart from the space that ends a prompt. `%1` stands for a number, or for any text if `any` is set.

const UNIX = [
  { text: "Password:", note: "The label of the password field." },
  {
    text: "Your account has expired; please contact your system administrator.",
    note: "A notice from pam_unix.",
  },
  {
    text: "You are required to change your password immediately (administrator enforced).",
    note: "A notice from pam_unix.",
  },
  {
    text: "You are required to change your password immediately (password expired).",
    note: "A notice from pam_unix.",
  },
  {
    text: "Warning: your password will expire in %1 day.",
    plural: "Warning: your password will expire in %1 days.",
    note: "A notice from pam_unix.",
  },
];

const FAILLOCK = [
  {
    text: "The account is locked due to %1 failed login.",
    plural: "The account is locked due to %1 failed logins.",
    note: "A lockout warning from pam_faillock: no password works for now.",
  },
  {
    text: "(%1 minute left to unlock)",
    plural: "(%1 minutes left to unlock)",
    note: "Follows that warning: the account unlocks by itself after this time. It is no deadline for the user.",
  },
];

const U2F = [
  {
    text: "Please touch the FIDO authenticator.",
    note: "From pam_u2f. It means a security key such as a YubiKey.",
  },
  {
    text: "Insert your FIDO authenticator, then press ENTER.",
    note: "From pam_u2f: plug in the security key.",
  },
  { text: "Please enter the PIN:", note: "From pam_u2f: the label of the field for a security key's PIN." },
  {
    text: "Please pass the challenge(s) above to fido2-assert, and paste the results in the prompt below.",
    note: "From pam_u2f's manual mode. fido2-assert is a command.",
  },
];

const FPRINTD = [
  "Place your finger on the reader again",
  "Swipe your finger again",
  "Swipe was too short, try again",
  "Swipe was too fast, try again",
  "Finger scan was too fast, try again",
  "Your finger was not centered, try swiping your finger again",
  "Your finger was not centered, try touching the sensor again",
  "Remove your finger, and try swiping your finger again",
  "Remove your finger, and try touching the sensor again",
  "Failed to match fingerprint",
  "Verification timed out",
  "An unknown error occurred",
  "An unexpected error happened during finger verification",
].map((text) => ({ text, note: "From pam_fprintd, after a try at the fingerprint reader." }));

const STANDINGS = [
  { text: "The agent is not running", note: "A status. The agent is this program's background service." },
  { text: "Waiting for polkitd to start", note: "A status. polkitd is a system service." },
  {
    text: "No display and no frontend, so programs ask in their own terminal",
    note: "A status, and no fault. A frontend is a program that can show the password dialog.",
  },
  { text: "Waiting for a login session", note: "A status: the user has not logged in to a desktop yet." },
  {
    text: "Registered for session %1",
    any: true,
    note: "The status when all is well. %1 is a login session's id.",
  },
  {
    text: "Another agent holds session %1; taking over when it leaves",
    any: true,
    note: "A status: another program asks for passwords, and this one will once that exits. %1 is a session's id.",
  },
];

export const STOCK_TEXTS = [...UNIX, ...FAILLOCK, ...U2F, ...FPRINTD, ...STANDINGS];

const FINGERS = ["left", "right"].flatMap((hand) =>
  ["thumb", "index finger", "middle finger", "ring finger", "little finger"].map(
    (name) => `your ${hand} ${name}`,
  ),
);

/** pam_fprintd's 44 cues are put together from these. A finger is listed for each verb, whose case it may take. */
export const FINGER_CUES = [
  { context: "placed", sentences: ["Place %1 on the fingerprint reader", "Place %1 on %2"] },
  { context: "swiped", sentences: ["Swipe %1 across the fingerprint reader", "Swipe %1 across %2"] },
].map(({ context, sentences }) => ({
  sentences: sentences.map((text) => ({
    text,
    note: `From pam_fprintd. %1 is a finger from the context "${context}"${text.includes("%2") ? ", %2 a reader's product name" : ""}.`,
  })),
  fingers: ["your finger", ...FINGERS].map((text) => ({
    text,
    context,
    note: `Stands for %1 in "${sentences[0]}".`,
  })),
}));
