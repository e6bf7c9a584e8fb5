import errno
import os
from pathlib import Path

import pytest

from rw_bim.batch.inputs import find_inputs
from rw_bim.model.errors import OutputError
from rw_bim.pipeline.places import output_stems
from rw_bim.writers.files import save
from rw_bim.writers.names import safe_name
from tests.command import files_in, put


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Stützwand Юг", "Stützwand Юг"),
        ("../../etc/x", "_.._etc_x"),
        ('C:\\a*?"<>|', "C__a______"),
        ("con", "_con"),
        ("NUL.txt", "_NUL.txt"),
        ("com1", "_com1"),
        (" end. ", "end"),
        ("..", "_"),
        ("a\x1b[31m\n", "a_[31m_"),
        ("я" * 200, "я" * 60),
    ],
)
def test_safe_names(text, name):
    assert safe_name(text) == name


def stems(sources, roots, folder="out"):
    return [
        stem.as_posix() for stem in output_stems(list(map(Path, sources)), map(Path, roots), Path(folder))
    ]


def test_outputs_mirror_the_inputs():
    assert stems(["in/a.ifc", "in/north/a.dxf"], ["in"]) == ["out/a", "out/north/a"]
    assert stems(["x/a.ifc", "y/a.ifc"], ["x", "y"]) == ["out/x/a", "out/y/a"]
    assert stems(["../far/a.ifc"], ["../far"]) == ["out/a"]


def test_no_two_inputs_share_an_output():
    assert stems(["a.ifc", "A.dxf", "a.toml"], ["."]) == ["out/a-ifc", "out/A-dxf", "out/a-toml"]
    assert stems(["a.ifc", "a.toml"], ["."]) == ["out/a", "out/a-toml"]
    assert stems(["a.ifc", "a-bars.ifc", "b-bars.ifc"], ["."]) == ["out/a", "out/a_bars", "out/b-bars"]
    assert stems(["a?.ifc", "a*.ifc"], ["."]) == ["out/a_-ifc", "out/a_-ifc-2"]


def test_beside_its_input_an_output_has_another_name(tmp_path):
    assert stems([tmp_path / "a.dxf"], [tmp_path], tmp_path) == [(tmp_path / "a-rwbim").as_posix()]


@pytest.fixture
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("w10.ifc", "w2.DXF", "sub/t.csv", "notes.txt", "~$t.xlsx", ".git/x.toml", "out/w2.ifc"):
        put(tmp_path / "in" / name, "x")


def found(*arguments, output=None):
    return [path.as_posix() for path in find_inputs(arguments, output and Path(output)).files]


@pytest.mark.usefixtures("tree")
def test_folders_and_globs():
    assert found("in", output="in/out") == ["in/sub/t.csv", "in/w2.DXF", "in/w10.ifc"]
    assert found("in/**/*.ifc") == ["in/out/w2.ifc", "in/w10.ifc"]
    assert found("in/**/*.ifc", output="in/out") == ["in/w10.ifc"]
    assert found("in/w10.ifc", "in/w*", "in/sub/../w10.ifc") == ["in/w10.ifc", "in/w2.DXF"]
    assert found(str(put(Path("in/w[1].ifc"), "x"))) == ["in/w[1].ifc"]


@pytest.mark.usefixtures("tree")
def test_an_earlier_output_folder_is_read_only_when_named():
    Path("in/out/.rw-bim").mkdir()
    assert "in/out/w2.ifc" not in found("in")
    assert "holds output" in find_inputs(["in"]).warnings[0]
    assert found("in/out") == ["in/out/w2.ifc"]


@pytest.mark.usefixtures("tree")
@pytest.mark.parametrize(
    ("argument", "words"), [("no.ifc", "no such file"), ("in/sub/*.dwg", "no file"), ("in", "its own output")]
)
def test_an_input_that_gives_nothing_is_an_error(argument, words):
    inputs = find_inputs([argument], Path("in"))
    assert (inputs.files, inputs.errors[0].source) == ({}, argument)
    assert words in inputs.errors[0].message


@pytest.mark.parametrize(("code", "words"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")])
def test_a_failed_write_changes_nothing(tmp_path, monkeypatch, code, words):
    put(tmp_path / "a", "old")
    calls = iter([None, OSError(code, os.strerror(code))])

    def fsync(descriptor):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OutputError, match=words):
        save({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert files_in(tmp_path) == {"a": b"old"}


def test_a_file_locked_by_excel_costs_that_file_alone(tmp_path, monkeypatch):
    locked, replace = put(tmp_path / "a.xlsx", "old"), Path.replace

    def refuse(part, target):
        if target == locked:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(part, target)

    monkeypatch.setattr(Path, "replace", refuse)
    (error,) = save({locked: b"new", tmp_path / "b": b"new"})
    assert (error.source, "open in another program" in error.message) == (str(locked), True)
    assert files_in(tmp_path) == {"a.xlsx": b"old", "b": b"new"}


def test_an_input_is_not_overwritten_under_another_name(tmp_path):
    source = put(tmp_path / "a", "mine")
    os.link(source, tmp_path / "b")
    with pytest.raises(OutputError, match="never overwritten"):
        save({tmp_path / "b": b"new"}, [source])
    assert source.read_text() == "mine"
