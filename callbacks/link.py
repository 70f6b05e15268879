"""Links. The part after # holds the whole study and the view, so no server or proxy ever has to store or log it.

#s=SCENARIO&preset=NAME&b=BASELINE&accuracy=fine&method=paper&hour=12

A scenario is its JSON, deflated, in URL-safe base 64. Without `s`, the link opens the preset.
`plant` puts one from the library in its market, and `gas_unit` is what gas is shown in.
Any other key is the view's.
"""

import base64
import binascii
import zlib
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from callbacks.editing import with_plant_in_market
from layouts.shell import HOME
from layouts.state import Study
from solver.errors import InputError
from solver.json_text import MAX_JSON_BYTES
from solver.model.presets import DEFAULT_PRESET, PRESETS
from solver.model.scenario import Scenario
from solver.plants.library import library_plant
from solver.problems import nearest
from solver.schemes.settings import Settings

_MAX_KEYS = 100


def study_fragment(study: Study) -> str:
    fields = {"s": _pack(study.scenario), "preset": study.preset, "b": study.baseline and _pack(study.baseline)}
    fields |= study.settings.model_dump(exclude_defaults=True, exclude={"cells"})
    fields |= study.model_dump(include={"gas_unit"}, exclude_defaults=True)
    return urlencode({key: value for key, value in fields.items() if value})


def link_to(study: Study, page: str = HOME, view: Mapping[str, Any] | None = None) -> str:
    """A relative address. An anchor with it and `data-link` opens without a reload."""
    shown = {key: str(value).lower() if isinstance(value, bool) else value for key, value in (view or {}).items()}
    return f"./{'' if page == HOME else page}#" + "&".join(filter(None, [study_fragment(study), urlencode(shown)]))


def read_link(fragment: str) -> tuple[Study, dict[str, str]]:
    """The study and the view."""
    try:
        fields = dict(parse_qsl(fragment.removeprefix("#"), max_num_fields=_MAX_KEYS))
    except ValueError:
        raise InputError(f"It has more than the limit of {_MAX_KEYS} fields.") from None
    packed, preset, baseline = (fields.pop(key, None) for key in ("s", "preset", "b"))
    settings = Settings.from_dict({key: fields.pop(key) for key in ("accuracy", "method") if key in fields})
    if packed:
        scenario = _unpack(packed, "s")
    elif (preset := preset or DEFAULT_PRESET) in PRESETS:
        scenario = Scenario.load(preset)
    else:
        raise InputError(f"Its field preset names no preset: {nearest(preset, PRESETS)}.")
    if plant := fields.pop("plant", None):
        scenario = with_plant_in_market(scenario, library_plant(plant).plant)
    study = {
        "scenario": scenario,
        "settings": settings,
        "baseline": _unpack(baseline, "b") if baseline else None,
        "preset": preset if preset in PRESETS else None,
        "gas_unit": fields.pop("gas_unit", "MMBtu"),
    }
    return Study.from_dict(study), fields


def _pack(scenario: Scenario) -> str:
    return base64.urlsafe_b64encode(zlib.compress(scenario.model_dump_json().encode())).decode().rstrip("=")


def _unpack(packed: str, field: str) -> Scenario:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(packed + "==="), MAX_JSON_BYTES + 1)
    except (binascii.Error, zlib.error, ValueError):
        content = b""
    if not inflater.eof and len(content) <= MAX_JSON_BYTES:
        raise InputError(f"The scenario in its field {field} is damaged or cut short. Copy the whole link again.")
    return Scenario.from_json(content)
