// The page of one diagram: what lies above and below a node, meets and joins, chains, and the search.

const LEGIBLE = 10; // pixels, for the labels when the page opens
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const $ = (id) => document.getElementById(id);
const { nodes, ...lattice } = JSON.parse($("data").textContent);
const svg = document.querySelector("main svg");
const shapes = nodes.map((_, i) => $(`n${i}`));
const edges = [...svg.querySelectorAll(".edge")].map((shape) => [shape, ...endsOf(shape)]);
const byTable = new Map(nodes.map((node, i) => [node.left.join(), i]));
const view = zoomable(svg);
let [pointed, picked, found] = [null, [], null];
let latest; // the node that was last picked, found or followed

const isBelow = (i, j) => nodes[i].left.every((value, at) => value <= nodes[j].left[at]);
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

// The part that each node plays, or nothing if none stands out.
function roles(pair) {
  const orFound = (role, i) => (role === "faded" && found?.includes(i) ? "found" : role);
  if (pair && (pointed === null || picked.includes(pointed))) return nodes.map((_, i) => orFound(pairRole(i, pair), i));
  if (pointed === null && found) return nodes.map((_, i) => orFound("faded", i));
  const own = pointed ?? picked[0];
  if (own === undefined) return [];
  return nodes.map((_, i) => (i === own ? "own" : isBelow(i, own) ? "below" : isBelow(own, i) ? "above" : "faded"));
}

function pickedPair() {
  if (picked.length < 2) return null;
  const [meet, join] = [Math.min, Math.max].map((choose) => byTable.get(combined(choose).join()));
  return { meet, join, chain: picked.includes(meet) ? chainOf(meet, join) : [] };
}

function update() {
  const pair = pickedPair();
  const role = roles(pair);
  const chain = role.includes("meet") ? pair.chain : [];
  shapes.forEach((shape, i) => set(shape, { class: `node ${role[i] ?? ""}`, "aria-checked": picked.includes(i) }));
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
  const i = byTable.get(left.join());
  if (i === undefined) return `${nameOf(left, nodes[picked[0]].r2, lattice)}, not in this diagram`;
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
  for (const key of ["name", "rank", "code"]) $(key).textContent = nodes[i][key];
  drawTable($("table"), nodes[i], lattice);
  if (lattice.currents) drawCurrent($("current"), i, lattice);
  drawRun($("run"), nodes[i], lattice);
}

function pick(i) {
  picked = picked.includes(i) ? picked.filter((j) => j !== i) : [...picked.slice(-1), i];
  latest = picked.at(-1) ?? found?.[0];
  describePair();
  update();
}

function point(shape) {
  // A node that was clicked has the focus too, but only the keyboard's focus should keep it lit.
  const own = shape ?? svg.querySelector(".node:focus-visible");
  pointed = own && Number(own.id.slice(1));
  if (shape?.matches(":focus-visible")) view.reveal(shape);
  update();
}

// A name matches with its terms in any order and with any r2. A part of a name matches as it is shown.
function search() {
  const wanted = termsOf($("search").value);
  const asLeft = (terms) => terms.map((x) => asLeftTerm(x, lattice.C));
  const has = (terms) => asLeft(wanted).every((x) => asLeft(terms).includes(x));
  const same = (terms) => terms.length === wanted.length && has(terms);
  const holds = (terms) => has(terms) || wanted.every((x) => terms.some((term) => term.includes(x)));
  const those = (keys, test) => [...nodes.keys()].filter((i) => keys.some((key) => test(termsOf(nodes[i][key]))));
  const matches = [...those(["name", "label", "code"], same), ...those(["name", "label"], holds)];
  found = wanted.length ? [...new Set(matches)] : null;
  latest = found ? found[0] : picked.at(-1);
  $("matches").textContent = found ? `${found.length} found${found.length ? "; Enter goes to the first" : ""}` : "";
  if (found?.length) view.reveal(shapes[found[0]]);
  update();
}

function clear() {
  [picked, $("search").value] = [[], ""];
  describePair();
  search();
}

function zoom(factor) {
  view.zoom(factor, svg.querySelector(".node:focus") ?? shapes[latest]);
}

function press(event) {
  const button = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit" }[event.key];
  if (event.key === "Escape") {
    clear();
  } else if (event.target === $("search")) {
    if (event.key === "Enter" && found?.length) shapes[found[0]].focus();
  } else if (event.ctrlKey || event.metaKey || event.altKey) {
    // These are the browser's own.
  } else if (event.key in ARROWS) {
    event.preventDefault();
    view.moveByPixels(...ARROWS[event.key].map((x) => 60 * x));
  } else if (button) {
    $(button).click();
  }
}

for (const row of document.querySelectorAll(".current")) row.hidden = !lattice.currents;
asControls(svg, pick, point);
addEventListener("keydown", press);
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
update();
