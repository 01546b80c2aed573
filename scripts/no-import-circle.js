// An ESLint rule. Imports of types and dynamic imports count too: a reader has to follow them as well.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import typescript from "typescript";

function importsOf(file, text) {
  return typescript
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.ts$/.test(fileName))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName), pos }));
}

/** The files that lead from one to the other, or undefined. */
function route(from, to, visited = new Set()) {
  if (from === to) return [to];
  if (visited.has(from) || !existsSync(from)) return undefined;
  visited.add(from);
  for (const { path } of importsOf(from, readFileSync(from, "utf8"))) {
    const rest = route(path, to, visited);
    if (rest) return [from, ...rest];
  }
}

export const noImportCircle = {
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { path, pos } of importsOf(filename, sourceCode.text)) {
        const circle = route(path, filename)?.map((file) => relative(cwd, file));
        if (circle)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `This import closes a circle: ${circle.join(" → ")}.`,
          });
      }
    },
  }),
};
