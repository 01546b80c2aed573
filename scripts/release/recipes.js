// The distributions' recipes, each of which builds from the source archive and names its checksum.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { bundledLibraries } from "../bundled.js";
import { filled, MANIFEST } from "../manifest.js";
import { ARCHIVE, TOP } from "./archive.js";

const { name, version, license } = MANIFEST;
const GENTOO_LICENCES = { "BSD-3-Clause": "BSD" };

export const digest = (algorithm, bytes) => createHash(algorithm).update(bytes).digest("hex");

export function releaseDate() {
  const [, newest, date] =
    /^## (\S+) \((\d{4}-\d\d-\d\d)\)$/m.exec(readFileSync("CHANGELOG.md", "utf8")) ?? [];
  if (newest !== version) throw new Error(`CHANGELOG.md must begin with "## ${version} (YYYY-MM-DD)".`);
  return date;
}

function rpmDate(date) {
  const [weekday, day, month, year] = new Date(date).toUTCString().split(/,? /);
  return `${weekday} ${month} ${day} ${year}`;
}

/** The clone's PKGBUILD, with the archive in place of the clone. */
function pkgbuild(sha256) {
  const source = `pkgver=${version}\nsource=("$pkgname-$pkgver.tar.gz")\nsha256sums=(${sha256})\n`;
  const clone = readFileSync("packaging/arch/PKGBUILD", "utf8");
  return clone.replace(/^# From the clone[^]*?^# End of the clone's part\.\n/m, () => source);
}

/** The text of each recipe, by its file name. */
export function recipes(archive) {
  const words = {
    VERSION: version,
    SHA256: digest("sha256", archive),
    LICENSE: license,
    GENTOO_LICENSE: license
      .split(" AND ")
      .map((id) => GENTOO_LICENCES[id] ?? id)
      .join(" "),
    BUNDLED: bundledLibraries()
      .map((library) => `Provides:       bundled(npm(${library.name})) = ${library.version}`)
      .join("\n"),
    DATE: rpmDate(releaseDate()),
  };
  const hashes = `BLAKE2B ${digest("blake2b512", archive)} SHA512 ${digest("sha512", archive)}`;
  return {
    PKGBUILD: pkgbuild(words.SHA256),
    [`${name}.spec`]: filled(`packaging/rpm/${name}.spec.in`, words),
    [`${TOP}.ebuild`]: filled(`packaging/gentoo/${name}.ebuild.in`, words),
    Manifest: `DIST ${ARCHIVE} ${archive.length} ${hashes}\n`,
  };
}
