// Which node a flow belongs to. In a quotient, two flows are alike if they lie above the same cones.

const isAtMost = (one, other) => one.every((value, at) => value <= other[at]);

// A function that gives two left tables the same text just when they belong to one node.
function keyFunction(nodes, { classes }) {
  if (!classes) return (left) => left.join();
  // A graph that names no cones has them among its nodes.
  if (!classes.cones) return (left) => nodes.map((node) => isAtMost(node.left, left)).join();
  return (left) => classes.cones.map(([word, k]) => k <= left[word]).join();
}

// In a quotient, the rank of a class is the number of cones below it.
function rankOf(node, { classes }) {
  if (!classes) return node.rank;
  return classes.cones?.filter(([word, k]) => k <= node.left[word]).length ?? "not known";
}

// Whether a flow lies outside the set of a quotient for sure.
function isOutside(left, { classes }) {
  return Boolean(classes?.top) && !(isAtMost(classes.bottom, left) && isAtMost(left, classes.top));
}
