// Zooming an SVG by the wheel, and moving it by dragging.

function zoomable(svg) {
  const whole = svg.getAttribute("viewBox").split(" ").map(Number);
  let [x, y, width, height] = whole;
  const show = () => svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  const under = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

  function zoom(factor, fixed = { x: x + width / 2, y: y + height / 2 }) {
    const share = Math.min(Math.max(width / factor, 20), 2 * whole[2]) / width;
    [x, y] = [fixed.x + (x - fixed.x) * share, fixed.y + (y - fixed.y) * share];
    [width, height] = [width * share, height * share];
    show();
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), under(event));
  });
  let held = null;
  svg.addEventListener("pointerdown", (event) => (held = under(event)));
  addEventListener("pointerup", () => (held = null));
  addEventListener("pointermove", (event) => {
    if (!held) return;
    const now = under(event);
    [x, y] = [x + held.x - now.x, y + held.y - now.y];
    show();
  });

  return {
    zoom,
    fit() {
      [x, y, width, height] = whole;
      show();
    },
    // Bring a node into the middle, unless it can be seen.
    reveal(node) {
      const [box, seen] = [node.getBoundingClientRect(), svg.getBoundingClientRect()];
      if (box.left >= seen.left && box.right <= seen.right && box.top >= seen.top && box.bottom <= seen.bottom) return;
      const own = node.getBBox();
      [x, y] = [own.x + (own.width - width) / 2, own.y + (own.height - height) / 2];
      show();
    },
  };
}
