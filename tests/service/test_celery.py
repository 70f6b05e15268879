"""Jobs on Celery workers. The tests share a cluster, and the last ones take it apart."""

import os
import signal
import subprocess

import pytest
from kombu.exceptions import OperationalError

from jobs.kinds.solving import SolveJob
from jobs.remote import broker
from jobs.remote.ticket import Order, Ticket
from solver import InputError
from tests.client import Tab, shown_value
from tests.server import is_alive, wait_for
from tests.service.cluster import Cluster, RedisServer, free_port
from tests.service.work import ENDLESS, Waiting, new_scenario, right_value

pytestmark = pytest.mark.redis


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running


@pytest.fixture(scope="module")
def worker(cluster):
    return cluster.add_worker("first")


@pytest.fixture(scope="module")
def server(cluster, worker):
    return cluster.add_server(STOKER_MAX_JOBS="1")


def solves(server):
    scenario = new_scenario(24)
    return shown_value(Tab(server.url).ask("surfaces", scenario)) == right_value(scenario)


def tasks_in_hand(worker):
    log = worker.log.read_text()
    return log.count("] received") - log.count("] succeeded")


def test_a_job_runs_on_the_worker_and_a_refusal_comes_back(server, worker):
    assert solves(server)
    assert len(worker.stored_files()) == len(server.stored_files()) == 1
    refused = Tab(server.url).ask("surfaces", {"plant": {"start_cost": 1}}, settings={"method": "paper"})
    assert "cannot represent a start cost" in refused["message"]


def test_a_slow_job_gives_way_to_quick_ones_and_loses_nothing(server):
    with Waiting(server, new_scenario(), ENDLESS) as slow:
        slow.wait_for_progress()
        assert solves(server)
        assert solves(server)
        slow.wait_for_progress()
    assert slow.progress() == sorted(slow.progress())


def test_a_pause_reaches_the_worker_and_frees_its_slot(cluster, worker):
    ticket = Ticket(cluster.redis.client)
    ticket.give_order(Order.RUN)
    broker.send(cluster.redis.url, SolveJob(scenario=new_scenario(), settings=ENDLESS).to_message(), ticket.name)

    def slots_held(order):
        ticket.give_order(order)
        return sum("slot-" in file.path for process in worker.descendants() for file in process.open_files())

    wait_for(lambda: ticket.give_order(Order.RUN).progress, "the job to start")
    wait_for(lambda: slots_held(Order.PAUSE) == 0, "the pause")
    paused_at = ticket.give_order(Order.PAUSE).progress
    wait_for(lambda: slots_held(Order.RUN) == 1, "the job to go on")
    wait_for(lambda: ticket.give_order(Order.RUN).progress > paused_at, "more progress")
    wait_for(lambda: slots_held(Order.STOP) == 0, "the stop")


def test_a_cancel_is_sent_to_the_worker_and_not_left_to_time_out(cluster, server, worker):
    redis = cluster.redis.client
    with Waiting(server, new_scenario(), ENDLESS) as slow:
        slow.wait_for_progress()
        [order] = [key for key in redis.keys("stoker:*:order") if redis.get(key) == b"run"]
    wait_for(lambda: redis.get(order) != b"run", "the relay")
    assert redis.get(order) == b"stop"
    wait_for(lambda: tasks_in_hand(worker) == 0, "the worker to be free")
    assert "WorkerLostError" not in worker.log.read_text()


def test_a_job_and_its_worker_outlast_a_restart_of_redis(cluster, server, worker):
    with Waiting(server, new_scenario(), ENDLESS) as slow:
        slow.wait_for_progress()
        cluster.redis.stop()
        wait_for(lambda: "Connection to broker lost" in worker.log.read_text(), "the worker to notice")
        scenario = new_scenario(24)
        meanwhile = Waiting(server, scenario, {})
        cluster.redis.start()
        assert shown_value(meanwhile.result()) == right_value(scenario)
        slow.wait_for_progress()
    assert solves(server)
    assert "Exception in thread" not in worker.log.read_text()


def test_a_killed_workers_job_moves_to_another_that_spawns_its_processes(cluster, server, worker):
    with Waiting(server, new_scenario(), ENDLESS) as slow:
        slow.wait_for_progress()
        other = cluster.add_worker("second", spawning=True)
        os.killpg(worker.process.pid, signal.SIGKILL)
        wait_for(lambda: "] received" in other.log.read_text(), "the job to move")
        slow.answers.clear()
        slow.wait_for_progress()
        assert solves(server)
    processes = other.descendants()
    assert sum("spawn_main" in " ".join(process.cmdline()) for process in processes) == 2

    other.stop(signal.SIGHUP)
    wait_for(lambda: not any(map(is_alive, processes)), "a closed terminal to stop the worker")


def test_a_redis_that_stays_away_is_reported(cluster, server):
    cluster.redis.stop()
    assert "Redis does not answer" in Tab(server.url).ask("surfaces", {"horizon": 5})["message"]


@pytest.fixture(scope="module")
def secure_redis(tmp_path_factory):
    """Its port, and the certificate that it has signed for itself as localhost."""
    folder = tmp_path_factory.mktemp("tls")
    certificate = str(folder / "certificate.pem")
    key = str(folder / "key.pem")
    request = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=localhost"
    names = ["-addext", "subjectAltName=DNS:localhost", "-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    port = free_port()
    files = ["--tls-cert-file", certificate, "--tls-key-file", key]
    redis = RedisServer(folder, "--tls-port", str(port), "--tls-auth-clients", "no", *files)
    yield port, certificate
    redis.stop()


@pytest.mark.parametrize("address", ["localhost:{}/0", "127.0.0.1:{}/0?ssl_ca_certs={}"], ids=["unknown", "misnamed"])
def test_a_certificate_that_cannot_be_trusted_is_refused(secure_redis, address):
    url = "rediss://" + address.format(*secure_redis)
    with pytest.raises(InputError, match="not trusted"):
        broker.check_broker(url)
    with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
        broker.send(url, {"kind": "any"}, "ticket")


def test_a_certificate_from_ones_own_authority_is_accepted(secure_redis):
    url = "rediss://localhost:{}/0?ssl_ca_certs={}".format(*secure_redis)
    broker.check_broker(url)
    broker.send(url, {"kind": "any"}, "ticket")
    assert broker.connect(url).llen("stoker") == 1
