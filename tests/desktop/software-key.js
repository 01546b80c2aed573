import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";

const USER_PRESENT = 1;

/** A FIDO2 authenticator for pam_u2f's `manual` mode, which prints a challenge and asks for the assertion. */
export class SoftwareKey {
  #keys = generateKeyPairSync("ec", { namedCurve: "P-256" });

  /** What follows the user's name in pam_u2f's authfile. */
  get registration() {
    const point = this.#keys.publicKey.export({ format: "der", type: "spki" }).subarray(-64);
    return `${randomBytes(32).toString("base64")},${point.toString("base64")},es256,+presence`;
  }

  /** The authenticator's data for a relying party, and its signature over that and the challenge. */
  sign(origin, clientDataHash, { present = true } = {}) {
    const data = Buffer.concat([
      createHash("sha256").update(origin).digest(),
      Buffer.of(present ? USER_PRESENT : 0, 0, 0, 0, 1),
    ]);
    return { data, signature: sign("sha256", Buffer.concat([data, clientDataHash]), this.#keys.privateKey) };
  }

  /** The four lines that fido2-assert would print. */
  assert(challenge) {
    const [clientDataHash, origin] = challenge.split("\n");
    const { data, signature } = this.sign(origin, Buffer.from(clientDataHash, "base64"));
    const asCbor = Buffer.concat([Buffer.of(0x58, data.length), data]);
    return [clientDataHash, origin, asCbor.toString("base64"), signature.toString("base64")];
  }
}
