// Each holds one of our measurements against a goal, and gives a line of the report.

function verdict(work, ours, peer, figure, goal, reached) {
  return { work, ours, peer, figure, goal, reached };
}

export function faster(work, ours, peer, factor) {
  const ratio = peer.seconds / ours.seconds;
  return verdict(work, ours, peer, `${ratio.toFixed(2)}× as fast`, `${factor}×`, ratio >= factor);
}

export function noSlowerThan(work, ours, peer, factor) {
  const ratio = ours.seconds / peer.seconds;
  return verdict(work, ours, peer, `${ratio.toFixed(2)}× the time`, `at most ${factor}×`, ratio <= factor);
}

export function noBigger(ours, peer) {
  const ratio = ours.megabytes / peer.megabytes;
  return verdict("  peak memory", undefined, undefined, `${ratio.toFixed(2)}× as much`, "at most 1×", ratio <= 1);
}

export function withinMemory({ megabytes }, limit) {
  const figure = `${megabytes.toFixed(0)} MB`;
  return verdict("  peak memory", undefined, undefined, figure, `at most ${limit} MB`, megabytes <= limit);
}

export function withinTime(work, ours, limit) {
  return verdict(work, ours, undefined, `${ours.seconds.toFixed(2)} s`, `under ${limit} s`, ours.seconds < limit);
}
