"""Opens a DXF or DWG drawing, whole and within the limits, for the reader and the writer alike."""

import codecs
import io
import logging
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagger import binary_tags_loader

from rw_bim.formats.dwg import convert_dwg
from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits

_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
_DWG = re.compile(rb"AC\d[\d.]{3}")
_FIRST_SECTION = re.compile(rb"^[ \t]*0[ \t]*\r?\n[ \t]*SECTION", re.MULTILINE | re.IGNORECASE)
_END = re.compile(rb"\n[ \t]*0[ \t]*\r?\n[ \t]*EOF\b", re.IGNORECASE)
_RECORD = re.compile(rb"\n *0\r?\n(?!VERTEX)[A-Z]")
_CHUNK = 1 << 20
_GUESSED_NUMBERS = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)

# ezdxf logs what it mends; without a handler, Python would print that among our own output.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def open_dxf(path: Path, limits: Limits = DEFAULT_LIMITS) -> Drawing:
    """The drawing. Raises InputError if it is foreign, cut off, damaged or past a limit."""
    return open_with_repairs(path, limits)[0]


def open_with_repairs(path: Path, limits: Limits = DEFAULT_LIMITS) -> tuple[Drawing, tuple[str, ...]]:
    """The drawing, and what had to be done to the file to open it."""
    with faults_as_input_errors(path):
        size = path.stat().st_size
        if size > limits.max_file_mb * 1e6:
            raise InputError(
                str(path),
                f"the file has {size / 1e6:.3g} MB, over the limit of {limits.max_file_mb:g} MB; "
                "--max-file-mb raises it",
            )
        with path.open("rb") as file:
            is_dwg = _DWG.match(file.read(6))
        if is_dwg:
            with tempfile.TemporaryDirectory(prefix="rw-bim-") as folder:
                converted, notes = convert_dwg(path, Path(folder))
                drawing, repairs = _load(converted, str(path), limits)
                repairs = notes + repairs
        else:
            drawing, repairs = _load(path, str(path), limits)
        _Expansion(drawing, str(path), limits).check()
        return drawing, repairs


