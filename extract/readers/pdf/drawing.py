"""All that a page draws, in the order that it is drawn: text, lines, filled shapes and pictures."""

from dataclasses import dataclass
from itertools import compress, repeat
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from .calls import Handle, answers, handle_of, records, unchecked
from .letters import Frame, Numbers

_page_object, _form_object = unchecked(raw.FPDFPage_GetObject, Handle), unchecked(raw.FPDFFormObj_GetObject, Handle)
_form_count, _kind = unchecked(raw.FPDFFormObj_CountObjects), unchecked(raw.FPDFPageObj_GetType)
_bounds, _matrix = unchecked(raw.FPDFPageObj_GetBounds), unchecked(raw.FPDFPageObj_GetMatrix)
_fill, _stroke = unchecked(raw.FPDFPageObj_GetFillColor), unchecked(raw.FPDFPageObj_GetStrokeColor)
_draw_mode, _text_mode = unchecked(raw.FPDFPath_GetDrawMode), unchecked(raw.FPDFTextObj_GetTextRenderMode)
_segment_count, _segment = unchecked(raw.FPDFPath_CountSegments), unchecked(raw.FPDFPath_GetPathSegment, Handle)
_segment_kind, _point = unchecked(raw.FPDFPathSegment_GetType), unchecked(raw.FPDFPathSegment_GetPoint)
_clip, _clip_count = unchecked(raw.FPDFPageObj_GetClipPath, Handle), unchecked(raw.FPDFClipPath_CountPaths)
_clip_size = unchecked(raw.FPDFClipPath_CountPathSegments)
_clip_segment = unchecked(raw.FPDFClipPath_GetPathSegment, Handle)

_UNMOVED = np.eye(3)
_RECTANGLE = 5
"""Segments."""
_MOST_SEGMENTS = 4000
_THICKEST_LINE = 3.2
_THICKEST_SLANTED_LINE = 7
_LEAST_SHAPE = 20
"""In points. A smaller path of many segments is a letter's outline or a symbol."""


class Shapes(NamedTuple):
    order: NDArray[np.intp]
    boxes: Numbers
    """Left, top, right and bottom, on the page as it is read."""
    colours: Numbers
    """Red, green, blue and opacity, to 255."""

    def where(self, chosen: np.ndarray) -> "Shapes":
        return Shapes._make(column[chosen] for column in self)


class _Objects(NamedTuple):
    handles: list[Handle]
    kinds: Numbers
    boxes: Numbers
    placings: list[Numbers]
    """The matrix that puts each one's form on the page."""


@dataclass(slots=True)
class Drawing:
    frame: Frame
    handles: list[Handle]
    """Of every object, by its order."""
    placings: list[Numbers]
    texts: Shapes
    lines: Shapes
    """Those that run as the text does."""
    fills: Shapes
    pictures: Shapes

    @classmethod
    def of(cls, page: pdfium.PdfPage, frame: Frame) -> "Drawing":
        objects = _objects_on(page)
        handles, boxes = objects.handles, np.column_stack(frame.edges(objects.boxes))
        texts, paths, pictures = (
            np.flatnonzero(objects.kinds == kind)
            for kind in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE)
        )
        written = [handles[at] for at in texts.tolist()]
        colours = answers(_fill, len(written), [written], 4, np.uint32)
        colours[np.array(list(map(_text_mode, written))) == raw.FPDF_TEXTRENDERMODE_INVISIBLE, 3] = 0
        wide = paths[boxes[paths, 2] - boxes[paths, 0] > 2]
        return cls(
            frame, handles, objects.placings, Shapes(texts, boxes[texts], colours),
            *_lines_and_fills(objects, wide, boxes[wide], frame),
            Shapes(pictures, boxes[pictures], np.zeros((len(pictures), 4))),
        )  # fmt: skip

    def windows(self) -> Numbers:
        """For each text, the part of the page in which it can show. PDFium drops a clip that cuts nothing off."""
        windows = np.repeat(np.column_stack(self.frame.edges(np.array([self.frame.page]))), len(self.texts.order), 0)
        orders = self.texts.order.tolist()
        clips = list(map(_clip, map(self.handles.__getitem__, orders)))
        known: dict[object, Numbers] = {}
        for at, count in enumerate(map(_clip_count, clips)):
            for path in range(count):
                first = _clip_segment(clips[at], path, 0).value, id(self.placings[orders[at]])
                if first not in known:
                    known[first] = self._clip_box(clips[at], path, self.placings[orders[at]])
                box, window = known[first], windows[at]
                window[:2], window[2:] = np.maximum(window[:2], box[:2]), np.minimum(window[2:], box[2:])
        return windows

    def _clip_box(self, clip: Handle, path: int, placing: Numbers) -> Numbers:
        segments = [_clip_segment(clip, path, at) for at in range(_clip_size(clip, path))]
        points = _placed(answers(_point, len(segments), [segments], 2, np.float32), placing)
        corners = [[*points.min(0), *points.max(0)]] if segments else [self.frame.page]
        return np.column_stack(self.frame.edges(np.array(corners)))[0]


def outlines_on(page: pdfium.PdfPage, frame: Frame) -> Numbers:
    """The box of every straight side of every path, whatever its colour or direction."""
    objects = _objects_on(page)
    order = np.flatnonzero(objects.kinds == raw.FPDF_PAGEOBJ_PATH)
    sizes = np.array([_segment_count(objects.handles[at]) for at in order.tolist()], np.intp)
    order, sizes = order[sizes > 0], sizes[sizes > 0]
    return np.column_stack(frame.edges(_pieces(objects, order, sizes, np.zeros(len(order), bool))[1]))


