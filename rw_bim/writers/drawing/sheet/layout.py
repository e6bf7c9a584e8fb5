"""Lays a wall's views, schedule and notes out on A3 sheets, each of two columns."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from rw_bim.model.results import WallResult
from rw_bim.writers.drawing.paper.flow import Flow
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.primitives import Block, Box, Sheet
from rw_bim.writers.drawing.sheet.notes import design_notes, site_notes
from rw_bim.writers.drawing.sheet.schedule_table import WIDTH, schedule_flow
from rw_bim.writers.drawing.sheet.title_block import BORDER, STAMP_HEIGHT, TITLE_BLOCK, frame, stamp
from rw_bim.writers.drawing.views.bar_sets import cage_of
from rw_bim.writers.drawing.views.selection import Room, wall_views

_GAP = 4.0  # between blocks
_MARGIN = 3.0
_LEAST_PIECE = 36.0  # of the notes or the schedule
_INSIDE = BORDER.grown(-_MARGIN)


@dataclass
class _Column:
    sheet: Sheet
    free: Box  # what is left of it

    def share(self, flow: Flow) -> tuple[Block | None, Flow]:
        """As much as fits, unless that is a scrap, and the rest."""
        is_scrap = self.free.height < min(_LEAST_PIECE, flow.height)
        return (None, flow) if is_scrap else flow.split(self.free.height)

    def fill(self, flow: Flow) -> Flow:
        piece, rest = self.share(flow)
        if piece:
            self.put(piece)
        return rest

    def put(self, block: Block, *, right: float | None = None) -> None:
        """A view is centred; anything else starts at the left."""
        x = self.free.left
        if block.scale:
            right = right or self.free.right
            middle = block.box.centre[0] if block.middle is None else block.middle
            x = min(max((x + right) / 2 - middle, x - block.box.left), right - block.box.right)
        self.sheet.blocks.append((block, (x, self.free.top - block.box.top)))
        self.free = self.free._replace(top=self.free.top - block.box.height - _GAP)


@dataclass
class _Pages:
    top: float
    sheets: list[Sheet] = field(default_factory=list)
    columns: list[_Column] = field(default_factory=list)

    @property
    def blank(self) -> tuple[Box, Box]:
        return (
            Box(_INSIDE.left, _INSIDE.bottom, TITLE_BLOCK.left - _MARGIN, self.top),
            Box(TITLE_BLOCK.left + _MARGIN, TITLE_BLOCK.top + _MARGIN, _INSIDE.right, self.top),
        )

    def add_sheet(self) -> None:
        self.sheets.append(Sheet())
        self.columns += [_Column(self.sheets[-1], box) for box in self.blank]

    def put_view(self, block: Block) -> None:
        """On the last sheet if it has room, so that views stay in order."""
        if not self._put_on_last_sheet(block):
            self.add_sheet()
            if not self._put_on_last_sheet(block):
                raise AssertionError("a view is larger than the sheet")

    def _put_on_last_sheet(self, block: Block) -> bool:
        """Sections go down the left column. Other views go beside them, or else down one column at a time."""
        left, right = self.columns[-2:]
        placed = self.sheets[-1].blocks
        beside = any(_is_section(other) or x + other.box.left >= right.free.left for other, (x, _) in placed)
        on_the_right = beside and not _is_section(block)
        for column in (right, left) if on_the_right else (left, right):
            if block.box.width <= column.free.width and block.box.height <= column.free.height:
                column.put(block)
                return True
        top = min(left.free.top, right.free.top)
        if block.box.width <= left.free.width or top - block.box.height < right.free.bottom:
            return False
        left.free = left.free._replace(top=top)
        left.put(block, right=right.free.right)
        right.free = right.free._replace(top=left.free.top)
        return True

    def put_flow(self, flow: Flow) -> None:
        """Whole in the first column that has room; else in pieces, if that saves starting a sheet."""
        fitting = (index for index, column in enumerate(self.columns) if column.free.height >= flow.height)
        index = next(fitting, len(self.columns) - 2 * self._fits_last_sheet(flow))
        while flow.rows:
            if index == len(self.columns):
                self.add_sheet()
            flow = self.columns[index].fill(flow)
            index += 1

    def _fits_last_sheet(self, flow: Flow) -> bool:
        for column in self.columns[-2:]:
            flow = column.share(flow)[1]
        return not flow.rows


def _is_section(view: Block) -> bool:
    return any(figure.layer is Layer.SECTION for figure in view.figures)


# The DXF and the PDF of a drawing ask for the same sheets, one after the other.
_recent: deque[tuple[WallResult, Sequence[Sheet]]] = deque(maxlen=40)


def wall_sheets(result: WallResult) -> Sequence[Sheet]:
    sheets = next((sheets for known, sheets in list(_recent) if known is result), None)
    if sheets is None:
        sheets = _laid_out(result)
        _recent.append((result, sheets))
    return sheets


def _laid_out(result: WallResult) -> list[Sheet]:
    is_stamped = result.status != "pass"
    pages = _Pages(_INSIDE.top - (STAMP_HEIGHT + _GAP) * is_stamped)
    pages.add_sheet()
    left, right = pages.blank
    room = Room((left.width, left.height), right.width, _INSIDE.width, right.height)
    for view in wall_views(result, room):
        pages.put_view(view)
    pages.put_flow(site_notes(result, WIDTH))
    if cage := cage_of(result):
        pages.put_flow(schedule_flow(cage, result.wall.settings.project.revision))
    pages.put_flow(design_notes(result, WIDTH))

    for number, sheet in enumerate(pages.sheets, 1):
        scales = sorted({block.scale for block, _ in sheet.blocks if block.scale})
        sheet.blocks.append((frame(result, scales, number, len(pages.sheets)), (0.0, 0.0)))
        if is_stamped:
            sheet.blocks.append((stamp(result), (_INSIDE.left, _INSIDE.top - STAMP_HEIGHT)))
    return pages.sheets
