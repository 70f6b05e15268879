"""From the view's `my_` keys to the jobs of the Your data page, and their results."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, create_model

from callbacks.panels import PanelContext, View
from callbacks.uploads import upload_key
from jobs.kinds.price_files import CombineJob, Market, ReadJob, Upload
from layouts.your_data.files import OPTIONS, SAMPLE
from layouts.your_data.parts import option_key
from marketdata.reading import ReadOptions
from solver.history.market import Commodity

_Text = Annotated[str, Field(max_length=1000)] | None


class _Files(View):
    my_timezone: _Text = None
    # Changes with each upload, so that panels are asked again when an expired file comes back.
    my_sent: float | None = None


def _file_view(role: Commodity) -> Any:
    """The file's token as `my_power`, its name as `my_power_name`, and its options as `my_power_unit` and so on."""
    keys: dict[str, Any] = {f"my_{role}": (_Text, None), f"my_{role}_name": (_Text, None)}
    fields = ReadOptions.model_fields
    keys |= {option_key(role, name): (fields[name].annotation, fields[name]) for name in OPTIONS}
    return create_model(f"{role.capitalize()}File", __base__=_Files, **keys)


PowerFile: Any = _file_view("power")
GasFile: Any = _file_view("gas")


class BothFiles(PowerFile, GasFile):
    # A box that has been emptied holds "".
    my_exchange_rate: Annotated[float | None, BeforeValidator(lambda rate: None if rate == "" else rate)] = None


def read_job(context: PanelContext, view: Any, role: Commodity) -> ReadJob | None:
    if not (token := getattr(view, f"my_{role}")):
        return None
    options = ReadOptions(**{name: getattr(view, option_key(role, name)) for name in ReadOptions.model_fields})
    if token == SAMPLE:
        return ReadJob(commodity=role, upload=None, name="Generated sample", options=options)
    name = getattr(view, f"my_{role}_name") or "The file"
    return ReadJob(commodity=role, upload=upload_key(context.session, token), name=name, options=options)


def has_expired(context: PanelContext, job: ReadJob) -> bool:
    return job.upload is not None and context.cache.get(job.upload, Upload) is None


def market_of(context: PanelContext, view: BothFiles) -> Market | None:
    """None until both files have been read with no question open."""
    power = read_job(context, view, "power")
    gas = read_job(context, view, "gas")
    if power is None or gas is None or has_expired(context, power) or has_expired(context, gas):
        return None
    if any(reading.problem for reading in context.need_all([power, gas])):
        return None
    return context.need(CombineJob(power=power, gas=gas, exchange_rate=view.my_exchange_rate))
