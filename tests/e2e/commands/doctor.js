import { expect } from "vitest";
import { AGENT } from "../../desktop/desktop.js";
import { desktop } from "../setup.js";

/** doctor's verdicts by name, once its exit status has been checked against them. */
export async function doctor(env) {
  const { code, stdout } = await desktop.spawn([AGENT, "doctor", "--json"], { env }).result();
  const { ok, checks } = JSON.parse(stdout);
  expect([code, ok]).toEqual(checks.some(({ status }) => status === "fault") ? [1, false] : [0, true]);
  return Object.fromEntries(checks.map(({ name, ...verdict }) => [name, verdict]));
}
