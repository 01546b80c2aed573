import { Feed } from "./feed.js";
import { onLines } from "./remote.js";

const FAILED = 4;

/**
 * A dialog that knows only the C++ agent's interface. Where the public frontends differ, it takes the way
 * that is hardest on the agent: any result or error closes it, and a second opening toggles it shut.
 */
export class CppFrontend {
  /** What the dialog shows, after each change. */
  shown = new Feed("C++ frontend");
  /** Each `error` of the agent. No frontend of this kind would show one. */
  refusals = [];
  #dialog = { open: false };

  constructor(socket) {
    this.socket = socket;
    onLines(socket, (message) => this.#receive(message));
  }

  #show(dialog) {
    this.shown.push((this.#dialog = dialog));
  }

  #receive({ type, ...fields }) {
    const dialog = this.#dialog;
    const { cookie, action_id, message, icon_name, request, echo, authorized, timestamp } = fields;
    switch (type) {
      case "welcome":
        return this.#show({ ...dialog, connected: Number.isInteger(fields.connection_version) });
      case "show_auth_dialog":
        return this.#show({ open: !dialog.open, cookie, action_id, message, icon_name });
      case "password_request":
        return this.#show({ ...dialog, cookie, prompt: request, echo });
      // The C++ agent never sent this, but a frontend written for it reads it.
      case "authentication_state":
        return this.#show({ ...dialog, failed: fields.state === FAILED });
      case "authorization_result":
        return this.#show({ open: false, authorized, action_id });
      case "authorization_error":
        return this.#show({ open: false, error: fields.error });
      case "heartbeat_ack":
        return this.#show({ ...dialog, timestamp });
      case "error":
        return this.refusals.push(fields.error);
    }
  }

  send(message) {
    this.socket.write(`${JSON.stringify(message)}\n`);
  }

  /** Types into the open dialog, once it has a prompt. Returns what it showed then. */
  async answer(response) {
    const dialog = await this.shown.latest(({ open, prompt }) => open && prompt);
    this.#show({ ...dialog, prompt: undefined });
    this.send({ type: "submit_authentication", cookie: dialog.cookie, response });
    return dialog;
  }

  closed() {
    return this.shown.latest(({ open, authorized }) => !open && authorized !== undefined);
  }
}
