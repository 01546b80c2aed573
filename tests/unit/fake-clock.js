// vitest's fake timers can't move the kernel's boot clock, so the unit tests read one that they do move.
import { vi } from "vitest";

vi.mock("../../src/base/time/clock.ts", async (original) => ({
  ...(await original()),
  now: () => performance.now(),
}));
