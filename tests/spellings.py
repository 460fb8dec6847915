"""Texts for the parser, and for the search of the HTML diagram, which must read the same."""

JOINS = ["v", "V", "∨", "|", r"\vee", r"\lor", r"\join"]
MEETS = ["^", "∧", "&", r"\wedge", r"\land", r"\meet"]
EMPTY_WORDS = ["", "ε", r"\epsilon", r"\varepsilon"]

# m(12,1;1) v m(20,3;-2)
PASTED = [
    "m(12,1;1)vm(20,3;-2)",
    r"$f = m(12,\br 1; 1) \join \br m(20,\,3; -2)$",
    "f =\u00a0m(12, 1; 1)\r\n∨\u00a0m(20, 3; −2).",
    "𝑓 = 𝑚(12, 1; 1) ∨ 𝑚(20, 3; −2)",
    r"\(\left( m(12,1;+1) \right) \vee {m(20,3;-2)}\)",
    "m(12,1;1) ∨ m(20,3;–2),",
]

# At C = 1: the text, the position of the fault, and its cause.
FAULTY = [
    ("", 0, "text ends"),
    ("m(10,1", 6, r"Expected '\)'"),
    ("m(10,1) m(01,1)", 8, "Expected v"),
    ("m(10,1) v", 9, "text ends"),
    ("m(10,x)", 5, "found 'x'"),
    ("m(10,1.5)", 5, "whole number"),
    ("m(10,1) v m(12,1)", 10, r"m\(12,1\).*letter 2"),
    ("m(10,1) v m(01,2)", 10, r"m\(01,2\).*between 0 and 1"),
    ("m(10,1) v m(101,1)", 10, r"m\(101,1\) has length 3"),
    ("m(10,1) v m(1,0;1)", 10, "split their words alike"),
    ("m(1²,1)", 3, "found '²'"),
    ("(" * 500, 100, "nest"),
]

PIECES = [*"m(),;.-012 v^[]$ε\\", "m(", "m(10,1)", "m(1,0;", "10", "9" * 5000, r"\vee", "f ="]
