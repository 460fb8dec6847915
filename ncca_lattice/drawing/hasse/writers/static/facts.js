// What the page tells of one flow: its name, its table and a run.

const STEPS = 53;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // Strings become text, never markup.
  return made;
}

// The particles right of the boundary in the word with this index.
function rightContent(index, r2, C) {
  let content = 0;
  for (let i = 0; i < r2; i++, index = Math.floor(index / (C + 1))) content += index % (C + 1);
  return content;
}

function drawTable(target, node, { words, columns, C, most }) {
  const entries = words.map((word, at) => {
    const entry = element("span", element("small", word), String(node.left[at] - rightContent(at, node.r2, C)));
    entry.classList.toggle("term", node.terms.includes(at));
    entry.style.setProperty("--share", node.left[at] / most);
    return entry;
  });
  target.style.setProperty("--columns", columns);
  target.replaceChildren(...entries);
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
