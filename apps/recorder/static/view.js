// Drawing the page. Whatever comes from the corpus is set as text.
import { faultsOf, findingItem } from "./findings.js";
import { element, make } from "./page.js";

const LISTED = 100;

export function say(message, { fault = false } = {}) {
  element.status.textContent = message;
  element.status.classList.toggle("fault", fault);
}

export function showPrompt(prompts, place) {
  const prompt = prompts[place];
  const done = prompts.filter((each) => each.done).length;
  element.count.textContent = `${done} of ${prompts.length} recorded`;
  element.progress.value = done / prompts.length;
  element.name.textContent = prompt.id;
  element.place.textContent = `· ${place + 1} of ${prompts.length}`;
  const text = prompt.text || prompt.phones;
  if (element.text.textContent !== text) element.text.textContent = text; // A screen reader says each change.
  element.phones.textContent = prompt.text ? prompt.phones : "";
  element.reason.textContent = prompt.done ? "" : prompt.reason;
  element.findings.replaceChildren(...prompt.findings.map(findingItem));
  element.take.hidden = !(prompt.file || prompt.in_long_recording);
  element.player.hidden = !prompt.file;
  element.swap.hidden = !prompt.can_swap;
  element.file.textContent = [
    prompt.file ? `A build uses ${prompt.file}.` : "A build looks for it in the long recording.",
    prompt.kept.length ? `What came before is kept as ${prompt.kept.join(", ")}.` : "",
  ].join(" ");
}

/** Only the prompts near the current one, or the first that the search finds, so that a long list stays quick. */
export function showList(prompts, place) {
  const sought = element.search.value.normalize().toLowerCase();
  const fits = (number) => `${prompts[number].id} ${prompts[number].text}`.toLowerCase().includes(sought);
  const first = sought ? 0 : Math.max(Math.min(place - LISTED / 2, prompts.length - LISTED), 0);
  const numbers = [...prompts.keys()].filter(fits).slice(first, first + LISTED);
  const focused = element.list.contains(document.activeElement);
  element.list.replaceChildren(...numbers.map((number) => listItem(prompts[number], number, number === place)));
  const current = element.list.querySelector("[aria-current=true]");
  // The arrows move in the list, so the Tab key stops only at the current prompt, and at what a search found.
  if (sought) for (const button of element.list.querySelectorAll("button")) button.tabIndex = 0;
  if (focused) current?.focus({ preventScroll: true });
  element.list.scrollTop = current ? current.offsetTop - element.list.clientHeight / 3 : 0;
}

function listItem(prompt, number, current) {
  const [mark, className] = faultsOf(prompt).length ? ["✗ ", "fault"] : prompt.done ? ["✓ ", "good"] : ["", ""];
  const text = make("span", { dir: "auto", lang: element.recorder.dataset.language }, prompt.text || prompt.phones);
  const button = make("button", { value: number, tabIndex: current ? 0 : -1 }, make("small", { className }, mark + prompt.id), text);
  button.setAttribute("aria-current", current);
  return make("li", {}, button);
}

export async function showDevices(microphone) {
  const { rate, processing } = microphone;
  await microphone.listIn(element.devices);
  const state = processing.length ? `but this browser keeps ${processing.join(" and ")} on` : "with the browser's processing off";
  element.format.textContent = `${rate} Hz, ${state}`;
  element.input.hidden = false;
}
