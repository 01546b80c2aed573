import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { requestMachine } from "../../../src/trusted/auth/machine.ts";
import { visibilityMachine } from "../../../src/trusted/auth/visibility.ts";
import { DEFAULT_MESSAGES } from "../../../src/describe/language/messages.ts";
import { fromFrontend, fromStatusClient } from "../../../src/trusted/ipc/protocol.ts";
import { outgoingSchemas } from "../../../src/trusted/ipc/outgoing.ts";
import { CHART } from "../../../quickshell/parts/keys/chart.ts";
import { DEFAULTS } from "../../../src/base/config/config.ts";

const read = (path) => readFileSync(path, "utf8");
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
const section = (heading) => read("docs/protocol.md").split(`### ${heading}\n`)[1].split("\n#")[0];
const edgesUnder = (heading) =>
  all(read("docs/architecture.md").split(`## ${heading}\n`)[1].split("\n## ")[0], /(\w+) --> (\w+): (.*)/g);
const { toFrontend, toStatusClient } = outgoingSchemas();

function fieldsOf(shape, nested = true) {
  return Object.entries(shape)
    .filter(([name]) => name !== "type")
    .map(([name, { def }]) => {
      const inner = nested && (def.element?.def ?? def).shape;
      return `\`${name}\`${def.type === "optional" ? "?" : ""}${inner ? ` (${fieldsOf(inner, false)})` : ""}`;
    })
    .join(", ");
}

test.each([
  ["To a frontend", toFrontend],
  ["From a frontend", fromFrontend],
  ["To a status client", toStatusClient],
  ["From a status client", fromStatusClient],
])("the protocol's table '%s' is the schema", (heading, schema) => {
  const defined = schema.def.options.map(({ shape }) => [shape.type.def.values[0], fieldsOf(shape)]);
  expect(all(section(heading), /^\| `(\w+)` \| ?([^|]*?) \|/gm)).toEqual(defined);
});

test("states and methods are in one order in the schema, the docs and the QML", () => {
  const { shape } = toFrontend.def.options.find((option) => option.shape.code);
  const names = [shape.state, shape.method].flatMap(({ def }) => Object.keys(def.entries));
  const capitals = (text) => text.match(/\b[A-Z][A-Z_]{3,}\b/g);
  const enums = ["State", "Method"].map(
    (name) => read(`quickshell/Authentication${name}.qml`).split("enum")[1],
  );
  expect(capitals(section("States and methods"))).toEqual(names);
  expect(capitals(enums.join())).toEqual(names);
  expect(
    capitals(/list<string> states:[^]*?list<string> methods:.*/.exec(read("quickshell/PolkitAgent.qml"))[0]),
  ).toEqual(names);
});

test("the error codes are the same in the agent and the docs", () => {
  expect(all(section("Error codes"), /`(\w+)`/g).flat()).toEqual(Object.keys(DEFAULT_MESSAGES));
});

test.each([
  ["The statechart", requestMachine],
  ["Visibility", visibilityMachine],
])("the chart '%s' in the docs is the machine's", (heading, machine) => {
  const edgesOf = (node) => [
    ...[...node.transitions.values(), node.always ?? []].flat().flatMap(({ target = [], eventType }) => {
      const event = eventType.replace(/^xstate\.error.*/, "FAULT").replace(/^xstate\.after.*/, "TIMEOUT");
      return target.map(({ key }) => `${node.key} ${key} ${event}`);
    }),
    ...Object.values(node.states).flatMap(edgesOf),
  ];
  const drawn = edgesUnder(heading).flatMap(([from, to, label]) =>
    (label.match(/\b[A-Z_]{4,}\b/g) ?? [""]).map((event) => `${from} ${to} ${event}`),
  );
  expect(drawn.length).toBeGreaterThan(15);
  expect(new Set(drawn)).toEqual(new Set(edgesOf(machine.root)));
});

test("the keyboard's chart in the docs is the dialog's", () => {
  const drawn = edgesUnder("The dialog").flatMap(([from, to, label]) =>
    label.match(/\b[A-Z]{4,}\b/g).map((cause) => `${from} ${cause} ${to}`),
  );
  const coded = Object.entries(CHART).flatMap(([from, causes]) =>
    Object.entries(causes).map(([cause, to]) => `${from} ${cause} ${to}`),
  );
  expect(drawn.sort()).toEqual(coded.sort());
});

test("the states of a key are the same in the docs and the code, in one order", () => {
  const table = read("docs/qml.md").split("### What a keystroke counts as")[1].split("\n## ")[0];
  const states = all(/type Gate =([^;]*)/.exec(read("quickshell/parts/keys/types.ts"))[1], /"(\w+)"/g);
  expect(states.length).toBeGreaterThan(3);
  expect(all(table, /^\| `(\w+)`/gm)).toEqual(states);
});

test("the config page shows the defaults", () => {
  expect({ ...parse(/```toml\n([^]*?)```/.exec(read("docs/configuration.md"))[1]) }).toEqual(DEFAULTS);
});

test.each([
  ["PolkitAgent", "qml"],
  ["PolkitWindow", "qml"],
  ["PolkitTheme", "appearance"],
])("the docs have every member of %s", (name, page) => {
  const members = all(
    read(`quickshell/${name}.qml`),
    /^ {4}(?:signal|function|(?:readonly |required |default )?property (?!Conversation)\S+) (\w+)/gm,
  ).flat();
  expect(members.length).toBeGreaterThan(10);
  expect(members.filter((member) => !new RegExp(`\`${member}[\`(]`).test(read(`docs/${page}.md`)))).toEqual(
    [],
  );
});

test("each threat in SECURITY.md names a test that exists", () => {
  const rows = all(read("SECURITY.md"), /^\| .* \| `((?:e2e|extended|unit)\/.*)` \| (.*) \|$/gm);
  expect(rows.length).toBeGreaterThan(10);
  expect(rows.filter(([file, title]) => !read(`tests/${file}.test.js`).includes(title))).toEqual([]);
});

test("every link in the docs leads somewhere", () => {
  const pages = [
    "README.md",
    "SECURITY.md",
    "CONTRIBUTING.md",
    "CHANGELOG.md",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const anchors = (path) =>
    all(read(path), /^#+ (.*)/gm).map(([title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    all(read(page), /(?:\]\(|src=")([^)"#]*)#?([^)"]*)/g).filter(([target, anchor]) => {
      const path = target ? join(dirname(page), target) : page;
      return !existsSync(path) || (anchor && !anchors(path).includes(anchor));
    }),
  );
  expect(broken).toEqual([]);
});
