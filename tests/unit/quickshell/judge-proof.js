import { judgeScreen } from "../../../src/trusted/auth/screen.ts";

/** What the agent makes of the dialog's reply to a challenge. */
export function judgeProof({ drawn, observed }) {
  const proofs = [{ from: "window", proof: { drawn, ...observed } }];
  return judgeScreen({ proofs, textSentAt: -Infinity }, 0);
}
