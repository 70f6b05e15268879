"""Finds the lessons: those that ship with Stoker, then a teacher's own in STOKER_LESSONS_DIR."""

import os
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from solver.errors import InputError
from solver.problems import FieldErrors, nearest
from solver.text import decode, detect_encoding
from teaching.lessons.lesson import Lesson

SHIPPED = Path(__file__).with_name("shipped")
# The view's `lesson` when the list of lessons is on show.
MENU = "menu"
_MAX_BYTES = 100_000

# The pages that a step may open, each with the names of the pictures that it has.
Pictures = Mapping[str, Collection[str]]


@dataclass
class LessonLibrary:
    lessons: dict[str, Lesson] = field(default_factory=dict)
    # Why each faulty file was left out. One of them never takes the others down.
    problems: list[str] = field(default_factory=list)


def find_lessons(pictures: Pictures) -> LessonLibrary:
    """Looks afresh each time, so that a new or edited file needs no restart."""
    found = LessonLibrary()
    paths = sorted(SHIPPED.glob("*.toml"))
    if own := os.environ.get("STOKER_LESSONS_DIR"):
        folder = Path(own).expanduser()
        paths += sorted(folder.glob("[!.]*.toml"))
        if not folder.is_dir():
            found.problems.append("STOKER_LESSONS_DIR does not name a folder: mend it, and restart Stoker.")
    for path in paths:
        # A leading number only orders the files, so renumbering them breaks no link.
        name = re.sub(r"^\d+-(?=.)", "", path.stem)
        try:
            if name == MENU or name in found.lessons:
                raise InputError(f"The name {name} is taken: rename the file.")
            lesson = _read(path)
            _check_pictures(lesson, pictures)
            found.lessons[name] = lesson
        except InputError as error:
            found.problems.append(f"{path.name} was left out. {error}")
    return found


def _check_pictures(lesson: Lesson, pictures: Pictures) -> None:
    for place, step in enumerate(lesson.steps, 1):
        if step.page not in pictures:
            raise InputError(f"In step {place}, page cannot be {step.page}: {nearest(step.page, pictures)}.")
        for name in step.show:
            if name not in pictures[step.page]:
                pages = [page for page, names in pictures.items() if name in names]
                every = [one for names in pictures.values() for one in names]
                advice = f'it is on another page, so set page = "{pages[0]}"' if pages else nearest(name, every)
                raise InputError(f"In step {place}, show cannot hold {name}: {advice}.")


def _read(path: Path) -> Lesson:
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from None
    if len(content) > _MAX_BYTES:
        raise InputError(f"It is over the limit of {_MAX_BYTES // 1000} kB.")
    return _parse(content)


@lru_cache(maxsize=256)
def _parse(content: bytes) -> Lesson:
    # A lesson is all words, which a wrong guess at a legacy code page would garble.
    if not detect_encoding(content).startswith("utf"):
        raise InputError("It is not Unicode text: save it as UTF-8.")
    text = re.sub(r"\r\n?", "\n", decode(content))
    readable, damaged, _ = text.partition("\N{REPLACEMENT CHARACTER}")
    if damaged:
        line = readable.count("\n") + 1
        raise InputError(f"Line {line} has a damaged character: type it again, and save it as UTF-8.")
    try:
        return Lesson.from_dict(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"It is not valid TOML: {error}.") from None
    except FieldErrors as error:
        # The page counts steps from 1.
        message = re.sub(r"(?m)^steps\.(\d+)\.", lambda step: f"In step {int(step[1]) + 1}, ", str(error))
        raise InputError(message) from None
