"""The recursive method for many samples at once. Each is the very graph that `RecursiveSampler.draw` gives.

That method takes its long integers from Python's `random.Random`, so this one runs the same Mersenne Twister
(Matsumoto and Nishimura, 1998), seeded and read in the same way. Long integers are rows of 32-bit words,
the least significant first.
"""

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import helper, kernel, subroutine
from randdag_gui.base.streams import derive
from randdag_gui.sampling import assembly_kernel

FIRST_CHOICE, LAST_CHOICE, BITS = range(3)
"""The columns of `states`. BITS is the length of the state's weight, or 0 while its choices are unlisted."""
DEGREE, UNCOVERED, NEXT_STATE = range(3)
"""The columns of `choices`."""
STOPPED_AT, VERTICES = range(2)
"""The columns of `outcomes`."""
START, SINK = 0, -1
"""The state whose choices are the family's first states, and the state at which every walk ends."""
TWISTER_WORDS = 624

_WORD = 0xFFFFFFFF

_draw_edges = helper(assembly_kernel.draw_edges.plain)
_shuffle = subroutine(assembly_kernel.shuffle.plain)


@subroutine
def _seed(twister: Array, seed: int) -> None:
    """As `random.seed`, for a seed under 2**63. The entry after the words is the place of the next one."""
    twister[0] = word = 19650218
    for place in range(1, TWISTER_WORDS):
        twister[place] = word = (1812433253 * (word ^ word >> 30) + place) & _WORD
    even = seed & _WORD
    odd = (seed >> 32) + 1 if seed >> 32 else even
    word, place = twister[0], 1
    for step in range(2 * TWISTER_WORDS - 1):
        if step < TWISTER_WORDS:
            word = (twister[place] ^ (word ^ word >> 30) * 1664525) + (odd if step & 1 else even)
        else:
            word = (twister[place] ^ (word ^ word >> 30) * 1566083941) - place
        twister[place] = word = word & _WORD
        place = place + 1 if place + 1 < TWISTER_WORDS else 1
    twister[0], twister[TWISTER_WORDS] = 0x80000000, 0


@subroutine
def _next_word(twister: Array) -> int:
    place = twister[TWISTER_WORDS]
    twister[TWISTER_WORDS] = following = (place + 1) % TWISTER_WORDS
    word = twister[place] & 0x80000000 | twister[following] & 0x7FFFFFFF
    twister[place] = word = twister[(place + 397) % TWISTER_WORDS] ^ word >> 1 ^ (word & 1) * 0x9908B0DF
    word ^= word >> 11
    word ^= word << 7 & 0x9D2C5680
    word ^= word << 15 & 0xEFC60000
    return word ^ word >> 18


@subroutine
def _choose(twister: Array, number: Array, state: Array, bounds: Array) -> int:
    """The first of the state's choices whose bound is over `randrange` of the last one's."""
    top = (state[BITS] - 1) // 32
    while True:
        for place in range(top + 1):
            number[place] = _next_word(twister)
        number[top] >>= -state[BITS] % 32
        for choice in range(state[FIRST_CHOICE], state[LAST_CHOICE] + 1):
            place = top
            while place and number[place] == bounds[choice, place]:
                place -= 1
            if number[place] < bounds[choice, place]:
                return choice


@subroutine
def _permute(key: int, items: Array, size: int) -> None:
    for place in range(size):
        items[place] = place
    _shuffle(key, items[:size])


@kernel(
    "void(i8, i8[::1], i8[:,::1], i8[:,::1], u4[:,::1], "
    "i8[:,::1], i8[:,::1], i8[:,::1], u2[:,::1], i8[:,::1], b1, b1)"
)
def draw_batch(
    seed: int,
    indices: Array,
    states: Array,
    choices: Array,
    bounds: Array,
    scratch: Array,
    outcomes: Array,
    offsets: Array,
    targets: Array,
    labels: Array,
    labels_vertices: bool,
    labels_edges: bool,
) -> None:
    """Draw each sample that has not reached SINK yet, as a DOAG and a permutation to label it with.

    A walk that meets an unlisted state stops there, and begins again in the next call.
    """
    twister, number, uncovered = scratch[0], scratch[1], scratch[2]
    for row in range(len(indices)):
        if outcomes[row, STOPPED_AT] == SINK:
            continue
        key = derive(derive(seed, 0), indices[row])
        _seed(twister, derive(key, 0))
        state, n, m = START, 0, 0
        while state != SINK and states[state, BITS]:
            choice = _choose(twister, number, states[state], bounds)
            m += choices[choice, DEGREE]
            offsets[row, n] = m
            if n:
                uncovered[n - 1] = choices[choice, UNCOVERED]
            state, n = choices[choice, NEXT_STATE], n + 1
        outcomes[row, STOPPED_AT], outcomes[row, VERTICES] = state, n
        if state == SINK:
            offsets[row, n], key = m, derive(key, 1)
            _draw_edges(derive(key, 0), offsets[row], uncovered[:n], targets[row])
            _permute(derive(key, 1), labels[row], n * labels_vertices + m * labels_edges)
