const RESAMPLES = 2000;

const quantile = (samples, q) => samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * q) - 1];

export function median(samples) {
  const sorted = samples.flat().sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const resampled = (samples) => samples.map(() => samples[Math.floor(Math.random() * samples.length)]);

/** The 95% percentile bootstrap of a statistic of some lists of samples. */
function interval(statistic, ...lists) {
  if (lists.some((samples) => samples.length < 2)) return "";
  const values = Array.from({ length: RESAMPLES }, () => statistic(...lists.map(resampled)));
  return ` [${[0.025, 0.975].map((q) => quantile(values, q).toFixed(2)).join(", ")}]`;
}

const ratio = (samples, base) => median(samples) / median(base);

/**
 * Prints samples by name, each median with its interval and as a ratio of the first one's.
 * Samples from one process are not independent, so they come as a list within the list, and are resampled together.
 */
export function report(title, unit, table, { ratios = true } = {}) {
  const [base] = Object.values(table);
  console.log(`\n${title} (${unit})`);
  for (const [name, samples] of Object.entries(table)) {
    const all = samples.flat();
    if (all.length === 0) continue;
    const columns = [
      name.padEnd(38),
      `${median(all).toFixed(2).padStart(7)}${interval(median, samples)}`.padEnd(26),
      `p95 ${quantile(all, 0.95).toFixed(2)}`.padEnd(12),
      `n=${all.length}`.padEnd(7),
    ];
    if (ratios && samples !== base && median(base) > 0)
      columns.push(`${ratio(samples, base).toFixed(2)}x${interval(ratio, samples, base)}`);
    console.log(`  ${columns.join("").trimEnd()}`);
  }
}

/** One row of the table that ../run.js prints at the end. `beside` has the samples to compare with, under their name. */
export function row(title, unit, samples, beside = {}) {
  const figure = (list) => `${median(list).toFixed(1)}${interval(median, list)} ${unit}`;
  const compared = Object.entries(beside).map(
    ([name, base]) =>
      `${name}: ${figure(base)} | ${ratio(samples, base).toFixed(2)}x${interval(ratio, samples, base)}`,
  );
  tableRow(title, figure(samples), compared[0] ?? " | ");
}

export const tableRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** An empty list of samples for each of the object's keys. */
export const tableFor = (cases) => Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
