import io

import pytest

import grass_core as gc
from grass_core.io import preview, weight_choices

TEXT = b"A title\n\nfrom,to,score,count\nc,a,-2,7\na,b,3,8\n"


def test_a_preview_works_where_reading_asks_and_its_roles_can_be_changed():
    shown = preview(io.BytesIO(TEXT))
    assert (shown.roles, shown.rows[0]) == (["source", "target", "ignored", "ignored"], ["c", "a", "-2", "7"])
    options = shown.options_for(["source", "target", "ignored", "weight"])
    assert gc.read_graph(io.BytesIO(TEXT), **options).weights.tolist() == [8, 7]
    assert preview(io.BytesIO(TEXT), **options).roles[3] == "weight"
    assert weight_choices(io.BytesIO(TEXT)) == ["score", "count"]
    with pytest.raises(gc.GraphError, match="one source"):
        shown.options_for(["source", "source", "target", "weight"])
