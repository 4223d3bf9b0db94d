// The Build button, and the progress of a build. That goes on if the page is left, and is found again.
import { act, refresh, tell } from "./forms.js";
import { ask, bar, element, isBarred } from "./page.js";

const POLL_MILLISECONDS = 500;
const KEPT = "Nothing is lost, and any voice that you had still works.";
const { builder, cancel, share, log } = element;

function show(run) {
  const running = run.state === "running";
  bar(element.build, running);
  if (!running && document.activeElement === cancel) element.build.focus();
  cancel.hidden = share.hidden = !running;
  if (run.share || matchMedia("(prefers-reduced-motion)").matches) share.value = run.share;
  else share.removeAttribute("value"); // It then moves by itself.
  log.textContent = run.lines.join("\n");
  log.hidden = !run.lines.length;
  if (running) tell(builder, `${run.activity}…`, { aside: true });
  if (run.state === "cancelled") tell(builder, `The build was cancelled. ${KEPT}`);
  if (run.state === "failed") tell(builder, `The build failed. ${KEPT}\n${run.error || "Details says more."}`, { fault: true });
}

/** Whether the build ended with a voice. */
async function follow(first) {
  try {
    let run = await first;
    for (show(run); run.state === "running"; show(run)) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      run = await progress();
    }
    if (run.state !== "done") return false;
    await refresh();
    element.speaker.hidden = false;
    element.rebuild.hidden = true;
    tell(builder, "The voice is built.");
    return true;
  } catch (error) {
    bar(element.build, false);
    tell(builder, error.message, { fault: true });
    return false;
  }
}

async function progress() {
  return (await ask("../progress")).json();
}

export async function build() {
  if (isBarred(element.build)) return false;
  bar(element.build, true);
  return follow(act("build"));
}

element.build.onclick = build;
cancel.onclick = () => act("cancel").catch((error) => tell(builder, error.message, { fault: true }));
progress().then((run) => isBarred(element.build) || (run.state === "running" ? follow(run) : show(run)));
