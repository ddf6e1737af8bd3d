import pytest

from freecad.sheetmetal_wb.core.nesting.accelerator import Accelerator


@pytest.fixture(params=["numba", "numpy"])
def engine(request, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", str(int(request.param == "numpy")))
    accelerator = Accelerator(1)
    accelerator.wait(lambda: False, even_to_compile=True)
    assert accelerator.is_ready() == (request.param == "numba")
    return request.param
