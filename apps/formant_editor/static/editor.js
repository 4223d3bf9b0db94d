// The page's state, its controls, and its requests to the server.

import { Lane } from "./lane.js";
import { added, clamp, lengthened, moved, shortened, tidy, toText, valueAt } from "./track.js";

const ALWAYS_SHOWN = { frequency: ["F1", "F2", "F3"], level: ["AV", "AF", "AH", "AS"] };
const KEY_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const DRAG_THRESHOLD = 3; // Pixels. A click that only chooses a point must not nudge it.

const $ = (id) => document.getElementById(id);
const lanes = Object.fromEntries(["frequency", "level", "other"].map((id) => [id, new Lane($(id))]));
const undone = [];
const done = [];
let track, parameters, version, saved, picture, drag;
let chosen = "F1";
let picked = 0;
let rendering = Promise.resolve();

const pointsOf = (name) => track.curves[name] ?? [[0, parameters[name].default]];
const withPoints = (points) => ({ ...track, curves: { ...track.curves, [chosen]: points } });
const isFixed = () => parameters[chosen].kind === "fixed";
const limited = (value) => clamp(value, parameters[chosen].low, parameters[chosen].high);

function say(message, fault = false) {
  $("status").textContent = message;
  $("status").classList.toggle("fault", fault);
}

