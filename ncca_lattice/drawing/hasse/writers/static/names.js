// The name of a flow, from its left table.

const sum = (numbers) => numbers.reduce((total, x) => total + x, 0);

function lettersOf(index, { ell, C }) {
  return Array.from({ length: ell }, (_, i) => Math.floor(index / (C + 1) ** (ell - 1 - i)) % (C + 1));
}

function spell(letters, C) {
  return letters.length === 1 && letters[0] > 9 ? `${letters[0]}.` : letters.join(C > 9 ? "." : "");
}

// A word has a term iff the flow can be 1 lower there, and all cells still keep a state from 0 to C.
function hasTerm(left, word, { C }) {
  const states = [...Array(C + 1).keys()];
  const state = (window) => (window % (C + 1)) + left[Math.floor(window / (C + 1))] - left[window % left.length];
  const others = (windows) => windows.filter((x) => Math.floor(x / (C + 1)) !== x % left.length);
  const [starting, ending] = [states.map((y) => word * (C + 1) + y), states.map((x) => x * left.length + word)];
  return left[word] > 0 && others(starting).every((x) => state(x) > 0) && others(ending).every((x) => state(x) < C);
}

const termsOf = (left, lattice) => [...left.keys()].filter((word) => hasTerm(left, word, lattice));

function nameOf(left, r2, lattice) {
  const words = termsOf(left, lattice);
  const terms = (words.length ? words : [0]).map((word) => {
    const letters = lettersOf(word, lattice);
    const [before, after] = [letters.slice(0, lattice.ell - r2), letters.slice(lattice.ell - r2)];
    const right = r2 ? `${spell(after, lattice.C)};` : "";
    return `m(${spell(before, lattice.C)},${right}${left[word] - sum(after)})`;
  });
  return terms.join(" v ");
}
