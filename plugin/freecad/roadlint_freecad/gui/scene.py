"""One road in the 3D view."""

from typing import Any, Optional

import numpy
from pivy import coin

from .. import actions
from ..origin import to_document
from ..outcome import Outcome
from . import labels, nodes
from .camera import Camera
from .track import Track

STALE = "#56616e"
HIGHLIGHT = "#a8f0ff"
HANDLE = "#1c2530"
CURSOR = "#00b3d6"
PROPOSED = "#19e68c"


class Scene:
    def __init__(self) -> None:
        # An annotation is drawn last and in order, so a sketch or a terrain cannot hide it.
        self.root = coin.SoAnnotation()
        light = coin.SoLightModel()
        light.model = coin.SoLightModel.BASE_COLOR
        self.highlight, self.road, self.text, self.marker = (nodes.group() for _ in range(4))
        self.proposal = nodes.group()
        for child in (light, nodes.group(nodes.unpickable(), self.highlight), self.road,
                      nodes.unpickable(), self.proposal, self.text, self.marker):
            self.root.addChild(child)
        self.outcome: Optional[Outcome] = None
        self.track: Optional[Track] = None
        self.polygon = numpy.empty((0, 2))
        self._labels: list[labels.Label] = []
        self._camera: Optional[Camera] = None

    def show(self, obj: Any, outcome: Outcome) -> None:
        if outcome is self.outcome:
            return
        self.hide_marks()
        self.road.removeAllChildren()
        self.text.removeAllChildren()
        self.outcome, self._camera = outcome, None
        self.track = Track(outcome) if outcome.view else None
        self.polygon = numpy.reshape([to_document(vertex["point"], outcome.origin)
                                      for vertex in actions.vertices(obj)], (-1, 2))
        legs = nodes.lines([self.polygon] if len(self.polygon) else [], labels.ink(), 1, True)
        nodes.fill(self.road, [legs, nodes.dots(self.polygon, HANDLE, 7),
                               *(_verdicts(self.track) if self.track else _last_shape(obj))])
        self._labels = labels.labels_of(self.track, self.polygon)

    def place_labels(self, camera: Camera) -> None:
        if not camera.same_as(self._camera):
            self._camera = camera
            nodes.fill(self.text, labels.place(self._labels, camera))

    def hide_marks(self) -> None:
        self.highlight.removeAllChildren()
        self.marker.removeAllChildren()

    def show_span(self, line: Any) -> None:
        nodes.fill(self.highlight, [nodes.lines([line], HIGHLIGHT, 18),
                                    nodes.dots(line[[0, -1]], HIGHLIGHT, 14)])

    def show_proposal(self, line: Any) -> None:
        """Dashed, so that the present line shows through. None takes it away."""
        self.proposal.removeAllChildren()
        if line is not None:
            self.proposal.addChild(nodes.lines([line], PROPOSED, 3, dashed=True))

    def show_cursor(self, distance_m: float) -> None:
        if self.track:
            nodes.fill(self.marker, [nodes.dots(self.track.at(distance_m), CURSOR, 11)])


def _verdicts(track: Track) -> list[Any]:
    """A line for each verdict, the worse ones thicker and in front."""
    elements = track.view["elements"]
    ends = numpy.cumsum([len(each["points"]) for each in elements])
    runs: dict[tuple[float, str], list[Any]] = {}
    for element, run in zip(elements, numpy.split(track.points, ends[:-1])):
        runs.setdefault((2.7 + element["width"] / 2, element["colour"]), []).append(run)
    return [nodes.lines(each, colour, width, rim=True)
            for (width, colour), each in sorted(runs.items())]


def _last_shape(obj: Any) -> list[Any]:
    runs = [[(point.x, point.y) for point in edge.discretize(Deflection=50)]
            for edge in obj.Shape.Edges]
    return [nodes.lines(runs, STALE, 3, dashed=True, rim=True)]
