// The list of favourites. Removing one and changing a note can be undone.

import { $, ask, element, say } from "./api.js";

const undoable = []; // for each change, the request that takes it back
const pictures = new Map();
let open, enqueue;

export function prepare(onOpen, queue) {
  [open, enqueue] = [onOpen, queue];
  // Remove moves the list, so the second half of a double click would hit another favourite.
  let wasRemove = false;
  const skipSecondClick = (event) => {
    if (event.detail > 1 && wasRemove) event.stopPropagation();
    else wasRemove = event.target.matches(".remove");
  };
  $("finds").addEventListener("click", skipSecondClick, { capture: true });
}

export async function load() {
  try {
    list(await ask("favourites"));
  } catch (error) {
    $("favourites-error").textContent = `The favourites cannot be shown. ${error.message}`;
    $("favourites").hidden = true;
    throw error;
  }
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
  say("That is undone. Text that was saved since then is kept.");
}

async function rewrite(entry, note) {
  const answer = await ask("favourites/put", { ...entry, note, seen: entry.note });
  undoable.push(answer.undo);
  list(answer);
  const kept = answer.favourites.find(({ state }) => JSON.stringify(state) === JSON.stringify(entry.state));
  if (kept.note !== answer.undo.seen) say("The note had changed meanwhile. Its new lines are kept below yours.");
}

async function remove(entry) {
  const answer = await ask("favourites/remove", { state: entry.state, seen: entry.note });
  if (answer.removed) undoable.push(entry);
  list(answer);
  if (!answer.removed) return say("Its note has changed meanwhile, so it was not removed. Read it first.");
  $("undo").focus();
  say("Removed. Undo brings it back.");
}

function list({ favourites }) {
  $("favourites-error").textContent = "";
  $("favourites").hidden = false;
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
      element("button", { className: "remove", onclick: () => enqueue(() => remove(entry)) }, "Remove"),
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
      if (field.value !== entry.note) await rewrite(entry, field.value);
      else await load();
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
      enqueue(() => load().then(refocus));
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
