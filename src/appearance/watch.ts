import type { Config } from "../config/config.ts";

/** Called once at the start. The function that it returns is called as each request arrives, and must not block. */
export function serveAppearance(config: Config): () => void {
  void config;
  return () => undefined;
}
