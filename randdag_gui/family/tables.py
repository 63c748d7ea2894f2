"""The papers' results that are not counts of one family."""

from fractions import Fraction

from randdag_gui.base.long_integers import printable
from randdag_gui.counting import asymptotics
from randdag_gui.counting.asymptotics import Asymptotics
from randdag_gui.counting.exact import unlabelled
from randdag_gui.family.limits import MAX_FAMILY_VERTICES, require_affordable
from randdag_gui.family.parameters import whole_number
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec

MAX_ASYMPTOTICS = 500


def cycle_index(n: int) -> dict[tuple[int, ...], Fraction]:
    """The terms up to weight n of Z(A), the sum of the cycle indices of the unlabelled DAGs' symmetries.

    A key lists the lengths of the cycles: (2, 1, 1) is the monomial a₁²a₂ of Robinson's Table 1.

    >>> cycle_index(2)
    {(): Fraction(1, 1), (1,): Fraction(1, 1), (1, 1): Fraction(3, 2), (2,): Fraction(1, 2)}
    """
    n = whole_number(n, "weight", MAX_FAMILY_VERTICES)
    require_affordable("The cycle index", Spec(Model.UNLABELLED, n), unlabelled.cost)
    index = unlabelled.CycleIndex(n, None)
    return {cycles: term for size in range(n + 1) for cycles, term in index.coefficients(size).items()}


def doag_asymptotics(n: int) -> list[Asymptotics]:
    """The quantities of Pépin–Viola §5 for the DOAGs with 1 to n vertices, as named tuples.

    >>> round(doag_asymptotics(250)[-1].normalised_one_source, 6)
    0.496696
    """
    n = whole_number(n, "number of vertices", MAX_ASYMPTOTICS)
    return [
        row._replace(
            lower_bound=printable(row.lower_bound),
            upper_bound=printable(row.upper_bound),
            variations=printable(row.variations),
        )
        for row in (asymptotics.table(n) if n else [])
    ]
