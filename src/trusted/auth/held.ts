/** A password that waits for pam_unix's prompt. The field is private, so no snapshot or log can hold it. */
export class HeldPassword {
  #password: Buffer | undefined;

  hold(password: Buffer): void {
    this.wipe();
    this.#password = password;
  }

  /** The caller wipes it from then on. */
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
