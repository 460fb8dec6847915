// What the page tells of one flow: its table, its current and a run.

const STEPS = 53;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // Strings become text, never markup.
  return made;
}

function drawTable(target, node, lattice) {
  const { words, ell, C, least, most } = lattice;
  const entries = words.map((word, at) => {
    const value = node.left[at] - sum(lettersOf(at, lattice).slice(ell - node.r2));
    const entry = element("span", element("small", word), String(value));
    entry.classList.toggle("term", node.terms.includes(at));
    entry.style.setProperty("--share", (value - least) / (most - least || 1));
    return entry;
  });
  target.replaceChildren(...entries);
  // A table that is too wide gets fewer columns, so that no entry is cut off.
  for (let columns = lattice.columns; columns >= 1; columns -= columns > C + 1 ? C + 1 : 1) {
    target.style.setProperty("--columns", columns);
    if (target.scrollWidth <= target.clientWidth) break;
  }
}

// All flows of the page share the axes.
function drawCurrent(target, i, { currents: { bands, least, most }, C }) {
  const placed = ([x, y]) => `${20 + (190 * x) / C},${5 + (90 * (most - y)) / (most - least)}`;
  set(target.querySelector(".band"), { points: bands[i].map(placed).join(" ") });
  set(target.querySelector(".zero"), { points: [[0, 0], [C, 0]].map(placed).join(" ") });
  const ends = [most, least, C].map((x) => String(x).replace("-", "−"));
  target.querySelectorAll(".end").forEach((text, n) => (text.textContent = ends[n]));
}

// The next state of a ring: the window xwy gives y + f(xw) - f(wy), with the left flow f.
function step(ring, node, { ell, C }) {
  const cell = (i) => ring[(i + ell * ring.length) % ring.length];
  function flowUpTo(end) {
    let index = 0;
    for (let i = end - ell + 1; i <= end; i++) index = index * (C + 1) + cell(i);
    return node.left[index];
  }
  return ring.map((_, i) => cell(i + node.r2) + flowUpTo(i + node.r2 - 1) - flowUpTo(i + node.r2));
}

function drawRun(canvas, node, lattice) {
  let ring = [...lattice.start, ...lattice.start];
  [canvas.width, canvas.height] = [ring.length, STEPS + 1];
  const pen = canvas.getContext("2d");
  for (let y = STEPS; y >= 0; y--, ring = step(ring, node, lattice)) {
    ring.forEach((state, x) => {
      pen.fillStyle = `hsl(0 0% ${100 - (100 * state) / lattice.C}%)`;
      pen.fillRect(x, y, 1, 1);
    });
  }
}
