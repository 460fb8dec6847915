"""`Rule`: a flow with its radii, and so a cellular automaton."""

from __future__ import annotations

import warnings
from typing import Any

from numpy.typing import ArrayLike

from ..automata import algebra, evolution, particles, properties
from ..automata.particles import Move
from ..automata.rings import as_rings
from ..dynamics import conserved, orbits, preimages, waves
from ..dynamics import cycles as ring_cycles
from ..dynamics.bounds import CurrentBounds, bounding_curves
from ..dynamics.cycles import Cycle
from ..dynamics.orbits import Orbit
from ..dynamics.waves import Wave
from ..flows.explanation import Explanation
from ..flows.flow import FlowSum, has_borrowed_r2
from ..flows.words import Word, WordLike, as_word
from ..formats.codes import code_of, flow_of_code
from ..formats.mathematica import write_mathematica
from ..formats.rule_json import rule_record
from ..formats.rule_text import read_rule
from ..formats.tables import flow_of_outputs
from ..support.errors import InputError, LimitError
from ..support.files import PathLike, write_json
from ..support.integers import Array, as_int


class Rule:
    """The automaton of a flow, whose window has r1 cells to the left and r2 to the right.

    Rules that differ only in r2 are *equivalent*: they have one table and one code, and their
    pictures differ by a shear.

    Two rules with the same window take `<=`, `<`, `|` and `&`, as their flows do.

    Parameters
    ----------
    flow : FlowSum
        Its flow, in any spelling.
    r2 : int, optional
        The cells to the right in the window; by default that of the flow.

    Warns
    -----
    UserWarning
        If r2 is not given, and the flow is a join or meet of flows that differ in r2.

    See Also
    --------
    common_window

    Examples
    --------
    >>> traffic = Rule.from_code(184, ell=2, C=1)
    >>> print(traffic, traffic.flow)
    m(1,0;1) m(10,1)
    >>> traffic.evolve([1, 1, 0, 0], steps=2).tolist()
    [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]]
    """

    __slots__ = ("_flow", "_r2")

    def __init__(self, flow: FlowSum, r2: int | None = None) -> None:
        if not isinstance(flow, FlowSum):
            raise InputError(
                f"Rule takes a flow, not a {type(flow).__name__}. For text use Rule.parse, and "
                "for a code Rule.from_code."
            )
        if r2 is None and has_borrowed_r2(flow):
            warnings.warn(
                f"This flow comes from flows that differ in r2, and has the r2 = {flow.r2} of the "
                "first. In another order they would give another automaton. Say which you mean, "
                "as in `Rule(flow, r2=0)`, or combine rules after `common_window`.",
                stacklevel=2,
            )
        self._r2 = flow.r2 if r2 is None else as_int("r2", r2, most=flow.ell)
        self._flow = flow  # in any spelling

    @staticmethod
    def from_code(code: int, *, ell: int, C: int, r2: int | None = None) -> Rule:
        """The rule with a Wolfram code.

        Parameters
        ----------
        code : int
            The sum of φ(u)·(C+1)^index(u) over all windows u.
        ell : int
            The flow length.
        C : int
            The capacity of a cell.
        r2 : int, optional
            The cells to the right in the window; by default ⌊ℓ/2⌋.

        Raises
        ------
        NotConservingError
            If it changes the number of particles. It has a ring that shows it.

        Examples
        --------
        >>> print(Rule.from_code(184, ell=2, C=1))
        m(1,0;1)
        """
        return Rule(flow_of_code(code, ell, C), r2)

    @staticmethod
    def from_table(table: ArrayLike, *, C: int, r2: int | None = None) -> Rule:
        """The rule with these new states.

        Parameters
        ----------
        table : array_like
            One for each window, in ascending or descending order. A conserving rule has φ(0…0) = 0
            and φ(C…C) = C, so the ends tell which.
        C : int
            The capacity of a cell.
        r2 : int, optional
            The cells to the right in the window; by default ⌊ℓ/2⌋.

        Raises
        ------
        NotConservingError
            If it changes the number of particles. It has a ring that shows it.

        Examples
        --------
        >>> Rule.from_table([0, 0, 0, 1, 1, 1, 0, 1], C=1).code
        184
        """
        return Rule(flow_of_outputs(table, C), r2)

    @staticmethod
    def parse(
        text: str, *, ell: int | None = None, C: int | None = None, r2: int | None = None
    ) -> Rule:
        """A rule in any form that the command line takes; see docs/notation.md.

        Parameters
        ----------
        text : str
            An expression, a code, a table, a name of the catalogue, or "@" and a file.
        ell, C : int, optional
            A code needs both, and an expression or a table needs C. They must agree with the text.
        r2 : int, optional
            Take the equivalent rule with so many cells to the right.

        Raises
        ------
        InputError
            If the text names no conserving rule.

        Examples
        --------
        >>> Rule.parse("stick-mantis").code, Rule.parse("table:10111000", C=1).code
        (3422079752, 184)
        """
        return Rule(read_rule(text, ell, C, r2))

    @property
    def flow(self) -> FlowSum:
        """The left flow, which has no radii: `Rule(rule.flow)` has r2 = 0. See `two_sided`."""
        if self._flow.r2:
            self._flow = self._flow.with_r2(0)
        return self._flow

    @property
    def two_sided(self) -> FlowSum:
        """The same flow, written with the rule's r2: its values are the particles that cross."""
        return self._flow.with_r2(self._r2)

    @property
    def ell(self) -> int:
        """The flow length r1 + r2."""
        return self._flow.ell

    @property
    def C(self) -> int:
        """The capacity of a cell."""
        return self._flow.C

    @property
    def r1(self) -> int:
        """The number of cells in the window to the left of the cell that is updated."""
        return self.ell - self._r2

    @property
    def r2(self) -> int:
        """The number of cells in the window to its right."""
        return self._r2

    @property
    def radius(self) -> int:
        """The radius of the least centred window, and at least 1: CellPyLib's `r`."""
        return max(self.r1, self._r2, 1)

    @property
    def table(self) -> Array:
        """The outputs φ(u), by ascending index of the window u."""
        return algebra.all_outputs(self._flow)

    @property
    def code(self) -> int:
        """The Wolfram code."""
        return code_of(self._flow)

    @property
    def latex(self) -> str:
        """The name, for LaTeX's math mode."""
        return self.two_sided.latex

    @property
    def mathematica(self) -> str:
        """The rule as an operator of the Wolfram Language, with explicit offsets."""
        return write_mathematica(self.two_sided)

    def save(self, path: PathLike) -> None:
        """Write the JSON file that `Rule.parse("@" + path)` reads."""
        write_json(path, rule_record(self.two_sided))

    def __call__(self, window: WordLike, cell: int | None = None, time: int | None = None) -> int:
        """The output φ(window) for ℓ + 1 cells.

        CellPyLib also passes `cell` and `time`, and then the window is centred:
        `cellpylib.evolve(start, timesteps, rule, r=rule.radius)`.
        """
        if cell is None:
            return algebra.output(self.flow, window)
        u = as_word(window, self.C)
        centre = len(u) // 2
        if len(u) % 2 == 0 or centre < max(self.r1, self._r2):
            raise InputError(
                f"CellPyLib passed {len(u)} cells, but the rule needs {2 * self.radius + 1}. "
                f"Call it with r={self.radius}, on a ring of at least {self.radius} cells."
            )
        return algebra.output(self.flow, u[centre - self.r1 : centre + self._r2 + 1])

    def explain(self, word: WordLike) -> Explanation:
        """Why so many particles cross the boundary in a word: `two_sided.explain(word)`."""
        return self.two_sided.explain(word)

    def evolve(self, cells: ArrayLike, steps: int) -> Array:
        """The states of a ring at the times 0 to `steps`.

        Parameters
        ----------
        cells : array_like or str
            The ring at time 0. Several rings, given as rows, run on all cores.
        steps : int
            The number of steps.

        Returns
        -------
        ndarray
            Its axes are (time, cell), or (ring, time, cell). It has the narrowest signed integer
            type that holds C.

        See Also
        --------
        advance

        Examples
        --------
        >>> Rule.parse("traffic").evolve("1100", steps=1).tolist()
        [[1, 1, 0, 0], [1, 0, 1, 0]]
        """
        return evolution.history(self._flow, self._r2, as_rings(cells, self.C), steps)

    def advance(self, cells: ArrayLike, steps: int) -> Array:
        """The last state of `evolve` alone, in constant memory."""
        return evolution.last_state(self._flow, self._r2, as_rings(cells, self.C), steps)

    def trajectories(self, cells: ArrayLike, steps: int) -> Array:
        """The position of each particle at each time.

        Parameters
        ----------
        cells : array_like or str
            The ring at time 0.
        steps : int
            The number of steps.

        Returns
        -------
        ndarray
            Its axes are (time, particle). The particles are numbered from the left at time 0, and
            keep their order. Positions do not wrap around the ring.

        Examples
        --------
        >>> Rule.parse("traffic").trajectories([1, 1, 0], 3).tolist()
        [[0, 1], [0, 2], [1, 2], [1, 3]]
        """
        ring = as_rings(cells, self.C)
        particles.require_paths(ring, steps)
        return particles.trajectories(self.two_sided, self.evolve(ring, steps))

    def moves(self) -> list[Move]:
        """The patterns under which particles move, for a small rule. All other particles stay.

        References
        ----------
        Boccara and Fukś, "Cellular automaton rules conserving the number of active sites", 1998.

        Examples
        --------
        >>> print(*Rule.parse("traffic").moves())
        [1] 0 -> +1
        """
        return particles.moves(algebra.reduced(self.two_sided))

    def orbit(self, cells: ArrayLike) -> Orbit:
        """Follow one ring until it repeats, in constant memory.

        Parameters
        ----------
        cells : array_like or str
            The ring at time 0.

        Returns
        -------
        Orbit
            The steps until it is on a cycle, and the length of that cycle.

        Examples
        --------
        >>> Rule.parse("traffic").orbit([1, 1, 0, 0, 0])
        Orbit(transient=1, period=5)
        """
        return orbits.orbit(self.two_sided, as_rings(cells, self.C))

    def cycles(self, width: int, particles: int | None = None) -> list[Cycle]:
        """All cycles on a ring, one for each up to rotation.

        Parameters
        ----------
        width : int
            The cells of the ring.
        particles : int, optional
            Take only the states with so many.

        Returns
        -------
        list of Cycle
            The cycles, sorted by their number of particles and then by their cells.

        Examples
        --------
        >>> Rule.parse("traffic").cycles(4, particles=2)
        [Cycle(cells=(0, 1, 0, 1), period=2, basin=6, copies=1, current=Fraction(1, 2))]
        """
        return ring_cycles.cycles(self.two_sided, width, particles)

    def current_bounds(self, steps: int = 1) -> CurrentBounds:
        """Exact bounds on the current at each density, for the long run of any start on any ring.

        Parameters
        ----------
        steps : int, default 1
            Take the best of the bounds that 1 to so many steps give. More steps can give closer
            bounds, and need a table of (C+1)^(steps·ℓ) entries.

        See Also
        --------
        waves, is_order_preserving

        Examples
        --------
        >>> bounds = Rule.parse("crystalline").current_bounds()
        >>> print(*bounds(1), *bounds(2.5))
        -1 0 1 1
        >>> print(Rule.parse("traffic").current_bounds())
        min(ρ, 1 − ρ), for every start
        """
        steps = as_int("steps", steps, least=1)
        return CurrentBounds(self, steps, *bounding_curves(self.two_sided, steps))

    def waves(self, period: int = 1) -> list[Wave]:
        """The rings that only shift, of all sizes, as exact pieces of the fundamental diagram.

        They shift no faster than the window reaches: by -r2 to r1 cells for each step.

        Parameters
        ----------
        period : int, default 1
            Find the rings that have only shifted after 1 to so many steps. That needs a table of
            (C+1)^(period·ℓ) entries.

        Returns
        -------
        list of Wave
            By period and density. A wave is left out if its piece of the diagram lies inside that
            of another. Of two with the same piece, the one with the shorter period stays.

        See Also
        --------
        current_bounds, cycles

        Examples
        --------
        >>> free, jammed = Rule.parse("traffic").waves()
        >>> jammed
        <Wave of period 1 and shift -1: the current 1 − ρ at 1/2 ≤ ρ ≤ 1>
        >>> print(jammed.current(0.75), jammed.ring(0.75))
        1/4 (1, 1, 0, 1)
        """
        return waves.waves(self.two_sided, period)

    def preimages(self, cells: ArrayLike) -> Array:
        """The states of a ring that one step takes to these cells, as rows in ascending order."""
        return preimages.preimages(self.two_sided, as_rings(cells, self.C))

    def orphan(self) -> Word | None:
        """The first of the shortest words that no step produces, or None if the rule is surjective.

        >>> Rule.parse("traffic").orphan()
        (1, 1, 0, 0)
        """
        return preimages.orphan(algebra.reduced(self.two_sided, up_to_a_shift=True))

    def conserved_quantities(self, length: int) -> list[dict[Word, int]]:
        """A basis of the functions on words whose sum around a ring never changes.

        Those whose sum is the same for all states are left out. The result is exact.

        Parameters
        ----------
        length : int
            The letters in a word.

        Returns
        -------
        list of dict
            The number of particles comes first. Each maps the words to their values, if those are
            not 0, and prints as a sentence.

        References
        ----------
        Hattori and Takesue, "Additive conserved quantities in discrete-time lattice dynamical
        systems", Physica D 49, 1991.

        Examples
        --------
        >>> print(*Rule.parse("identity").conserved_quantities(2), sep="; ")
        the number of particles; the number of 11
        """
        core = algebra.reduced(self.two_sided, up_to_a_shift=True)
        return [*conserved.conserved_quantities(algebra.rule_table(core), core.ell, self.C, length)]

    def is_state_conserving(self) -> bool:
        """Whether the rule keeps the number of cells in each state."""
        return bool(conserved.are_state_conserving(self.table[None], self.ell, self.C)[0])

    def then(self, other: Rule) -> Rule:
        """First this rule, then the other. The radii add; `reduced` may find a smaller window."""
        if not isinstance(other, Rule):
            raise InputError(f"`then` takes a Rule, not a {type(other).__name__}.")
        return Rule(algebra.composed(self.two_sided, other.two_sided))

    def acts_like(self, other: Rule) -> bool:
        """Whether the two are the same automaton. Unlike `==`, it lets their windows differ."""
        if not isinstance(other, Rule):
            raise InputError(f"`acts_like` takes a Rule, not a {type(other).__name__}.")
        return algebra.act_alike(self.two_sided, other.two_sided)

    def inverse(self) -> Rule:
        """The rule that undoes this one, on its least window.

        If there is none, the NotReversibleError has two rings that share an image.
        """
        return Rule(algebra.inverse(self.two_sided))

    def reduced(self) -> Rule:
        """The same automaton on its least window, which always holds the cell itself."""
        return Rule(algebra.reduced(self.two_sided))

    def widened(self, r1: int, r2: int) -> Rule:
        """The same automaton on a window with r1 cells to the left and r2 to the right."""
        return Rule(algebra.widened(self.two_sided, as_int("r1", r1), as_int("r2", r2)))

    def shift_power(self, bound: int = algebra.POWERS) -> int | None:
        """The least number of steps that make a shift or the identity.

        Parameters
        ----------
        bound : int, default 360
            The greatest number to try.

        Returns
        -------
        int or None
            None if there is none up to the bound.

        Raises
        ------
        LimitError
            If a power may be a shift, but its table is too large to tell.

        Examples
        --------
        >>> Rule.parse("shift-right").shift_power(), Rule.parse("traffic").shift_power(10)
        (1, None)
        """
        bound = as_int("bound", bound, least=1, most=10**6)
        power, ruled_out = algebra.shift_power(self.two_sided, bound)
        if power is None and ruled_out < bound:
            raise LimitError(
                f"No power up to {ruled_out} is a shift. The next may be one, but its table is too "
                "large to tell. To raise the limit, use `with limits(table=...)`.",
                "table",
            )
        return power

    def is_reversible(self) -> bool:
        """Whether the rule is one-to-one on the infinite line, and so on every ring."""
        return properties.is_reversible(self.table, self.ell, self.C)

    def is_surjective(self) -> bool:
        """Whether every configuration of the infinite line has a predecessor."""
        return properties.is_surjective(self.table, self.ell, self.C)

    def is_mirror_symmetric(self) -> bool:
        """Whether each window gives the same output when read backwards, whatever r2 is."""
        return self._flow == self._flow.reflect()

    def is_self_conjugate(self) -> bool:
        """Whether the rule treats particles and holes alike."""
        return self._flow == self._flow.conjugate()

    def is_order_preserving(self) -> bool:
        """Whether no ring ever overtakes another: if each particle of one ring is at or behind the
        same particle of the other, that stays so. Such a rule has one current for all starts."""
        return properties.is_order_preserving(self._flow)

    def cells_read(self) -> list[int]:
        """The offsets, from -r1 to r2, of the cells on which the output really depends."""
        return [i - self.r1 for i in properties.positions_read(self.table, self.ell, self.C)]

    def __le__(self, other: Rule) -> bool:
        if not isinstance(other, Rule):
            return NotImplemented
        self._require_the_window_of(other)
        return self._flow <= other._flow

    def __lt__(self, other: Rule) -> bool:
        if not isinstance(other, Rule):
            return NotImplemented
        self._require_the_window_of(other)
        return self._flow < other._flow

    def __or__(self, other: Rule) -> Rule:
        if not isinstance(other, Rule):
            return NotImplemented
        self._require_the_window_of(other)
        return Rule(self.two_sided | other.two_sided)

    def __and__(self, other: Rule) -> Rule:
        if not isinstance(other, Rule):
            return NotImplemented
        self._require_the_window_of(other)
        return Rule(self.two_sided & other.two_sided)

    def _require_the_window_of(self, other: Rule) -> None:
        if self.C != other.C:
            raise InputError(f"The rules have C = {self.C} and C = {other.C}. Both need the same.")
        if (self.r1, self.r2) != (other.r1, other.r2):
            raise InputError(
                f"One rule has r1 = {self.r1} and r2 = {self.r2}, and the other r1 = {other.r1} "
                f"and r2 = {other.r2}. To order, join or meet them, put them on one window with "
                "`common_window([first, second])`."
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rule):
            return NotImplemented
        return self._r2 == other._r2 and self._flow == other._flow

    def __hash__(self) -> int:
        return hash((self._flow, self._r2))

    def __reduce__(self) -> tuple[Any, ...]:
        return Rule, (self.flow, self._r2)

    def __str__(self) -> str:
        return str(self.two_sided)

    def __repr__(self) -> str:
        return f"Rule.parse({str(self)!r}, C={self.C})"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"
