// A window frontend: the dialog's real machines on the simulated desk, joined to the socket by the real JavaScript of
// PolkitAgent.qml and Conversation.qml. Only QML's bindings and timers, as in Presence.qml, are written again here.
import { readFileSync } from "node:fs";
import * as Logic from "../../../quickshell/parts/keys/dialog.ts";
import { Desk } from "../quickshell/desk.js";
import { connect } from "./wire.js";

/** The source of these functions of a QML file, without their type annotations. */
function functionsOf(file, ...names) {
  const source = readFileSync(`quickshell/${file}.qml`, "utf8");
  const bodies = names.map((name) => new RegExp(`^( +)function ${name}\\([^]*?^\\1}`, "m").exec(source)[0]);
  return bodies.map((body) => body.replace(/^.*/, (head) => head.replace(/: \w+/g, ""))).join("\n");
}

const namesIn = (file) =>
  readFileSync(`quickshell/${file}.qml`, "utf8")
    .split("enum")[1]
    .match(/\b[A-Z][A-Z_]{3,}\b/g);
const numbered = (names) => Object.fromEntries(names.map((name, index) => [name, index]));
const STATES = namesIn("AuthenticationState");
const METHODS = namesIn("AuthenticationMethod");

const newAgent = new Function(
  "states",
  "methods",
  "root",
  "changed",
  `let request = null, wanted = true, understood = true, compositor = "";
   const property = { set request(value) { request = value; changed(); } };
   ${functionsOf("PolkitAgent", "update", "promptOf", "receive").replace(/\brequest = /g, "property.request = ")}
   return { receive, read: () => ({ request, wanted }) };`,
);
const factsOf = new Function(
  "AuthenticationState",
  "AuthenticationMethod",
  "Logic",
  `${functionsOf("parts/window/Conversation", "promptOf", "onlyStarts", "endingOf", "factsOf")}; return factsOf;`,
)(numbered(STATES), numbered(METHODS), Logic);

/** How long the dialog of 3.0.0 took an answer as a reason to vouch for a slow screen. */
const OLD_LENIENCE_MS = 10_000;

export class Window extends Desk {
  #world;
  #link;
  #agent;
  #live = null;
  #reported = "";
  #forwarded = 0;
  #textSentAt = -Infinity;
  #challengedAt;
  #heartbeat;
  #speaksAs300;

  /** With `speaksAs300` it replies to a challenge as release 3.0.0 did. */
  constructor(world, { compositor, bundled, speaksAs300 }) {
    super({ compositor });
    this.#world = world;
    this.#speaksAs300 = speaksAs300;
    this.time = world.timeline.now;
    const onChallenge = (id) => {
      this.#challengedAt = this.time;
      this.feed({ type: "challenge", id });
    };
    const onRefusal = () => this.feed({ type: "refused" });
    const signals = new Proxy(
      { presenceChallenge: onChallenge, protocolError: onRefusal },
      { get: (handlers, name) => handlers[name] ?? (() => {}) },
    );
    this.#agent = newAgent(STATES, METHODS, signals, () => this.#follow());
    this.#link = connect(world, (message) => {
      this.#agent.receive(message);
      this.#follow();
    });
    this.#link.send({ type: "hello", features: bundled ? ["presence", "stand_in"] : ["presence"] });
    this.#heartbeat = setInterval(() => this.#report(), 1000);
    this.onStep = () => this.#afterStep();
  }

  /** The handle of the request that is drawn on the card, if there is a card. */
  get drawn() {
    return this.card && this.view.showing === "open" ? this.facts.cookie : undefined;
  }

  /** Time passes for the whole world while the user types. */
  wait(ms) {
    this.#world.wait(ms);
    return this;
  }

  runUntil(time) {
    super.wait(time - this.time);
  }

  crash() {
    clearInterval(this.#heartbeat);
    this.#link.close();
  }

  #follow() {
    const { request, wanted } = this.#agent.read();
    const live = wanted ? request : null;
    if (live !== this.#live) {
      if (live?.cookie !== this.#live?.cookie) this.#textSentAt = -Infinity;
      this.#live = live;
      this.facts = live && factsOf(live);
      this.feed({ type: "request", facts: this.facts });
    }
    this.#reportNews();
  }

  #afterStep() {
    while (this.#forwarded < this.sent.length) this.#forward(this.sent[this.#forwarded++]);
    this.#reportNews();
  }

  #forward({ type, facts, text, id, drawn, observed }) {
    const cookie = facts?.cookie;
    if (type === "submit") {
      if (text) this.#textSentAt = this.time;
      this.#link.send({ type: "submit_authentication", cookie, response: text, prompt_id: facts.prompt.id });
    } else if (type === "prove" && this.#speaksAs300) {
      const lenient = observed.focused && this.#challengedAt - this.#textSentAt < OLD_LENIENCE_MS;
      this.#link.send({ type: "presence_proof", id, drawn: drawn || lenient });
    } else if (type === "prove") {
      this.#link.send({ type: "presence_proof", id, drawn, ...observed });
    } else {
      const names = {
        confirm: "confirm_authorization",
        restartReader: "restart_reader",
        cancel: "cancel_authorization",
      };
      this.#link.send({ type: names[type], cookie });
    }
  }

  #presence() {
    const { covered, displaced, typing } = this.view;
    const { request, wanted } = this.#agent.read();
    const cookie = request?.cookie;
    const seen = this.view.seen && wanted;
    return { type: "presence", cookie, seen: seen || (covered ? false : undefined), displaced, typing };
  }

  #reportNews() {
    const { cookie, seen, displaced, typing } = this.#presence();
    const news = `${cookie} ${seen} ${displaced} ${typing}`;
    if (news !== this.#reported) this.#report();
    this.#reported = news;
  }

  #report() {
    const presence = this.#presence();
    if (presence.cookie) this.#link.send(presence);
  }
}
