"""The rw-bim command. Nothing heavy is imported here: the workers do that."""

import io
import sys

from rw_bim.model.errors import RwBimError


def main() -> None:
    from rw_bim.cli.app import app
    from rw_bim.cli.text import complain

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a pipe on Windows knows only one code page
    try:
        # Globs are ours to expand: on Windows typer would expand a --wall pattern too.
        app(prog_name="rw-bim", windows_expand_args=False)
    except RwBimError as error:
        complain("error", str(error))
        sys.exit(2)
