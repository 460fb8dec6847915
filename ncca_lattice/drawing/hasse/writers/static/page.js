// The page of one diagram: what lies above and below a node, meets and joins, chains, and the search.

const LEGIBLE = 10; // pixels, for the labels when the page opens
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PAGES = { PageUp: -1, PageDown: 1 };

const $ = (id) => document.getElementById(id);
const { nodes, ...lattice } = JSON.parse($("data").textContent);
const svg = document.querySelector("main svg");
const panel = document.querySelector("aside");
const shapes = nodes.map((_, i) => $(`n${i}`));
const edges = [...svg.querySelectorAll(".edge")].map((shape) => [shape, ...endsOf(shape)]);
const keyOf = keyFunction(nodes, lattice);
const byKey = new Map(nodes.map((node, i) => [keyOf(node.left), i]));
const view = zoomable(svg);
let pointed = null; // the node under the mouse or in the keyboard's focus
let picked = [];
let answer = null; // to the search
let latest; // the node that was last picked, found or followed
let mouse = { x: 0, y: 0 };
let mouseRests = false; // Keys were used since it last moved.

const isBelow = (i, j) => isAtMost(nodes[i].left, nodes[j].left);
const combined = (choose) => nodes[picked[0]].left.map((value, at) => choose(value, nodes[picked[1]].left[at]));

// A shortest way up the diagram's edges from one node to another, or [] if there is none.
function chainOf(lower, upper) {
  const chains = new Map([[lower, [lower]]]);
  for (const [end, chain] of chains) {
    for (const [, i, j] of edges) if (i === end && !chains.has(j)) chains.set(j, [...chain, j]);
  }
  return chains.get(upper) ?? [];
}

function pairRole(i, { meet, join, chain }) {
  if (i === meet || i === join) return i === meet ? "meet" : "join";
  if (picked.includes(i)) return "own";
  if (chain.length) return chain.includes(i) ? "chain" : "faded";
  if (meet !== undefined && isBelow(meet, i) && picked.some((j) => isBelow(i, j))) return "below";
  return join !== undefined && isBelow(i, join) && picked.some((j) => isBelow(j, i)) ? "above" : "faded";
}

function searchRole(i) {
  if (answer?.found.includes(i)) return "found";
  return answer?.partly.includes(i) ? "partly" : "faded";
}

// The part that each node plays, or nothing if none stands out.
function roles(pair) {
  const orFound = (role, i) => (role === "faded" ? searchRole(i) : role);
  if (pair && (pointed === null || picked.includes(pointed))) return nodes.map((_, i) => orFound(pairRole(i, pair), i));
  if (pointed === null && answer) return nodes.map((_, i) => searchRole(i));
  const own = pointed ?? picked[0];
  if (own === undefined) return [];
  return nodes.map((_, i) => (i === own ? "own" : isBelow(i, own) ? "below" : isBelow(own, i) ? "above" : "faded"));
}

function pickedPair() {
  if (picked.length < 2) return null;
  const [meet, join] = [Math.min, Math.max].map((choose) => byKey.get(keyOf(combined(choose))));
  return { meet, join, chain: picked.includes(meet) ? chainOf(meet, join) : [] };
}

function update() {
  const pair = pickedPair();
  const role = roles(pair);
  const chain = role.includes("meet") ? pair.chain : [];
  shapes.forEach((shape, i) => {
    set(shape, { class: `node ${role[i] ?? ""}`, "aria-checked": picked.includes(i) });
    // A flow that was found keeps its mark, whatever other part it plays.
    if (answer?.found.includes(i) && role[i] !== "faded") shape.classList.add("found");
  });
  for (const [shape, lower, upper] of edges) {
    const ends = [role[lower], role[upper]];
    const isInChain = chain.includes(lower) && chain[chain.indexOf(lower) + 1] === upper;
    const isFaded = ends.includes("faded") || (ends.includes("below") && ends.includes("above"));
    set(shape, { class: `edge ${isInChain ? "chain" : isFaded ? "faded" : role.length ? "lit" : ""}` });
  }
  describe(pointed ?? latest);
}

// A flow's name. If it is in the diagram, the name leads to it.
function mention(left) {
  const i = byKey.get(keyOf(left));
  if (i === undefined) {
    const name = nameOf(left, nodes[picked[0]].r2, lattice);
    return `${lattice.classes ? "the class of " : ""}${name}, not in this diagram`;
  }
  const link = element("button", nodes[i].name);
  link.onclick = () => {
    latest = i;
    view.reveal(shapes[i]);
    update();
  };
  return link;
}

