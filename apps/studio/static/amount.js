// How much has been recorded, brought up to date after each take.
import { ask, element } from "./page.js";

async function show() {
  const { minutes, diphones, possible } = await (await ask("../amount")).json();
  const share = possible && diphones / possible;
  element.minutes.textContent = minutes.toFixed(1);
  element["minutes-bar"].value = minutes;
  element.coverage.textContent = `${Math.floor(100 * share)}%`;
  element["coverage-bar"].value = share;
  element.pairs.textContent = `You have said ${diphones} of the ${possible} in these sentences`;
}

function update() {
  show().catch((error) => (element.pairs.textContent = error.message));
}

addEventListener("recorded", update);
update();
