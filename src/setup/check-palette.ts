import type { Config } from "../config/config.ts";
import type { Verdict } from "./verdict.ts";

export function paletteChecks(config: Config): Promise<Record<string, Verdict>> {
  void config;
  return Promise.resolve({});
}
