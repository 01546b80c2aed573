// `npm run languages [-- LANGUAGE…]` brings the template and the PO files into line with the source, and names each fault.
// `npm run languages -- --new LANGUAGE PLURAL-FORMS` starts a file.
import { writeFileSync } from "node:fs";
import { emptyPo, faultsOf, languages, PO_FOLDER, poText, readPo, TEMPLATE } from "./po-file.js";
import { templateEntries } from "./template.js";

function start(entries, name, pluralForms) {
  if (!/^[a-z]{2,3}(_[A-Z]{2})?(@\w+)?$/.test(name ?? "") || !pluralForms)
    throw new Error(`Name a language and its plural rule, as in: --new pt_PT "nplurals=2; plural=(n != 1);"`);
  writeFileSync(`${PO_FOLDER}/${name}.po`, poText(entries, emptyPo(name, pluralForms)), { flag: "wx" });
  console.log(`po/${name}.po: ${entries.length} texts to translate`);
}

function update(entries, names) {
  writeFileSync(TEMPLATE, poText(entries, emptyPo()));
  for (const name of names) {
    const file = readPo(name);
    const faults = faultsOf(file, entries);
    // A rewrite would drop the forms that a mistaken rule has no place for.
    if (!faults.some((fault) => / forms for \d$/.test(fault)))
      writeFileSync(`${PO_FOLDER}/${name}.po`, poText(entries, file));
    for (const line of faults.length > 0 ? faults : ["complete"]) console.log(`po/${name}.po: ${line}`);
    if (faults.length > 0) process.exitCode = 1;
  }
}

try {
  const args = process.argv.slice(2);
  if (args[0] === "--new") start(templateEntries(), args[1], args[2]);
  else update(templateEntries(), args.length > 0 ? args : languages());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
