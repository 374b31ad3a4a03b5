import re
import shutil
import subprocess

import pytest
from support import HOSTILE, NUMBERS, PATH

from verifier import check, walk
from verifier.api.list_encodings import list_encodings
from verifier.problems import Landscape
from verifier.render.document import Document, Table
from verifier.render.latex import as_latex, escaped

ALPHABETS = "".join(map(chr, [*range(32, 0x250), *range(0x370, 0x460), 0x4E2D, 0x1F600, 0x301]))
WIDE = Table([f"column{i}" for i in range(30)], [[f"r{r}c{i}" for i in range(30)] for r in (0, 1)])
LONG = Table(["Row", "Text"], [[f"row{r}x", "word " * (r % 40)] for r in range(120)])
TALL = Table(["Name", "Cost"], [["W" * 3000, 10**200], [ALPHABETS, "[1]"]])


def of_tables(*tables):
    return as_latex(Document(ALPHABETS, tables, "Yes.", tables[0]))


def fragments():
    yield of_tables(WIDE, LONG, TALL)
    for report in (
        check("direct", HOSTILE),
        check("direct", Landscape([1, 2, 0], PATH.edges, ["Δβ-ñ Ǆ", "中", "Ж"])),
        check("npp-prepartition", NUMBERS, heuristic="kk"),
        check(["npp-forest", "npp-prepartition"], n=range(2, 4), instances=3),
        walk("square", PATH),
        list_encodings(()),
    ):
        yield report.render("latex")


def test_every_name_becomes_ascii():
    assert all(fragment.isascii() for fragment in fragments())
    assert escaped("λ Ω é č 中") == r"$\lambda$ $\Omega$ \'{e} \v{c} {[}U+4E2D{]}"


def test_tables_are_cut_up_and_lose_no_cell():
    wide, long = of_tables(WIDE), of_tables(LONG)
    assert all(cell in re.findall(r"\w+", wide) for row in WIDE.rows for cell in row)
    assert re.findall(r"row\d+x", long) == [row[0] for row in LONG.rows]
    assert wide.count("r1c0") == wide.count(r"\begin{tabular}") > 1
    assert long.count("Row") == long.count(r"\begin{tabular}") > 3


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_keeps_everything_on_the_page(tmp_path):
    page = "\n".join([r"\documentclass{article}\begin{document}", *fragments(), r"\end{document}"])
    (tmp_path / "page.tex").write_text(page)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True)
    log = (tmp_path / "page.log").read_text(errors="replace")
    assert ran.returncode == 0, log[-1000:]
    assert re.findall(r"(?:Overfull|Missing character).*", log) == []
