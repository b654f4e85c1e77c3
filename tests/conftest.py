import gc
import textwrap
from types import SimpleNamespace

import hypothesis
import pytest

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")

# SymPy makes many small objects. Looking for garbage as often as Python does by default takes a twelfth of the time.
gc.set_threshold(100_000, 50, 4)


@pytest.fixture
def verified(tmp_path):
    """Return a function from the text of a spec with one claim to its outcome."""
    from lbmverify.claims.spec import read_entries
    from lbmverify.claims.verification import verify

    def outcome(text):
        path = tmp_path / "test.claim.yaml"
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        (entry,) = read_entries(path)
        return verify(entry)

    return outcome


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Return a function that runs `lbmverify` in this process, in the test's own directory."""
    from lbmverify.cli import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
