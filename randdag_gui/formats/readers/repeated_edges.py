"""Reading a file as a multi-DOAG, so that its repeated edges are all kept."""

from dataclasses import replace

from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.graph.dag import from_arrays
from randdag_gui.graph.models import Model


def with_repeats(reading: Reading) -> Reading:
    """A DOAG's reading as that of a multi-DOAG, with every edge of its file. Any other stays as it is."""
    dag, repeats, document = reading.dag, reading.repeats, reading.document
    if dag.model.repeats_edges or not dag.model.orders_edges:
        return reading
    if repeats:  # a document's positions are those of another graph
        notices = [notice for notice in reading.notices if notice != repeats.notice]
        return Reading(repeats.whole_graph(), notices, view=reading.view)
    if isinstance(document, dict):  # its family is one of DOAGs
        document = {key: value for key, value in document.items() if key not in ("parameters", "method")}
    same = from_arrays(Model.MULTI_DOAG, dag.offsets, dag.targets, names=dag.names)
    return replace(reading, dag=same, document=document)


def in_model(reading: Reading, model: Model) -> Reading:
    """The reading in the model that the user asked for. No order or label is ever invented or dropped."""
    if model.repeats_edges:
        reading = with_repeats(reading)
    if reading.dag.model is not model:
        raise InputError(
            f"Its graph is of the model {reading.dag.model}, and cannot be read as {model}: only a doag can "
            "be read as another model, multi-doag. To convert it, open it in the window and choose a model."
        )
    return reading
