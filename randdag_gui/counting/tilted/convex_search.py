"""Finds the minimum of a convex function that is costly to evaluate."""

import math


def next_probe(values: dict[float, float], tolerance: float) -> float | None:
    """Where to look next for the minimum of a convex function, or None once it is close enough."""
    x = sorted(values)
    f = [values[theta] for theta in x]
    if len(x) == 1:
        return x[0] + 0.5
    i = f.index(min(f))
    if i in (0, len(x) - 1):
        inner = 1 if i == 0 else i - 1
        step = x[i] - x[inner]
        # The minimum may be at infinity: stop where the function has flattened.
        if len(x) > 2 and f[inner] - f[i] < 0.4 * tolerance * abs(step):
            return None
        return x[i] + math.copysign(min(4.0, max(0.5, 2 * abs(step))), step)
    left, right = x[i] - x[i - 1], x[i + 1] - x[i]
    falling, rising = (f[i - 1] - f[i]) / left, (f[i + 1] - f[i]) / right
    if max(falling * right, rising * left) < tolerance:  # by convexity, the most that is left to gain
        return None
    curvature = 2 * (falling + rising) / (left + right)
    step = falling / curvature - left / 2
    wider = right if right > left else -left
    shortest = max(
        math.sqrt(0.1 / curvature), math.sqrt(left * right) if abs(wider) > 4 * min(left, right) else 0
    )
    if abs(step) < shortest:
        step = math.copysign(min(shortest, abs(wider) / 2), wider)
    return x[i] + step
