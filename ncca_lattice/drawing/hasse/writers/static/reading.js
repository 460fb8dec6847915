// Reading an expression as the left table of its flow. This follows `flows/parser.py`, which also
// supplies the spellings: `lattice.notation` has its pattern for a token, and its styled letters.

const CLOSING = { "(": ")", "[": "]", "{": "}" };

class Unreadable extends Error {}

function tokensOf(text, { pattern, styled }) {
  const plain = [...text].map((character) => styled[character] ?? character).join("");
  const tokens = [];
  for (const match of plain.matchAll(new RegExp(pattern, "gsu"))) {
    const group = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    if (group !== "space") tokens.push({ kind: group === "symbol" ? match[0] : group, text: match[0] });
  }
  return [...tokens, { kind: "end", text: "" }];
}

// Bellman and Ford's method on the de Bruijn graph. The window xwy gives an arc xw → wy of length
// C - y, and an arc wy → xw of length y. `relax` says whether it has changed a value.
function relaxArcs({ words, C }, relax) {
  let hasChanged = true;
  while (hasChanged) {
    hasChanged = false;
    for (let window = 0; window < words.length * (C + 1); window++) {
      const xw = Math.floor(window / (C + 1));
      const wy = window % words.length;
      const y = window % (C + 1);
      if (relax(xw, wy, C - y)) hasChanged = true;
      if (relax(wy, xw, y)) hasChanged = true;
    }
  }
}

// m(a,k)(b) = max(0, k - d(a,b))
function minimalFlow(a, k, lattice) {
  const left = lattice.words.map((_, b) => (b === a ? k : 0));
  relaxArcs(lattice, (from, to, length) => {
    if (left[to] >= left[from] - length) return false;
    left[to] = left[from] - length;
    return true;
  });
  return left;
}

// M(a,k)(b) = min(#b, k + d(b,a))
function maximalFlow(a, k, lattice) {
  const left = lattice.words.map((_, b) => (b === a ? k : sum(lettersOf(b, lattice))));
  relaxArcs(lattice, (from, to, length) => {
    if (left[from] <= left[to] + length) return false;
    left[from] = left[to] + length;
    return true;
  });
  return left;
}

// The flow's left table and its r2.
function read(text, lattice) {
  const { ell, C, notation } = lattice;
  const tokens = tokensOf(text, notation);
  let r2;

  function accept(...kinds) {
    return kinds.includes(tokens[0].kind) ? tokens.shift() : null;
  }

  function expect(kind, wanted) {
    const token = accept(kind);
    if (token) return token;
    const seen = tokens[0].kind === "end" ? "the text ends" : `found '${tokens[0].text.slice(0, 20)}'`;
    throw new Unreadable(`Expected ${wanted}, but ${seen}.`);
  }

  function combine(operator, choose, part) {
    let left = part();
    while (accept(operator)) {
      const other = part();
      left = left.map((value, at) => choose(value, other[at]));
    }
    return left;
  }

  const join = (depth) => combine("join", Math.max, () => meet(depth));
  const meet = (depth) => combine("meet", Math.min, () => atom(depth));

  function atom(depth) {
    const bracket = accept(...Object.keys(CLOSING));
    if (!bracket) return term();
    if (depth === notation.deepest) throw new Unreadable(`Brackets may nest at most ${depth} deep.`);
    const left = join(depth + 1);
    expect(CLOSING[bracket.kind], `v, ^ or '${CLOSING[bracket.kind]}'`);
    return left;
  }

  function word() {
    const token = accept("digits", "empty");
    if (token?.kind !== "digits") return [];
    const hasDots = token.text.includes(".") || (ell === 1 && C > 9);
    return token.text.split(hasDots ? "." : "").filter(Boolean).map(Number);
  }

  function number() {
    const sign = accept("minus", "+");
    const digits = expect("digits", "a whole number k").text;
    if (digits.includes(".")) throw new Unreadable("k must be a whole number.");
    return sign?.kind === "minus" ? -Number(digits) : Number(digits);
  }

  function term() {
    const letter = accept("M") ?? expect("m", "a minimal flow such as m(21,3)");
    expect("(", "'('");
    const before = word();
    expect(",", "','");
    let after = [];
    if (tokens.slice(0, 2).some((token) => token.kind === ";")) {
      after = word();
      expect(";", "';'");
    }
    const k = number() + sum(after);
    expect(")", "')'");
    check(before, after, k);

    const a = [...before, ...after].reduce((index, x) => index * (C + 1) + x, 0);
    return letter.kind === "M" ? maximalFlow(a, k, lattice) : minimalFlow(a, k, lattice);
  }

  function check(before, after, k) {
    const letters = [...before, ...after];
    const tooLarge = letters.find((x) => x > C);
    if (tooLarge) throw new Unreadable(`The letter ${tooLarge} is above the capacity C = ${C}.`);
    if (letters.length !== ell) throw new Unreadable(`A term has length ${letters.length}, but here ℓ = ${ell}.`);
    if (k < 0 || k > sum(letters)) throw new Unreadable(`k must lie between ${0 - sum(after)} and ${sum(before)}.`);
    r2 ??= after.length;
    if (r2 !== after.length) throw new Unreadable("All terms must split their words alike.");
  }

  accept("name");
  const left = join(0);
  if (tokens.length === 2) accept(".", ",", ";"); // the punctuation of the sentence it was cut from
  expect("end", "v, ^ or the end");
  return { left, r2 };
}

// The left table of the rule with this code, or null if that rule does not conserve particles.
// The window xwy gives y + f(xw) - f(wy), and those with x = 0 fix f.
function flowOfCode(code, { words, C }) {
  const base = BigInt(C + 1);
  let rest = BigInt(code);
  const outputs = [];
  while (outputs.length < words.length * (C + 1)) {
    outputs.push(Number(rest % base));
    rest /= base;
  }
  const left = [0];
  const inflow = (window) => (window % (C + 1)) + left[Math.floor(window / (C + 1))];
  while (left.length < words.length) left.push(inflow(left.length) - outputs[left.length]);
  const conserves = outputs.every((state, window) => state === inflow(window) - left[window % words.length]);
  return conserves && rest === 0n ? left : null;
}
