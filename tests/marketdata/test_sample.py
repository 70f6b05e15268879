from marketdata.hourly import combine
from marketdata.reading import read_prices
from marketdata.sample import sample_files
from solver.history.fitting import calibrate


def test_samples_are_seeded_and_say_that_they_are_generated():
    assert sample_files(1) == sample_files(1) != sample_files(2)
    assert all(file.content.startswith(b"Generated") and "generated" in file.name for file in sample_files())


def test_samples_are_read_without_a_question_and_show_two_regimes():
    history = combine(*(read_prices(file.content, file.name) for file in sample_files()))
    fit = calibrate(history)
    assert history.currency == "EUR"
    assert fit.window.hours > 4000
    assert len(fit.scenario.regimes) == 2
