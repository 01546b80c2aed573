import { Feed } from "./feed.js";
import { onLines } from "./remote.js";

/** A client of one of the agent's sockets, written against the protocol alone. */
export class Client {
  feed = new Feed("socket");

  constructor(socket) {
    this.socket = socket;
    this.closed = new Promise((resolve) => socket.on("close", resolve));
    onLines(socket, (message) => {
      this.feed.push(message);
      this.onMessage?.(message);
    });
  }

  send(type, fields) {
    this.socket.write(`${JSON.stringify({ type, ...fields })}\n`);
  }

  /** The next message of this type whose fields match: a value, a pattern or a test each. */
  next(type, fields = {}) {
    const fits = (wanted, value) =>
      wanted instanceof RegExp
        ? wanted.test(value)
        : typeof wanted === "function"
          ? wanted(value)
          : wanted === value;
    const matches = (message) =>
      message.type === type && Object.entries(fields).every(([key, wanted]) => fits(wanted, message[key]));
    return this.feed.next(matches, `${type} ${Object.entries(fields).join(" ")}`);
  }

  all(type) {
    return this.feed.items.filter((message) => message.type === type);
  }

  reply({ cookie, prompt_id }, response) {
    this.send("submit_authentication", { cookie, prompt_id, response });
  }

  async answer(response, fields) {
    const prompt = await this.next("password_request", fields);
    this.reply(prompt, response);
    return prompt;
  }

  /** A round trip, after which everything that the agent sent before has arrived. */
  async settle() {
    const count = this.all("heartbeat_ack").length;
    this.send("heartbeat");
    await this.feed.until(() => this.all("heartbeat_ack").length > count);
  }

  kill() {
    this.socket.destroy();
    return this.closed;
  }
}
