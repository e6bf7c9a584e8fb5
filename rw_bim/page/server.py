"""Serves the page on this machine alone, until Ctrl-C."""

import asyncio
import os
import socket
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from threading import Thread

from rw_bim.batch.inputs import find_inputs
from rw_bim.model.errors import InputError, RwBimError
from rw_bim.page.desk import Desk
from rw_bim.page.guard import HOST, Guard
from rw_bim.page.handed import free_path
from rw_bim.page.sources import Reader
from rw_bim.writers.files import identity


def serve(
    arguments: Sequence[str],
    project: Path | None,
    output: Path | None,
    reader: Reader,
    *,
    port: int,
    browser: bool,
) -> None:
    desk, namesake = open_desk(arguments, project, output, reader)
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise RwBimError(f"port {port} cannot be used: {os.strerror(error.errno or 0)}") from None

    import uvicorn

    from rw_bim.page.screen.routes import Site

    site = Site(desk, namesake)
    guard = Guard(site.app, listener.getsockname()[1])
    print(guard.address)
    print(f"Changes are saved to {desk.file.path}. Ctrl-C closes the page.", flush=True)
    if browser:
        Thread(target=webbrowser.open, args=[guard.address], daemon=True).start()
    config = uvicorn.Config(guard, log_level="error", proxy_headers=False, timeout_graceful_shutdown=2)
    try:
        asyncio.run(uvicorn.Server(config).serve([listener]))
    except KeyboardInterrupt:
        pass
    finally:
        site.close()
        listener.close()
    if desk.file.unsaved:
        raise RwBimError(f"the last changes were not saved. {desk.file.unsaved}")


def open_desk(
    arguments: Sequence[str], project: Path | None, output: Path | None, reader: Reader
) -> tuple[Desk, Path | None]:
    """Also a file that has the project file's usual name but was not named, and so is only offered."""
    inputs = find_inputs(arguments, output)
    for error in inputs.errors:
        raise error
    files = list(inputs.files)
    typed = [path for path in files if path.suffix.lower() == ".toml"]
    project = project or (typed[0] if len(typed) == 1 else None)
    if project and project.suffix.lower() != ".toml":
        raise InputError(str(project), "the page saves to a project file whose name ends in .toml")
    stem = files[0].stem if len(files) == 1 else project.stem if project else "project"
    usual = Path(f"{stem}.toml")
    namesake = usual if project is None and usual.is_file() and usual not in files else None
    project = project or free_path(usual)
    files = [path for path in files if identity(path) != identity(project)]
    return Desk(files, project, output or Path(f"{stem}-out"), reader), namesake
