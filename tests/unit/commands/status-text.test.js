import { expect, test } from "vitest";
import { STOPPED } from "../../../src/commands/terminal/connect.ts";
import { FORMATS, forPeople } from "../../../src/commands/terminal/status-text.ts";

function waybar(description) {
  const authorizations = [{ id: "tmpauthz1", action_id: "org.example.keep", description, expires_at: 0 }];
  return JSON.parse(FORMATS.waybar({ ...STOPPED, registered: true, authorizations }));
}

test.each([
  ["Install software", "Install software", "Install software"],
  ["<b>", "&#60;b&#62;", "&#60;b&#62;"],
  ["", "org.example.keep", "org.example.keep"],
  ["e\u0301".repeat(60), `${"e\u0301".repeat(47)}…`, "e\u0301".repeat(60)],
])("a bar names the authorization described as %j", (description, text, tooltip) => {
  expect(waybar(description)).toMatchObject({
    text: expect.stringMatching(`^${text} until`),
    tooltip: expect.stringContaining(`: ${tooltip} (tmpauthz1)`),
  });
});

test.each([
  ["Install software", "org.example.keep (tmpauthz1) · Install software"],
  ["", "org.example.keep (tmpauthz1)"],
])("status describes a kept authorization as %j, after its ids", (description, line) => {
  const authorizations = [{ id: "tmpauthz1", action_id: "org.example.keep", description, expires_at: 0 }];
  expect(
    forPeople({ ...STOPPED, authorizations })
      .split(": ")
      .at(-1),
  ).toBe(line);
});

test("the status and the bars name each program that waits or holds an authorization, as text", () => {
  const request = (asker) => ({ cookie: "c", action_id: "a", message: "m", state: "IDLE", asker });
  const status = {
    ...STOPPED,
    registered: true,
    requests: [request("make"), request("<b>"), request("make"), request(undefined)],
    authorizations: [{ id: "1", action_id: "a", description: "Set the time", expires_at: 0, holder: "sh\n" }],
  };
  const { text, tooltip } = JSON.parse(FORMATS.waybar(status));
  expect(text).toMatch(/^4 requests waiting \(make, &#60;b&#62;\) · Set the time until \d\d:\d\d \(sh\\n\)$/);
  expect(FORMATS.swaybar(status)).toContain(`>${text}<`);
  expect(tooltip).toContain("asked by &#60;b&#62;");
  expect(forPeople(status).split("\n").slice(4)).toEqual([
    "Waiting: m (a) · asked by make",
    "Waiting: m (a)",
    expect.stringMatching(/ · Set the time · held by sh\\n$/),
  ]);
});
