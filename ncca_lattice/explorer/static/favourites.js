// The list of favourites. Removing one and changing a note can be undone.

import { $, ask, element, say } from "./api.js";

const undoable = []; // the entries as they were before each change
const pictures = new Map();
let open, enqueue;

export function prepare(onOpen, queue) {
  [open, enqueue] = [onOpen, queue];
}

export async function load() {
  list(await ask("favourites"));
}

export async function save(state, note) {
  const answer = await ask("favourites/add", { state, note });
  list(answer);
  if (answer.new) say("Saved among the favourites.");
  else say(`This was a favourite already.${note.trim() ? " Its old note is kept, with the new one below." : ""}`);
}

export async function undo() {
  if (!undoable.length) return say("There is nothing to undo.");
  const answer = await ask("favourites/put", undoable.at(-1));
  undoable.pop();
  list(answer);
  say("The favourite is as it was.");
}

async function change(question, before, note) {
  const answer = await ask(question, { ...before, note });
  undoable.push(before);
  list(answer);
}

function list({ favourites }) {
  $("saved").textContent = favourites.length ? `(${favourites.length})` : "";
  $("undo").setAttribute("aria-disabled", !undoable.length);
  // A note that is being edited keeps its item, and so its text.
  const edited = [...$("favourites").children].filter((item) => item.querySelector("textarea"));
  const items = favourites.map(({ state, note }, at) => {
    const key = JSON.stringify(state);
    return edited.find((item) => item.dataset.state === key) ?? itemOf({ state, note, at }, key);
  });
  $("favourites").replaceChildren(...items.reverse());
}

// A picture is fetched when its item first comes into sight.
const inSight = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (!isIntersecting) continue;
    inSight.unobserve(target);
    const key = target.dataset.state;
    if (!pictures.has(key)) pictures.set(key, ask("thumbnail", { state: JSON.parse(key) }));
    pictures.get(key).then(({ image }) => (target.querySelector("img").src = image), () => pictures.delete(key));
  }
});

function itemOf(entry, key) {
  const { state, note } = entry;
  const remove = async () => {
    await change("favourites/remove", entry);
    $("undo").focus();
    say("Removed. Undo brings it back.");
  };
  const item = element(
    "li",
    {},
    element("button", { className: "open", title: "Open", onclick: () => open(state) }, element("img", { alt: "Open" })),
    element(
      "div",
      {},
      element("p", { className: "name" }, `${state.rule}, C = ${state.C}`),
      element("p", { className: "note" }, note),
      element("button", { className: "edit", onclick: () => edit(item, entry) }, "Edit note"),
      " ",
      element("button", { className: "remove", onclick: () => enqueue(remove) }, "Remove"),
    ),
  );
  item.dataset.state = key;
  inSight.observe(item);
  return item;
}

function edit(item, entry) {
  const [shown, button] = [item.querySelector(".note"), item.querySelector(".edit")];
  const field = element("textarea", { value: entry.note, rows: 4, ariaLabel: "Note" });
  const close = () => {
    field.replaceWith(shown);
    Object.assign(button, { textContent: "Edit note", onclick: () => edit(item, entry) });
  };
  const refocus = () =>
    [...$("favourites").children].find((x) => x.dataset.state === item.dataset.state)?.querySelector(".edit").focus();
  const keep = async () => {
    close();
    try {
      if (field.value !== entry.note) await change("favourites/put", entry, field.value);
      refocus();
    } catch (error) {
      edit(item, entry).value = field.value;
      throw error;
    }
  };
  field.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Escape") {
      close();
      refocus();
    } else if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      enqueue(keep);
    }
  };
  Object.assign(button, { textContent: "Save note", onclick: () => enqueue(keep) });
  shown.replaceWith(field);
  field.focus();
  return field;
}
