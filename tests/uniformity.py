"""The chi-square test that every sampler must pass."""

from collections import Counter

import gmpy2
from brute_force import members, name_of

from randdag_gui import Family

THRESHOLD = 1e-4


def p_value(observed, expected):
    """Pearson's test. Cells that expect fewer than 5 are pooled."""
    cells = [(o, e) for o, e in zip(observed, expected, strict=True) if e >= 5]
    rest = (sum(observed) - sum(o for o, _ in cells), sum(expected) - sum(e for _, e in cells))
    cells += [rest] if rest[1] > 1e-9 else []
    if len(cells) == 1:
        return float(rest[0] == 0)
    statistic, half = sum((o - e) ** 2 / e for o, e in cells), (len(cells) - 1) / 2
    return float(gmpy2.gamma_inc(half, statistic / 2) / gmpy2.gamma(half))


def uniformity(samples, names, name=name_of):
    """The p-value of these samples against the uniform law on these graphs."""
    tally = Counter()
    for dag, times in Counter(samples).items():
        tally[name(dag)] += times
    assert set(tally) <= set(names), "a sample is outside the family"
    return p_value([tally[name] for name in names], [tally.total() / len(names)] * len(names))


def family_uniformity(method, model, each=30, **options):
    names = members(model, **options)
    return uniformity(Family(model, **options).samples(max(600, each * len(names)), 1, method=method), names)
