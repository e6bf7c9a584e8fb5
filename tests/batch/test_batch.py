"""Many inputs, second runs, and what happens when a process or a write fails."""

import csv
import os
import signal
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager, suppress
from functools import partial

import openpyxl
import psutil
import pytest

from tests.command import COMMAND, QUICK_SOIL, files_in, put, run, strict_json, typed
from tests.walls import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs named pipes, signals or resource limits")

DESIGN = ["design", "in", "-p", "p.toml", "--formats", "csv,bvbs,json", "--json"]
NAMES = ["a", "north/a", "north/b2", "north/b10"]


@pytest.fixture(autouse=True)
def _inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "p.toml", QUICK_SOIL)
    for name in NAMES:
        put(tmp_path / "in" / f"{name}.toml", typed(name))


def skipped(ran):
    return ran.err.count("unchanged")


def eventually(find):
    for _ in range(6000):
        if found := find():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


@contextmanager
def started(*arguments):
    # A shell starts a background job with Ctrl-C ignored, and its children would inherit that.
    as_in_a_terminal = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = psutil.Popen([*COMMAND, *arguments], preexec_fn=as_in_a_terminal, **pipes)
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            for own in [*process.children(), process]:
                own.kill()
        process.communicate()


@contextmanager
def being_read(pipe):
    """Wait until a worker has opened the named pipe, on which it then hangs."""

    def opened():
        with suppress(OSError):
            return os.open(pipe, os.O_WRONLY | os.O_NONBLOCK)

    descriptor = eventually(opened)
    try:
        yield
    finally:
        os.close(descriptor)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_output_mirrors_the_input_and_does_not_depend_on_the_processes(tmp_path):
    put(tmp_path / "in" / "broken.toml", "[[wall")
    put(tmp_path / "in" / "doors.csv", "door,width\nD1,900\n")
    one, three = (run(*DESIGN, "--formats", "xlsx", "-o", f"out{jobs}", "-j", jobs) for jobs in (1, 3))
    assert (one.status, [wall["name"] for wall in one.walls]) == (2, NAMES)
    assert one.walls == three.walls
    assert "doors.csv is passed over" in one.document["warnings"][0]
    assert "[6/6]" in one.err
    files = files_in(tmp_path / "out1")
    assert files == files_in(tmp_path / "out3")
    assert {f"{name}.abs" for name in NAMES} <= set(files)
    rows = list(csv.DictReader(files["summary.csv"].decode("utf-8-sig").splitlines()))
    assert [(row["name"], row["status"]) for row in rows] == [*((n, "pass") for n in NAMES), ("", "error")]
    sheet = openpyxl.load_workbook(tmp_path / "out1" / "summary.xlsx").active
    assert [cell.value for cell in sheet["C"]] == ["name", *NAMES, None]


def test_a_second_run_does_only_what_has_changed(tmp_path):
    design = [*DESIGN, "-o", "in/out"]
    out = tmp_path / "in" / "out"
    first = run(*design)
    times = {path: path.stat().st_mtime_ns for path in out.rglob("*.*") if path.is_file()}
    second = run(*design)
    assert (skipped(first), skipped(second), second.document) == (0, 4, first.document)
    assert times == {path: path.stat().st_mtime_ns for path in times}
    put(tmp_path / "in" / "a.toml", typed("a", heel=2500))
    (out / "north" / "a.abs").unlink()
    put(out / "north" / "b2.json", "edited")
    assert skipped(run(*design)) == 1
    assert skipped(run(*design, "--force")) == 0
    put(tmp_path / "p.toml", QUICK_SOIL.replace("= 10", "= 5"))
    assert skipped(run(*design)) == 0
    assert skipped(run(*design, "--wall", "*")) == 0


def test_a_wall_that_now_fails_loses_its_bars_and_stays_failed(tmp_path):
    run(*DESIGN, "-o", "out")
    put(tmp_path / "in" / "a.toml", typed("a", heel=300))
    assert [run(*DESIGN, "-o", "out").status for _ in range(2)] == [1, 1]
    assert not (tmp_path / "out" / "a.abs").exists()


def test_an_earlier_output_survives_a_failed_run(tmp_path):
    design = ["design", "in/a.toml", "-p", "p.toml", "--formats", "csv,bvbs,json", "-o", "out"]
    run(*design)
    before = files_in(tmp_path / "out")
    for text in ("[[wall", typed(more="ground.slope = 40")):
        put(tmp_path / "in" / "a.toml", text)
        assert (run(*design).status, files_in(tmp_path / "out")) == (2, before)


