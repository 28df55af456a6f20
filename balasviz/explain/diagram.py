"""What a run builds as it goes, such as its tree. The exports and the API get it as a networkx graph."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Generic, TypeAlias

from balasviz.engine.run import StepT
from balasviz.replay.timeline import Timeline

if TYPE_CHECKING:
    from networkx import DiGraph

    from balasviz.explain.story import Story

Graph: TypeAlias = "DiGraph[int]"
Legend: TypeAlias = list[tuple[str, str]]  # (a mark, its meaning)


class Diagram(ABC, Generic[StepT]):
    """It grows as its timeline advances."""

    title: str
    folds: bool  # a large one can be drawn small

    def __init__(self, story: "Story[StepT, Any]") -> None:
        self.run, self.words, self._name = story.run, story.words, story.heading
        self.timeline: Timeline[StepT] = Timeline(story.run, self.add)

    @abstractmethod
    def add(self, step: StepT) -> None:
        """Take in the next step. A run may have a million, so keep little of each."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The nodes so far."""

    @abstractmethod
    def fill(self, graph: Graph, last: int, most: float) -> None:
        """Add the nodes and edges, with the attributes that docs/api.md lists."""

    @abstractmethod
    def legend(self, graph: Graph) -> Legend: ...

    def graph(self, last: int, most: float = float("inf")) -> Graph:
        """As of step `last`, folded if it has more than `most` nodes."""
        import networkx  # slow to import, and the stepper's first frame does not need it

        graph: Graph = networkx.DiGraph(name=self._name)
        self.fill(graph, last, most)
        return graph
