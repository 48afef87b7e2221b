import io
import re
import zipfile

import openpyxl
import pytest

from tests.io.helpers import edges, noted, read, refusal


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_workbooks():
    table = [
        [None, "Roads"],
        [],
        [None, "From", "To", "Weight"],
        [None, 1, 2.0, 1.5],
        [],
        [None, "2", 3, "2"],
    ]
    graph = read(workbook(About=[["Made in 2020"]], Nodes=[["Id", "Label"], [1, "x"]], Edges=table))
    assert edges(graph) == {"1-2": 1.5, "2-3": 2}
    assert noted(graph, "sheet 'Edges'")
    pasted = [["source,target,weight"], ["a,b,1.5"], ["b,c,2"], ["c,d,3"], ["d,a,4"]]
    assert edges(read(workbook(A=pasted))) == {"a-b": 1.5, "b-c": 2.0, "c-d": 3.0, "a-d": 4.0}
    assert edges(read(workbook(A=[[None, "a", "b"], ["a", None, 2], ["b"]]))) == {"a-b": 2}
    assert noted(read(workbook(About=[["Roads"]], Bare=[[1, 2], [2, 3]])), "sheet 'Bare'")
    both = workbook(Old=table, New=[["from", "to"], ["x", "y"]])
    assert "'Old', 'New'" in refusal(both)
    assert read(both, member="New").labels == ("x", "y")
    assert "Line 7" in refusal(workbook(A=[*table, [None, 1, 3, "#DIV/0!"]]))


@pytest.mark.parametrize(
    "rows",
    [
        [["From", "To", "Weight"], ["a", "b", "=1+1"], ["b", "c", "=2+1"]],
        [["From", "To", "Weight"], ["a", '="b"', 1], ["b", "c", 2]],
        [[None, "a", "b"], ["a", 0, "=1+1"], ["b", 2, 0]],
    ],
)
def test_a_formula_without_a_saved_value_is_not_an_empty_cell(rows):
    assert "Line 2 has a formula" in refusal(workbook(edges=rows))


def test_a_formula_gives_its_saved_value_and_an_unused_one_is_harmless():
    rows = [["From", "To", "Weight", "Twice"], ["a", "b", 1], [], ["b", "c", "=2+1", "=2*C4"], ["Total", None, "=C2"]]
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(edges=rows))) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"(<f>2\+1</f>)(<v ?/>|<v></v>)", rb"\1<v>3</v>", old.read(name)))
    assert edges(read(saved.getvalue())) == {"a-b": 1, "b-c": 3}
