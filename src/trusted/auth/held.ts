/**
 * A password that was typed before PAM asked for it. machine.ts takes it out for pam_unix's prompt, or for a second
 * conversation, and wipes it on every other path. The field is private, so that no snapshot or log can hold it.
 */
export class HeldPassword {
  #password: Buffer | undefined;

  hold(password: Buffer): void {
    this.wipe();
    this.#password = password;
  }

  /** Hands the password over, once. From then on it is the caller who has to wipe it. */
  take(): Buffer {
    const password = this.#password;
    if (!password) throw new Error("no password is held");
    this.#password = undefined;
    return password;
  }

  wipe(): void {
    this.#password?.fill(0);
    this.#password = undefined;
  }
}
