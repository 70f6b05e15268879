import os
import pickle
import shutil
import signal
import tempfile
from dataclasses import dataclass, replace

import diskcache
import numpy as np
import pytest

from jobs import job
from jobs.cache import CacheUnwritable, ResultCache
from jobs.codec import Damaged, decode, encode
from jobs.config import Config
from jobs.job import Work
from jobs.kinds.solving import SolveJob
from jobs.store import _name
from solver import InputError, Scenario
from solver.arrays import Floats
from solver.schemes.settings import Settings

SCENARIO = Scenario.from_dict({"horizon": 12})


@dataclass(frozen=True)
class Sample:
    numbers: Floats
    parts: tuple["Sample", ...] = ()
    scenario: Scenario | None = None


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return replace(Config.from_environment(), cache_folder=tmp_path / "cache", cache_bytes=1_200_000)


def put(cache, key, count=25_000, **options):
    cache.put(key, encode(key, Sample(np.arange(count, dtype=float))), **options)


def stored_files(config):
    return list(config.cache_folder.rglob("*.val"))


def disk_used(config):
    return sum(512 * path.stat().st_blocks for path in config.cache_folder.rglob("*"))


def age_files(config):
    """A file's time moves in ticks, and several writes could share one."""
    for path in stored_files(config):
        os.utime(path, (0, path.stat().st_mtime - 1))


def killed_while_writing(config, key, method):
    """A job that is killed just after diskcache's `method` has written a file or is about to delete one."""
    if pid := os.fork():
        assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == -signal.SIGKILL
        return
    store = diskcache.Disk.store

    def die(disk, *arguments, **options):
        if method == "store":
            store(disk, *arguments, **options)
        signal.raise_signal(signal.SIGKILL)

    try:
        setattr(diskcache.Disk, method, die)
        put(ResultCache(config), key)
    finally:
        os._exit(0)


@pytest.mark.parametrize(
    "array",
    [
        np.eye(3, dtype="f4")[:, ::2],
        np.empty((0, 2)),
        np.array(4),
        np.array(["2024-03-01T05"], "M8[m]"),
        np.array([True]),
    ],
)
def test_results_come_back_as_they_were(array):
    result = Sample(np.array([np.nan, np.inf]), (Sample(array, scenario=SCENARIO),))
    back = decode("key", b"".join(encode("key", result)), Sample)
    np.testing.assert_array_equal(back.parts[0].numbers, array, strict=True)
    np.testing.assert_array_equal(back.numbers, result.numbers)
    assert (back.parts[0].scenario, back.scenario) == (SCENARIO, None)


def test_every_truncation_and_another_key_is_noticed():
    content = b"".join(encode("key", Sample(np.arange(5.0))))
    for damaged in [*(content[:length] for length in range(len(content))), content[:-9] + content[-8:]]:
        with pytest.raises(Damaged):
            decode("key", damaged, Sample)
    with pytest.raises(Damaged):
        decode("other", content, Sample)


def test_it_is_shared_private_and_bounded(config):
    for index in range(9):
        put(ResultCache(config), f"key {index}")
        age_files(config)
    kept = [index for index in range(9) if ResultCache(config).get(f"key {index}", Sample)]
    assert kept == [5, 6, 7, 8]
    assert disk_used(config) <= config.cache_bytes
    assert (config.cache_folder / "results").stat().st_mode & 0o077 == 0


def test_a_result_on_screen_and_a_sweeps_points_outlast_newer_ones(config):
    cache = ResultCache(config)
    put(cache, "point", count=1)
    put(cache, "on screen")
    for index in range(9):
        age_files(config)
        assert cache.get("on screen", Sample)
        put(cache, f"key {index}")
    assert cache.get("point", Sample)
    assert cache.get("key 0", Sample) is None


@pytest.mark.parametrize("method", ["store", "remove"])
def test_killed_writers_leave_nothing_uncounted(config, method):
    cache = ResultCache(config)
    for index in range(4):
        for again in range(4):
            put(cache, f"key {index} {again}")
            age_files(config)
        cache.tidy()
        killed_while_writing(config, f"killed {index}", method)
        assert disk_used(config) <= config.cache_bytes
    cache.tidy()
    assert len(stored_files(config)) == sum(cache.get(f"key 3 {again}", Sample) is not None for again in range(4)) == 3


def test_files_that_an_older_version_leaked_are_deleted(config):
    leaked = config.cache_folder / "results" / "3f" / "a0" / "c1d2.val"
    leaked.parent.mkdir(parents=True)
    leaked.write_bytes(bytes(100))
    ResultCache(config).tidy()
    assert stored_files(config) == []


