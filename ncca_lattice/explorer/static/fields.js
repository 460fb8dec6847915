// The fields for the rule and the start. Each shows the state on screen, unless it has typed text.
import { $, say, shortened } from "./api.js";
import * as typed from "./typed.js";

// In the order in which several take effect: a new rule resets the density, and that the start.
const IDS = ["rule", "ell", "C", "r1", "r2", "density", "seed", "width", "steps", "init"];
const OF_THE_LATTICE = ["ell", "C"];
const WAITS = "Enter in its field applies it, and Escape discards it.";

const faults = new Map(); // for each field whose text has not taken effect, the reason
let view = null;
let visit, enqueue;

const valueOf = (id) => String({ ...view, ...view?.state }[id] ?? "");
const withLattice = (id) => (id === "rule" ? [id, ...OF_THE_LATTICE] : [id]);

export const labelOf = (id) => (id === "rule" ? "rule" : $(id).labels[0].textContent.replace("or a ", ""));
export const withText = () => IDS.filter(typed.has);

export function prepare(onVisit, queue) {
  visit = onVisit;
  enqueue = queue;
  addEventListener("scroll", placeErrors, { capture: true });
  for (const id of IDS) {
    $(id).oninput = () => {
      delete $(id).dataset.sent;
      typed.keep(id, $(id).value);
    };
    $(id).onchange = () => apply($(id));
    if (!typed.has(id)) continue;
    $(id).value = typed.get(id);
    faults.set(id, `The text for the ${labelOf(id)} is not applied yet. ${WAITS}`);
  }
}

export function show(next) {
  for (const id of withText()) {
    const isUnchanged = typed.get(id) === valueOf(id) && $(id) !== document.activeElement;
    if (isUnchanged && view) giveUp(id);
  }
  view = next;
  $("r1").max = $("r2").max = view.ell;
  refresh();
}

export function discard(field) {
  withLattice(field.id).forEach(giveUp);
  refresh();
}

export function apply(field, hadEnter = false) {
  const text = field.value;
  if (!typed.has(field.id) || (text === field.dataset.sent && !hadEnter)) return;
  field.dataset.sent = text;
  enqueue(async () => {
    const hasWorked = await send(field.id, text);
    if (hasWorked && withLattice("rule").includes(field.id)) await retryOthers();
    if (!hasWorked && hadEnter && document.activeElement === document.body) field.focus();
  });
}

// Let the text of these fields take effect, as far as it can.
export async function applyAll(ids) {
  for (const id of ids) if (typed.has(id)) await send(id, typed.get(id));
}

// A start or a density that was refused may suit the new lattice.
async function retryOthers() {
  const notice = view.notice;
  await applyAll(IDS.filter((id) => faults.has(id) && !withLattice("rule").includes(id)));
  say(notice);
}

async function send(id, text) {
  // A new ℓ or C is meant for a rule that waits.
  if (OF_THE_LATTICE.includes(id) && faults.has("rule")) return send("rule", typed.get("rule"));
  const texts = { ell: $("ell").value, C: $("C").value, [id]: text };
  const sent = withLattice(id);
  try {
    const isNew = sent.some((own) => texts[own] !== valueOf(own));
    if (isNew) await visit({ move: id, value: text, ell: texts.ell, C: texts.C });
    for (const own of sent) if (typed.get(own) === texts[own]) giveUp(own);
    faults.delete(id);
  } catch (error) {
    if (typed.has(id)) faults.set(id, error.message);
  }
  refresh();
  return !faults.has(id);
}

function giveUp(id) {
  typed.forget(id);
  faults.delete(id);
}

function refresh() {
  const messages = { "rule-error": [], "field-error": [], "run-error": [] };
  for (const id of IDS) {
    if (!typed.has(id) && $(id).value !== valueOf(id)) $(id).value = valueOf(id);
    $(id).ariaInvalid = faults.has(id) ? "true" : null;
    if (faults.has(id)) messages[$(id).dataset.error ?? "field-error"].push(faults.get(id));
  }
  if (faults.has("rule")) messages["rule-error"].push(`The picture shows ${shortened(valueOf("rule"))}.`);
  for (const [id, lines] of Object.entries(messages)) $(id).textContent = lines.join("\n");
  placeErrors();
}

// In a narrow window the errors lie over the page, at the edge that is further from their field.
function placeErrors() {
  const field = document.querySelector("aside [aria-invalid]");
  const isFieldLow = field && field.getBoundingClientRect().top > innerHeight / 3;
  $("side-errors").classList.toggle("on-top", Boolean(isFieldLow));
}
