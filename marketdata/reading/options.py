"""What a user can settle about a price file, and the question that asks them to."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from solver.errors import InputError

_MOST_CHOICES_LISTED = 30


class ReadOptions(BaseModel):
    """Each option is read from the file unless it is given."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    series: str | None = Field(
        default=None, title="Series", description="A column, hub or node: its name or a unique part of it."
    )
    unit: str | None = Field(
        default=None, title="Unit", description="The prices' unit, such as EUR/MWh, USD/MMBtu or p/therm."
    )
    timezone: str | None = Field(
        default=None, title="Time zone", description="The market's time zone, such as Europe/Berlin."
    )
    clock: Literal["local", "standard", "utc"] | None = Field(
        default=None,
        title="Clock",
        description="The file's clock: local time with daylight saving, standard time all year, or UTC.",
    )
    stamps: Literal["start", "end"] | None = Field(
        default=None, title="Times mark", description="Whether a time is the start or the end of its interval."
    )
    date_order: Literal["day-first", "month-first", "year-first"] | None = Field(
        default=None, title="Date order", description="How to read a date such as 01/02/2024."
    )
    decimal_mark: Literal["point", "comma"] | None = Field(
        default=None, title="Decimal mark", description="How to read a number such as 1.234."
    )
    duplicates: Literal["first", "last", "mean"] | None = Field(
        default=None, title="Duplicates", description="Which price counts where one time has several."
    )
    placeholders: Literal["drop", "keep"] | None = Field(
        default=None, title="Placeholders", description="Drop every exact zero and figure such as −9999, or keep all."
    )
    encoding: str | None = Field(
        default=None, title="Encoding", description="A text file's encoding, such as utf-8, cp1251 or shift-jis."
    )
    sheet: str | None = Field(
        default=None, title="Sheet", description="A workbook's sheet or an archive's file: its name, or a part of it."
    )
    header_row: int | None = Field(
        default=None, ge=0, title="Header row", description="The number of the row that names the columns; 0 for none."
    )
    time_columns: str | None = Field(
        default=None, title="Time columns", description="Their names or numbers, parted by commas: the date, the hour."
    )
    price_column: str | None = Field(default=None, title="Price column", description="Its name or number.")
    where: str | None = Field(
        default=None, title="Row filter", description="The rows to read, such as Type=Actual; Zone=N|S; Status!=Test."
    )
    date: str | None = Field(default=None, title="Date", description="The day of a table whose rows give only hours.")


class Question(InputError):
    """The file can be read in several ways. Set the `ReadOptions` field `option` to one of `choices`."""

    def __init__(self, option: str, question: str, choices: Iterable[str]) -> None:
        self.option = option
        self.question = question
        self.choices = tuple(choices)
        super().__init__(self.asking_for(option.replace("_", "-")))

    def asking_for(self, setting: str) -> str:
        """The message, where the user knows the option as `setting`."""
        if self.option == "date":
            examples = " or ".join(self.choices[:_MOST_CHOICES_LISTED]) or "2024-01-31"
            return f"{self.question} Set {setting}, such as to {examples}."
        listed = "; ".join(self.choices[:_MOST_CHOICES_LISTED])
        unlisted = len(self.choices) - _MOST_CHOICES_LISTED
        more = f"; and {unlisted:,} more" if unlisted > 0 else ""
        return f"{self.question} Set {setting} to one of: {listed}{more}."

    def __reduce__(self) -> tuple[Any, ...]:
        # An exception is otherwise copied from its message alone, which is not what this one is built from.
        return type(self), (self.option, self.question, self.choices)
