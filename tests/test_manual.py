import re
from pathlib import Path

PROJECT = Path(__file__).parents[1]


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", (PROJECT / "docs" / "python.md").read_text("utf-8"), re.DOTALL)[1], {})
    assert (tmp_path / "shutdown.xlsx").exists()


def test_links_lead_somewhere():
    pages = [PROJECT / "README.md", *(PROJECT / "docs").glob("*.md")]
    targets = [page.parent / name for page in pages for name in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))]
    assert targets
    assert [target for target in targets if not target.exists()] == []
