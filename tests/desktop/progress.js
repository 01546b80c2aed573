// Reads how far a step is from what apt, mmdebstrap and the container engines print.

const PHASES = { "Get:": "fetching", "Unpacking ": "unpacking", "Setting up ": "setting up" };

export function advance(progress, line) {
  const [, stage, stages] = /(?:step |^#\d+ \[\w+ +)(\d+)\/(\d+)/i.exec(line) ?? [];
  if (stage) return { stage: `part ${stage} of ${stages}` };
  const [, upgraded, added] = /(\d+) upgraded, (\d+) newly installed/.exec(line) ?? [];
  if (added) return { stage: progress.stage, total: Number(upgraded) + Number(added) };
  // BuildKit puts its step and the time before each line.
  const phase = PHASES[/^(?:#\d+ [\d.]+ )?(Get:|Unpacking |Setting up )/.exec(line)?.[1]];
  return phase ? { ...progress, [phase]: (progress[phase] ?? 0) + 1, phase } : progress;
}

export function describe({ stage, total, phase, ...counts }) {
  const packages =
    phase && `${phase} package ${counts[phase]}${total >= counts[phase] ? ` of ${total}` : ""}`;
  return [stage, packages].filter(Boolean).join(", ");
}
