"""From the view's `my_` keys to the jobs of the Your data page, and their results."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, create_model

from callbacks.panels import PanelContext, View
from callbacks.uploads import upload_key
from jobs.kinds.price_files import CombineJob, Market, ReadJob, Role, Upload
from layouts.your_data.files import OPTIONS, SAMPLE
from layouts.your_data.parts import option_key
from marketdata.reading import ReadOptions

_Text = Annotated[str, Field(max_length=1000)] | None


class _Files(View):
    my_timezone: _Text = None
    # Changes with each upload, so that panels are asked again when an expired file comes back.
    my_sent: float | None = None


def _file_view(role: Role) -> Any:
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


def read_job(context: PanelContext, view: Any, role: Role) -> ReadJob | None:
    if not (token := getattr(view, f"my_{role}")):
        return None
    options = ReadOptions(**{name: getattr(view, option_key(role, name)) for name in ReadOptions.model_fields})
    if token == SAMPLE:
        return ReadJob(role=role, commodity=role, upload=None, name="Generated sample", options=options)
    name = getattr(view, f"my_{role}_name") or "The file"
    return ReadJob(role=role, commodity=role, upload=upload_key(context.session, token), name=name, options=options)


def has_expired(context: PanelContext, job: ReadJob) -> bool:
    return job.upload is not None and context.cache.get(job.upload, Upload) is None


def cleanly_read(context: PanelContext, view: Any, *roles: Role) -> list[ReadJob] | None:
    jobs = [job for role in roles if (job := read_job(context, view, role)) and not has_expired(context, job)]
    return None if len(jobs) < len(roles) or any(one.problem for one in context.need_all(jobs)) else jobs


def market_of(context: PanelContext, view: BothFiles) -> Market | None:
    """None until both files have been read with no question open."""
    jobs = cleanly_read(context, view, "power", "gas")
    if not jobs:
        return None
    return context.need(CombineJob(power=jobs[0], gas=jobs[1], exchange_rate=view.my_exchange_rate))
