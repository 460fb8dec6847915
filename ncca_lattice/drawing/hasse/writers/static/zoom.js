// Zooming an SVG by the wheel, and moving it by dragging.

const SLIP = 4; // pixels that the pointer may move during a click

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

  function move(right, down) {
    [x, y] = [x + right, y + down];
    show();
  }

  function middleOf(node) {
    const box = node.getBBox();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  // Bring a node into the middle, unless it can be seen.
  function reveal(node) {
    const [box, seen] = [node.getBoundingClientRect(), svg.getBoundingClientRect()];
    if (box.left >= seen.left && box.right <= seen.right && box.top >= seen.top && box.bottom <= seen.bottom) return;
    const middle = middleOf(node);
    move(middle.x - x - width / 2, middle.y - y - height / 2);
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), under(event));
  });

  let [pressed, held, hasDragged] = [null, null, false];
  svg.addEventListener("pointerdown", (event) => {
    [pressed, held, hasDragged] = [event, under(event), false];
  });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (pressed = null));
  addEventListener("pointermove", (event) => {
    if (!pressed) return;
    hasDragged ||= Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > SLIP;
    const now = under(event);
    if (hasDragged) move(held.x - now.x, held.y - now.y);
  });
  // A node moves with the pointer, so a drag that starts on it ends in a click on it.
  const swallow = (event) => {
    if (hasDragged) event.stopPropagation();
    hasDragged = false;
  };
  svg.addEventListener("click", swallow, { capture: true });

  return {
    reveal,
    pixelsPerPoint: () => svg.getScreenCTM().a,
    // Zoom around a node, which stays in view, or else around the middle.
    zoom(factor, node) {
      zoom(factor, node && middleOf(node));
      if (node) reveal(node);
    },
    moveByPixels(right, down) {
      move(right / svg.getScreenCTM().a, down / svg.getScreenCTM().a);
    },
    fit() {
      [x, y, width, height] = whole;
      show();
    },
  };
}
