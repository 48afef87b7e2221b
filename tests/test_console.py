import io
import sys

import pytest

import grass_core as gc
from grass_core.cli import main
from grass_core.console import Printable


def printed(encoding, action):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        action()
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(("encoding", "verdict"), [("utf-8", "≤ σ²"), ("cp1252", "<= sigma²"), ("ascii", "<= sigma^2")])
def test_a_result_its_certificate_and_an_explanation_print(encoding, verdict):
    result = gc.sparsify(gc.sample_graph("karate"), sigma=2)
    ends = [result.graph.labels[node] if result.graph.labels else node for node in result.graph.edges[0]]
    text = printed(
        encoding, lambda: print(result, result.certify().explanation, result.certify(), result.explain(*ends))
    )
    assert verdict in text and "\\u" not in text


def test_the_command_prints_names_that_the_code_page_lacks(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,σ東\na,b,2\n", encoding="utf-8")
    assert "sigma\\u6771" in printed("cp1252", lambda: main(["info", str(tmp_path / "a.csv")]))


def test_an_exponent_is_spelt_out_whole():
    assert printed("cp1252", lambda: print(Printable("σ² = 2×10⁻¹⁶ or 10⁶"), end="")) == "sigma² = 2×10^-16 or 10^6"
