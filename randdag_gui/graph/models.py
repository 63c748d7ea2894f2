"""The models: what makes two graphs the same."""

from enum import StrEnum

from randdag_gui.base.errors import InputError
from randdag_gui.base.words import quoted


class Model(StrEnum):
    DOAG = "doag"
    LABELLED = "labelled"
    EDGE_LABELLED = "edge-labelled"
    UNLABELLED = "unlabelled"

    @classmethod
    def parse(cls, name: object) -> "Model":
        try:
            return cls(str(name).strip().lower().replace("labeled", "labelled").replace("_", "-"))
        except ValueError:
            raise InputError(f"There is no model {quoted(name)}. Choose from {', '.join(cls)}.") from None

    @property
    def noun(self) -> str:
        return "DOAG" if self is Model.DOAG else f"{self} DAG"

    @property
    def orders_edges(self) -> bool:
        return self is Model.DOAG

    @property
    def edge_attribute(self) -> str | None:
        """What an edge carries in this model."""
        return {Model.DOAG: "rank", Model.EDGE_LABELLED: "label"}.get(self)

    @property
    def orders_sources(self) -> bool:
        return self in (Model.DOAG, Model.EDGE_LABELLED)
