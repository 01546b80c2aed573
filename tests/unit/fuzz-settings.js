import * as fc from "fast-check";

/** CI runs the same cases each time. `npm run fuzz` runs more, from a new seed that a failure prints. */
export function holds(...arbitrariesAndCheck) {
  return fc.assert(fc.property(...arbitrariesAndCheck), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 1000),
  });
}

export const anyText = fc.string({ unit: "binary" });
export const anyBytes = fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes));

/** Copies of the bytes, cut at the given places. */
export function chunks(bytes, cuts) {
  const places = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return places.slice(1).map((end, at) => Buffer.from(bytes.subarray(places[at], end)));
}
