// Hearing a text, and mending one of its words.
import { build } from "./building.js";
import { act, attempt, focusOn, refresh, tell } from "./forms.js";
import { element, make } from "./page.js";

const TYPED = "typed";
const { speaker, speech, typed, words, like, sounds, rebuild } = element;
let chosen = null;

function play(player, sound) {
  player.src = sound;
  player.play().catch(() => {}); // Where a browser forbids this, the player's own button works.
}

async function speak() {
  const reply = await act("speak", { text: typed.value });
  words.replaceChildren(...reply.words.map(wordButton));
  element.heard.hidden = false;
  element.word.hidden = true;
  play(speech, reply.sound);
}

function wordButton(heard) {
  const button = make("button", { ariaPressed: false }, heard.word);
  button.onclick = () => {
    for (const each of words.children) each.ariaPressed = each === button;
    chosen = heard;
    element["word-name"].textContent = heard.word;
    [like.value, sounds.value] = ["", heard.sounds];
    element.word.hidden = false;
    element.ban.hidden = !heard.units.length;
    tell(speaker, "");
    element.word.scrollIntoView({ block: "nearest" });
    focusOn(element["word-title"]);
  };
  return button;
}

async function mended({ message }) {
  await refresh();
  element.word.hidden = true;
  rebuild.hidden = false;
  rebuild.firstChild.focus();
  return message;
}

async function pronounce(action) {
  const reply = await act(action, { word: chosen.word, like: like.value, sounds: sounds.value });
  sounds.value = reply.sounds;
  if (!reply.sound) return mended(reply);
  play(new Audio(), reply.sound);
}

function onSubmit(form, step) {
  form.onsubmit = (event) => {
    event.preventDefault();
    attempt(speaker, () => step(event.submitter?.value));
  };
}

onSubmit(element.speak, speak);
onSubmit(element.pronounce, pronounce);
onSubmit(element.ban, async () => mended(await act("ban", { units: chosen.units })));
sounds.oninput = () => (like.value = "");
typed.value = localStorage[TYPED] ?? "";
typed.oninput = () => (localStorage[TYPED] = typed.value);
typed.onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  element.speak.requestSubmit();
};
element.word.onkeydown = ({ key }) => {
  if (key !== "Escape") return;
  element.word.hidden = true;
  const button = words.querySelector("[aria-pressed=true]");
  button.ariaPressed = false;
  button.focus();
};
rebuild.firstChild.onclick = async () => {
  tell(speaker, "");
  element.build.focus();
  if (!(await build())) return;
  await attempt(speaker, speak);
  speech.focus();
};
