"""The load benchmark's users, few enough for a test: they must keep asking as the page does."""

import pytest

from benchmarks.classroom import Classroom
from benchmarks.load import count_wrong


@pytest.mark.slow
def test_the_benchmarks_users_are_answered_and_a_wrong_value_is_caught(server):
    classroom = Classroom(server.url, requests=2, pause_seconds=0, drag_share=1, lowest_level=30)
    classroom.edit_and_slice(0)
    assert (classroom.answered, classroom.faults) == (2, [])
    assert count_wrong(classroom.values, "standard") + count_wrong(classroom.drafts, "draft") == 0
    scenario, values = classroom.values.popitem()
    assert count_wrong({scenario: {1.001 * values.pop()}}, "standard") == 1
