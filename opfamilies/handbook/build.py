"""Building the handbook on all cores, and putting its files in place."""

import json
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from ..catalogue.lookup import all_families
from ..family.family import Family
from ..files import write_all
from ..notation.portable import FORMAT_VERSION
from ..processes import Lost, in_parallel
from . import latex, markdown, site, text
from .document import Page, Summary, slug_of
from .figure import figure
from .page import page_of, summary_of

FORMATS = ("markdown", "json", "latex", "html")


def _json(data: object) -> str:
    return json.dumps(data, indent=1) + "\n"


# For each format, where a family's page goes and what it says.
_PAGES: dict[str, tuple[str, Callable[[Page], str]]] = {
    "markdown": ("{}.md", markdown.page),
    "json": ("json/{}.json", lambda page: _json(page.data)),
    "latex": ("latex/{}.tex", latex.page),
    "html": ("html/{}.html", site.page),
    "text": ("text/{}.txt", lambda page: text.as_text(page) + "\n"),
}


def _overviews(summaries: list[Summary], formats: Iterable[str]) -> dict[str, str]:
    files = {}
    if "markdown" in formats:
        files["README.md"] = markdown.overview(summaries)
    if "json" in formats:
        listed = {u.name: f"{u.slug}.json" for u in summaries}
        files["json/index.json"] = _json({"format_version": FORMAT_VERSION, "families": listed})
    if "latex" in formats:
        files["latex/handbook.tex"] = latex.book(summaries)
    if "html" in formats:
        files["html/index.html"] = site.index(summaries)
        files |= {f"html/{name}": content for name, content in site.assets(summaries).items()}
    return files


def _work(job: tuple[Family, tuple[str, ...]]) -> tuple[Summary, dict[str, str]]:
    """One family's row in the overview, and its pages in the given formats."""
    family, formats = job
    summary = summary_of(family)
    if not formats:
        return summary, {}
    page, cls = page_of(family), type(family)
    if "html" in formats and family._has_measure():
        page = replace(page, plot=figure(cls(*cls.sample)))
    return summary, {_PAGES[f][0].format(page.slug): _PAGES[f][1](page) for f in formats}


def build(
    families: list[Family],
    formats: tuple[str, ...],
    folder: Path,
    progress: Callable[[int, int], None],
) -> dict[str, str]:
    """The files by relative path. The overviews also cover the pages that `folder` has already."""
    names = [family._sequence.definition.name for family in families]
    present = [
        cls()
        for cls in all_families()
        if cls.__name__ not in names
        and all((folder / _PAGES[f][0].format(slug_of(cls.__name__))).exists() for f in formats)
    ]
    # The most parameters take the longest, so they start first.
    jobs = [(family, formats) for family in sorted(families, key=lambda f: -len(f.parameters))]
    jobs += [(family, ()) for family in present]
    summaries, files = [], dict[str, str]()
    progress(0, len(jobs))
    with closing(in_parallel(_work, jobs)) as results:
        for place, result in results:
            if isinstance(result, Lost):
                raise ChildProcessError(f"the worker for {jobs[place][0]} was killed")
            summaries.append(result[0])
            files |= result[1]
            progress(len(summaries), len(jobs))
    order = {cls.__name__: i for i, cls in enumerate(all_families())}
    summaries.sort(key=lambda u: order.get(u.name, len(order)))
    return dict(sorted((files | _overviews(summaries, formats)).items()))


def stale(files: dict[str, str], folder: Path) -> list[str]:
    """The files that are missing or differ. Git may have changed their line ends."""

    def current(path: Path) -> bytes | None:
        return path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else None

    return [name for name, content in files.items() if current(folder / name) != content.encode()]


def write(files: dict[str, str], folder: Path) -> list[str]:
    """Replace the stale files, and return their names."""
    changed = stale(files, folder)
    write_all({folder / name: files[name].encode() for name in changed})
    return changed
