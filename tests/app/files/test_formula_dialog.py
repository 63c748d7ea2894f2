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
