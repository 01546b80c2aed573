import { readFileSync } from "node:fs";

/** The functions of a JavaScript library in quickshell/parts/, run by Node in place of Qt's engine. */
export function qmlLibrary(name) {
  const source = readFileSync(`quickshell/parts/${name}.js`, "utf8").replace(".pragma library", "");
  const names = [...source.matchAll(/^function (\w+)/gm)].map((match) => match[1]);
  return new Function(`${source}\nreturn { ${names.join(", ")} };`)();
}
