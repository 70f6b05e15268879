"""The connections to Redis: Celery's, which carries jobs, and a plain one for all else."""

from functools import cache
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery
from kombu.exceptions import OperationalError
from redis import ConnectionError, Redis, RedisError, TimeoutError
from redis.backoff import NoBackoff
from redis.retry import Retry

from jobs.job import Message
from solver.errors import InputError

TASK = "stoker.run"
# What a restart of Redis looks like.
OUTAGE = (ConnectionError, TimeoutError, OperationalError)
UNREACHABLE = "Redis does not answer at STOKER_BROKER_URL. Start it, or unset that to run jobs on this machine."
_UNTRUSTED = (
    "The certificate of the Redis at STOKER_BROKER_URL is not trusted, or is for another host. "
    "If your own authority signed it, add ?ssl_ca_certs=/path/to/ca.pem to the address."
)
# A spawned process imports Stoker and loads the kernels before it is ready.
_PROCESS_START_SECONDS = 180


def connect(url: str) -> Redis:
    # Its callers try again themselves, and must not be held up meanwhile.
    return Redis.from_url(_verified(url), socket_connect_timeout=3, socket_timeout=10, retry=Retry(NoBackoff(), 0))


def check_broker(url: str) -> None:
    try:
        with connect(url) as redis:
            redis.ping()
    except (RedisError, ValueError, TypeError) as error:
        raise InputError(_UNTRUSTED if "CERTIFICATE_VERIFY_FAILED" in str(error) else UNREACHABLE) from None


@cache
def celery_app(url: str) -> Celery:
    app = Celery("stoker", set_as_current=False)
    app.conf.update(
        # Not `broker_url`, which another project's CELERY_BROKER_URL would override.
        broker_read_url=_verified(url),
        broker_write_url=_verified(url),
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        # By name, so that a process which is spawned and not forked has the task too.
        imports=["jobs.remote.task"],
        accept_content=["json"],
        task_default_queue="stoker",
        task_ignore_result=True,
        task_publish_retry=False,
        # A worker takes a job only when it has a process free for it.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_proc_alive_timeout=_PROCESS_START_SECONDS,
    )
    return app


def send(url: str, message: Message, ticket: str, passes: int = 0) -> None:
    """Queues a job. `passes` is how many busy workers have passed it on."""
    app = celery_app(url)
    # A new connection that fails at once: one from Celery's pool may date from before a restart, and retries for long.
    with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        # Celery would log the arguments, which may hold a user's prices.
        app.send_task(TASK, [message, ticket, passes], connection=connection, argsrepr=message["kind"])


def _verified(url: str) -> str:
    """Celery trusts any certificate unless the address says otherwise."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = {"ssl_cert_reqs": "required", "ssl_check_hostname": "true"} | dict(parse_qsl(parts.query))
    return parts._replace(query=urlencode(options)).geturl()
