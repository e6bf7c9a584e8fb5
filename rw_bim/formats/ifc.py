"""Opening an IFC file as people have it, for the reader and the writer alike."""

import codecs
import re
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell

from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits

_MB = 1_000_000
_HEAD = 65_536  # bytes in which the opening line must come
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_END = re.compile(rb"ENDSEC\s*;\s*(/\*.*?\*/\s*)*END-ISO-10303-21", re.DOTALL)
_ESCAPE_OR_BACKSLASH = re.compile(rb"(\\\\|\\S\\.|\\P[A-I]\\|\\X\\[0-9A-F]{2}|\\X[24]\\[0-9A-F]*\\X0\\)|\\")
_HEADER = (b"ISO-10303-21", b"HEADER", b"FILE_DESCRIPTION", b"FILE_NAME", b"FILE_SCHEMA")
# The parser knows three labels. Each of the others is read as its nearest kin.
_KIN = ((r"IFC2X[23].*", "IFC2X3"), (r"IFC4X\d.*", "IFC4X3_ADD2"), (r"IFC4(_.*|ADD.*)?|IFC2X4.*", "IFC4"))


@dataclass(frozen=True)
class IfcSource:
    model: ifcopenshell.file
    damaged: frozenset[int]  # instances that refer to a missing one, lack values, or are defined twice
    unknown_classes: frozenset[str]  # left out by the parser, as the schema lacks them


def open_ifc(path: Path, limits: Limits = DEFAULT_LIMITS) -> ifcopenshell.file:
    """The model in an .ifc or .ifczip file. Raises InputError for one that is foreign, cut off or too big."""
    return open_source(path, limits).model


def open_source(path: Path, limits: Limits = DEFAULT_LIMITS) -> IfcSource:
    """As `open_ifc`, with what the parser passed over."""
    try:
        stored, zipped = _content(path, limits)
        text = _with_known_schema(_whole(_as_ascii(stored), path), path)
        if text is stored and not zipped:
            source, fault = _parse(path)
        else:
            source, fault = _parse_text(text)
        if source is None and b"\\" in text:
            # Some exporters write Windows paths without doubling the backslashes.
            source, _ = _parse_text(_ESCAPE_OR_BACKSLASH.sub(lambda found: found[1] or b"\\\\", text))
    except OSError as error:
        raise _unreadable(path, error) from error
    if source is None:
        offset = re.search(r"offset (\d+)", fault)
        where = f" near line {len(text[: int(offset[1])].splitlines())}" if offset else ""
        where = where or _fault_in_header(text)
        raise InputError(str(path), f"is damaged{where}: it is not valid IFC there. Export it again")
    return source


def _fault_in_header(text: bytes) -> str:
    """The parser names no place for a fault in the header, so the first line out of order is looked for."""
    head = re.sub(rb"/\*.*?\*/", lambda found: b"\n" * found[0].count(b"\n"), text[:_HEAD], flags=re.DOTALL)
    statements = re.finditer(rb"\s*([\w-]*)(?:'[^']*'|[^;'])*;", head)
    for keyword, found in zip(_HEADER, statements, strict=False):
        if found[1].upper() != keyword:
            return f" near line {len(head[: found.end(1)].splitlines())}"
    return " in its header" if b"DATA;" not in head else ""


def read_step(path: Path, limits: Limits = DEFAULT_LIMITS) -> bytes:
    """The file's own text, unzipped and in ASCII, with its schema label as it was."""
    try:
        return _whole(_as_ascii(_content(path, limits)[0]), path)
    except OSError as error:
        raise _unreadable(path, error) from error


def _unreadable(path: Path, error: OSError) -> InputError:
    return InputError(str(path), f"cannot be read: {error.strerror or error}")


def _content(path: Path, limits: Limits) -> tuple[bytes, bool]:
    size = path.stat().st_size
    if size > limits.max_file_mb * _MB:
        raise InputError(
            str(path),
            f"is {size / _MB:.4g} MB, above the limit of {limits.max_file_mb:g} MB; --max-file-mb raises it",
        )
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
        if not head.startswith(b"PK"):
            _check_opening(head, path)
            return head + stream.read(), False
    try:
        return _unpacked(path, limits), True
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            str(path), f"is a zip archive that is cut off, damaged or locked ({error})"
        ) from error


