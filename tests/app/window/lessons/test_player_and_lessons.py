import numpy as np
import pytest
from driver import is_blank, pixels
from PIL import Image

from randdag_gui.app.widgets.controls import choose
from randdag_gui.teaching.animations.catalogue import ANIMATIONS


def assert_the_last_frame_is_the_sample(app):
    bar = app.tab.bar
    assert bar.frame is bar.frames[-1]
    assert app.tab.drawing.frame is app.tab.matrix.frame is bar.frame
    for view in app.tab.views:
        shown = pixels(view)
        view.set_frame(None)
        view.repaint()
        app.settle()
        assert np.array_equal(shown, pixels(view))
        assert not is_blank(view)


@pytest.mark.parametrize("name", ANIMATIONS)
@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_every_animation_plays_to_the_sample(app, name, model):
    app.show(model, 6, 8)
    choose(app.tab.steps, name)
    app.settle()
    bar, places, first = app.tab.bar, app.tab.drawing.scene.centres.copy(), pixels(app.tab.matrix)
    assert app.dag.origin.method == (ANIMATIONS[name].method or "recursive")
    sentences = set()
    bar.moved.connect(lambda: sentences.add(bar.sentence.text()))
    bar.play.click()
    bar._timer.setInterval(1)
    app.wait(lambda: not bar.playing)
    app.settle()
    assert len(sentences) > 6
    assert np.array_equal(places, app.tab.drawing.scene.centres)
    assert not np.array_equal(first, pixels(app.tab.matrix))
    assert_the_last_frame_is_the_sample(app)


def test_the_player_steps_by_key_follows_new_samples_and_knows_its_limits(app):
    app.command("Anticipated rejection")
    assert app.panel.edges.value() is None
    for key in ("PgDown", "PgDown", "PgUp"):
        app.press(key)
    assert app.tab.bar.slider.value() == 1
    app.command("New sample")
    assert app.tab.bar.frames == ANIMATIONS["rejection"].frames(app.dag)
    app.show("doag", 70)
    assert not app.tab.bar.isVisible()
    assert "up to 50 vertices" in app.tab.notice.text()


def test_an_animation_exports_as_a_gif_and_as_frames(app, tmp_path, answer_file):
    app.show("doag", 3, 2)
    app.command("Recursive sampling")
    count = len(app.tab.bar.frames)
    answer_file(tmp_path / "steps.gif")
    app.command("Export the animation")
    answer_file(tmp_path / "step.png")
    app.command("Export the animation")
    assert [path.name for path in sorted(tmp_path.glob("step-*"))] == [
        f"step-{j + 1:04}.png" for j in range(count)
    ]
    with Image.open(tmp_path / "steps.gif") as gif, Image.open(tmp_path / f"step-{count:04}.png") as last:
        assert gif.n_frames == count
        assert b"--seed 1" in gif.info["comment"]
        gif.seek(count - 1)
        assert (
            np.abs(np.array(gif.convert("L"), float) - np.array(last.convert("L").resize(gif.size))).mean()
            < 2
        )