def _objects_on(page: pdfium.PdfPage) -> _Objects:
    top = list(map(_page_object, repeat(handle_of(page)), range(raw.FPDFPage_CountObjects(page.raw))))
    return _unfolded(top, _UNMOVED)


def _unfolded(handles: list[Handle], placing: Numbers) -> _Objects:
    """With the objects of each form in its place."""
    kinds = np.array(list(map(_kind, handles)))
    boxes = answers(_bounds, len(handles), [handles], 4, np.float32)
    if placing is not _UNMOVED:
        boxes = np.hstack([_placed(boxes[:, :2], placing), _placed(boxes[:, 2:], placing)])
    forms, parts, start = np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_FORM).tolist(), [], 0
    if not forms:
        return _Objects(handles, kinds, boxes, [placing] * len(handles))
    for at in [*forms, len(handles)]:
        parts.append(_Objects(handles[start:at], kinds[start:at], boxes[start:at], [placing] * (at - start)))
        for form in handles[at : at + 1]:
            inner = list(map(_form_object, repeat(form), range(_form_count(form))))
            parts.append(_unfolded(inner, _matrices_of([form])[0] @ placing))
        start = at + 1
    return _Objects(
        [handle for part in parts for handle in part.handles],
        np.concatenate([part.kinds for part in parts]),
        np.vstack([part.boxes for part in parts]),
        [each for part in parts for each in part.placings],
    )


def _matrices_of(handles: list[Handle]) -> Numbers:
    matrices = np.tile(np.eye(3), (len(handles), 1, 1))
    matrices[:, :, :2] = records(_matrix, len(handles), [handles], 6).reshape(-1, 3, 2)
    return matrices


def _placed(points: Numbers, matrix: Numbers) -> Numbers:
    return points @ matrix[:2, :2] + matrix[2, :2]


def _lines_and_fills(objects: _Objects, order: NDArray, boxes: Numbers, frame: Frame) -> tuple[Shapes, Shapes]:
    """One path may hold all the rules of a table, and is then taken apart."""
    if not len(order):
        return (none := Shapes(order, boxes, np.empty((0, 4)))), none
    handles = [objects.handles[at] for at in order.tolist()]
    filled = answers(_draw_mode, len(handles), [handles], 2, np.int32)[:, 0] > 0
    colours = np.zeros((len(handles), 4))
    for function, chosen in ((_fill, filled), (_stroke, ~filled)):
        colours[chosen] = answers(function, int(chosen.sum()), [compress(handles, chosen.tolist())], 4, np.uint32)
    sizes, extent = np.array(list(map(_segment_count, handles))), boxes[:, 2:] - boxes[:, :2]
    several = (sizes > np.where(filled, _RECTANGLE, 2)) & (sizes < _MOST_SEGMENTS) & (extent.max(1) > _LEAST_SHAPE)
    several &= filled | (extent[:, 1] > _THICKEST_SLANTED_LINE)
    apart, whole = np.flatnonzero(several), np.flatnonzero(~several)
    of_piece, pieces = _pieces(objects, order[apart], sizes[apart], filled[apart])
    owner = np.concatenate([whole, apart[of_piece]])
    shapes = Shapes(order[owner], np.vstack([boxes[whole], np.column_stack(frame.edges(pieces))]), colours[owner])
    width, height = (shapes.boxes[:, 2:] - shapes.boxes[:, :2]).T
    thin = height <= np.where(filled[owner] | several[owner], _THICKEST_LINE / 1.6, _THICKEST_SLANTED_LINE)
    inked, solid = shapes.colours[:, 3] > 0, filled[owner] | ~several[owner]
    return shapes.where(thin & (width > 2) & inked), shapes.where(~thin & (width > _THICKEST_LINE) & inked & solid)


def _pieces(objects: _Objects, order: NDArray, sizes: NDArray, filled: NDArray) -> tuple[NDArray, Numbers]:
    """The corners of each closed figure of a filled path, and of each stroke of another, with which path it is of."""
    if not len(order):
        return np.empty(0, np.intp), np.empty((0, 4))
    paths, owner = [objects.handles[at] for at in order.tolist()], np.repeat(np.arange(len(order)), sizes)
    steps = np.arange(len(owner)) - (np.cumsum(sizes) - sizes)[owner]
    segments = list(map(_segment, map(paths.__getitem__, owner.tolist()), steps.tolist()))
    kinds = np.array(list(map(_segment_kind, segments)))
    placings = (_matrices_of(paths) @ np.array([objects.placings[at] for at in order.tolist()]))[owner]
    points = answers(_point, len(segments), [segments], 2, np.float32)
    points = points[:, :1] * placings[:, 0, :2] + points[:, 1:] * placings[:, 1, :2] + placings[:, 2, :2]
    starts = np.flatnonzero((steps == 0) | (kinds == raw.FPDF_SEGMENT_MOVETO))
    figures = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    is_filled = filled[owner[starts]]
    ends = np.flatnonzero((steps > 0) & (kinds == raw.FPDF_SEGMENT_LINETO) & ~filled[owner])
    places = np.concatenate([starts[is_filled], ends])
    as_drawn = np.argsort(places)
    corners = np.vstack([figures[is_filled], np.hstack([points[ends - 1], points[ends]])])
    return owner[places[as_drawn]], corners[as_drawn]
