"""The job that reads an uploaded file of forward quotes. It runs where the uploads are, and its result expires."""

from dataclasses import dataclass

from jobs.job import Job, Priority, Work
from jobs.kinds.price_files import EXPIRED, RESULT_SECONDS, Upload
from marketdata.curves.reader import QuoteList, read_quotes
from marketdata.curves.sample import sample_quotes
from marketdata.reading import Question, ReadOptions
from solver.errors import InputError
from solver.model.forward_curve import Commodity


@dataclass(frozen=True)
class QuotesRead:
    """A fault or a question is a result too, for the page shows it beside the file."""

    quotes: QuoteList | None = None
    problem: str = ""
    # If the problem is a question: the option that answers it, and its choices.
    option: str | None = None
    choices: tuple[str, ...] = ()


class QuotesJob(Job[QuotesRead]):
    result_type = QuotesRead
    activity = "Reading the quotes"
    priority = Priority.INTERACTIVE
    lifetime = RESULT_SECONDS
    local = True

    commodity: Commodity
    # The upload's key in the cache, or the year that the made-up sample delivers in.
    source: str | int
    name: str
    options: ReadOptions
    peak_hours: tuple[int, int]

    def run(self, work: Work) -> QuotesRead:
        content = self._content(work)
        try:
            return QuotesRead(read_quotes(content, self.commodity, self.name, self.options, self.peak_hours))
        except Question as asked:
            return QuotesRead(problem=asked.question, option=asked.option, choices=asked.choices)
        except InputError as error:
            return QuotesRead(problem=str(error))

    def _content(self, work: Work) -> bytes:
        if isinstance(self.source, int):
            return sample_quotes(self.commodity, self.source)
        if (upload := work.cache.get(self.source, Upload)) is None:
            raise InputError(EXPIRED)
        return upload.content.tobytes()


def warm_up() -> None:
    """It has no kernels."""
