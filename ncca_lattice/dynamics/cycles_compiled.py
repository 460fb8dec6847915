"""The kernels of cycles.py. A state is known by its position among those of its sector."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..support.integers import Array
from ..support.jit import kernel, subroutine


class Necklaces(NamedTuple):
    position: Array  # ascending
    rotations: Array  # how many distinct ones it has
    successor: Array  # the necklace of its next state,
    shift: Array  # which begins at this cell of that state
    crossings: Array  # in that step, over all boundaries


@kernel
def list_necklaces(necklaces: Necklaces, before: Array, particles: int, C: int) -> int:
    """Fill in the positions and rotations, by the method of Fredricksen, Kessler and Maiorana.
    A necklace begins with no more than it has one `period` later, at each length."""
    width = len(before)
    found = 0
    cells = np.zeros(width + 1, np.int64)
    period = np.ones(width + 1, np.int64)
    left = np.full(width + 1, particles)
    position = np.zeros(width + 1, np.int64)
    i = 1
    cells[1] = max(0, particles - C * (width - 1))
    while i:  # cells[i] is the letter to try at cell i - 1.
        rest = left[i - 1] - cells[i]
        # Only the empty ring is a necklace that ends in an empty cell.
        needed_later = 1 if i < width and particles else 0
        if cells[i] > C or rest < needed_later:
            i -= 1
            cells[i] += 1
            continue
        repeats = i > 1 and cells[i] == cells[i - period[i - 1]]
        period[i] = period[i - 1] if repeats else i
        left[i] = rest
        position[i] = position[i - 1] + before[i - 1, left[i - 1] + 1] - before[i - 1, rest + 1]
        if i < width:
            i += 1
            cells[i] = max(cells[i - period[i - 1]], rest - C * (width - i))
            continue
        if width % period[i] == 0:
            necklaces.position[found] = position[i]
            necklaces.rotations[found] = period[i]
            found += 1
        cells[i] += 1
    return found


@subroutine
def _fill(cells: Array, position: int, before: Array, particles: int) -> None:
    """Write the state at a position. Each cell takes particles until that position is passed."""
    for i in range(len(before)):
        rest = particles
        all_ways = before[i, particles + 1]
        while all_ways - before[i, rest] <= position:
            rest -= 1
        position -= all_ways - before[i, rest + 1]
        cells[i] = particles - rest
        particles = rest


@kernel
def states_at(positions: Array, before: Array, particles: int) -> Array:
    states = np.empty((len(positions), len(before)), np.int64)
    for row in range(len(positions)):
        _fill(states[row], positions[row], before, particles)
    return states


@kernel
def step(
    necklaces: Necklaces,
    start: int,
    stop: int,
    before: Array,
    particles: int,
    flow: Array,
    ell: int,
    r2: int,
    C: int,
) -> Array:
    """Fill in the shifts and crossings of some necklaces. Returns their successors' positions."""
    width = len(before)
    cells = np.empty(width, np.int64)
    twice = np.empty(2 * width, np.int64)
    leaving = (np.arange(width) - ell) % width
    reached = np.empty(stop - start, np.int64)
    first_word = np.arange(-ell, 0) % width
    for n in range(start, stop):
        _fill(cells, necklaces.position[n], before, particles)
        word = crossings = 0
        for cell in first_word:
            word = word * (C + 1) + cells[cell]
        for i in range(width):  # The left rule, which differs by a shift of r2.
            entering = flow[word]
            word = word * (C + 1) + cells[i] - cells[leaving[i]] * len(flow)
            twice[i] = twice[i + width] = cells[i] + entering - flow[word]
            crossings += entering
        first = _least_rotation(twice, width)
        position = 0
        rest = particles
        for i in range(width):
            position += before[i, rest + 1] - before[i, rest + 1 - twice[first + i]]
            rest -= twice[first + i]
        reached[n - start] = position
        necklaces.shift[n] = (first - r2) % width
        necklaces.crossings[n] = crossings - r2 * particles
    return reached


@subroutine
def _least_rotation(twice: Array, width: int) -> int:
    """Where two starts first differ, the greater and those that it has passed are out."""
    i = 0
    j = 1
    same = 0
    while j < width and same < width:
        if twice[i + same] == twice[j + same]:
            same += 1
        elif twice[i + same] < twice[j + same]:
            j = j + same + 1
            same = 0
        else:
            i = max(i + same + 1, j)
            j = i + 1
            same = 0
    return i


@kernel
def find_cycles(necklaces: Necklaces) -> tuple[Array, Array, Array, Array, Array, Array]:
    """The columns of a Sector. A necklace to which none leads hands its states on, and goes. What
    remains are cycles of necklaces. One that comes back turned goes round until that adds up."""
    successor = necklaces.successor
    states = necklaces.rotations.astype(np.int64)
    arriving = np.zeros(len(successor), np.int32)
    for n in successor:
        arriving[n] += 1
    for start in range(len(successor)):
        n = start
        while arriving[n] == 0:
            arriving[n] = -1
            states[successor[n]] += states[n]
            n = successor[n]
            arriving[n] -= 1

    # Each cycle's columns take the place of a necklace that is done with.
    found = 0
    most = np.count_nonzero(arriving > 0)
    period = np.empty(most, np.int64)
    copies = np.empty(most, np.int64)
    turn = np.empty(most, np.int32)
    for start in range(len(successor)):
        n = start
        length = 0
        shift = 0
        basin = 0
        crossings = 0
        while arriving[n] > 0:
            length = length + 1
            shift = shift + necklaces.shift[n]
            basin = basin + states[n]
            arriving[n] = 0
            crossings = crossings + necklaces.crossings[n]
            n = successor[n]
        if length:
            rotations = np.int64(necklaces.rotations[start])
            copies[found] = math.gcd(rotations, shift)
            turn[found] = length
            period[found] = length * rotations // copies[found]
            states[found] = basin // copies[found]
            necklaces.crossings[found] = crossings
            necklaces.position[found] = necklaces.position[start]
            found += 1
    position = necklaces.position[:found]
    all_crossings = necklaces.crossings[:found]
    return position, period[:found], states[:found], copies[:found], turn[:found], all_crossings
