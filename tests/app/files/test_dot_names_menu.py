def names_command(app, title):
    file_menu = app.window.menus.menus["File"]
    menu = next(action for action in file_menu.actions() if "DOT vertices" in action.text()).menu()
    menu.aboutToShow.emit()
    return next(action for action in menu.actions() if action.text() == f"&{title}")


def test_the_file_menu_reads_a_dot_file_again_with_other_names(app, qtbot, tmp_path):
    path, documents = tmp_path / "steps.dot", app.window.parts.documents
    path.write_text('digraph { fetch [label="Get"]; n2 [label="Use"]; fetch -> n2 }')
    assert not names_command(app, "Labels").isEnabled()
    documents.open(path)
    qtbot.waitUntil(lambda: app.dag.names == ("fetch", "Use"))
    names_command(app, "Labels").trigger()
    qtbot.waitUntil(lambda: app.dag.names == ("Get", "Use"))
    names_command(app, "Identifiers").trigger()
    qtbot.waitUntil(lambda: app.dag.names == ("fetch", "n2"))
    path.write_text('digraph { n3 [label="New"] }')
    documents.reload()
    qtbot.waitUntil(lambda: app.dag.names == ("n3",))
