"""What is printed is what was computed."""

import ast
import re

import pytest
import typst
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.formula import Formula, Working
from rw_bim.writers.report import maths
from rw_bim.writers.report.document import Document, Lines
from rw_bim.writers.report.html import render_html
from rw_bim.writers.report.pdf import math_row
from rw_bim.writers.report.run import documents
from rw_bim.writers.report.working import working_blocks
from tests.sweeps import examples
from tests.writers.report.reading import calculate, keys_of, rounds_to, substitutions
from tests.writers.report.runs import REFERENCE, html_of, reference_run


def page_of(working):
    return render_html(Document("", (), "", list(working_blocks(working)))).decode()


def as_typst_reads(lines):
    """The numbers of each line, through typst's own parser and back as keys."""
    source = "\n\n".join(" ".join(f"${math_row(piece)}$" for piece in line.numbers) for line in lines)
    page = typst.compile(source.encode(), format="html").decode()
    return [keys_of(paragraph) for paragraph in re.findall(r"<p>(.*?)</p>", page, re.DOTALL)]


def worked(expression, **inputs):
    working = Working()
    working(Formula("Words", "y", expression), **inputs)
    return working


@pytest.mark.parametrize("sheet", REFERENCE)
def test_each_substitution_in_the_html_gives_its_printed_result(sheet):
    printed = substitutions(html_of(reference_run(sheet), all_combinations=True))
    assert len(printed) > 40
    assert [(keys, result) for keys, result in printed if not rounds_to(calculate(keys), result)] == []


@pytest.mark.parametrize("sheet", REFERENCE)
def test_each_substitution_in_the_pdf_gives_the_same_result(sheet):
    run = reference_run(sheet)
    [(_, document)] = documents(run, "report.pdf", {}, everything=True)
    lines = [line for block in document.blocks if isinstance(block, Lines) for line in block.lines]
    keys = as_typst_reads([line for line in lines if line.numbers])
    results = [result for _, result in substitutions(html_of(run, all_combinations=True))]
    assert [
        pair for pair in zip(keys, results, strict=True) if not rounds_to(calculate(pair[0]), pair[1])
    ] == []


def test_the_reader_notices_a_wrong_last_figure():
    [(keys, result)] = substitutions(page_of(worked("a / b", a=1, b=3)))
    assert (keys, result) == ("1/3", "0.3333")
    assert not rounds_to(calculate(keys), "0.3334")


@pytest.mark.parametrize(
    ("expression", "inputs", "keys", "result"),
    [
        ("a * b", {"a": 0.00143219, "b": 2}, "0.001432*2", "0.002864"),
        ("a - b", {"a": 100.00123, "b": 100}, "100.00123-100", "0.00123"),
        ("a * b", {"a": 500, "b": 8e-10}, "500*0.0000000008", "0.0000004"),
        ("a ** 2", {"a": -3}, "(-3)**(2)", "9"),
        ("a - b", {"a": -1, "b": -3}, "-1-(-3)", "2"),
        ("a * 1e6 / b", {"a": 1.23456, "b": 1}, "1.23456*10**(6)/1", "1234560"),
        ("a + b - c", {"a": 0.1, "b": 0.2, "c": 0.3}, "0.1+0.2-0.3", "0"),
        ("sqrt(a - b ** 2)", {"a": 1.00012, "b": 1.00006 - 1e-8}, None, "0.0001281"),
    ],
)
def test_numbers_have_as_many_figures_as_the_result_needs(expression, inputs, keys, result):
    [(printed_keys, printed)] = substitutions(page_of(worked(expression, **inputs)))
    assert printed == result
    assert printed_keys == keys or (keys is None and rounds_to(calculate(printed_keys), result))


expressions = st.recursive(
    st.sampled_from(["a", "b", "c", "2", "0.5", "pi"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("({}) ** {}".format, inner, st.sampled_from(["2", "3", "-1", "(4 / 2)"])),
        st.builds(
            lambda form, x: form.format(x), st.sampled_from(["(-{})", "sqrt(abs({}))", "sin({})"]), inner
        ),
        st.builds("max({}, {})".format, inner, inner),
    ),
    max_leaves=30,
)
values = st.floats(0.1, 99) | st.floats(-99, -0.1)


@settings(max_examples=examples(150))
@given(st.lists(expressions, min_size=2, max_size=6), st.sampled_from("+-*/"), values, values, values)
def test_any_expression_keeps_its_meaning_and_fits_the_page(terms, sign, a, b, c):
    expression = f"(a + b * c) {sign} ({f' {sign} '.join(terms)})"
    try:
        working = worked(expression, a=a, b=b, c=c)
    except UnsupportedError:
        assume(False)
    assume(1e-4 < abs(working[0].value) < 1e6)
    [(keys, result)] = substitutions(page_of(working))
    [line] = next(working_blocks(working)).lines
    assert rounds_to(calculate(keys), result), ast.unparse(ast.parse(expression))
    assert rounds_to(calculate(*as_typst_reads([line])), result)
    assert max(map(maths.width, (*line.formula, *line.numbers))) < maths.LINE_WIDTH + 4


@pytest.mark.parametrize(
    ("name", "printed"),
    [("phi_prime_r_d", ("φ", "r,d", True)), ("gamma_phi", ("γ", "φ", False)), ("lambda_", ("λ", "", False))],
)
def test_names_print_as_symbols(name, printed):
    assert maths.symbol(name) == maths.Symbol(*printed)
