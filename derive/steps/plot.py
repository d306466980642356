"""A chart on a canvas: axes, ticks, and curves clipped to the frame."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from derive.notation.forms import rounded
from derive.steps.drawing import Canvas, Drawing, Point, Side, Style
from derive.steps.text import Part, Text

Range = tuple[float, float]
Ticks = Sequence[tuple[float, Part | Text]]


def evenly(start: float, stop: float, intervals: int) -> list[float]:
    return [start + (stop - start) * step / intervals for step in range(intervals + 1)]


def round_ticks(low: float, high: float, about: int = 4) -> Ticks:
    rough = (high - low) / about
    power = 10 ** math.floor(math.log10(rough))
    spacing = min((power * factor for factor in (1, 2, 5, 10)), key=lambda gap: abs(math.log(gap / rough)))
    steps = range(math.ceil(low / spacing - 1e-9), math.floor(high / spacing + 1e-9) + 1)
    return [(step * spacing, rounded(step * spacing)) for step in steps]


class Plot:
    def __init__(self, across: Range, up: Range, size: Point = (6.0, 3.8)) -> None:
        self.canvas = Canvas()
        self.across, self.up, self.size = across, up, size

    def at(self, x: float, y: float) -> Point:
        return (
            (x - self.across[0]) / (self.across[1] - self.across[0]) * self.size[0],
            (y - self.up[0]) / (self.up[1] - self.up[0]) * self.size[1],
        )

    def axes(
        self, x_name: Part | Text, y_name: Part | Text, x_ticks: Ticks | None = None, y_ticks: Ticks | None = None
    ) -> None:
        width, height = self.size
        level = self.at(0, min(max(0, self.up[0]), self.up[1]))[1]
        self.canvas.line([(0, level), (width + 0.45, level)], "axis")
        self.canvas.line([(0, 0), (0, height + 0.3)], "axis")
        self.canvas.label(x_name, (width + 0.45, level), "right")
        self.canvas.label(y_name, (0, height + 0.3), "above")
        for value, name in round_ticks(*self.across) if x_ticks is None else x_ticks:
            x = self.at(value, 0)[0]
            self.canvas.line([(x, level), (x, level - 0.08)])
            self.canvas.label(name, (x, level - 0.06), "below", "below right", "below left", optional=True)
        for value, name in round_ticks(*self.up) if y_ticks is None else y_ticks:
            y = self.at(0, value)[1]
            self.canvas.line([(0, y), (-0.08, y)])
            self.canvas.label(name, (-0.06, y), "left", optional=True)

    def curve(self, points: Iterable[Point], style: Style = "curve") -> list[Point]:
        """Draw what lies inside the frame, and return those points of the canvas."""
        strokes: list[list[Point]] = []
        for start, end in pairwise(self.at(*point) for point in points):
            if visible := self._clipped(start, end):
                if strokes and strokes[-1][-1] == visible[0]:
                    strokes[-1].append(visible[1])
                else:
                    strokes.append(list(visible))
        for stroke in strokes:
            self.canvas.line(stroke, style)
        return [point for stroke in strokes for point in stroke]

    def graph(
        self, function: Callable[[float], float], style: Style = "curve", over: Range | None = None, points: int = 40
    ) -> list[Point]:
        return self.curve(((x, function(x)) for x in evenly(*(over or self.across), points)), style)

    def name_curve(self, name: Part | Text, curve: list[Point], near: float, *sides: Side) -> None:
        """Label a curve as close as there is room to a fraction of the way along it."""
        order = sorted(range(len(curve)), key=lambda index: abs(index - near * (len(curve) - 1)))
        if curve:
            self.canvas.label(name, [curve[index] for index in order[:24:2]], *sides)

    def dot(self, x: float, y: float, name: Part | Text | None = None, *sides: Side) -> None:
        self.canvas.circle(self.at(x, y), 0.055, filled=True)
        if name is not None:
            self.canvas.label(name, self.at(x, y), *sides, optional=True)

    def finish(self) -> Drawing:
        return self.canvas.finish()

    def _clipped(self, start: Point, end: Point) -> tuple[Point, Point] | None:
        enter, leave = 0.0, 1.0
        for first, last, size in zip(start, end, self.size, strict=True):
            if first != last:
                near, far = sorted(((-1e-9 - first) / (last - first), (size + 1e-9 - first) / (last - first)))
                enter, leave = max(enter, near), min(leave, far)
            elif not 0 <= first <= size:
                return None

        def along(fraction: float) -> Point:
            return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])

        return (along(enter) if enter else start, along(leave) if leave < 1 else end) if enter < leave else None
