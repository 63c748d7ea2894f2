"""The models, which say when two graphs are the same, and the traits of each."""

from enum import StrEnum
from typing import NamedTuple, NoReturn, TypeVar

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

T = TypeVar("T")


class Model(StrEnum):
    """A kind of DAG: what its vertices and edges carry, and so when two graphs count as the same.

    Code that depends on the model asks for one of the traits below, which `TRAITS` declares.
    """

    DOAG = "doag"
    LABELLED = "labelled"
    EDGE_LABELLED = "edge-labelled"
    UNLABELLED = "unlabelled"
    MULTI_DOAG = "multi-doag"

    @classmethod
    def parse(cls, name: object) -> "Model":
        """The model with this name, in any case and in British or American spelling."""
        try:
            return cls(str(name).strip().lower().replace("labeled", "labelled").replace("_", "-"))
        except ValueError:
            raise InputError(f"There is no model {quoted(name)}. Choose from {', '.join(cls)}.") from None

    @property
    def noun(self) -> str:
        """What one graph is called inside a sentence."""
        return TRAITS[self].noun

    @property
    def heading(self) -> str:
        """The noun with a capital, for a list or the start of a sentence."""
        return self.noun[0].upper() + self.noun[1:]

    @property
    def orders_edges(self) -> bool:
        """Whether the order of each vertex's out-edges is part of the graph, given by their ranks."""
        return TRAITS[self].orders_edges

    @property
    def orders_sources(self) -> bool:
        """Whether the order of the sources is part of the graph. Vertices then have canonical numbers."""
        return TRAITS[self].orders_sources

    @property
    def labels_edges(self) -> bool:
        """Whether the edges carry the labels 1 to m."""
        return TRAITS[self].labels_edges

    @property
    def labels_vertices(self) -> bool:
        """Whether the vertices carry labels, so that any other numbering may give another graph."""
        return TRAITS[self].labels_vertices

    @property
    def numbers_vertices(self) -> bool:
        """Whether a vertex's number means something: it is its label, or its place in canonical order."""
        return self.labels_vertices or self.orders_sources

    @property
    def takes_degrees(self) -> bool:
        """Whether a family can be limited to a set of out-degrees, or to one sink."""
        return TRAITS[self].takes_degrees

    @property
    def has_ranks(self) -> bool:
        """Whether the members of a family can be ranked and unranked."""
        return TRAITS[self].has_ranks

    @property
    def repeats_edges(self) -> bool:
        """Whether a vertex may have several edges to one child."""
        return TRAITS[self].repeats_edges

    @property
    def edge_attribute(self) -> str | None:
        """The name of what an edge carries, in files and in NetworkX."""
        if self.labels_edges:
            return "label"
        return "rank" if self.orders_edges else None


def unhandled(model: Model, subject: str) -> NoReturn:
    """Stop where a model has been declared but a piece of its mathematics has not been written."""
    raise NotImplementedError(f"The {model} model has no entry in {subject}.")


class PerModel(dict[Model, T]):
    """A table of something that differs from model to model. Looking up a missing model raises."""

    def __init__(self, subject: str, entries: dict[Model, T]) -> None:
        super().__init__(entries)
        self._subject = subject

    def __missing__(self, model: Model) -> NoReturn:
        unhandled(model, self._subject)


class Traits(NamedTuple):
    """What must be decided for each model. The properties of `Model` say what the fields mean."""

    noun: str
    orders_edges: bool
    orders_sources: bool
    labels_edges: bool
    labels_vertices: bool
    takes_degrees: bool
    has_ranks: bool
    repeats_edges: bool


TRAITS = PerModel(
    "the table of traits",
    {
        Model.DOAG: Traits(
            noun="DOAG",
            orders_edges=True,
            orders_sources=True,
            labels_edges=False,
            labels_vertices=False,
            takes_degrees=True,
            has_ranks=True,
            repeats_edges=False,
        ),
        Model.LABELLED: Traits(
            noun="labelled DAG",
            orders_edges=False,
            orders_sources=False,
            labels_edges=False,
            labels_vertices=True,
            takes_degrees=True,
            has_ranks=False,
            repeats_edges=False,
        ),
        Model.EDGE_LABELLED: Traits(
            noun="edge-labelled DAG",
            orders_edges=False,
            orders_sources=True,
            labels_edges=True,
            labels_vertices=False,
            takes_degrees=True,
            has_ranks=False,
            repeats_edges=False,
        ),
        Model.UNLABELLED: Traits(
            noun="unlabelled DAG",
            orders_edges=False,
            orders_sources=False,
            labels_edges=False,
            labels_vertices=False,
            takes_degrees=False,
            has_ranks=False,
            repeats_edges=False,
        ),
        Model.MULTI_DOAG: Traits(
            noun="multi-DOAG",
            orders_edges=True,
            orders_sources=True,
            labels_edges=False,
            labels_vertices=False,
            takes_degrees=True,
            has_ranks=True,
            repeats_edges=True,
        ),
    },
)

DEFAULT_MODEL = Model.DOAG
"""The model of a graph whose file or caller names none."""
