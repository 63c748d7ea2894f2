"""A search that begins in plain Python and changes to the compiled kernel finds the same picture."""

import itertools

import numpy as np
import pytest

from randdag_gui import Family
from randdag_gui.base.options import DEFAULTS
from randdag_gui.base.progress import monitored
from randdag_gui.drawing.placing.layered import search
from randdag_gui.drawing.placing.layouts import lay_out


@pytest.mark.parametrize("slices", [1, 2, 3, 5, 9, 40])
def test_the_picture_does_not_depend_on_when_the_kernel_is_ready(slices, monkeypatch):
    dag = Family("doag", 30, 45).sample(1, method="recursive")
    search.load_kernels()
    expected, asked, stages = lay_out(dag, DEFAULTS), itertools.count(), []
    monkeypatch.setattr(search.search, "ready", lambda: next(asked) > slices)
    with monitored(lambda stage, _: stages.append(stage)):
        scene = lay_out(dag, DEFAULTS)
    assert np.array_equal(scene.centres, expected.centres)
    assert np.array_equal(scene.routes.points, expected.routes.points)
    untangling = [stage for stage in stages if stage and stage.startswith("Untangling")]
    assert "compile" in untangling[0]
    assert "compile" not in untangling[-1]
