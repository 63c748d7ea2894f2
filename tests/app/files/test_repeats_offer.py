from driver import paste

from randdag_gui import Dag

TEXT = "digraph { a -> b; a -> c; a -> b }"
WHOLE = Dag([[1, 2, 1], [], []], model="multi-doag")


def test_the_offer_keeps_the_repeats_of_a_pasted_text(app):
    offer = app.parts.documents.repeats_offer
    paste(app, TEXT)
    assert app.dag.m == 2
    assert offer.isVisible()
    assert "a -> b was repeated" in offer.sentence.text()
    offer.accept.click()
    app.settle()
    assert app.dag == WHOLE
    assert not offer.isVisible()


def test_the_offer_goes_with_its_graph(app):
    paste(app, TEXT)
    app.show("doag", 4)
    assert not app.parts.documents.repeats_offer.isVisible()


def test_a_reload_still_keeps_the_repeats(app, tmp_path):
    documents, path = app.parts.documents, tmp_path / "a.dot"
    path.write_text(TEXT)
    documents.open(path)
    app.settle()
    documents.repeats_offer.accept.click()
    app.settle()
    path.write_text("digraph { a -> b; a -> b }")
    documents.reload()
    app.settle()
    assert app.dag == Dag([[1, 1], []], model="multi-doag")
