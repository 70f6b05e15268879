"""A request's time limit is on silence, and not on the whole of a download."""

import pytest

# Asks a question whose answer arrives only as `line` is written to.
ASK = """async () => {
  const { Channel } = await harness.module("core/channel.js");
  window.fetch = async (_, { signal }) => {
    window.signal = signal;
    return new Response(new ReadableStream({ start: (line) => (window.line = line) }));
  };
  new Channel("report", (answer) => (window.answer = answer)).ask({});
}"""
SEND = "(text) => line.enqueue(new TextEncoder().encode(text))"


@pytest.mark.slow
def test_a_download_may_take_a_minute_but_not_fall_silent(visit):
    app = visit("market", fresh=True)
    clock = app.page.clock
    clock.install(time=0)
    clock.pause_at(3600)
    app.page.evaluate(ASK)
    for piece in ('{"state"', ":", '"do', "ne", '"', "}"):
        clock.fast_forward(10_000)
        app.page.evaluate(SEND, piece)
    assert not app.page.evaluate("signal.aborted")
    app.page.evaluate("line.close()")
    app.until("window.answer?.state === 'done'")

    app.page.evaluate(ASK)
    app.page.evaluate(SEND, "{")
    clock.fast_forward(16_000)
    assert app.page.evaluate("signal.aborted")
