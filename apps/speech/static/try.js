const form = document.querySelector("form");
const button = form.querySelector("button");
const player = document.querySelector("audio");
const statusLine = document.getElementById("status");
const saveLink = document.getElementById("save");

for (const slider of form.querySelectorAll("[type=range]")) {
  const show = () => (slider.previousElementSibling.value = slider.value);
  slider.addEventListener("input", show);
  show();
}

function fields() {
  const body = new URLSearchParams(new FormData(form));
  const value = (id) => document.getElementById(id).valueAsNumber;
  const effects = {
    Rate: `durScale:${1 / value("rate")}`,
    F0Add: `f0Add:${value("pitch")}`,
    F0Scale: `f0Scale:${value("range")}`,
  };
  for (const [effect, parameters] of Object.entries(effects)) {
    body.set(`effect_${effect}_selected`, "on");
    body.set(`effect_${effect}_parameters`, parameters);
  }
  return body;
}

async function speak() {
  const response = await fetch(form.action, { method: "POST", body: fields() });
  if (!response.ok) return response.text();
  const sound = await response.blob();
  const WAV_HEADER_BYTES = 44;
  if (sound.size <= WAV_HEADER_BYTES) return "There is nothing in the text that this voice can say.";
  URL.revokeObjectURL(player.src);
  player.src = saveLink.href = URL.createObjectURL(sound);
  player.hidden = saveLink.hidden = false;
  player.play().catch(() => {}); // Where a browser forbids this, the player's own button works.
  return "";
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  button.disabled = true;
  statusLine.textContent = "Speaking…";
  statusLine.textContent = await speak().catch(() => "The server did not answer. Check that it is running.");
  button.disabled = false;
});
