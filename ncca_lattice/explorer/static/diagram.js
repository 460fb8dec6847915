// The rule's place in the Hasse diagram. Where labels would be too small to read, the nodes are
// dots that fill the panel, and each tells its name on hover or focus.

import { $, ask } from "./api.js";
import { asControls, endsOf, set } from "./nodes.js";

const LEAST_FONT = 9; // pixels
let wanted, source, below, toggle;

export function prepare(onToggle) {
  toggle = onToggle;
  new ResizeObserver(draw).observe($("diagram"));
}

export async function show(view) {
  const lattice = `F(${view.ell},${view.state.C})`;
  $("rank").textContent = view.rank === null ? lattice : `Rank ${view.rank} of ${view.top} in ${lattice}`;
  Object.assign($("height"), { max: view.top || 1, value: view.rank ?? 0, hidden: view.rank === null });
  $("enlarge").hidden = !view.below;
  below = view.below;
  const mine = `${lattice} ${view.r2}`;
  if (wanted === mine) return colour();
  [wanted, source] = [mine, null];
  $("node-name").hidden = true;
  $("diagram").textContent = below ? "Drawing…" : "The diagram shows for lattices with 1 to 100 minimal flows.";
  if (!below) return enlarge(false);
  const answer = await ask("diagram", { state: view.state }).catch((error) => error);
  if (wanted !== mine) return;
  if (answer instanceof Error) {
    wanted = null;
    $("diagram").textContent = `No diagram: ${answer.message} The next move tries again.`;
    return;
  }
  source = new DOMParser().parseFromString(answer.svg, "image/svg+xml").documentElement;
  draw();
}

export function enlarge(on) {
  $("enlarge").setAttribute("aria-pressed", $("diagram").classList.toggle("large", on));
}

function colour() {
  below?.forEach((isBelow, i) => $(`n${i}`)?.setAttribute("aria-checked", isBelow));
}

function draw() {
  const { clientWidth: width, clientHeight: height } = $("diagram");
  if (!source || !width) return;
  const svg = source.cloneNode(true);
  const box = source.viewBox.baseVal;
  const font = source.getAttribute("font-size") * Math.min(width / box.width, height / box.height);
  if (font < LEAST_FONT) asDots(svg, width, height);
  asControls(svg, toggle, font < LEAST_FONT ? showName : () => {});
  const focused = $("diagram").contains(document.activeElement) && document.activeElement.id;
  $("diagram").replaceChildren(svg);
  $("node-name").hidden = true;
  colour();
  if (focused) $(focused).focus();
}

function asDots(svg, width, height) {
  const shapes = [...svg.querySelectorAll(".node rect")];
  const middle = (shape, at, size) => Number(shape.getAttribute(at)) + shape.getAttribute(size) / 2;
  const xs = shapes.map((shape) => middle(shape, "x", "width"));
  const ys = shapes.map((shape) => middle(shape, "y", "height"));
  const stretch = (values, room) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => (high - low < 1 ? room / 2 : 12 + ((value - low) / (high - low)) * (room - 24));
  };
  const [x, y] = [stretch(xs, width), stretch(ys, height)];
  const radius = Math.max(4, Math.min(7, (0.42 * height) / new Set(ys.map(Math.round)).size));
  shapes.forEach((shape, i) =>
    set(shape, { x: x(xs[i]) - radius, y: y(ys[i]) - radius, width: 2 * radius, height: 2 * radius, rx: radius }),
  );
  for (const edge of svg.querySelectorAll(".edge")) {
    const [lower, upper] = endsOf(edge).map((i) => [xs[i], ys[i]]);
    const corners = edge.firstChild.getAttribute("d").slice(1).split(/[L ]/).slice(1, -1);
    const points = [lower, ...corners.map((corner) => corner.split(",").map(Number)), upper];
    set(edge.firstChild, { d: `M${points.map(([a, b]) => [x(a), y(b)]).join(" ")}` });
  }
  for (const needless of svg.querySelectorAll("text, :scope > rect")) needless.remove();
  set(svg, { viewBox: `0 0 ${width} ${height}`, class: "dots" });
}

function showName(node) {
  const tip = $("node-name");
  tip.hidden = !node;
  if (!node) return;
  const dot = node.getBoundingClientRect();
  tip.textContent = node.getAttribute("aria-label");
  const left = Math.min(dot.left + dot.width / 2 - tip.offsetWidth / 2, innerWidth - tip.offsetWidth - 4);
  Object.assign(tip.style, { left: `${Math.max(4, left)}px`, top: `${dot.top - tip.offsetHeight - 4}px` });
}
