// The answer to a search: `found` has the nodes that the text stands for, `partly` has those that
// only contain it, and `message` says which is which.

const MOST_SHOWN = 60; // characters of a name in a message

const squeezed = (text) => text.replace(/\s/g, "").replaceAll("−", "-").toLowerCase();
const several = (many, one, more) => `${many} ${many === 1 ? one : more}`;

function answerTo(text, nodes, lattice) {
  const those = (test) => [...nodes.keys()].filter((i) => test(nodes[i]));
  let flow;
  try {
    flow = read(text, lattice);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return answerToOtherText(squeezed(text), error.message, those);
  }

  const found = those((node) => node.left.every((value, at) => value === flow.left[at]));
  const terms = termsOf(flow.left, lattice);
  const hasTerms = (node) => terms.every((word) => node.terms.includes(word) && node.left[word] === flow.left[word]);
  const partly = terms.length ? those(hasTerms).filter((i) => !found.includes(i)) : [];

  const sentences = [];
  if (!found.length) {
    const name = nameOf(flow.left, flow.r2, lattice);
    sentences.push(`${name.length > MOST_SHOWN ? "This flow" : name} is not in this diagram.`);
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

// Text that is no expression may be a code or a label.
function answerToOtherText(text, fault, those) {
  const found = those((node) => squeezed(node.label) === text || node.code === text);
  if (found.length) {
    return { found, partly: [], message: `Found ${several(found.length, "flow", "flows")} with this code or label.` };
  }
  const partly = those((node) => squeezed(node.label).includes(text) || squeezed(node.name).includes(text));
  const sentences = [/^\d+$/.test(text) ? "No flow here has this code or label." : `This cannot be read. ${fault}`];
  if (partly.length) {
    sentences.push(`${several(partly.length, "name or label contains", "names or labels contain")} the text.`);
  }
  return { found, partly, message: sentences.join(" ") };
}
