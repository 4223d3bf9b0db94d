// What the recording page does: one prompt at a time, it is idle, recording or busy.
import { faultsOf } from "./findings.js";
import { METER_MILLISECONDS, Microphone } from "./microphone.js";
import { ask, bar, element } from "./page.js";
import { say, showDevices, showList, showPrompt } from "./view.js";

let prompts = [];
let place = 0;
let state = "busy";
let microphone = null;
let unsaved = null;

function enter(next) {
  state = next;
  document.body.classList.toggle("recording", state === "recording");
  element.record.textContent = state === "recording" ? "Stop" : prompts[place]?.file ? "Record again" : "Record";
  bar(element.record, state === "busy");
  bar(element.previous, state !== "idle" || place === 0);
  bar(element.next, state !== "idle" || place === prompts.length - 1);
  element.swap.disabled = element.resend.disabled = element.devices.disabled = state !== "idle";
  element.retry.hidden = !unsaved;
}

/** Run a step during which nothing else may be pressed. It returns the next state, if that is not idle. */
async function busy(failure, step) {
  enter("busy");
  try {
    enter((await step()) ?? "idle");
  } catch (error) {
    say(`${failure}: ${error.message}`, { fault: true });
    enter("idle");
  }
}

function show() {
  showPrompt(prompts, place);
  showList(prompts, place);
  loadTake(prompts[place]);
}

async function loadTake(prompt) {
  URL.revokeObjectURL(element.player.src);
  element.player.removeAttribute("src");
  element.player.load();
  if (!prompt.file) return;
  try {
    const sound = await (await ask("take", { id: prompt.id })).blob();
    if (prompt === prompts[place]) element.player.src = URL.createObjectURL(sound);
  } catch (error) {
    if (prompt === prompts[place]) element.file.textContent = error.message;
  }
}

function go(to) {
  if (state !== "idle" || !prompts[to]) return;
  if (unsaved && !confirm("The last take has not been saved. Leave it?")) return;
  [place, unsaved] = [to, null];
  say("");
  show();
  enter("idle");
}

async function openMicrophone(deviceId) {
  microphone?.close();
  microphone = null;
  microphone = await Microphone.open(deviceId, async () => {
    if (state === "recording") await stop();
    microphone = null;
    say("The microphone was disconnected.", { fault: true });
  });
  await showDevices(microphone);
}

function start() {
  return busy("Cannot use the microphone", async () => {
    element.player.pause();
    if (!microphone) await openMicrophone();
    await microphone.context.resume();
    unsaved = null;
    microphone.start();
    element.findings.replaceChildren();
    say("Recording…");
    return "recording";
  });
}

function longestTake() {
  const { mostSeconds, mostSamples } = element.recorder.dataset;
  return Math.min(mostSeconds * microphone.rate, mostSamples);
}

function stop() {
  return busy("Not saved", async () => {
    unsaved = { rate: microphone.rate, samples: (await microphone.finish()).slice(0, longestTake()) };
    await send();
  });
}

function cancel() {
  microphone.stop();
  say("Cancelled. Nothing was saved.");
  enter("idle");
}

async function send() {
  say("Checking…");
  const query = { id: prompts[place].id, rate: unsaved.rate };
  prompts[place] = await (await ask("take", query, { method: "POST", body: unsaved.samples })).json();
  unsaved = null;
  const faults = faultsOf(prompts[place]).map(({ name }) => name.toLowerCase());
  const next = prompts.findIndex(({ done }, number) => number > place && !done);
  const movesOn = element.onward.checked && !faults.length && next >= 0;
  if (movesOn) place = next;
  show();
  dispatchEvent(new Event("recorded"));
  if (faults.length) say(`Saved, but worth recording again: ${faults.join(", ")}.`, { fault: true });
  else if (prompts.every(({ done }) => done)) say("Saved. Every prompt is recorded, so build the voice.");
  else say(`Saved, with no fault found.${movesOn ? " Here is the next." : ""}`);
}

function swap() {
  return busy("Not swapped", async () => {
    prompts[place] = await (await ask("swap", { id: prompts[place].id }, { method: "POST" })).json();
    show();
    say("Swapped. Both takes are kept.");
  });
}

function toggle() {
  if (state === "idle") start();
  else if (state === "recording") stop();
}

function play() {
  const { player } = element;
  if (state !== "idle" || !player.src) return;
  if (player.paused) player.play().catch(() => {});
  else player.pause();
}

const KEYS = {
  " ": toggle,
  ArrowLeft: () => go(place - 1),
  ArrowRight: () => go(place + 1),
  Escape: () => state === "recording" && cancel(),
  p: play,
};

function isShortcut(event) {
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  return event.key in KEYS && !modified && !event.target.closest("input, select, summary, form");
}

// Space always records, whichever button was clicked last. Enter presses the one that has the focus.
addEventListener("keydown", (event) => {
  if (!isShortcut(event)) return;
  event.preventDefault();
  if (!event.repeat || event.key.startsWith("Arrow")) KEYS[event.key]();
});
addEventListener("keyup", (event) => isShortcut(event) && event.preventDefault());
addEventListener("beforeunload", (event) => (unsaved || state === "recording") && event.preventDefault());
element.record.onclick = toggle;
element.previous.onclick = KEYS.ArrowLeft;
element.next.onclick = KEYS.ArrowRight;
element.swap.onclick = swap;
element.onward.onchange = () => element.record.focus(); // Or else Space would tick it again.
element.resend.onclick = () => busy("Not saved", send);
element.devices.onchange = () => busy("Cannot use the microphone", () => openMicrophone(element.devices.value));
element.search.oninput = () => showList(prompts, place);
element.list.onclick = ({ target }) => go(Number(target.closest("button")?.value));

setInterval(() => {
  if (microphone) microphone.showPeak(element.meter);
  else element.meter.value = element.meter.min;
  if (state === "recording" && microphone.length >= longestTake()) stop();
}, METER_MILLISECONDS);

try {
  prompts = await (await ask("prompts")).json();
  const { first } = element.recorder.dataset;
  place = Math.max(prompts.findIndex(({ id, done }) => (first ? id === first : !done)), 0);
  show();
  enter("idle");
} catch (error) {
  say(error.message, { fault: true });
}