async function ask(path, body) {
  const options = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(path, options).catch(() => {
    throw new Error("The server does not answer. Download your track, or start the server again.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function view() {
  const from = clamp(Number($("from").value), 0, track.duration - 1);
  return [from, clamp(Number($("to").value) || track.duration, from + 1, track.duration)];
}

function draw() {
  const points = pointsOf(chosen);
  picked = clamp(picked, 0, points.length - 1);
  drawLanes();
  const { unit, low, high } = parameters[chosen];
  $("parameter").value = chosen;
  $("unit").textContent = unit ? `Value, ${unit}` : "Value";
  $("time").value = points[picked][0];
  Object.assign($("value"), { value: points[picked][1], min: low, max: high });
  $("to").placeholder = track.duration;
  $("time").disabled = $("add").disabled = isFixed();
  $("remove").disabled = points.length === 1;
  $("previous").disabled = picked === 0;
  $("next").disabled = picked === points.length - 1;
  $("undo").disabled = !done.length;
  $("redo").disabled = !undone.length;
}

function drawLanes() {
  const kind = parameters[chosen].kind;
  const other = kind in ALWAYS_SHOWN ? "F0" : chosen;
  const { low, high, meaning, unit } = parameters[other];
  const scenes = {
    frequency: { range: [0, pointsOf("SR")[0][1] / 2], title: "frequency, Hz", picture },
    level: { range: [0, parameters.AV.high], title: "level, dB" },
    other: { range: [low, high], title: unit ? `${meaning}, ${unit}` : meaning },
  };
  for (const [id, lane] of Object.entries(lanes)) {
    const names = id === "other" ? [other] : [...ALWAYS_SHOWN[id], ...(id === kind ? [chosen] : [])];
    const curves = Object.fromEntries(names.map((name) => [name, pointsOf(name)]));
    lane.draw({ ...scenes[id], curves, chosen, picked, view: view(), duration: track.duration });
  }
}

function offer(link, blob, name) {
  URL.revokeObjectURL(link.href);
  Object.assign(link, { href: URL.createObjectURL(blob), download: name });
}

// Resolves to whether the track could be rendered. An answer that a later edit has overtaken is dropped.
async function render() {
  const asked = track;
  const name = $("name").textContent;
  offer($("text"), new Blob([toText(asked)], { type: "text/plain" }), name);
  try {
    const answer = await ask("render", { text: toText(asked) });
    if (asked !== track) return false;
    const sound = Uint8Array.from(atob(answer.wav), (letter) => letter.charCodeAt(0));
    offer($("wav"), new Blob([sound], { type: "audio/wav" }), name.replace(/(\.track)?$/, ".wav"));
    $("audio").src = $("wav").href;
    picture = `data:image/png;base64,${answer.spectrogram}`;
    parameters = answer.parameters;
    const clipping = answer.turnedDown ? `It would clip, so it is turned down by ${answer.turnedDown.toFixed(1)} dB. ` : "";
    say(clipping + (toText(track) === saved ? "" : "Not saved."));
    drawLanes();
    return true;
  } catch (error) {
    if (asked === track) {
      say(error.message, true);
      $("wav").removeAttribute("href");
    }
    return false;
  }
}

function show(next) {
  track = next;
  draw();
  rendering = render();
}

function change(next, previous = track) {
  if (toText(next) !== toText(previous)) {
    done.push(previous);
    undone.length = 0;
  }
  show(next);
}

function travel(from, to) {
  if (!from.length) return;
  to.push(track);
  show(from.pop());
}

function movedTo(time, value) {
  return withPoints(moved(pointsOf(chosen), picked, isFixed() ? 0 : time, limited(value), track.duration));
}

function addPoint(time, value) {
  if (isFixed()) return;
  const at = tidy(clamp(time, 0, track.duration));
  const points = added(pointsOf(chosen), at, limited(Math.round(value)));
  picked = points.findIndex((point) => point[0] === at);
  change(withPoints(points));
}

function addHalfway() {
  const points = pointsOf(chosen);
  const [here] = points[picked];
  const there = here === track.duration ? (points[picked - 1]?.[0] ?? 0) : (points[picked + 1]?.[0] ?? track.duration);
  addPoint((here + there) / 2, valueAt(points, (here + there) / 2));
}

function removePoint() {
  if (pointsOf(chosen).length > 1) change(withPoints(pointsOf(chosen).toSpliced(picked, 1)));
}

function pick(name, index) {
  [chosen, picked] = [name, index];
  draw();
}

function retime(edit) {
  const span = Number($("span").value);
  if (span > 0) change(edit(track, pointsOf(chosen)[picked][0], span));
}

async function play() {
  if (!(await rendering)) return;
  $("audio").currentTime = 0;
  $("audio").play().catch((error) => error.name === "AbortError" || say(error.message, true));
}

async function save() {
  await rendering;
  const text = toText(track);
  try {
    ({ version } = await ask("track", { text, version }));
    saved = text;
    say("Saved.");
  } catch (error) {
    say(error.message, true);
  }
}

function onKey(event) {
  const [later, higher] = KEY_STEPS[event.key] ?? [];
  const [time, value] = pointsOf(chosen)[picked];
  const size = event.shiftKey ? 10 : 1;
  if (later !== undefined) change(movedTo(time + later * size, value + higher * size));
  else if (event.key === "Delete" || event.key === "Backspace") removePoint();
  else if (event.key === " ") play();
  else return;
  event.preventDefault();
}

function listenTo(lane) {
  const on = (type, handler) => lane.svg.addEventListener(type, handler, { passive: false });
  on("pointerdown", (event) => {
    const from = lane.locate(event);
    const found = lane.hit(from);
    if (!found || event.button) return;
    const distances = pointsOf(found.name).map(([time]) => Math.abs(time - from.time));
    pick(found.name, found.index ?? distances.indexOf(Math.min(...distances)));
    if (found.index === undefined) return;
    drag = { from, before: track, point: pointsOf(chosen)[picked], moving: false };
    lane.svg.setPointerCapture(event.pointerId);
  });
  on("touchstart", (event) => drag && event.preventDefault());
  on("pointermove", (event) => {
    if (!drag) return;
    const to = lane.locate(event);
    const { from, point } = drag;
    drag.moving ||= Math.hypot(to.x - from.x, to.y - from.y) > DRAG_THRESHOLD;
    if (!drag.moving) return;
    track = movedTo(point[0] + Math.round(to.time - from.time), Math.round(point[1] + to.value - from.value));
    draw();
  });
  on("lostpointercapture", () => {
    if (drag?.moving) change(track, drag.before);
    drag = undefined;
  });
  on("dblclick", (event) => {
    const { time, value } = lane.locate(event);
    if (chosen in lane.scene.curves) addPoint(Math.round(time), value);
  });
  on("keydown", onKey);
}

function listen() {
  Object.values(lanes).forEach(listenTo);
  const clicks = {
    play,
    save,
    undo: () => travel(done, undone),
    redo: () => travel(undone, done),
    previous: () => pick(chosen, picked - 1),
    next: () => pick(chosen, picked + 1),
    add: addHalfway,
    remove: removePoint,
    insert: () => retime(lengthened),
    cut: () => retime(shortened),
  };
  for (const [id, action] of Object.entries(clicks)) $(id).addEventListener("click", action);
  $("parameter").addEventListener("change", (event) => pick(event.target.value, 0));
  for (const input of [$("time"), $("value")]) {
    input.addEventListener("change", () =>
      input.value === "" ? draw() : change(movedTo(Number($("time").value), Number($("value").value))),
    );
  }
  for (const input of [$("from"), $("to")]) input.addEventListener("input", drawLanes);
  addEventListener("resize", drawLanes);
  addEventListener("beforeunload", (event) => toText(track) !== saved && event.preventDefault());
}

try {
  const file = await ask("track");
  ({ parameters, version } = file);
  document.title = $("name").textContent = file.name;
  $("parameter").append(...Object.entries(parameters).map(([name, { meaning }]) => new Option(`${name}: ${meaning}`, name)));
  saved = toText(file.track);
  show(file.track);
  listen();
} catch (error) {
  say(error.message, true);
}
