import { join } from "node:path";

/** A file of the installed package. The bundles that this is built into lie in its dist/. */
export function packageFile(...path: string[]): string {
  return join(__dirname, "..", ...path);
}
