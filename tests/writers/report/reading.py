"""Reads a report as a checker with a calculator would. It shares no code with the report or the formulae."""

import math
import re
import subprocess
from html import unescape
from shutil import which
from xml.etree import ElementTree

import pytest

CALCULATOR = {
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "acos": lambda ratio: math.degrees(math.acos(ratio)),
    "sqrt": math.sqrt,
    "exp": math.exp,
    "abs": abs,
    "min": min,
    "max": max,
    "round": round,
    "pi": math.pi,
    "squared": lambda function: lambda angle: function(angle) ** 2,
}
_KEYS = str.maketrans(
    {"[": "(", "]": ")", "×": "*", "−": "-", "√": "sqrt", "π": "pi", "𝜋": "pi", "\u2061": None}
)


def keyed(node):
    """MathML as the keys that one would press."""
    parts = [keyed(child) for child in node]
    if node.tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if node.tag == "msup":
        if parts[0] in ("sin", "cos", "tan"):
            assert parts[1] == "2"
            return f"squared({parts[0]})"
        return f"{parts[0]}**({parts[1]})"
    if node.tag == "msqrt":
        return f"sqrt({''.join(parts)})"
    if parts[:1] == parts[-1:] == ["|"]:
        return f"abs({''.join(parts[1:-1])})"
    return "".join(parts) if parts else (node.text or "").translate(_KEYS)


def keys_of(markup):
    pieces = re.findall(r"<math.*?</math>", markup, re.DOTALL)
    return "".join(keyed(ElementTree.fromstring(piece)) for piece in pieces).removeprefix("=")


def calculate(keys):
    return eval(keys, {"__builtins__": {}}, CALCULATOR)


def substitutions(html):
    """Each line of working that has numbers put in: those numbers as keys, and the printed result."""
    lines = re.findall(r'<span class="numbers">(.*?)</span>.*?<span class="result">(.*?)</span>', html)
    return [(keys_of(numbers), keys_of(result)) for numbers, result in lines if numbers]


def rounds_to(value, printed):
    """Whether a value rounds to the printed one: to four figures, and never coarser than a unit."""
    result = float(printed)
    place = min(1, 10 ** (math.floor(math.log10(abs(result))) - 3)) if result else 2e-9
    return abs(value - result) <= 0.50001 * place


def visible_text(html):
    """The words of a page, figures included, with single spaces."""
    body = re.sub(r"<(style|script)>.*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", body)).split())


def poppler(tool, pdf, *options):
    if not which(tool):
        pytest.skip(f"{tool} (poppler-utils) is not installed")
    command = [tool, *options, "-", *["-"] * (tool == "pdftotext")]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()


def pdf_text(pdf):
    return " ".join(poppler("pdftotext", pdf, "-raw", "-enc", "UTF-8").replace("\u200b", "").split())
