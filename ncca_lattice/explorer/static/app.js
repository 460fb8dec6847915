// The state on screen, and what the controls do to it.

import { $, ask, download, element, say, shortened } from "./api.js";
import * as diagram from "./diagram.js";
import * as favourites from "./favourites.js";
import * as fields from "./fields.js";
import * as stage from "./stage.js";
import * as thumbnails from "./thumbnails.js";
import * as trail from "./trail.js";
import * as typed from "./typed.js";

let view = null; // the server's answer for the state on screen

// Tasks run one after another, each on the result of the last, so no picture can be stale.
let queue = Promise.resolve();
let waiting = 0;

function enqueue(task, onError = say) {
  waiting += 1;
  document.body.setAttribute("aria-busy", true);
  queue = queue
    .then(task)
    .catch((error) => onError(error.message))
    .finally(() => {
      if (--waiting) return;
      document.body.setAttribute("aria-busy", false);
      if (view) thumbnails.fill(view.state);
    });
}

async function show(request) {
  const answer = await ask("view", request);
  stage.show(answer);
  view = answer;
  fields.show(view);
  $("code").textContent = $("code").title = view.code ?? "too long to show";
  $("catalogue").value = view.name ?? "";
  $("run").classList.toggle("typed", "init" in view.state);
  say(view.notice);
  thumbnails.clear();
  diagram.show(view);
}

async function visit(request) {
  await show({ state: view.state, ...request });
  trail.extend(view.state);
}

async function step(by) {
  const state = trail.neighbour(by);
  if (!state) return say(by < 0 ? "There is no earlier rule." : "There is no later rule.");
  await show({ state });
  trail.step(by);
}

async function arrive(state, place) {
  await show({ state });
  trail.arrive(view.state, place);
}

const open = (state) => enqueue(() => visit({ state }));

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    say(`Copied: ${text.slice(0, 300)}`);
  } catch {
    prompt("Copy this:", text);
  }
}

function showTab(name) {
  $("lattice").hidden = name !== "lattice";
  $("finds").hidden = name === "lattice";
  $("show-lattice").setAttribute("aria-pressed", name === "lattice");
  $("show-favourites").setAttribute("aria-pressed", name !== "lattice");
}

const tasks = {
  back: () => step(-1),
  forward: () => step(1),
  more: thumbnails.clear,
  export: () => download("favourites.csv"),
  "download-picture": () => download("picture.png", { state: view.state }),
  "download-rule": () => download("rule.json", { state: view.state }),
  "copy-latex": () => copy(view.latex),
  "copy-command": () => copy(view.command),
};
for (const move of ["mutate", "up", "down", "random", "restart", "paths"]) tasks[move] = () => visit({ move });
for (const [id, task] of Object.entries(tasks)) $(id).onclick = () => enqueue(task);
let improving = 0;
$("improve").onclick = () => {
  improving += 1;
  enqueue(() => visit({ move: "improve" }).finally(() => (improving -= 1)));
};

// Save waits its turn like any key, and lets typed text take effect first. But a note is about the
// rule on screen, and so is a Save during a search.
$("save").onclick = () => {
  const note = $("note").value;
  const seen = note || improving ? view : null;
  const withText = fields.withText();
  const isRuleTyped = withText.some((id) => $(id).closest("aside"));
  enqueue(async () => {
    await fields.applyAll(withText);
    let state = withText.length || !seen ? view.state : seen.state;
    if (seen && !isRuleTyped && seen.state.C === state.C) state = { ...state, rule: seen.state.rule };
    await favourites.save(state, note, caveatFor(state, withText.filter(typed.has)));
  });
};

// What a user should know who saves a state that is not what the fields say.
function caveatFor(state, refused) {
  const saved = `What is saved is the picture of ${shortened(state.rule)}`;
  if (refused.length) return `The text for the ${refused.map(fields.labelOf).join(" and for the ")} was refused. ${saved}.`;
  return state.rule === view.state.rule ? "" : `${saved}, which was shown when you pressed Save.`;
}

function noteWasSaved(note) {
  if ($("note").value.trim() === note) clearNote();
}

function clearNote() {
  $("note").value = "";
  typed.forget("note");
}
$("note").value = typed.get("note") ?? "";
$("note").oninput = () => typed.keep("note", $("note").value);
window.onbeforeunload = (event) => {
  if ($("note").value.trim() || favourites.hasDrafts()) event.preventDefault();
};

$("show-lattice").onclick = () => showTab("lattice");
$("show-favourites").onclick = () => {
  showTab("favourites");
  enqueue(favourites.load); // Another tab may have changed them.
};
$("enlarge").onclick = () => {
  showTab("lattice");
  diagram.enlarge();
};
$("catalogue").onchange = () => {
  const value = $("catalogue").value;
  if (!value) return;
  fields.discard($("rule"));
  enqueue(() => visit({ move: "rule", value }));
};

// Enter and Escape leave a field, so that the keys work again.
function keyInField(event, field) {
  if (event.key !== "Enter" && event.key !== "Escape") return;
  event.preventDefault();
  if (field === $("note")) {
    if (event.key === "Enter") $("save").click();
    else clearNote();
  } else if (event.key === "Enter") {
    fields.apply(field, true);
  } else {
    fields.discard(field);
  }
  field.blur();
}

const ARROWS = { ArrowLeft: ["b", -1, 0], ArrowRight: ["f", 1, 0], ArrowUp: ["u", 0, 1], ArrowDown: ["d", 0, -1] };

document.onkeydown = (event) => {
  const target = event.target;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (target.matches("input, textarea")) return keyInField(event, target);
  if (target.matches("select") && event.key in ARROWS) return; // They go through its list.
  const [key, dx, dy] = ARROWS[event.key] ?? [event.key.toLowerCase()];
  if (event.shiftKey && event.key in ARROWS) return stage.pan(80 * dx * devicePixelRatio, 80 * dy * devicePixelRatio);
  const control = /^[1-6]$/.test(key)
    ? $("mutants").children[key - 1]
    : [...document.querySelectorAll("[data-key]")].find((button) => button.dataset.key.split(" ").includes(key));
  if (key === "escape") diagram.enlarge(false);
  if (!control && key !== "e") return;
  event.preventDefault();
  if (key === "e") $("rule").select();
  else if (!(event.repeat && waiting)) control.click();
};

window.onpopstate = (event) => {
  const state = trail.inAddress();
  enqueue(() => arrive(state, event.state));
};

stage.prepare();
fields.prepare(visit, enqueue);
thumbnails.prepare(open);
favourites.prepare(open, enqueue, noteWasSaved);
diagram.prepare((value) => enqueue(() => visit({ move: "toggle", value })));

enqueue(async () => {
  const { state, names } = await ask("start");
  $("catalogue").append(...names.map((name) => element("option", {}, name)));
  // Without an address, start with a picture that fills the frame at two pixels a cell.
  const [width, height] = stage.room().map((pixels) => Math.min(2000, Math.max(50, Math.floor(pixels / 2))));
  const usual = { ...state, width, steps: height - 1 };
  if (!location.hash) return arrive(usual);
  trail.restore();
  try {
    await arrive(trail.inAddress(), history.state);
  } catch (error) {
    await arrive(usual);
    say(`The address could not be used. ${error.message}`);
  }
});
enqueue(favourites.load);
if (favourites.hasOpenEdits()) {
  showTab("favourites");
  enqueue(() => document.querySelector("#favourites textarea")?.scrollIntoView({ block: "nearest" }));
}
