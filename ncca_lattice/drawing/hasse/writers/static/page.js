// The page of one diagram: what lies above and below a node, meets and joins, and the search.

const $ = (id) => document.getElementById(id);
const { words, nodes } = JSON.parse($("data").textContent);
const svg = document.querySelector("main svg");
const shapes = nodes.map((_, i) => $(`n${i}`));
const edges = [...svg.querySelectorAll(".edge")].map((shape) => [shape, ...endsOf(shape)]);
const byTable = new Map(nodes.map((node, i) => [node.table.join(), i]));
const view = zoomable(svg);
let [pointed, picked, found] = [null, [], null];

const isBelow = (i, j) => nodes[i].table.every((value, at) => value <= nodes[j].table[at]);
const combined = (choose) => nodes[picked[0]].table.map((value, at) => choose(value, nodes[picked[1]].table[at]));

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // Strings become text, never markup.
  return made;
}

// The part that each node plays, or nothing if none stands out.
function roles(meet, join) {
  if (pointed === null && found) return nodes.map((_, i) => (found.includes(i) ? "found" : "faded"));
  if (picked.length === 2 && (pointed === null || picked.includes(pointed))) {
    return nodes.map((_, i) => {
      if (i === meet || i === join) return i === meet ? "meet" : "join";
      if (picked.includes(i)) return "own";
      if (meet !== undefined && isBelow(meet, i) && picked.some((j) => isBelow(i, j))) return "below";
      return join !== undefined && isBelow(i, join) && picked.some((j) => isBelow(j, i)) ? "above" : "faded";
    });
  }
  const own = pointed ?? picked[0];
  if (own === undefined) return null;
  return nodes.map((_, i) => (i === own ? "own" : isBelow(i, own) ? "below" : isBelow(own, i) ? "above" : "faded"));
}

function update() {
  const bounds = picked.length === 2 ? [Math.min, Math.max].map(combined) : [];
  const [meet, join] = bounds.map((table) => byTable.get(table.join()));
  const role = roles(meet, join) ?? [];
  shapes.forEach((shape, i) => set(shape, { class: `node ${role[i] ?? ""}`, "aria-checked": picked.includes(i) }));
  for (const [shape, lower, upper] of edges) {
    const ends = [role[lower], role[upper]];
    const isFaded = ends.includes("faded") || (ends.includes("below") && ends.includes("above"));
    set(shape, { class: `edge ${isFaded ? "faded" : role.length ? "lit" : ""}` });
  }
  $("pair").hidden = !bounds.length;
  if (bounds.length) {
    picked.forEach((i, n) => ($(["first", "second"][n]).textContent = nodes[i].name));
    $("meet").textContent = nodes[meet]?.name ?? "not in this diagram";
    $("join").textContent = nodes[join]?.name ?? "not in this diagram";
  }
  describe(pointed ?? picked.at(-1));
}

function describe(i) {
  $("facts").hidden = i === undefined;
  if (i === undefined) return;
  for (const key of ["name", "rank", "code"]) $(key).textContent = nodes[i][key];
  const cells = words.map((word, at) => element("span", element("small", word), String(nodes[i].table[at])));
  $("table").replaceChildren(...cells);
}

function pick(i) {
  picked = picked.includes(i) ? picked.filter((j) => j !== i) : [...picked.slice(-1), i];
  update();
}

function point(shape) {
  // A node that was clicked has the focus too, but only the keyboard's focus should keep it lit.
  const own = shape ?? svg.querySelector(".node:focus-visible");
  pointed = own && Number(own.id.slice(1));
  if (shape === document.activeElement) view.reveal(shape);
  update();
}

const plain = (text) => text.toLowerCase().replace(/\s/g, "").replaceAll("∨", "v").replaceAll("−", "-");

function search() {
  const wanted = plain($("search").value);
  const isExact = (i) => [nodes[i].name, nodes[i].label, nodes[i].code].some((text) => plain(text) === wanted);
  const isPart = (i) => [nodes[i].name, nodes[i].label].some((text) => plain(text).includes(wanted));
  const all = [...nodes.keys()];
  found = wanted ? [...new Set([...all.filter(isExact), ...all.filter(isPart)])] : null;
  $("matches").textContent = found ? `${found.length} found` : "";
  update();
}

function clear() {
  [picked, $("search").value] = [[], ""];
  search();
}

asControls(svg, pick, point);
$("search").oninput = search;
$("search").onkeydown = (event) => event.key === "Enter" && found?.length && shapes[found[0]].focus();
$("zoom-in").onclick = () => view.zoom(1.5);
$("zoom-out").onclick = () => view.zoom(1 / 1.5);
$("fit").onclick = view.fit;
$("clear").onclick = clear;
onkeydown = (event) => {
  if (event.key === "Escape") return clear();
  if (event.target === $("search") || event.ctrlKey || event.metaKey || event.altKey) return;
  $({ "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit" }[event.key])?.click();
};
update();
