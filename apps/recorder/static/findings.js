// What the checks made of a take.
import { make } from "./page.js";

export function faultsOf({ findings }) {
  return findings.filter((finding) => finding.advice);
}

export function findingItem({ name, figure, advice }) {
  const title = make("b", {}, `${advice ? "✗" : "✓"} ${name}`);
  return make("li", { className: advice ? "fault" : "good" }, title, make("span", {}, figure), make("em", {}, advice));
}
