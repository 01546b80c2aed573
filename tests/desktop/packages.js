// Makes the distributions' packages from a release's archive and recipes, in the test desktop, which has the tools and no network.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const RELEASE = "/mnt/release";
// A package records where it was built, so this says nothing of the host.
export const PACKAGES = "/build/packages";

export const releaseMount = (folder) => ({ source: resolve(folder), target: RELEASE, mode: "ro" });

const RECIPES = {
  deb: `tar -xzf *.tar.gz --strip-components=1 && node scripts/build.js && make -s -C packaging deb OUT=${PACKAGES}`,
  arch: `PKGDEST=${PACKAGES} PKGEXT=.pkg.tar.zst makepkg --nodeps && makepkg --printsrcinfo > ${PACKAGES}/.SRCINFO`,
  rpm: `rpmbuild -bb --nodeps -D "_topdir $PWD" -D "_sourcedir $PWD" -D "_buildhost localhost" *.spec && cp RPMS/noarch/*.rpm ${PACKAGES}`,
};

export async function buildPackages(desktop) {
  await desktop.root(`install -d -o demo /build ${PACKAGES}`);
  // The archive is the one that the checksums name: out/ may hold older ones.
  const inputs = `PKGBUILD *.spec $(grep -o '[^ ]*\\.tar\\.gz$' SHA256SUMS)`;
  await Promise.all(
    Object.entries(RECIPES).map(async ([name, recipe]) => {
      await desktop.root(
        `install -d -o demo /build/${name} && cd ${RELEASE} && install -m 644 -t /build/${name} ${inputs}`,
      );
      await desktop.user(`cd /build/${name} && ${recipe}`);
    }),
  );
}

/** Copies them and .SRCINFO to a folder of the host, and returns the packages' names. */
export async function savePackages(desktop, folder) {
  const names = (await desktop.user(["ls", PACKAGES])).split("\n");
  for (const name of [...names, ".SRCINFO"])
    writeFileSync(join(folder, name), await desktop.user(["base64", `${PACKAGES}/${name}`]), "base64");
  return names;
}
