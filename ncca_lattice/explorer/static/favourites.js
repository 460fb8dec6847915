// The list of favourites, and the notes that are being edited in it.
import { $, ask, element, say, shortened } from "./api.js";
import * as changes from "./changes.js";
import { keyOf } from "./changes.js";
import * as typed from "./typed.js";

const drafts = typed.get("drafts") ?? {}; // for each open edit, its `entry` and its `text`
const pictures = new Map();
let open, enqueue, noteWasSaved, listed;

const nameOf = ({ state }) => shortened(state.rule);
const itemWith = (key) => [...$("favourites").children].find((item) => item.dataset.state === key);

export const hasOpenEdits = () => Object.keys(drafts).length > 0;
export const hasDrafts = () => Object.values(drafts).some(({ entry, text }) => text !== entry.note);

export function prepare(onOpen, queue, onSavedNote) {
  [open, enqueue, noteWasSaved] = [onOpen, queue, onSavedNote];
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
    const take = () => (changes.canStep(way) ? changes.send(() => changes.stepBack(way)) : say(`There is nothing to ${way}.`));
    $(way).onclick = () => enqueue(take);
  }
  changes.prepare(showOutcome);
}

export async function load() {
  try {
    list(await changes.look());
  } catch (error) {
    $("favourites-error").textContent = `The favourites cannot be shown. ${error.message}`;
    $("favourites").hidden = true;
    throw error;
  }
}

// `caveat` is said before the outcome.
export function save(state, note, caveat) {
  return changes.send(() => ({ question: "add", request: { state, note: note.trim() }, caveat }));
}

function remove(entry) {
  const step = { what: `the removal of ${nameOf(entry)}`, put: entry, isRemoval: true };
  return changes.send(() => ({ question: "remove", request: { state: entry.state, seen: entry.note }, step }));
}

function rewrite(entry, text) {
  const note = text.trim();
  const put = { ...entry, seen: note };
  const step = note === entry.note ? null : { what: `the edit of the note of ${nameOf(entry)}`, put, isRemoval: false };
  return changes.send(() => ({ question: "put", request: { ...entry, note, seen: entry.note }, step }));
}

function showOutcome(change, answer) {
  const { way, question, request, step } = change;
  if (question === "put" && !way) return showEdit(request, answer);
  list(answer);
  if (question === "add") {
    noteWasSaved(request.note);
    say(`${change.caveat} ${aboutSaving(request.note, answer)}`.trim());
  } else if (answer.removed === false) {
    say(way ? `Did not redo ${step.what}, since its note has changed.` : "Its note has changed meanwhile, so it was not removed. Read it first.");
  } else if (way) {
    say(way === "undo" ? `Undid ${step.what}. Redo takes that back.` : `Redid ${step.what}.`);
  } else {
    $("undo").focus();
    say(`Removed ${nameOf(request)}. Undo brings it back.`);
  }
}

function aboutSaving(note, answer) {
  if (answer.new !== false) return "Saved among the favourites.";
  return `This was a favourite already.${note ? " Its old note is kept, with the new one below." : ""}`;
}

// The field stays open if more was typed while the note was on its way.
function showEdit(request, answer) {
  const key = keyOf(request);
  const kept = answer.favourites.find((x) => keyOf(x) === key);
  if (kept.note !== request.note) say("The note had changed meanwhile. Its new lines are kept below yours.");
  if (drafts[key]?.text.trim() === request.note) return closeEdit(key, answer);
  if (drafts[key]) drafts[key].entry = { ...drafts[key].entry, note: request.note };
  typed.keep("drafts", drafts);
  list(answer);
}

function closeEdit(key, answer) {
  const hadFocus = itemWith(key)?.contains(document.activeElement);
  delete drafts[key];
  typed.keep("drafts", drafts);
  list(answer);
  if (hadFocus) itemWith(key)?.querySelector(".edit").focus();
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
      element("button", { className: "edit", onclick: () => edit(item, { entry, text: note }).focus() }, "Edit note"),
      " ",
      element("button", { className: "remove", onclick: () => enqueue(() => remove(entry)) }, "Remove"),
      element("p", { className: "error" }),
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
  const keep = () => {
    const note = field.value;
    enqueue(() => drafts[key] === draft && rewrite(draft.entry, note));
  };
  field.oninput = store;
  field.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Escape") {
      closeEdit(key, { favourites: listed });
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
