"""The plants that ship with Stoker, read from `library.toml`."""

import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.parameter import flattened
from solver.plants.kinds import KINDS
from solver.plants.plant import Plant
from solver.problems import nearest

DEFAULT_PLANT = "paper-boiler"
# A plant that still has this share of a library plant's numbers is taken for an edit of it.
_RESEMBLANCE = 0.6


@dataclass(frozen=True)
class LibraryPlant:
    title: str
    plant: Plant
    sources: str
    # Dotted paths within the plant, of the numbers that no source gives.
    assumed: tuple[str, ...]


def _entry(title: str, plant: dict[str, Any], sources: str, assumed: list[str]) -> LibraryPlant:
    return LibraryPlant(title, KINDS[plant["kind"]].from_dict(plant), " ".join(sources.split()), tuple(assumed))


PLANTS = {
    name: _entry(**entry)
    for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")).items()
}


def library_plant(name: str) -> LibraryPlant:
    if name not in PLANTS:
        raise InputError(f"There is no plant named {name[:60]} in the library: {nearest(name, PLANTS)}.")
    return PLANTS[name]


def origin(plant: Plant) -> str | None:
    """The name of the library plant that this one is, or was edited from."""
    shares = {name: len(_unchanged(plant, entry)) / len(_numbers(entry.plant)) for name, entry in PLANTS.items()}
    closest = max(shares, key=shares.__getitem__)
    return closest if shares[closest] >= _RESEMBLANCE else None


def assumed_paths(plant: Plant) -> set[str]:
    """The numbers that it still has from its library plant, and for which that has no source."""
    name = origin(plant)
    return _unchanged(plant, PLANTS[name]) & set(PLANTS[name].assumed) if name else set()


def _unchanged(plant: Plant, entry: LibraryPlant) -> set[str]:
    return {path for path, _ in _numbers(plant).items() & _numbers(entry.plant).items()}


@lru_cache(maxsize=4 * len(PLANTS))
def _numbers(plant: Plant) -> dict[str, float]:
    """Zeros are left out, because most plants share them."""
    leaves = flattened(plant.model_dump(mode="json"))
    return {path: value for path, value in leaves.items() if isinstance(value, int | float) and value}
