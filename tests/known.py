"""Values that were found outside this package."""

import itertools

# F(2,1) and F(4,1): Wolfram, A New Kind of Science, p. 1022. The others were computed by separate
# programs and by the model counter Ganak.
COUNTS = {
    (2, 1): 5,
    (3, 1): 22,
    (4, 1): 428,
    (5, 1): 133_184,
    (6, 1): 14_456_716_197,
    (2, 2): 144,
    (3, 2): 5_448_642,
    (2, 3): 89_588,
    (2, 4): 1_876_088_314,
}
COUNTS_AT_LENGTH_1 = [2, 4, 10, 30, 106, 426, 1930, 9690]  # C = 1..8; OEIS A005193

# Computed by separate programs: minimal flows and their covers, and symmetry classes.
POSETS = {
    (2, 1): (4, 3),
    (3, 1): (12, 16),
    (4, 1): (32, 63),
    (5, 1): (80, 197),
    (6, 1): (192, 547),
    (2, 2): (18, 35),
    (3, 2): (81, 276),
    (2, 3): (48, 144),
    (2, 4): (100, 403),
}
CLASSES = {(2, 1): 3, (3, 1): 7, (4, 1): 129, (2, 2): 48, (2, 3): 23_057}
RANK_SIZES_2_2 = [1, 1, 2, 4, 8, 11, 12, 13, 14, 12, 14, 13, 12, 11, 8, 4, 2, 1, 1]
REVERSIBLE = {(2, 1): 3, (4, 1): 5, (2, 2): 3, (2, 3): 21}
CODES = {
    (2, 1): "170 184 204 226 240",
    (3, 1): "43690 43944 47288 48268 48770 49024 51448 52428 52930 53184 56528 57580 58082 58336 "
    "59946 60200 61680 62660 63544 64524 65026 65280",
}

# Computed with SageMath: covers, maximal chains, and the width of the poset of minimal flows.
SAGE = {(2, 2): (370, 901_900, 5), (4, 1): (1196, 1_118_806_428_832, 5)}

# The codes of two rules in Redeker's captions, computed by a separate program.
STICK_MANTIS = 3422079752
STAIRCASE = 320285652793310468667498138244466353296

# Computed by a separate program: rule 184 applied twice, and reversible rules.
TRAFFIC_TWICE = 3099572352
REVERSIBLE_BY_SEARCH = {(2, 4): 21, (2, 5): 471, (2, 6): 1669}
REVERSIBLE_AT_LENGTH_1 = [2, 2, 4, 2, 6, 2, 8, 4]  # C = 1..8

# Wolfram, A New Kind of Science, notes to section 9.4.
MIRROR_SYMMETRIC_4_1 = 2

# By the model counters Ganak and d4.
COUNT_7_1 = 178367160171989990726


# By brute force, in a separate program.
TRAFFIC_CYCLES_ON_8 = 15  # with rotations counted apart
CRYSTALLINE_ON_6, CRYSTALLINE_RECURRENT_ON_9 = (970, 286), 20_674  # states on cycles, and cycles
TRAFFIC_ORPHAN = (1, 1, 0, 0)
SELF_CONJUGATE_2_2, REVERSIBLE_POSET_2_3 = (8, 12), (21, 53)  # flows, and covers among them

# By a separate search. F(3,2) is also the length of the list in the repository
# mikolajczyzakx/state-conserving-cellular-automata.
STATE_CONSERVING = {(2, 1): 5, (2, 2): 15, (2, 3): 89, (3, 2): 6312}
SECOND_QUANTITY_3_1 = 4  # rules with one of length 2, by sampled rings

# By the matching algorithm of commit 86f430d.
WIDTHS = {(2, 2): 5, (2, 3): 12, (2, 4): 21, (3, 2): 17, (3, 3): 54, (4, 3): 228}
WIDTHS |= {(6, 1): 22, (7, 1): 44, (8, 1): 93}


def _monotone(ell, C, r2):
    """A flux that rises with the letters on the left, and falls with those on the right."""
    for a in itertools.product(range(C + 1), repeat=ell):
        for i in (i for i in range(ell) if a[i] < C):
            b = (*a[:i], a[i] + 1, *a[i + 1 :])
            yield (a, b, 0) if i < ell - r2 else (b, a, 0)


# The lattice, the conditions, the flows and the join-irreducibles: from plain filters.
RESTRICTIONS = [
    ((2, 2), {"windows": {"121": 1}}, 82, 15),
    ((2, 2), {"windows": {"120": 1}}, 71, 14),
    ((4, 1), {"windows": {"01101": 1}}, 247, 27),
    ((2, 3), {"rows": ["00021000", "00002100"]}, 3053, None),
    ((2, 2), {"flux": {"**": (0, None)}}, 43, None),
    ((2, 3), {"flux": {"**": (0, None)}}, 8787, None),
    ((4, 1), {"flux": {"****": (0, None)}}, 158, None),
    ((2, 2), {"differences": list(_monotone(2, 2, 1))}, 62, None),
    ((4, 1), {"differences": list(_monotone(4, 1, 2))}, 176, None),
    ((2, 2), {"windows": dict.fromkeys(itertools.product((0, 1), repeat=3), (0, 1))}, 110, None),
]

