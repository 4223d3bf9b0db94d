// The browser knows the names of the languages that have no pack.
import { tell } from "./forms.js";
import { element } from "./page.js";

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const names = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
const listed = new Map([...element.lang.options].map((option) => [option.value, option]));
const codes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
const others = codes.filter((code) => names.of(code) && Intl.getCanonicalLocales(code)[0] === code);

for (const code of others) if (listed.get(code)?.text === code) listed.get(code).text = names.of(code);
const options = others.filter((code) => !listed.has(code)).map((code) => new Option(names.of(code), code));
element.others.append(...options.sort((one, other) => one.text.localeCompare(other.text)));
element.lang.onchange = () => {
  element.code.value = "";
  if (!element.chosen.hidden) tell(element.lang, "Press Choose to change the language.");
};
