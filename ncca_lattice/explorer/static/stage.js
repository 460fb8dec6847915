// The picture, with its zoom, its key and the particles' paths.

import { $, element } from "./api.js";
import { greys, particles } from "./pixels.js";

const PALE = 185; // the grey of a full cell under the paths
const PATH_GAP = 8; // pixels, on average
const SHORTEST_STROKE = 3; // pixels
const MOST_SCALE = 64;
let run, paths;
let zoomed = null; // the scale in device pixels a cell, and the cell and time at the centre
let waitsForFrame = false;

export function show(view) {
  const { width, steps, C } = view.state;
  const cells = new TextEncoder().encode(atob(view.cells)); // States are below 128, so each is one byte.
  if (run?.width !== width || run?.height !== steps + 1) zoomed = null;
  run = { cells, width, height: steps + 1, C, crossed: view.crossed };
  paths = view.crossed && particles(run);
  $("paths").setAttribute("aria-pressed", Boolean(paths));
  $("picture").dataset.command = view.command;
  showKey();
  draw();
}

export const room = () => [$("frame").clientWidth, $("frame").clientHeight];

function showKey() {
  const states = run.C <= 6 ? [...Array(run.C + 1).keys()] : [0, 1, 2, 3, 4].map((i) => Math.round((i * run.C) / 4));
  const swatch = (state) => {
    const grey = 255 - ((255 - (paths ? PALE : 0)) * state) / run.C;
    const colour = element("i", {});
    colour.style.background = `rgb(${grey} ${grey} ${grey})`;
    return element("span", {}, colour, `${state}`);
  };
  $("key").replaceChildren(...states.map(swatch));
}

// Whole pixels for a cell look best, unless that would leave much of the frame empty.
function fittingScale() {
  const most = devicePixelRatio * Math.min(room()[0] / run.width, room()[1] / run.height);
  return Math.floor(most) > 0.8 * most ? Math.floor(most) : most;
}

// The size of the canvas, and the cell and time at its lower left corner.
function sight() {
  const scale = zoomed?.scale ?? fittingScale();
  const along = (cells, space, centre = cells / 2) => {
    const pixels = Math.max(1, Math.ceil(Math.min(cells * scale, space * devicePixelRatio) - 0.01));
    const first = Math.max(0, Math.min(cells * scale - pixels, centre * scale - pixels / 2));
    return [pixels, Math.round(first) / scale];
  };
  const [[width, x], [height, y]] = [along(run.width, room()[0], zoomed?.x), along(run.height, room()[1], zoomed?.y)];
  return { scale, width, height, x, y };
}

function draw() {
  if (!run || !room()[0]) return;
  const [canvas, seen] = [$("picture"), sight()];
  const { width, height, scale, x, y } = seen;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` });
  canvas.classList.toggle("zoomed", Boolean(zoomed));
  const pen = canvas.getContext("2d");
  pen.putImageData(greys(run, seen, width, height, paths ? PALE : 0), 0, 0);
  const span = (first, pixels, cells) => `${Math.floor(first)}–${Math.min(cells, Math.ceil(first + pixels / scale - 0.01)) - 1}`;
  const notes = [`cells ${span(x, width, run.width)}`, `times ${span(y, height, run.height)}`];
  if (scale < 1) notes.push("averaged");
  const every = paths ? drawPaths(pen, seen) : 1;
  if (every > 1) notes.push(`1 path in ${every}`);
  $("sight").textContent = notes.join(", ");
}

// It draws as many paths as can be told apart, and returns the share that this is.
function drawPaths(pen, { x, y, scale, width, height }) {
  const every = Math.max(1, Math.round((PATH_GAP * devicePixelRatio * paths.many) / (run.width * scale)));
  const stride = Math.ceil((SHORTEST_STROKE * devicePixelRatio) / scale);
  const [first, last] = [Math.max(0, Math.floor(y) - 1), Math.min(run.height - 1, Math.ceil(y + height / scale))];
  const up = (time) => height - (time + 0.5 - y) * scale;
  Object.assign(pen, { strokeStyle: "#14377d", lineWidth: devicePixelRatio, lineJoin: "bevel" });
  for (let particle = 0; particle < paths.many; particle += every) {
    pen.beginPath();
    let end = ""; // the turn and the time at which the pen stands
    for (let time = first, from = paths.place(particle, first); time < last; time += stride) {
      const next = Math.min(last, time + stride);
      const to = paths.place(particle, next);
      const [low, high] = [Math.min(from, to), Math.max(from, to)];
      for (let turn = Math.floor(low / run.width); turn * run.width <= high; turn++) {
        const left = x + turn * run.width;
        if (high < left || low > left + width / scale) continue;
        if (end !== `${turn} ${time}`) pen.moveTo((from - left) * scale, up(time));
        pen.lineTo((to - left) * scale, up(next));
        end = `${turn} ${next}`;
      }
      from = to;
    }
    pen.stroke();
  }
  return every;
}

function redraw() {
  if (waitsForFrame) return;
  waitsForFrame = true;
  requestAnimationFrame(() => {
    waitsForFrame = false;
    draw();
  });
}

// The point that is (dx, dy) device pixels right of and above the centre stays where it is.
export function zoom(factor, dx = 0, dy = 0) {
  if (!run) return;
  const { scale, width, height, x, y } = sight();
  const exact = Math.min(MOST_SCALE * devicePixelRatio, (zoomed?.exact ?? scale) * factor);
  const next = exact < 2 ? exact : Math.round(exact);
  const centre = (first, pixels, away) => first + (pixels / 2 + away) / scale - away / next;
  zoomed = exact > fittingScale() ? { exact, scale: next, x: centre(x, width, dx), y: centre(y, height, dy) } : null;
  redraw();
}

export function pan(dx, dy) {
  if (!zoomed) return;
  const { scale, width, height, x, y } = sight();
  Object.assign(zoomed, { x: x + (width / 2 + dx) / scale, y: y + (height / 2 + dy) / scale });
  redraw();
}

function zoomAt(event, factor) {
  event.preventDefault();
  const box = $("picture").getBoundingClientRect();
  const [dx, dy] = [event.clientX - box.left - box.width / 2, box.top + box.height / 2 - event.clientY];
  zoom(factor, dx * devicePixelRatio, dy * devicePixelRatio);
}

export function prepare() {
  const canvas = $("picture");
  let held;
  new ResizeObserver(redraw).observe($("frame"));
  canvas.onwheel = (event) => zoomAt(event, 2 ** (-event.deltaY / (event.deltaMode ? 9 : 300)));
  canvas.ondblclick = (event) => zoomAt(event, 2);
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    held = event;
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    pan((held.clientX - event.clientX) * devicePixelRatio, (event.clientY - held.clientY) * devicePixelRatio);
    held = event;
  };
  $("zoom-in").onclick = () => zoom(2);
  $("zoom-out").onclick = () => zoom(0.5);
  $("fit").onclick = () => zoom(0);
}
