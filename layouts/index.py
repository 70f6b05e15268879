"""The HTML page into which Dash draws, with a plain frame that shows at once."""

from collections.abc import Callable
from pathlib import Path
from string import Template

from layouts.shell import PAGES


def index_page(assets: Path, url_of: Callable[[str], str]) -> str:
    """Dash's `index_string`.

    Args:
        assets: The assets folder.
        url_of: Gives the address of a path in that folder.
    """
    # Every script has a tag, so that the browser fetches them all at once. Dash's own tags would add a time stamp
    # to each address, and a module that another imports would then run twice.
    scripts = sorted(path.relative_to(assets).as_posix() for path in (assets / "scripts").rglob("*.js"))
    return Template((assets / "index.html").read_text(encoding="utf-8")).substitute(
        logo=url_of("logo.svg"),
        font=url_of("fonts/inter-latin.woff2"),
        modules="\n".join(f'<script type="module" src="{url_of(path)}"></script>' for path in scripts),
        pages="".join(f"<a>{page.title}</a>" for page in PAGES.values()),
    )