# Computed by a separate prototype: a rule, the steps, and the corners density,current of the lower
# and the upper bound, if that is another. The last is rule 28 of Okamoto and Takahashi,
# arXiv:2606.08972, with r2 = 2.
CURRENT_BOUNDS = [
    ("traffic", 1, "0,0 1/2,1/2 1,0", None),
    ("fukui-ishibashi", 1, "0,0 1/3,2/3 1,0", None),
    ("quick-start", 1, "0,0 2/3,2/3 1,0", None),
    *(("stick-mantis", n, "0,0 1/3,1/3 1/2,0 2/3,1/3 1,0", "0,0 1/2,1 1,0") for n in (1, 4)),
    ("textures", 1, "0,0 1,-1 3/2,-1 5/3,-2/3 2,-1 3,1", "0,0 1/3,-1/3 5/3,7/3 3,1"),
    ("crystalline", 1, "0,0 4/3,-4/3 3,2", "0,0 1/2,1/2 1,0 4/3,2/3 2,0 3,2"),
    ("m(1000,1) v m(1010,2) v m(1110,2)", 1, "0,0 1/4,1/2 1/2,0 3/4,1/2 1,0", "0,0 1/2,1 1,0"),
]
# From the same prototype: a rule, the period, and the shift and the ends of each wave.
WAVES = [
    ("traffic", 3, [(1, "0,0 1/2,1/2"), (-1, "1/2,1/2 1,0")]),
    (
        "crystalline",
        1,
        [
            (1, "0,0 1/2,1/2"),
            (-1, "0,0 4/3,-4/3"),
            (-1, "1/2,1/2 5/3,-2/3"),
            (-1, "4/3,2/3 2,0"),
            (2, "2/3,-2/3 4/3,2/3"),
            (2, "4/3,-4/3 3,2"),
        ],
    ),
    (
        "stick-mantis",
        1,
        [
            (1, "0,0 1/3,1/3"),
            (-2, "1/3,1/3 1/2,0"),
            (2, "1/2,0 2/3,1/3"),
            (-1, "2/3,1/3 1,0"),
            (0, "1/2,1 1/2,1"),
        ],
    ),
]
# From the same prototype.
CURRENT_CENSUS = [
    *(((1, 5), where, 32) for where in ("order-preserving", "single-valued(1)")),
    ((3, 1), "order-preserving and single-valued(1)", 18),
    ((3, 1), "multi-valued(1)", 4),
    ((4, 1), "order-preserving", 118),
    ((4, 1), "single-valued(1)", 118),
    ((4, 1), "multi-valued(1)", 278),
    ((4, 1), "multi-valued(2)", 298),
    ((2, 2), "single-valued(1)", 44),
    ((2, 3), "order-preserving", 711),
    ((2, 3), "single-valued(1)", 1080),
]
ORDER_PRESERVING_IN_F_7_1 = 398_956_772

# From a separate prototype. SageMath 10.8 confirms the orbits of F(4,1) and F(2,3), and Ω(3) of
# F(2,2) and F(4,1).
ORBITS = {(3, 1): {8: 1, 14: 1}, (2, 2): {2: 2, 6: 2, 31: 1, 97: 1}}
ORBITS_AND_LONGEST = {(4, 1): (16, 135), (2, 3): (776, 12_840)}
JOINAND_COUNTS = {
    (3, 1): [1, 12, 9],
    (2, 2): [1, 18, 49, 52, 22, 2],
    (4, 1): [1, 32, 131, 168, 82, 14],
}
OMEGA_AT_3_AND_4 = {
    (3, 1): (228, 1544),
    (2, 2): (6485, 140_362),
    (4, 1): (65_268, 4_733_509),
    (2, 3): (945_662_024, 2_032_267_922_596),
}
# The classes at the words with at most so many particles.
CLASSES_OF_PARTICLES = {
    (3, 1): {1: 4, 2: 16, 3: 22},
    (2, 2): {1: 3, 2: 38, 3: 114},
    (4, 1): {1: 5, 2: 96, 3: 340},
    (2, 3): {1: 3, 2: 42, 3: 2342},
    (3, 3): {2: 300},
    (4, 2): {2: 2502},
}
COVERS_3_2, MAXIMAL_CHAINS_3_2 = 45_116_396, "2.66605e+64"

# From a separate prototype, with r2 = ⌊ℓ/2⌋. The rules that are their own inverse, and those of
# them that equal none of their images under reflection, conjugation and both.
INVOLUTIONS = {(2, 2): (1, 0), (4, 1): (1, 0), (2, 3): (5, 0), (2, 4): (19, 12), (6, 1): (11, 8)}
INVOLUTIONS_2_5 = 97
IDEMPOTENT = {(2, 2): 3, (4, 1): 3, (2, 3): 28}
COMMUTING_WITH_TRAFFIC = {(4, 1): 16, (5, 1): 40, (6, 1): 190}

# Rules in which one more particle in the window never lowers the new state, by backtracking.
MONOTONE = {(2, 3): 75, (3, 2): 40, (4, 2): 125}
