"""Where the manual's pages are, and how a topic such as "reference/window.md#backlog" is found in them."""

import posixpath
import re
from pathlib import Path

import wrenchplan_resources

CONTENTS, FIRST_WEEK, STUDIES = "README.md", "learning/first-week.md", "tasks/studies.md"
TROUBLESHOOTING = "tasks/troubleshooting.md"


def manual_folder() -> Path:
    """An installed copy has its own. In a checkout it is docs/."""
    package = Path(wrenchplan_resources.__file__).parent
    return package / "manual" if (package / "manual").is_dir() else package.parents[1] / "docs"


def page_text(name: str) -> str:
    return (manual_folder() / name).read_text("utf-8")


def linked_from(page: str, link: str) -> str:
    """The page or the picture that a link leads to. A link is relative to its page, and a topic to the manual."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), link)) if link else page


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).strip().replace(" ", "-")


def topic_of_study(question: str) -> str:
    """The page of studies links each question to its section."""
    link = re.search(rf"\[{re.escape(question)}\]\((.*?)\)", page_text(STUDIES))
    return linked_from(STUDIES, link[1]) if link else STUDIES
