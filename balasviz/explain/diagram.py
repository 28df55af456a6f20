"""What a run builds as it goes, such as its tree. The exports and the API get it as a networkx graph."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Generic, TypeAlias

from balasviz.engine.run import StepT
from balasviz.engine.timeline import Timeline

if TYPE_CHECKING:
    from networkx import DiGraph

    from balasviz.explain.story import Story

Graph: TypeAlias = "DiGraph[int]"
Legend: TypeAlias = list[tuple[str, str]]  # (a mark, its meaning)


class Diagram(ABC, Generic[StepT]):
    """It grows as its timeline advances."""

    title: str
    is_tree: bool  # A large tree can be folded, and so drawn small.

    def __init__(self, story: "Story[StepT, Any]") -> None:
        self.run, self.words, self._name = story.run, story.words, story.heading
        self.timeline: Timeline[StepT] = Timeline(story.run)
        self.timeline.listeners.append(self.add)

    @abstractmethod
    def add(self, step: StepT) -> None:
        """Take in the next step. A run may have a million, so keep little of each."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The nodes so far."""

    @abstractmethod
    def fill(self, graph: Graph, last: int) -> None:
        """Add the nodes and edges, with the attributes that docs/api.md lists."""

    @abstractmethod
    def legend(self, graph: Graph) -> Legend: ...

    def new_graph(self) -> Graph:
        import networkx  # slow to import, and the stepper's first frame does without it

        graph: Graph = networkx.DiGraph(name=self._name)
        return graph

    def graph(self, last: int) -> Graph:
        """All of it, as of step `last`."""
        graph = self.new_graph()
        self.fill(graph, last)
        return graph

    def picture(self, last: int, most: int) -> Graph:
        """For drawing. If it folds, it has about `most` nodes at most."""
        return self.graph(last)
