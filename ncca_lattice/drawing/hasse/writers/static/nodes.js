// The nodes of a Hasse diagram's SVG as controls, for the mouse and for the keyboard.
// The explorer and the page that `hasse -o FILE.html` writes both use this.

export function set(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
}

// The numbers of an edge's lower and upper node.
export const endsOf = (edge) => edge.id.match(/\d+/g).map(Number);

// `pick` gets the number of a node that is clicked or pressed. `point` gets the node under the
// pointer or in focus, or null when it is left.
export function asControls(svg, pick, point) {
  for (const node of svg.querySelectorAll(".node")) {
    set(node, { role: "checkbox", tabindex: 0, "aria-label": node.querySelector("title").textContent });
    node.onclick = () => pick(Number(node.id.slice(1)));
    node.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      node.onclick();
    };
    for (const type of ["pointerenter", "focus"]) node.addEventListener(type, () => point(node));
    for (const type of ["pointerleave", "blur"]) node.addEventListener(type, () => point(null));
  }
  for (const title of svg.querySelectorAll("title")) title.remove();
}