function describePair() {
  const pair = pickedPair();
  $("pair").hidden = !pair;
  if (!pair) return;
  const { meet, chain } = pair;
  const [first, second] = picked.map((i) => nodes[i].left);
  const tables = { first, second, meet: combined(Math.min), join: combined(Math.max) };
  for (const [id, left] of Object.entries(tables)) $(id).replaceChildren(mention(left));
  const covers = chain.length ? `, by a chain of ${chain.length - 1} cover${chain.length > 2 ? "s" : ""}` : "";
  $("order").textContent = picked.includes(meet) ? `f ${meet === picked[0] ? "<" : ">"} g${covers}` : "incomparable";
}

function describe(i) {
  $("facts").hidden = i === undefined;
  if (i === undefined) return;
  $("name").textContent = lattice.classes ? `the class of ${nodes[i].name}` : nodes[i].name;
  $("rank").textContent = rankOf(nodes[i], lattice);
  $("code").textContent = nodes[i].code;
  drawTable($("table"), nodes[i], lattice);
  if (lattice.currents) drawCurrent($("current"), i, lattice);
  drawRun($("run"), nodes[i], lattice);
}

function pick(i) {
  picked = picked.includes(i) ? picked.filter((j) => j !== i) : [...picked.slice(-1), i];
  latest = picked.at(-1) ?? answer?.found[0];
  describePair();
  update();
}

function point(shape) {
  // A node that was clicked has the focus too, but only the keyboard's focus should keep it lit.
  const focused = svg.querySelector(".node:focus-visible");
  if (shape && shape === focused) {
    mouseRests = true;
    view.reveal(shape);
  }
  const own = mouseRests ? focused : (shape ?? focused);
  pointed = own && Number(own.id.slice(1));
  update();
}

// When the diagram moves under a resting mouse, the browser reports that as pointing too.
function noticeMouse(event) {
  if (mouseRests && Math.hypot(event.clientX - mouse.x, event.clientY - mouse.y) <= SLIP) return;
  mouse = { x: event.clientX, y: event.clientY };
  if (!mouseRests) return;
  mouseRests = false;
  point(event.target.closest(".node"));
}

const firstMatch = () => answer?.found[0] ?? answer?.partly[0];

function search() {
  const text = $("search").value.trim();
  try {
    history.replaceState(text, ""); // for the browser's Back
  } catch {} // Safari allows only so many changes a second.
  answer = text && nodes.length ? answerTo(text, nodes, lattice) : null;
  latest = answer ? answer.found[0] : picked.at(-1);
  $("matches").textContent = answer?.message ?? "";
  if (firstMatch() !== undefined) {
    const one = lattice.classes ? "class" : "flow found";
    $("matches").append(` Enter goes to the ${answer.found.length === 1 ? one : "first"}.`);
    view.reveal(shapes[firstMatch()]);
  }
  mouseRests = true;
  point(null);
}

function clear() {
  picked = [];
  $("search").value = "";
  describePair();
  search();
}

function zoom(factor) {
  view.zoom(factor, svg.querySelector(".node:focus") ?? shapes[latest]);
}

function press(event) {
  const button = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit" }[event.key];
  const isInPanel = panel.contains(event.target) && !$("tools").contains(event.target);
  if (event.key === "Escape") {
    clear();
  } else if (event.ctrlKey || event.metaKey || event.altKey) {
    // These are the browser's own.
  } else if (event.key in PAGES) {
    event.preventDefault();
    panel.scrollBy(0, 0.8 * PAGES[event.key] * panel.clientHeight);
  } else if (event.target === $("search")) {
    if (event.key === "Enter") shapes[firstMatch()]?.focus();
  } else if (event.key === "/") {
    event.preventDefault();
    $("search").focus();
    $("search").select();
  } else if (event.key in ARROWS && !isInPanel) {
    event.preventDefault();
    view.moveByPixels(...ARROWS[event.key].map((x) => 60 * x));
  } else if (button) {
    $(button).click();
  }
}

for (const row of document.querySelectorAll(".current")) row.hidden = !lattice.currents;
for (const note of document.querySelectorAll(".of-classes")) note.hidden = !lattice.classes;
asControls(svg, pick, point);
addEventListener("keydown", press);
document.body.addEventListener("pointermove", noticeMouse);
$("search").addEventListener("input", search);
$("zoom-in").addEventListener("click", () => zoom(1.5));
$("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
$("fit").addEventListener("click", view.fit);
$("clear").addEventListener("click", clear);

const shortage = LEGIBLE / (svg.getAttribute("font-size") * view.pixelsPerPoint());
if (shortage > 1 && svg.querySelector(".node text")) {
  view.zoom(shortage);
  $("zoomed").hidden = false;
}
$("search").value = history.state ?? "";
search();
