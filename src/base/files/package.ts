import { join } from "node:path";

/** The path of a file in the installed package. This code runs from a bundle in the package's dist/ folder. */
export function packageFile(...path: string[]): string {
  return join(__dirname, "..", ...path);
}
