import { readFileSync } from "node:fs";
import { transform } from "esbuild";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../src/commands/cli/commands.ts";
import { RELEASES } from "../desktop/previous.js";

const MEMBER = /^ {4}(?:signal|function|(?:readonly |required |default )?property \S+) (\w+)/gm;
const members = (source) => [...source.matchAll(MEMBER)].map(([, name]) => name);

describe.each(RELEASES)("since $name", (release) => {
  test.each(release.files("quickshell").filter((path) => path.includes("/Polkit")))(
    "%s keeps every member",
    (path) => {
      const before = members(release.file(path));
      const now = members(readFileSync(path, "utf8"));
      expect(before.length).toBeGreaterThan(1);
      expect(before.filter((member) => !now.includes(member))).toEqual([]);
    },
  );

  test("every command, flag and choice is still there", async () => {
    const folder = release.files("src").includes("src/cli") ? "src/cli" : "src/commands/cli";
    const { code } = await transform(release.file(`${folder}/commands.ts`), { loader: "ts" });
    const before = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    const words = (commands) =>
      Object.entries(commands).flatMap(([name, { argument, options = {} }]) => [
        name,
        ...(argument ? (argument.choices ?? ["ANY"]) : []).map((choice) => `${name} ${choice}`),
        ...Object.entries(options).flatMap(([flag, { choices = [""] }]) =>
          choices.map((choice) => `${name} --${flag} ${choice}`),
        ),
      ]);
    expect(words(before.COMMANDS)).toContain("listen --format waybar");
    expect(words(COMMANDS)).toEqual(expect.arrayContaining(words(before.COMMANDS)));
  });
});
