// The track being edited: {duration, curves}, where a curve is a list of [milliseconds, value].

const GAP = 0.1; // Milliseconds that stay between two points.
const SHORTEST = 5;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const tidy = (number) => Number(number.toFixed(3));

export function toText({ duration, curves }) {
  const words = (points) => (points.length === 1 ? [points[0][1]] : points.map((point) => point.join(":")));
  const lines = Object.entries(curves).map(([name, points]) => [name, ...words(points)].join(" "));
  return [`duration ${duration}`, ...lines, ""].join("\n");
}

export function valueAt(points, time) {
  const after = points.findIndex((point) => point[0] >= time);
  if (after <= 0) return points.at(after)[1];
  const [[start, from], [end, to]] = points.slice(after - 1, after + 1);
  return tidy(from + ((to - from) * (time - start)) / (end - start));
}

// A point cannot pass its neighbours.
export function moved(points, index, time, value, duration) {
  const earliest = Math.min(index > 0 ? points[index - 1][0] + GAP : 0, points[index][0]);
  const latest = Math.max(index < points.length - 1 ? points[index + 1][0] - GAP : duration, points[index][0]);
  return points.with(index, [tidy(clamp(time, earliest, latest)), tidy(value)]);
}

export function added(points, time, value) {
  const others = points.filter((point) => point[0] !== time);
  return [...others, [time, value]].sort((a, b) => a[0] - b[0]);
}

// Everything after `time` comes `span` later.
export function lengthened(track, time, span) {
  return retimed(track, span, (points) => points.map(([at, value]) => [at > time ? tidy(at + span) : at, value]));
}

// The span that starts at `time` is cut out. A curve that loses points keeps its values on both sides of the cut.
export function shortened(track, time, span) {
  const cut = Math.min(span, track.duration - time, track.duration - SHORTEST);
  const end = time + cut;
  return retimed(track, -cut, (points) => {
    const kept = points.filter(([at]) => at <= time || at > end);
    const shifted = kept.map(([at, value]) => [at > time ? tidy(at - cut) : at, value]);
    if (kept.length === points.length) return shifted;
    const joined = added(shifted, time, valueAt(points, time));
    const after = tidy(time + GAP);
    return after <= track.duration - cut ? added(joined, after, valueAt(points, end)) : joined;
  });
}

function retimed(track, change, edit) {
  const entries = Object.entries(track.curves);
  const curves = entries.map(([name, points]) => [name, points.length > 1 ? edit(points) : [[0, points[0][1]]]]);
  return { duration: tidy(track.duration + change), curves: Object.fromEntries(curves) };
}
