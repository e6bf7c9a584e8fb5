"""Running the real command, and small project files to run it on."""

import json
import subprocess
import sys
from dataclasses import dataclass

COMMAND = [sys.executable, "-m", "rw_bim"]


def soil(ground="depth_over_toe = 600", surcharge=10, friction_angle=30, *, quick=True):
    """The top of a project file. `quick` leaves out the slip circles."""
    return (
        f"""\
[retained_soil]
unit_weight = 18
friction_angle = {friction_angle}
[base_soil]
unit_weight = 19
friction_angle = 35
[ground]
{ground}
[loads]
variable_surcharge = {surcharge}
"""
        + "[method]\nglobal_stability = false\n" * quick
    )


SOIL, QUICK_SOIL = soil(quick=False), soil()


def typed(name="RW1", heel=2400, more=""):
    """A [[wall]] that passes on SOIL as it is, and fails with a heel of 300."""
    section = f"stem_height = 3400, stem_thickness = 400, toe = 800, heel = {heel}, base_thickness = 450"
    return f"[[wall]]\nname = {json.dumps(name)}\nlength = 3000\nsection = {{ {section} }}\n{more}\n"


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def document(self):
        return strict_json(self.out)

    @property
    def walls(self):
        return self.document["walls"]


def run(*arguments, cwd=None, command=COMMAND, **more):
    done = subprocess.run([*command, *map(str, arguments)], cwd=cwd, capture_output=True, timeout=300, **more)
    ran = Ran(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))
    assert "Traceback" not in ran.err, ran.err
    assert "fault of its own" not in ran.err, ran.err
    return ran


def files_in(folder):
    """The content of each file that a user would see, by its path within the folder."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path.as_posix(): (folder / path).read_bytes() for path in paths if path.parts[0] != ".rw-bim"}
