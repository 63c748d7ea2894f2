"""Lessons as a file to hand out: a web page, or slides in a PDF."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import unreported
from randdag_gui.drawing.marking.look import Look
from randdag_gui.formats.atomic import Chunks
from randdag_gui.formats.lessons.pictures import Handout, Pictured, Step
from randdag_gui.formats.lessons.slides import slides
from randdag_gui.formats.registry import Tell
from randdag_gui.formats.writers import pdf, web_page
from randdag_gui.formats.writers.web_page import paragraphs
from randdag_gui.teaching.lessons.lesson_files import COURSE, lessons_in, read_lesson

FORMATS = ("html", "pdf")


def handout_of(path: Path, settings: Settings) -> Handout:
    """Of a lesson's file, or of all those in a folder."""
    if not path.is_dir():
        lesson = read_lesson(path)
        return Handout(lesson.title, [lesson], settings)
    if not (files := lessons_in(path)):
        raise InputError(f"The folder {path} holds no lesson, that is, no file whose name ends in .toml.")
    title = "Random directed acyclic graphs: a short course" if path == COURSE else path.resolve().name
    return Handout(title, list(map(read_lesson, files)), settings)


def write(handout: Handout, format_name: str, tell: Tell) -> Chunks:
    if format_name not in FORMATS:
        raise InputError("A lesson is written as a web page or as slides. End the name in .html or .pdf.")
    if format_name == "html":
        return web_page.document(handout.title, Look.for_export(handout.settings), _body(handout))
    figures = list(slides(handout))
    for notice in dict.fromkeys(notice for figure in figures for notice in figure.notices):
        tell(notice)
    return [pdf.of_pages(figures)]


def _body(handout: Handout) -> Iterator[str]:
    several, panes = len(handout.lessons) > 1, web_page.PaneWriter()
    if several:
        links = (
            f'<li><a href="#lesson-{number}">{escape(lesson.title)}</a></li>'
            for number, lesson in enumerate(handout.lessons, 1)
        )
        yield f'<nav aria-label="Lessons"><ol>{"".join(links)}</ol></nav>\n'
    for number, lesson in enumerate(handout.lessons, 1):
        if several:
            yield f'<h2 id="lesson-{number}">{number}. {escape(lesson.title)}</h2>\n'
        for place, pictured in enumerate(handout.pages_of(lesson), 1):
            name = f"{number}.{place}" if several else str(place)
            yield f'<section id="page-{name}">\n<a class="number" href="#page-{name}">{name}</a>\n'
            with unreported():
                yield from list(_page(pictured, panes))
            yield "</section>\n"


def _page(pictured: Pictured, panes: web_page.PaneWriter) -> Iterator[str]:
    def written(step: Step) -> str:
        words = paragraphs(step.sentence, "sentence") + paragraphs(step.tally, "tally")
        return f'<div class="step">{panes.side_by_side(step.panes)}{words}</div>\n'

    first, *later = pictured.steps
    yield paragraphs(pictured.page.text)
    if later:  # a browser lays out only the step on show, and with no script that is the first
        yield f'<div class="animation" tabindex="0" role="group" aria-label="Animation">{written(first)}'
        yield from (f"<template>{written(step)}</template>" for step in later)
        yield "</div>\n"
    elif first.panes:
        yield written(first)
    if answer := pictured.page.answer:
        picture = written(pictured.answer_step) if pictured.answer_step else ""
        yield f"<details><summary>Answer</summary>{paragraphs(answer)}{picture}</details>\n"