@contextmanager
def faults_as_input_errors(path: Path) -> Iterator[None]:
    """On a damaged file ezdxf raises whatever its parsing runs into, so no narrower net will do."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except OSError as error:
        raise InputError(str(path), f"cannot be read: {error.strerror or error}") from error
    except Exception as error:
        cause = str(error).strip().rstrip(".")[:200] or type(error).__name__
        raise InputError(
            str(path), f"the drawing is damaged ({cause}); recover it in a CAD program and save it again"
        ) from error


def _load(path: Path, source: str, limits: Limits) -> tuple[Drawing, tuple[str, ...]]:
    with path.open("rb") as file:
        if sum(len(_RECORD.findall(chunk)) for chunk in iter(lambda: file.read(_CHUNK), b"")) > (
            limits.max_entities
        ):
            raise _too_many(source, limits)
    data = path.read_bytes()
    cut_off = InputError(source, "the drawing is cut off: it has no EOF mark; copy or export it again")
    if data.startswith(_BINARY):
        if b"\x00EOF\x00" not in data[-64:]:
            raise cut_off
        return Drawing.load(binary_tags_loader(data)), ()
    data = _plain_lines(data)
    if not data:
        raise InputError(source, "the file is empty")
    if not _FIRST_SECTION.search(data, 0, _CHUNK):
        raise InputError(source, "this is not a DXF or DWG drawing")
    if not _END.search(data, max(0, len(data) - 4096)):
        raise cut_off
    try:
        return Drawing.read(io.TextIOWrapper(io.BytesIO(data), _encoding(data), errors="replace")), ()
    except MemoryError:
        raise
    except Exception:
        return _recovered(data, source)


def _plain_lines(data: bytes) -> bytes:
    """Undo what a text editor may have done: UTF-16, a byte-order mark, odd line ends, blank lines."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    elif b"\0" in data[:2] and data[:64].count(0) == 32:
        data = data.decode("utf-16-le" if data[0] else "utf-16-be", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\r\r\n", b"\n")
    if b"\n" not in data[:4096]:
        data = data.replace(b"\r", b"\n")
    return data.strip(b" \t\r\n\x1a\0")


def _encoding(data: bytes) -> str:
    """UTF-8 wherever the bytes are that, as many programs write it whatever the header says."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # From R2007 on the header implies UTF-8, but it still names the code page of its author.
        header = re.sub(rb"AC10[23]\d", b"AC1018", data[:_CHUNK], count=1)
        return dxf_stream_info(io.StringIO(header.decode("latin-1"), newline=None)).encoding
    return "utf-8"


def _recovered(data: bytes, source: str) -> tuple[Drawing, tuple[str, ...]]:
    """Mend the file's structure, but never a number, and never by dropping what is drawn."""
    drawing, auditor = recover.read(io.BytesIO(data), errors="replace")
    for fault in (*auditor.errors, *auditor.fixes):
        if fault.code in _GUESSED_NUMBERS:
            raise ValueError(fault.message.removeprefix("recovered ").rpartition(" as ")[0])
        if fault.code == AuditError.FOUND_TAG_OUTSIDE_SECTION:
            raise ValueError("part of it lies outside any section")
    return drawing, ("The file's structure was faulty and was mended in reading; check the section.",)


def _too_many(source: str, limits: Limits) -> InputError:
    return InputError(
        source,
        f"with its blocks expanded the drawing has over {limits.max_entities:,} entities, which is the "
        "limit; --max-entities raises it",
    )


class _Expansion:
    """Counts what the blocks would expand to, without expanding them."""

    def __init__(self, drawing: Drawing, source: str, limits: Limits) -> None:
        self.drawing, self.source, self.limits = drawing, source, limits
        self.sizes: dict[str, tuple[int, int]] = {}  # by block: entities, and levels of blocks within

    def check(self) -> None:
        total = 0
        for layout in self.drawing.layouts:
            try:
                total += self._size(layout, ())[0]
            except RecursionError:
                raise InputError(self.source, "its blocks are nested too deeply to be followed") from None
        if total > self.limits.max_entities:
            raise _too_many(self.source, self.limits)

    def _size(self, layout: BaseLayout, within: tuple[str, ...]) -> tuple[int, int]:
        count = depth = 0
        for entity in layout:
            if isinstance(entity, Insert):
                entities, levels = self._block(entity.dxf.get("name", ""), within)
                count += max(entity.mcount, 1) * (1 + len(entity.attribs) + entities)
                depth = max(depth, levels + 1)
            else:
                count += _edges(entity) if within else 1
        return count, depth

    def _block(self, name: str, within: tuple[str, ...]) -> tuple[int, int]:
        if name in within:
            raise InputError(self.source, f"the block {name!r} contains itself; recover the drawing")
        block = self.drawing.blocks.get(name)
        if name not in self.sizes and block is not None and len(within) < self.limits.max_block_depth:
            self.sizes[name] = self._size(block, (*within, name))
        entities, levels = self.sizes.get(name, (0, 0))
        if len(within) + levels >= self.limits.max_block_depth:
            raise InputError(
                self.source,
                f"its blocks are nested more than {self.limits.max_block_depth} deep, which is the limit; "
                "--max-block-depth raises it",
            )
        return entities, levels


def _edges(entity: DXFEntity) -> int:
    """In a block, which may be placed many times, each edge of a chain counts as an entity."""
    if isinstance(entity, LWPolyline | Polyline):
        return len(entity)
    if isinstance(entity, Spline):
        return entity.control_point_count() + entity.fit_point_count()
    if isinstance(entity, DXFPolygon):
        return sum(
            len(getattr(path, "vertices", None) or getattr(path, "edges", ())) for path in entity.paths
        )
    return 1
