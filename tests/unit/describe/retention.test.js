import { expect, test } from "vitest";
import { expirationIn, Retention } from "../../../src/describe/directory/retention.ts";
import { summarize } from "../../../src/describe/summary/summary.ts";

test.each([
  [["", "", "[Polkitd]\n#ExpirationSeconds=1\n"], 300],
  [["[Polkitd]\nExpirationSeconds = 60", "[Polkitd]\nExpirationSeconds=900\n"], 60],
  [["[Other]\nExpirationSeconds=1\n[Polkitd]\n", "# x\n[Polkitd]\n\nExpirationSeconds=900\n[Other]\n"], 900],
  [["[Polkitd]\nExpirationSeconds=soon\n", "[Polkitd]\nExpirationSeconds=900\n"], 300],
])("polkitd.conf %j keeps a yes for %d s", (files, seconds) => expect(expirationIn(files)).toBe(seconds));

test.each([
  ["seat0", "126", { seconds: 300, coversTerminal: false }],
  ["", "126", { seconds: 0, coversTerminal: false }],
  ["seat0", "127", { seconds: 300, coversTerminal: true }],
])(
  "on the seat '%s' with polkit %s, an action that is kept only at a seat gives %j",
  async (seat, version, keeping) => {
    const retention = new Retention({
      properties: async () => ({ Seat: [seat, "/"], BackendVersion: version }),
    });
    await retention.warmUp();
    expect(retention.of("a", { keeps: { seated: true, seatless: false } })).toEqual(keeping);
    expect(retention.of("unknown", {})).toBeUndefined();
  },
);

test.each([
  [undefined, null, ""],
  [{ seconds: 0 }, 0, ""],
  [
    { seconds: 45 },
    45,
    "For up to 1 minute, app may do this without being asked: Set the time. This ends with that process.",
  ],
  [
    { seconds: 301, coversTerminal: true },
    301,
    expect.stringMatching(/^For up to 6 minutes, app and others in its terminal may/),
  ],
])("the summary of %j", (keeping, kept_seconds, kept_text) => {
  const facts = {
    actionId: "a",
    message: "",
    description: "Set the time",
    holder: { name: "app", hasTerminal: true },
    keeping,
  };
  expect(summarize(facts)).toMatchObject({ kept_seconds, kept_text });
});
