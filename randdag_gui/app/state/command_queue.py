"""Carries out the user's commands one at a time, in the order in which they were given.

A command is a function that runs on the window's thread when its turn has come. One with slow work is a
coroutine, and awaits `in_background`: the window goes on, and later commands wait.
"""

import sys
import types
from collections import deque
from collections.abc import Callable, Coroutine, Generator
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.jobs import Cancelling, Channel, Importance, Jobs
from randdag_gui.base.errors import InputError

T = TypeVar("T")
Work = tuple[str, Callable[[], Any]]
Steps = Generator[Work, Any, None]


@types.coroutine
def in_background(stage: str, work: Callable[[], T]) -> Generator[Work, Any, T]:
    """The work's result, or the InputError that it raised. The status bar says `stage` meanwhile."""
    return (yield stage, work)


def _steps_of(command: Callable[[], object]) -> Steps:
    """Carry out a command, pausing at each piece of background work that it awaits."""
    result = command()
    if isinstance(result, Coroutine):
        yield from result.__await__()


class CommandKind(Enum):
    """What a command does to a sample that is still to come, and whether Cancel stops it.

    A sample gives way only while it is last in the queue, that is, while nobody has built on it.
    """

    EDIT = auto()
    """A change of the graph, Undo, or a step through the history. It stops the sample."""
    OPEN = auto()
    """Another graph. It stops the sample, and can be cancelled."""
    SAMPLE = auto()
    """Like OPEN, for a graph that can be had again and so may itself give way."""
    VIEW = auto()
    """A change in how the graph on screen is shown. It goes ahead of the sample."""
    SLOW_VIEW = auto()
    """Like VIEW, but it can be cancelled."""
    SAVE = auto()
    """It waits for the sample."""
    USE = auto()
    """An export, a copy, a pin or an animation. It waits for the sample, and can be cancelled."""

    @property
    def stops_sample(self) -> bool:
        return self in (CommandKind.EDIT, CommandKind.OPEN, CommandKind.SAMPLE)

    @property
    def passes_sample(self) -> bool:
        return self in (CommandKind.VIEW, CommandKind.SLOW_VIEW)

    @property
    def cancellable(self) -> bool:
        return self not in (CommandKind.EDIT, CommandKind.VIEW, CommandKind.SAVE)


@dataclass(eq=False)
class Turn:
    """One command's place in the queue."""

    kind: CommandKind
    topic: object
    steps: Steps
    channel: Channel
    resume: Callable[[], Work] | None
    """What takes the command a step further; None while its background work runs."""
    pending: bool = True
    dropped: bool = False
    """Whether it was cancelled, or gave way to a later command."""
    showed_graph: bool = False


class CommandQueue(QObject):
    """The one path for every change of the open graph, and for all that must see those changes."""

    giving = Signal(object)
    """A command of this kind is about to join the queue. Whoever holds an earlier one back must give it."""
    changed = Signal()
    """A command has joined the queue or left it."""
    finished = Signal()
    """No command is left."""
    said = Signal(str)
    """Why a command was not carried out."""

    def __init__(self, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self._turns: deque[Turn] = deque()
        self._acting: Turn | None = None
        """The command whose code is running, perhaps with a dialog open. It is not among `_turns`."""
        jobs.cancelling.connect(self._cancel)

    @property
    def busy(self) -> bool:
        return bool(self._turns or self._acting)

    @property
    def can_cancel(self) -> bool:
        return any(turn.kind.cancellable for turn in self._turns)

    @property
    def waiting(self) -> int:
        """How many commands are still to come, apart from one that is acting and from a last sample."""
        return len(self._turns) - self._ends_with_sample

    @property
    def _ends_with_sample(self) -> bool:
        return bool(self._turns) and self._turns[-1].kind is CommandKind.SAMPLE

    def give(self, kind: CommandKind, command: Callable[[], object], topic: object = None) -> Turn:
        """Carry out the command after all the earlier ones: at once, if there are none.

        It supersedes the command just before it if both have the same `topic`.
        """
        self.giving.emit(kind)
        cancelling = Cancelling.FREELY if kind.cancellable else Cancelling.NEVER
        steps, channel = _steps_of(command), Channel(self._jobs, Importance.MAIN, cancelling)
        turn = Turn(kind, topic, steps, channel, resume=partial(next, steps))
        if kind.stops_sample and self._ends_with_sample:
            self._drop(self._turns[-1])
        place = len(self._turns) - (kind.passes_sample and self._ends_with_sample)
        self._turns.insert(place, turn)
        if topic is not None and place and self._turns[place - 1].topic is topic:
            self._drop(self._turns[place - 1])
        self._advance()
        return turn

    def awaited_graph(self, turn: Turn) -> Turn | None:
        """The last command before this one that is to bring another graph."""
        earlier = list(self._turns)[: self._turns.index(turn)] if turn in self._turns else []
        bringing = [other for other in earlier if other.kind in (CommandKind.OPEN, CommandKind.SAMPLE)]
        return bringing[-1] if bringing else None

    def note_graph_shown(self) -> None:
        if self._acting:
            self._acting.showed_graph = True

    def drop_sample(self) -> None:
        """Give up the last sample, unless somebody has built on it."""
        self.give(CommandKind.EDIT, lambda: None)

    def drop_unneeded(self) -> None:
        """Give up the commands that can be cancelled, except those that an edit or a save comes after."""
        while self._turns and self._turns[-1].kind.cancellable:
            self._drop(self._turns[-1])
        self._advance()

    def _cancel(self) -> None:
        cancelled = [turn for turn in self._turns if turn.kind.cancellable]
        for turn in cancelled:
            self._drop(turn)
        if cancelled:
            self.said.emit("Cancelled.")
        self._advance()

    def _drop(self, turn: Turn) -> None:
        self._turns.remove(turn)
        turn.pending, turn.dropped = False, True
        turn.channel.drop()
        turn.steps.close()

    def _advance(self) -> None:
        while not self._acting and self._turns and self._turns[0].resume:
            self._acting = self._turns.popleft()
            try:
                self._act(self._acting)
            finally:
                self._acting = None
        self.changed.emit()
        if not self.busy:
            self.finished.emit()

    def _act(self, turn: Turn) -> None:
        """Run the command's code up to its next background work, or to its end."""
        resume, turn.resume = turn.resume, None
        assert resume
        try:
            stage, work = resume()
        except StopIteration:
            pass
        except InputError as error:
            self.said.emit(str(error))
        except Exception as error:  # the commands after it must still be carried out
            sys.excepthook(type(error), error, error.__traceback__)
        else:
            self._turns.appendleft(turn)
            self._start(turn, stage, work)
            return
        turn.pending = False

    def _start(self, turn: Turn, stage: str, work: Callable[[], Any]) -> None:
        def attempt() -> Callable[[], Work]:
            """A job would keep only the message of a refusal, and commands also ask for its type."""
            try:
                return partial(turn.steps.send, work())
            except InputError as error:  # its traceback would keep all that the work had made
                return partial(turn.steps.throw, error.with_traceback(None))

        def answer(resume: Callable[[], Work]) -> None:
            turn.resume = resume
            self._advance()

        turn.channel.run(
            stage, attempt, answer, lambda message: answer(partial(turn.steps.throw, InputError(message)))
        )
