// Sending a form to the server, and saying what came of it. The server draws each page, and redraws its parts.
import { ask } from "./page.js";

const PATIENCE_MILLISECONDS = 400;

/** Say it in the section that `node` lies in, where a screen reader finds it too. An `aside` is not scrolled to. */
export function tell(node, message, { fault = false, aside = false } = {}) {
  const news = node.closest("section").querySelector(".news");
  news.classList.toggle("fault", fault);
  if (news.textContent === message) return;
  news.textContent = message;
  if (message && !aside && !news.closest(".long")) news.scrollIntoView({ block: "nearest" });
}

export async function act(name, fields = {}) {
  return (await ask(`../do/${name}`, {}, { method: "POST", body: JSON.stringify(fields) })).json();
}

/** Run a step, unless the section is busy with another, and show its message or its failure. */
export async function attempt(node, step) {
  const section = node.closest("section");
  if (section.dataset.busy) return;
  section.dataset.busy = true;
  tell(section, "");
  const slow = setTimeout(() => section.querySelector(".news").textContent || tell(section, "One moment…"), PATIENCE_MILLISECONDS);
  try {
    tell(section, (await step()) ?? "");
  } catch (error) {
    tell(section, error.message, { fault: true });
  } finally {
    clearTimeout(slow);
    delete section.dataset.busy;
  }
}

/** Bring up to date the content of the parts marked `data-fresh`, and whether those marked `data-shown` are. */
export async function refresh() {
  const page = new DOMParser().parseFromString(await (await ask(location.pathname)).text(), "text/html");
  const section = document.activeElement.closest("section");
  for (const fresh of page.querySelectorAll("[data-fresh], [data-shown]")) {
    const part = document.getElementById(fresh.id);
    if (part && "shown" in fresh.dataset) part.hidden = fresh.hidden;
    else if (part && part.outerHTML !== fresh.outerHTML) replace(part, fresh);
  }
  if (section && document.activeElement === document.body) focusOn(section.querySelector(".card h3") ?? section.querySelector("h2"));
}

/** What is being typed in another of its forms is kept. */
function replace(part, fresh) {
  const areas = (node) => new Map([...node.querySelectorAll("textarea")].map((area) => [area.defaultValue, area]));
  const [old, now] = [areas(part), areas(fresh)];
  for (const [text, area] of now) area.value = old.get(text)?.value ?? text;
  part.replaceWith(fresh);
}

export function focusOn(heading) {
  if (!heading) return;
  heading.tabIndex = -1;
  heading.focus();
}

addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.do) return;
  event.preventDefault();
  attempt(form, async () => {
    const reply = await act(event.submitter?.value || form.dataset.do, Object.fromEntries(new FormData(form)));
    if (reply.go) location.assign(reply.go);
    else await refresh();
    return reply.message;
  });
});
