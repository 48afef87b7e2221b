"""MkDocs hooks for what lies outside docs/: the README is the home page, and the notebooks and credits come along.

The pages link to one another as plain files do, so the links that leave or enter docs/ are turned here.
"""

import base64
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[2]
LESSON = "notebooks/grass-in-a-page"


def on_files(files: Files, config: Any) -> Files:
    def add(name: str, content: str | bytes) -> None:
        files.append(File.generated(config, name, content=content))

    add("index.md", (ROOT / "README.md").read_text(encoding="utf-8").replace("](docs/", "]("))
    add("LICENSE.txt", (ROOT / "LICENSE").read_bytes())
    for pattern in ("notebooks/*.ipynb", "sample_graphs/CREDITS.md", "sample_graphs/NOTICES.txt"):
        for path in ROOT.glob(pattern):
            add(path.relative_to(ROOT).as_posix(), path.read_bytes())
    pictures: dict[str, bytes] = {}
    add(f"{LESSON}.md", "\n\n".join(_paragraphs(ROOT / f"{LESSON}.ipynb", pictures)))
    for name, content in pictures.items():
        add(f"notebooks/{name}", content)
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    markdown = re.sub(r"\]\(((?:\.\./)*)\.\./(notebooks/|sample_graphs/)", r"](\1\2", markdown)
    markdown = markdown.replace("../README.md", "index.md").replace("](LICENSE)", "](LICENSE.txt)")
    return markdown.replace(f"{LESSON}.ipynb)", f"{LESSON}.md)")


def _paragraphs(notebook: Path, pictures: dict[str, bytes]) -> Iterator[str]:
    """The saved notebook as a page, without the cells that only draw. Their pictures are put into `pictures`."""
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            yield source.replace("\n\n## 1.", f"\n\n[Download the notebook]({notebook.name}) to run it.\n\n## 1.")
        elif "picture" not in cell["metadata"].get("tags", ()):
            yield f"```python\n{source}\n```"
        for output in cell.get("outputs", ()):
            if "text" in output:
                yield f"```text\n{''.join(output['text'])}```"
            elif "image/png" in output["data"]:
                name = f"step-{len(pictures) + 1}.png"
                pictures[name] = base64.b64decode(output["data"]["image/png"])
                yield f"![The picture of step {len(pictures)}]({name})"
