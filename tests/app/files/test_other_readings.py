from driver import paste
from PySide6.QtWidgets import QMessageBox


def titled(buttons, title):
    return next(button for button in buttons if button.text().split("\n")[0] == title)


def test_a_notice_offers_the_other_readings_and_a_reload_keeps_the_choice(app, tmp_path):
    offer, path = app.parts.documents.readings_offer, tmp_path / "a.csv"
    path.write_text("tea,cup\na,b\nb,c\n")
    app.open(path)
    assert app.dag.m == 3
    titled(offer.buttons, "As a list of edges under a header").click()
    app.settle()
    assert app.dag.names == ("a", "b", "c")
    path.write_text("tea,cup\na,b\n")
    app.parts.documents.reload()
    app.settle()
    assert app.dag.names == ("a", "b")


def test_the_first_reading_is_then_offered_in_its_turn(app):
    offer = app.parts.documents.readings_offer
    paste(app, "tea,cup\na,b\nb,c\n")
    for title, edges in (("As a list of edges under a header", 2), ("As a list of edges", 3)):
        titled(offer.buttons, title).click()
        app.settle()
        assert app.dag.m == edges


def test_a_refusal_offers_the_readings_that_work(app):
    paste(app, "a b c\nb c\n")
    titled(app.dialog(QMessageBox).buttons(), "As lists of successors").click()
    app.settle()
    assert (app.dag.n, app.dag.m) == (3, 3)


def test_a_file_with_no_doubt_gets_no_offer(app):
    paste(app, "from,to\na,b\n")
    assert not app.parts.documents.readings_offer.isVisible()


def test_the_offer_goes_with_its_graph(app):
    paste(app, "tea,cup\na,b\nb,c\n")
    app.show("doag", 4)
    assert not app.parts.documents.readings_offer.isVisible()


def test_a_notice_points_to_the_button_and_not_to_a_flag(app):
    paste(app, "tea,cup\na,b\nb,c\n")
    assert app.parts.workspace.document.notice.endswith("If it is a header, choose that reading above.")


def test_a_file_that_is_read_with_no_notice_is_not_tried_in_other_ways(app):
    paste(app, "1,2\n2,3\n")
    assert not app.parts.documents.readings_offer.isVisible()