def test_many_tiny_results_stay_within_the_limit_too(config):
    cache = ResultCache(replace(config, cache_bytes=400_000))
    for index in range(300):
        put(cache, f"key {index}", count=100)
    assert cache.get("key 299", Sample).numbers[-1] == 99
    assert cache.get("key 0", Sample) is None
    assert disk_used(config) <= 400_000


def test_a_result_too_large_to_keep_is_still_handed_over(config):
    cache = ResultCache(config)
    put(cache, "large", count=200_000)
    assert cache.get("large", Sample).numbers[-1] == 199_999
    assert stored_files(config) == []


@pytest.mark.parametrize("length", [0, 100_000])
def test_a_truncated_entry_is_a_miss(config, length):
    cache = ResultCache(config)
    put(cache, "key")
    with stored_files(config)[0].open("r+b") as file:
        file.truncate(length)
    assert cache.get("key", Sample) is None
    put(cache, "key")
    assert cache.get("key", Sample).numbers[-1] == 24_999
    assert len(stored_files(config)) == 1


def test_a_pickle_is_never_loaded(config, monkeypatch):
    with diskcache.Cache(config.cache_folder / "results") as foreign:
        foreign[_name("small")] = [1]
        foreign[_name("large")] = list(range(100_000))
        foreign[("odd", "key")] = 1
    loaded = []
    monkeypatch.setattr(pickle, "load", loaded.append)
    cache = ResultCache(config)
    assert (cache.get("small", Sample), cache.get("large", Sample)) == (None, None)
    for index in range(6):
        put(cache, f"key {index}")
    assert loaded == []


def test_it_recovers_from_a_ruined_index_and_from_being_emptied(config):
    cache = ResultCache(config)
    (config.cache_folder / "results").mkdir(parents=True)
    (config.cache_folder / "results" / "cache.db").write_bytes(b"not a database" * 100)
    assert cache.get("key", Sample) is None
    put(cache, "key")
    shutil.rmtree(config.cache_folder)
    put(ResultCache(config), "new")
    assert cache.get("new", Sample).numbers[7] == 7


def test_with_nowhere_to_write_the_message_says_so(config):
    cache = ResultCache(config)
    config.cache_folder.write_text("a file, so no folder can be made here")
    put(cache, "key")
    assert cache.get("key", Sample).numbers[7] == 7
    shutil.rmtree(cache.overflow.folder)
    cache.overflow.folder.write_text("nor here")
    with pytest.raises(CacheUnwritable, match="full or read-only"):
        put(cache, "key")


def test_an_entry_expires(config):
    cache = ResultCache(config)
    put(cache, "key", lifetime=1e-9)
    assert cache.get("key", Sample) is None
    cache.tidy()
    assert stored_files(config) == []


def test_the_key_holds_what_the_numbers_depend_on_and_no_more(config):
    cache, original = ResultCache(config), SolveJob(scenario=SCENARIO)
    Work(cache).result(original)
    same = SCENARIO.replace({"name": "Mine", "currency": "EUR", "regimes.0.name": "x", "start.temperature": 500})
    assert SolveJob(scenario=same).cached(cache).value == Work(cache).result(original).at(temperature=500).value
    for changes in ({"plant.start_cost": 1}, {"regimes.0.copula.theta": 1.0001}, {"start.power_price": 900}):
        assert SolveJob(scenario=SCENARIO.replace(changes)).cached(cache) is None
    assert SolveJob(scenario=SCENARIO, settings=Settings(accuracy="fine")).cached(cache) is None


def test_a_cache_from_another_solver_version_is_not_read(config, monkeypatch):
    cache = ResultCache(config)
    with monkeypatch.context() as patch:
        patch.setattr(SolveJob, "version", "older")
        Work(cache).result(SolveJob(scenario=SCENARIO))
        message = SolveJob(scenario=SCENARIO).to_message()
        assert SolveJob(scenario=SCENARIO).cached(cache)
    assert SolveJob(scenario=SCENARIO).cached(cache) is None
    with pytest.raises(InputError, match="different versions"):
        job.Job.from_message(message)


@pytest.mark.parametrize(("text", "size"), [("500MB", 5e8), ("2 GiB", 2**31), ("1000", 1000), ("1.5g", 1.5e9)])
def test_the_cache_size_is_read_in_any_usual_spelling(monkeypatch, text, size):
    monkeypatch.setenv("STOKER_CACHE_SIZE", text)
    assert Config.from_environment().cache_bytes == size


@pytest.mark.parametrize("name", ["STOKER_CACHE_SIZE", "STOKER_MAX_JOBS", "STOKER_BROKER_URL"])
def test_a_bad_setting_is_named(monkeypatch, name):
    monkeypatch.setenv(name, "plenty")
    with pytest.raises(InputError, match=name):
        Config.from_environment()
