import io
import xml.etree.ElementTree as ElementTree

import cutdensity
import nbclient
import nbformat
import pandas as pd
import pytest


def test_a_name_stays_text(four_thirds):
    four_thirds["name"] = r"<script>alert(1)</script> $\href{x}$ & ]]>"
    for shown in (cutdensity.load(four_thirds), cutdensity.verify(four_thirds)):
        html = shown._repr_html_()
        assert "<script" not in html and r"$\href" not in html and "&lt;script" in html and "<img" in html
        assert "href" not in shown._repr_latex_()
        assert "<script>" in "".join(ElementTree.fromstring(shown._repr_svg_()).itertext())


def test_a_mixture_shows_its_mathematics(four_thirds):
    mixture = cutdensity.load(four_thirds)
    assert "2u" in mixture._repr_latex_().replace(" ", "").replace(r"\,", "")
    assert "Theorem" in mixture.latex() and "Theorem" not in mixture.latex(claim=1.3)


@pytest.mark.parametrize("config", ["1.2965", "records/short", "records/k3"])
def test_pandas_reads_a_plot(config):
    text = cutdensity.load(config).plot("figure.csv", resolution=16)
    table = pd.read_csv(io.StringIO(text))
    assert list(table.columns) == ["id", "panel", "series", "x", "y", "z"]
    assert table.x.dtype == table.z.dtype == float
    assert table.z.max() == pytest.approx(float(cutdensity.load(config).claim), abs=1e-3)


def test_the_notebook_runs_and_draws(source):
    notebook = nbformat.read(source / "docs/notebook.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("<img" in data.get("text/html", "") and "certified" in data["text/html"] for data in shown)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/own-scheme.md"])
def test_the_manual_runs(source, page):
    blocks = [block.split("```")[0] for block in (source / page).read_text().split("```python\n")[1:]]
    assert blocks
    exec("\n".join(blocks), {})
