// What the scripts of our pages have in common.

export const element = Object.fromEntries([...document.querySelectorAll("[id]")].map((node) => [node.id, node]));

/** A new element. Its children are nodes or text, and never markup. */
export function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The server's response. A refusal is thrown, with the server's own words. */
export async function ask(path, query = {}, options = {}) {
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, options).catch(() => {
    throw new Error("Voicewright does not answer. Check that it is still running in its terminal.");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/** Unlike `disabled`, this leaves a button with the keyboard's focus. Its handler must look at `isBarred`. */
export function bar(button, barred) {
  button.setAttribute("aria-disabled", barred);
}

export function isBarred(button) {
  return button.getAttribute("aria-disabled") === "true";
}
