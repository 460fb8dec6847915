// The list of favourites, and the notes that are being edited in it.
import { $, ask, element, say, shortened } from "./api.js";
import * as typed from "./typed.js";
import * as changes from "./undo.js";

const drafts = typed.get("drafts") ?? {}; // for each open edit, its `entry` and its `text`
const pictures = new Map();
let open, enqueue, listed;

const keyOf = (entry) => JSON.stringify(entry.state);
const nameOf = ({ state }) => shortened(state.rule);
const itemWith = (key) => [...$("favourites").children].find((item) => item.dataset.state === key);

export const hasOpenEdits = () => Object.keys(drafts).length > 0;
export const hasDrafts = () => Object.values(drafts).some(({ entry, text }) => text !== entry.note);

export function prepare(onOpen, queue) {
  [open, enqueue] = [onOpen, queue];
  // A double click or a held key would go on to change a second favourite.
  let wasChange = false;
  const skipSecondClick = (event) => {
    if (event.detail > 1 && wasChange) event.stopPropagation();
    else wasChange = event.target.matches(".remove, #undo, #redo");
  };
  $("finds").addEventListener("click", skipSecondClick, { capture: true });
  $("finds").addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter" && event.target.matches("button")) event.preventDefault();
  });
  for (const way of ["undo", "redo"]) {
    $(way).onclick = () => enqueue(() => changes.take(way).then((answer) => answer && list(answer)));
  }
  changes.showButtons();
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

// Gives the words for the user.
export async function save(state, note) {
  const answer = await ask("favourites/add", { state, note });
  list(answer);
  if (answer.new) return "Saved among the favourites.";
  return `This was a favourite already.${note.trim() ? " Its old note is kept, with the new one below." : ""}`;
}

async function remove(entry) {
  const change = { what: `the removal of ${nameOf(entry)}`, put: entry, isRemoval: true };
  const answer = await changes.make(change, "favourites/remove", { state: entry.state, seen: entry.note });
  list(answer);
  if (!answer.removed) return say("Its note has changed meanwhile, so it was not removed. Read it first.");
  $("undo").focus();
  say(`Removed ${nameOf(entry)}. Undo brings it back.`);
}

// An open edit keeps its item and the focus, even if its favourite is gone.
function list({ favourites }) {
  listed = favourites;
  $("favourites-error").textContent = "";
  $("favourites").hidden = false;
  $("saved").textContent = favourites.length ? `(${favourites.length})` : "";
  const entries = favourites.map(({ state, note }, at) => ({ state, note, at }));
  const gone = Object.values(drafts).map((x) => x.entry).filter((x) => !entries.some((y) => keyOf(x) === keyOf(y)));
  const items = [...entries, ...gone].map((entry) => {
    const edited = keyOf(entry) in drafts && itemWith(keyOf(entry));
    const item = edited || itemOf(entry);
    item.querySelector(".error").textContent = gone.includes(entry) ? "It was removed. Save note brings it back." : "";
    return item;
  });
  const focused = document.activeElement;
  $("favourites").replaceChildren(...items.reverse());
  if (focused.isConnected) focused.focus();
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

function startOf({ init, density, seed, width, steps, paths }) {
  const start = init ? `start ${shortened(init)}` : `density ${shortened(String(density))}, seed ${seed}`;
  return `${start}, ${width} cells, ${steps} steps${paths ? ", with paths" : ""}`;
}

function itemOf(entry) {
  const { state, note } = entry;
  const item = element(
    "li",
    {},
    element("button", { className: "open", title: "Open", onclick: () => open(state) }, element("img", { alt: "Open" })),
    element(
      "div",
      {},
      element("p", { className: "name" }, `${state.rule}, C = ${state.C}`),
      element("p", { className: "start" }, startOf(state)),
      element("p", { className: "note" }, note),
      element("p", { className: "error" }),
      element("button", { className: "edit", onclick: () => edit(item, { entry, text: note }).focus() }, "Edit note"),
      " ",
      element("button", { className: "remove", onclick: () => enqueue(() => remove(entry)) }, "Remove"),
    ),
  );
  item.dataset.state = keyOf(entry);
  if (keyOf(entry) in drafts) edit(item, drafts[keyOf(entry)]);
  inSight.observe(item);
  return item;
}

function edit(item, draft) {
  const key = keyOf(draft.entry);
  const field = element("textarea", { value: draft.text, rows: 4, ariaLabel: "Note" });
  const store = () => {
    drafts[key] = Object.assign(draft, { text: field.value });
    typed.keep("drafts", drafts);
  };
  const close = (answer) => {
    const hadFocus = item.contains(document.activeElement);
    delete drafts[key];
    typed.keep("drafts", drafts);
    list(answer);
    if (hadFocus) itemWith(key)?.querySelector(".edit").focus();
  };
  // The field stays open if more was typed while the save was on its way.
  const keep = () => {
    const note = field.value;
    enqueue(async () => {
      if (drafts[key] !== draft) return;
      const answer = await rewrite(draft.entry, note);
      draft.entry = { ...draft.entry, note };
      (field.value === note ? close : list)(answer);
    });
  };
  field.oninput = store;
  field.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Escape") {
      close({ favourites: listed });
    } else if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      if (!event.repeat) keep();
    }
  };
  Object.assign(item.querySelector(".edit"), { textContent: "Save note", onclick: keep });
  item.querySelector(".note").replaceWith(field);
  store();
  return field;
}

async function rewrite(entry, note) {
  const request = { ...entry, note, seen: entry.note };
  if (note === entry.note) return ask("favourites/put", request);
  const change = { what: `the edit of the note of ${nameOf(entry)}`, put: { ...entry, seen: note }, isRemoval: false };
  const answer = await changes.make(change, "favourites/put", request);
  const kept = answer.favourites.find((x) => keyOf(x) === keyOf(entry));
  if (kept.note !== answer.undo.seen) say("The note had changed meanwhile. Its new lines are kept below yours.");
  return answer;
}
