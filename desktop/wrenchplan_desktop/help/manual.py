"""Where the manual's pages are, and how a topic such as "reference/window.md#backlog" is found in them."""

import posixpath
import re
from pathlib import Path

import wrenchplan_resources

CONTENTS, FIRST_WEEK = "contents", "learning/first-week.md"


def manual_folder() -> Path:
    """An installed copy has its own. In a checkout it is docs/."""
    package = Path(wrenchplan_resources.__file__).parent
    return package / "manual" if (package / "manual").is_dir() else package.parents[1] / "docs"


def page_text(name: str) -> str:
    if name != CONTENTS:
        return (manual_folder() / name).read_text("utf-8")
    titles = {page: page_text(page).partition("\n")[0].strip("# ") for page in _pages()}
    pages = sorted(titles, key=lambda page: (page != FIRST_WEEK, titles[page].strip("`").lower()))
    return "# Contents\n\n" + "".join(f"- [{titles[page]}]({page})\n" for page in pages)


def _pages() -> list[str]:
    return sorted(page.relative_to(manual_folder()).as_posix() for page in manual_folder().rglob("*.md"))


def linked_from(page: str, link: str) -> str:
    """The page or the picture that a link leads to. A link is relative to its page, and a topic to the manual."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), link)) if link else page


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).strip().replace(" ", "-")


def topic_of_study(name: str) -> str:
    """The section whose heading names it."""
    for page in _pages():
        if heading := re.search(rf"^#+ (.*`{re.escape(name)}`.*)$", page_text(page), re.MULTILINE):
            return f"{page}#{anchor_of(heading[1])}"
    return "tasks/studies.md"
