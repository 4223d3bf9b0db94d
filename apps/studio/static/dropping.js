// Copying the user's own recordings in, a piece at a time. The server decides what they are.
import { act, attempt, refresh, tell } from "./forms.js";
import { ask, element, make } from "./page.js";

const { drop, sent } = element;
const PIECE = Number(drop.dataset.piece);

/** The files of a dropped file or folder, each with its path. */
async function filesIn(entry) {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...outcomes) => entry.file(...outcomes))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((...outcomes) => reader.readEntries(...outcomes))).length; ) {
    for (const each of some) for (const file of await filesIn(each)) found.push(file);
  }
  return found;
}

/** Without hidden files, and without the one folder that holds all the rest, which is the corpus itself. */
function asCorpus(files) {
  const paths = files.map(([path, file]) => [path.split("/"), file]);
  const shown = paths.filter(([parts]) => !parts.some((part) => part.startsWith(".")));
  const inOne = shown.every(([parts]) => parts.length > 1 && parts[0] === shown[0][0][0]);
  return shown.map(([parts, file]) => [parts.slice(Number(inOne)).join("/"), file]);
}

async function send(files) {
  tell(drop, `Copying ${files.length} file${files.length === 1 ? "" : "s"}…`);
  Object.assign(sent, { max: files.reduce((sum, [, { size }]) => sum + size, 1), value: 0, hidden: false });
  for (const [name, file] of files) {
    for (let offset = 0; !offset || offset < file.size; offset += PIECE) {
      const body = file.slice(offset, offset + PIECE);
      await ask("../upload", { name, size: file.size, offset }, { method: "POST", body });
      sent.value += body.size;
    }
  }
}

function add(files) {
  attempt(drop, async () => {
    element.remarks.replaceChildren();
    try {
      await send(asCorpus(await files));
      tell(drop, "Reading them…");
      const { message, remarks } = await act("accept");
      element.remarks.append(...remarks.map((remark) => make("li", {}, remark)));
      element.added.hidden = false;
      return message;
    } finally {
      sent.hidden = true;
      await refresh();
    }
  });
}

for (const [button, input] of [[element["pick-files"], element.files], [element["pick-folder"], element.directory]]) {
  button.onclick = () => input.click();
  input.onchange = () => {
    add([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
    input.value = "";
  };
}

// The whole page takes a drop, since a near miss would otherwise leave it to play the file.
addEventListener("dragover", (event) => {
  event.preventDefault();
  drop.classList.add("dragging");
});
addEventListener("dragleave", () => drop.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  drop.classList.remove("dragging");
  const items = [...event.dataTransfer.items].filter(({ kind }) => kind === "file");
  if (!items.length || element.chosen.hidden) return;
  const found = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesIn(entry) : [[file.name, file]];
  });
  drop.scrollIntoView();
  add(Promise.all(found).then((lists) => lists.flat()));
});
addEventListener("beforeunload", (event) => sent.hidden || event.preventDefault());
