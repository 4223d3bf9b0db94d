// The test of the room: some silence, then a sentence.
import { faultsOf, findingItem } from "../record/static/findings.js";
import { METER_MILLISECONDS, Microphone } from "../record/static/microphone.js";
import { attempt, tell } from "./forms.js";
import { ask, element } from "./page.js";

const { room, test, meter, devices } = element;
const [SILENCE, LONGEST] = [room.dataset.silence, room.dataset.longest].map(Number);
let stopped = false;

/** Wait until the microphone has given so many seconds in all, or the test is stopped. */
async function listen(microphone, seconds) {
  while (!stopped && microphone.length < seconds * microphone.rate) {
    await new Promise((resolve) => setTimeout(resolve, METER_MILLISECONDS));
    microphone.showPeak(meter);
  }
}

function enter(stage, label, message) {
  [room.className, test.textContent, meter.hidden] = [stage, label, !stage];
  if (message) tell(room, message);
}

async function record() {
  const microphone = await Microphone.open(devices.value, () => (stopped = true)).catch((error) => {
    throw new Error(`Cannot use the microphone: ${error.message}`);
  });
  try {
    await microphone.listIn(devices);
    element.input.hidden = stopped = false;
    microphone.start();
    enter("silent", "Stop", "Stay silent…");
    await listen(microphone, SILENCE);
    if (!stopped) enter("reading", "Stop", "Now read it aloud, and then press Stop.");
    await listen(microphone, LONGEST);
    return { rate: microphone.rate, samples: (await microphone.finish()).slice(0, LONGEST * microphone.rate) };
  } finally {
    microphone.close();
    enter("", "Test again");
  }
}

async function run() {
  element.findings.replaceChildren();
  const { rate, samples } = await record();
  tell(room, "Checking…");
  const result = await (await ask("../room", { rate }, { method: "POST", body: samples })).json();
  element.findings.replaceChildren(...result.findings.map(findingItem));
  const faults = faultsOf(result).map(({ name }) => name.toLowerCase());
  if (!faults.length) return "Your room and microphone are good.";
  return `To improve: ${faults.join(", ")}. Follow the advice below and test again, or record as it is.`;
}

test.onclick = () => (room.className ? (stopped = true) : attempt(room, run));