@posix_only
def test_writes_that_fail_leave_the_earlier_files_whole(tmp_path):
    import resource

    run(*DESIGN, "-o", "out")
    before = files_in(tmp_path / "out")
    put(tmp_path / "p.toml", QUICK_SOIL.replace("= 10", "= 5"))
    ran = run(
        *DESIGN, "-o", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))
    )
    assert (ran.status, files_in(tmp_path / "out")) == (2, before)
    assert "a.json: cannot be written: it is larger than" in ran.err
    assert skipped(run(*DESIGN, "-o", "out")) == 0


def test_an_output_folder_that_cannot_be_made():
    ran = run(*DESIGN, "-o", "p.toml/out")
    assert (ran.status, ran.walls, "cannot be written" in ran.document["errors"][0]["message"]) == (
        2,
        [],
        True,
    )


@posix_only
def test_a_file_that_hangs_costs_that_file_alone():
    os.mkfifo("in/hangs.toml")
    ran = run("check", "in/hangs.toml", "--time-limit", "0.5", "--json")
    (error,) = ran.document["errors"]
    assert (ran.status, error["source"], "--time-limit" in error["message"]) == (2, "in/hangs.toml", True)


@posix_only
def test_a_worker_that_dies_costs_its_file_alone():
    os.mkfifo("in/kills.toml")
    with started("check", "in", "-p", "p.toml", "-j", "1", "--json") as process, being_read("in/kills.toml"):
        (worker,) = process.children()
        worker.send_signal(signal.SIGKILL)
        document = strict_json(process.communicate(timeout=300)[0])
    assert (process.returncode, [wall["name"] for wall in document["walls"]]) == (2, NAMES)
    (error,) = document["errors"]
    assert (error["source"], "SIGKILL" in error["message"]) == ("in/kills.toml", True)


@posix_only
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_after_a_kill_the_same_command_finishes_the_job(tmp_path, how):
    os.mkfifo("in/b.toml")
    with started(*DESIGN, "-o", "out", "-j", "1") as process, being_read("in/b.toml"):
        (worker,) = process.children()
        process.send_signal(getattr(signal, how))
        complaint = process.communicate(timeout=300)[1]
        eventually(lambda: has_ended(worker))
    if how == "SIGINT":
        assert (process.returncode, "Traceback" in complaint) == (130, False)
    (tmp_path / "in" / "b.toml").unlink()
    put(tmp_path / "in" / "b.toml", typed("b"))
    put(tmp_path / "out" / ".b.json.1.rwbim-part", "half")
    resumed = run(*DESIGN, "-o", "out")
    run(*DESIGN, "-o", "clean")
    assert (resumed.status, skipped(resumed)) == (0, 1)
    assert files_in(tmp_path / "out") == files_in(tmp_path / "clean")


@posix_only
def test_each_limit_refuses_in_bounded_memory_and_names_its_option(tmp_path):
    import resource

    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(1_500_000_000)  # sparse: it takes no room
    (tmp_path / "bomb.xlsx").write_bytes((ROOT / "samples" / "walls.xlsx").read_bytes())
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(120_000_000))
    with zipfile.ZipFile(tmp_path / "site.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(ROOT / "samples" / "site.ifc", "site.ifc")
    cap = (1_400_000_000,) * 2
    ran = run(
        *(
            "check",
            "big.csv",
            "bomb.xlsx",
            "site.ifczip",
            "--max-unpacked-mb",
            "0.001",
            "--time-limit",
            "100",
        ),
        "--json",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, cap),
    )
    options = ["--max-file-mb", "--max-workbook-mb", "--max-unpacked-mb"]
    assert ran.status == 2
    assert all(o in e["message"] for o, e in zip(options, ran.document["errors"], strict=True)), ran.err


@pytest.fixture
def cluster(tmp_path):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path / "dask"),
    ) as local:
        yield local


def test_a_cluster_gives_what_this_machine_gives(cluster, tmp_path):
    put(tmp_path / "in" / "broken.toml", "[[wall")
    there = run(*DESIGN, "-o", "there", "--scheduler", cluster.scheduler_address)
    assert cluster.scheduler.n_tasks == 5
    here = run(*DESIGN, "-o", "here")
    assert (there.status, there.walls, there.document["errors"]) == (2, here.walls, here.document["errors"])
    assert files_in(tmp_path / "there") == files_in(tmp_path / "here")


def test_a_scheduler_that_does_not_answer():
    pytest.importorskip("distributed", reason="the cluster extra is not installed")
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        quick = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
        ran = run("check", "in", "--scheduler", address, env=quick)
    assert (ran.status, f"{address}: no Dask scheduler answers" in ran.err) == (2, True)


def test_without_dask_the_message_says_what_to_install():
    code = "import sys; sys.modules['distributed'] = None; from rw_bim.cli import main; main()"
    ran = run("check", "in", "--scheduler", "unused", command=[sys.executable, "-c", code])
    assert (ran.status, "rw-bim[cluster]" in ran.err) == (2, True)
