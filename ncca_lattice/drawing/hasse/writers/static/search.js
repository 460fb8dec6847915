// The answer to a search: `found` has the nodes that the text stands for, `partly` has those that
// only contain it, and `message` says which is which.

const MOST_SHOWN = 60; // characters of a name in a message

const squeezed = (text) => text.replace(/\s/g, "").replaceAll("−", "-").toLowerCase();
const several = (many, one, more) => `${many} ${many === 1 ? one : more}`;

function answerTo(text, nodes, lattice) {
  let flow;
  try {
    flow = read(text, lattice);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return answerToOtherText(text, error.message, nodes, lattice);
  }
  return lattice.classes ? answerAmongClasses(flow, nodes, lattice) : answerAmongFlows(flow, nodes, lattice);
}

const those = (nodes, test) => [...nodes.keys()].filter((i) => test(nodes[i]));
const nothing = (message) => ({ found: [], partly: [], message });

function shortName(flow, lattice) {
  const name = nameOf(flow.left, flow.r2, lattice);
  return name.length > MOST_SHOWN ? "This flow" : name;
}

function answerAmongFlows(flow, nodes, lattice) {
  const found = those(nodes, (node) => node.left.every((value, at) => value === flow.left[at]));
  const terms = termsOf(flow.left, lattice);
  const hasTerms = (node) => terms.every((word) => node.terms.includes(word) && node.left[word] === flow.left[word]);
  const partly = terms.length ? those(nodes, hasTerms).filter((i) => !found.includes(i)) : [];

  const sentences = [];
  if (!found.length) {
    sentences.push(`${shortName(flow, lattice)} is not in this diagram.`);
  } else if (nodes[found[0]].r2 !== flow.r2) {
    sentences.push(`Found, but here the flow has r2 = ${nodes[found[0]].r2}, not ${flow.r2}.`);
  } else {
    sentences.push("Found.");
  }
  if (partly.length) {
    sentences.push(`${several(partly.length, "other flow contains", "other flows contain")} its terms.`);
  }
  return { found, partly, message: sentences.join(" ") };
}

function answerAmongClasses(flow, nodes, lattice) {
  if (isOutside(flow.left, lattice)) return nothing(`${shortName(flow, lattice)} is not in the set, and has no class.`);
  const keyOf = keyFunction(nodes, lattice);
  const found = those(nodes, (node) => keyOf(node.left) === keyOf(flow.left));
  if (!found.length) return nothing("No class in this diagram holds this flow.");

  const node = nodes[found[0]];
  const isSure = lattice.classes.isInterval || isAtMost(flow.left, node.left);
  const sentences = [`Found the class of ${node.name}.`];
  if (!isSure) sentences.push("It holds this flow if the set does, which this page cannot test.");
  if (node.r2 !== flow.r2) sentences.push(`Here the flows have r2 = ${node.r2}, not ${flow.r2}.`);
  return { found, partly: [], message: sentences.join(" ") };
}

// Text that is no expression may be a label, a code, or a name of the catalogue.
function answerToOtherText(typed, fault, nodes, lattice) {
  const text = squeezed(typed);
  const code = text.match(/^(?:rule#?)?(\d+)$/)?.[1];
  const found = those(nodes, (node) => squeezed(node.label) === text || node.code === code);
  if (found.length) {
    const nouns = lattice.classes ? ["class", "classes"] : ["flow", "flows"];
    return { found, partly: [], message: `Found ${several(found.length, ...nouns)} with this code or label.` };
  }

  const name = typed.toLowerCase().replace(/[\s_–]+/g, "-");
  if (Object.hasOwn(lattice.catalogue, name)) {
    const named = lattice.catalogue[name];
    if (!named.left) return nothing(`${name} is a rule of ${named.lattice}, and not of F(${lattice.ell},${lattice.C}).`);
    return lattice.classes ? answerAmongClasses(named, nodes, lattice) : answerAmongFlows(named, nodes, lattice);
  }
  const left = code && lattice.classes && flowOfCode(code, lattice);
  if (left) return answerAmongClasses({ left, r2: nodes[0].r2 }, nodes, lattice);

  const partly = those(nodes, (node) => squeezed(node.label).includes(text) || squeezed(node.name).includes(text));
  const sentences = [code ? "No flow here has this code or label." : `This cannot be read. ${fault}`];
  if (partly.length) {
    sentences.push(`${several(partly.length, "name or label contains", "names or labels contain")} the text.`);
  }
  return { found, partly, message: sentences.join(" ") };
}