def _unpacked(path: Path, limits: Limits) -> bytes:
    with zipfile.ZipFile(path) as archive:
        members = [
            member
            for member in archive.infolist()
            if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX/")
        ]
        if len(members) != 1:
            raise InputError(str(path), f"holds {len(members)} .ifc files; an .ifczip must hold exactly one")
        size = members[0].file_size
        if size > limits.max_unpacked_mb * _MB:
            raise InputError(
                str(path),
                f"unpacks to {size / _MB:.4g} MB, above the limit of {limits.max_unpacked_mb:g} MB; "
                "--max-unpacked-mb raises it",
            )
        if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # Python unpacks the other methods without a bound on the memory.
            raise InputError(str(path), "is not packed by the deflate method, as an .ifczip must be")
        with archive.open(members[0]) as stream:
            head = stream.read(_HEAD)
            _check_opening(head, path)
            return head + stream.read(size)  # bounded, even where the archive understates the size


def _check_opening(head: bytes, path: Path) -> None:
    plain = head.replace(b"\0", b"")
    if not head.strip():
        raise InputError(str(path), "is empty")
    if b"ISO-10303-21" not in plain:
        xml = b"<?xml" in plain[:16]
        cause = "is XML; export it as .ifc or .ifczip" if xml else "is not an IFC file (no ISO-10303-21 line)"
        raise InputError(str(path), cause)


def _as_ascii(content: bytes) -> bytes:
    """With letters beyond ASCII escaped: the parser drops them in silence."""
    if content.isascii():
        return content
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    return re.sub(r"[^\x00-\x7f]", _escaped, text).encode("ascii")


def _escaped(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"


def _whole(text: bytes, path: Path) -> bytes:
    if not _END.search(text[-_HEAD:]):
        raise InputError(
            str(path), "is cut off: it does not end with END-ISO-10303-21. Copy or export it again"
        )
    return text


def _with_known_schema(text: bytes, path: Path) -> bytes:
    found = _SCHEMA.search(text)
    if not found:
        raise InputError(str(path), "is damaged: its header names no schema")
    label = found[1].decode().strip().upper()
    known = next((kin for pattern, kin in _KIN if re.fullmatch(pattern, label)), None)
    if known is None:
        raise InputError(str(path), f"has the schema {label[:40]!r}; export it as IFC2X3, IFC4 or IFC4X3")
    return (
        text if found[1] == known.encode() else text[: found.start(1)] + known.encode() + text[found.end(1) :]
    )


def _parse_text(text: bytes) -> tuple[IfcSource | None, str]:
    with tempfile.TemporaryDirectory(prefix="rw-bim-") as folder:
        copy = Path(folder, "model.ifc")
        copy.write_bytes(text)
        return _parse(copy)


def _parse(path: Path) -> tuple[IfcSource | None, str]:
    """The model, or the parser's complaints."""
    log = ifcopenshell.ifcopenshell_wrapper.logger()
    log.output_format(log.FMT_INMEMORY)
    try:
        model = ifcopenshell.open(path, format=".ifc", logger=log)
    except (ifcopenshell.Error, RuntimeError) as error:
        return None, "\n".join([*_messages(log), str(error)])
    assert isinstance(model, ifcopenshell.file)
    vars(model)["_rw_bim_log"] = log  # the parser keeps a bare pointer to it
    complaints = "\n".join(_messages(log))
    damaged = re.findall(r"Overwriting instance with name #(\d+)", complaints)
    for instance, index in re.findall(r"used by instance #(\d+) at attribute index (\d+)", complaints):
        user: Any = model.by_id(int(instance))
        if index != "1" or not user.is_a("IfcRoot"):  # an owner history is no loss
            damaged.append(instance)
    counts = re.findall(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)", complaints)
    damaged += [instance for expected, found, instance in counts if int(found) < int(expected)]
    unknown = re.findall(r"Entity with name '(\w+)' not found", complaints)
    return IfcSource(model, frozenset(map(int, damaged)), frozenset(unknown)), ""


def _messages(log: ifcopenshell.ifcopenshell_wrapper.logger) -> list[str]:
    return [entry.message for entry in log.log_messages()]
