"""The diagram that a run builds, such as its tree. The exports and the API get it as a networkx graph."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Generic, TypeAlias

from balasviz.engine.run import StepT
from balasviz.engine.timeline import Timeline

if TYPE_CHECKING:
    from networkx import DiGraph

    from balasviz.explain.story import Story

Graph: TypeAlias = "DiGraph[int]"
Legend: TypeAlias = list[tuple[str, str]]  # Each pair is a mark and its meaning.


class Diagram(ABC, Generic[StepT]):
    """The base class of a method's diagram. It has its own timeline, which calls `add` with each new step.

    A method that branches should subclass `Tree`, which leaves only `add` to be written.
    """

    title: str  # A handout prints this heading above the picture.
    is_tree: bool  # A tree can be folded, so even a long run gets a picture.

    def __init__(self, story: "Story[StepT, Any]") -> None:
        """Start an empty diagram, with a new timeline of the story's run that passes each step to `add`."""
        self.run, self.words, self._name = story.run, story.words, story.heading
        self.timeline: Timeline[StepT] = Timeline(story.run)
        self.timeline.listeners.append(self.add)

    @abstractmethod
    def add(self, step: StepT) -> None:
        """Extend the diagram by the run's next step. A run may have a million steps, so store little for each."""

    @property
    @abstractmethod
    def size(self) -> int:
        """Return the number of nodes that the diagram has so far."""

    @abstractmethod
    def fill(self, graph: Graph, last: int) -> None:
        """Add the nodes and edges of steps 0 to `last` to the empty `graph`, with the attributes in docs/api.md."""

    @abstractmethod
    def legend(self, graph: Graph) -> Legend:
        """Return the marks that a picture of `graph` uses, each with its meaning."""

    def new_graph(self) -> Graph:
        """Return an empty graph whose name is the run's heading."""
        import networkx  # It is slow to import, and the stepper's first frame does not need it.

        graph: Graph = networkx.DiGraph(name=self._name)
        return graph

    def graph(self, last: int) -> Graph:
        """Return the whole diagram as it is after step `last`."""
        graph = self.new_graph()
        self.fill(graph, last)
        return graph

    def picture(self, last: int, most: int) -> Graph:
        """Return the graph to draw after step `last`. A subclass that can fold keeps it to about `most` nodes."""
        return self.graph(last)
