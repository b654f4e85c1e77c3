import ast
import json
from pathlib import Path

from matplotlib import pyplot

NOTEBOOK = Path(__file__).parents[2] / "examples/notebook/outflow.ipynb"


def test_the_example_notebook_runs_and_says_what_is_true():
    cells = [cell for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"] if cell["cell_type"] == "code"]
    names, shown = {}, []
    for cell in cells:
        assert cell["outputs"] == []
        *statements, last = ast.parse("".join(cell["source"])).body
        exec(compile(ast.Module(statements, []), NOTEBOOK.name, "exec"), names)
        shown.append(eval(compile(ast.Expression(last.value), NOTEBOOK.name, "eval"), names))
    for value in shown:
        assert " at 0x" not in repr(value)
        if hasattr(value, "_repr_html_"):
            assert value._repr_html_().startswith("<p>")
    assert len(pyplot.get_fignums()) == 4
    assert [value.stable for value in shown if hasattr(value, "modes")] == [False, True]
    assert names["study"].predicted == 1.5
    assert abs(names["R"](-1)) > 10
    assert names["eigenvalues"].outside > 0
