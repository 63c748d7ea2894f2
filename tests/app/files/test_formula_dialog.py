from PIL import Image


def test_typing_updates_the_graph_keeps_it_at_an_error_and_takes_one_place_in_the_history(app):
    sample, dialog = app.dag, app.window.parts.formula
    dialog.begin()
    for text, size in [("a", 1), ("a+b", 3), ("a+b*a", 4), ("a+b*a)+1", 4)]:
        dialog.field.setPlainText(text)
        app.settle()
        assert app.dag.n == size
    assert "Column 6" in dialog.message.text()
    (mark,) = dialog.field.extraSelections()
    assert mark.cursor.selectedText() == ")"
    dialog.close()
    app.window.parts.workspace.step(-1)
    assert app.dag is sample


def test_the_dialog_leads_to_the_folding(app):
    dialog = app.window.parts.formula
    dialog.begin()
    app.settle()
    dialog.fold.click()
    app.settle()
    assert (app.tab.drawing.frame.stage.dag.n, app.dag.n) == (14, 7)


def test_the_folding_exports_as_a_gif(app, answer_file, tmp_path):
    app.window.parts.formula.begin()
    app.settle()
    app.window.parts.formula.fold.click()
    app.settle()
    answer_file(tmp_path / "folding.gif")
    app.tab.player.export()
    app.settle()
    with Image.open(tmp_path / "folding.gif") as gif:
        assert gif.n_frames == len(app.tab.bar.frames) == 8


def test_the_formulas_of_one_sitting_share_a_place_in_the_history_after_the_edited_graph(app):
    app.command("Add a vertex")
    app.parts.formula.begin()
    for text in ("a", "a+", "a+b"):
        app.parts.formula.field.setPlainText(text)
        app.settle()
    app.parts.formula.close()
    assert [document.graph.dag.n for document in app.parts.workspace.history.documents] == [13, 3]
