from driver import is_blank

from randdag_gui.drawing.view_options import VIEWS, Views


def test_the_board_takes_the_place_of_a_hidden_matrix_and_nothing_jumps(app):
    app.show("doag", 6, 8)
    app.tab.set_view_option(VIEWS, Views.GRAPH)
    app.command("Decomposition")
    bar, places = app.tab.bar, set()
    assert "staircase" not in bar.sentence.text()
    for place in range(len(bar.frames)):
        bar.go_to(place)
        app.settle()
        places.add((app.tab.drawing.size().toTuple(), bar.board_view.size().toTuple()))
    assert len(places) == 1
    assert not is_blank(bar.board_view)
    assert bar.board_view.height() == app.tab.drawing.height()
    app.command("Close the player")
    app.wait(lambda: app.tab.drawing.width() == app.tab.splitter.width())


def test_the_algorithm_is_shown_on_request_and_remembered(open_window):
    app = open_window()
    app.show("doag", 5)
    app.command("Anticipated rejection")
    assert not app.tab.bar.board_view.isVisible()
    app.tab.bar.show_algorithm.click()
    assert app.tab.bar.board_view.isVisible()
    assert open_window().tab.bar.show_algorithm.isChecked()
