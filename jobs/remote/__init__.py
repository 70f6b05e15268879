"""Runs jobs on Celery workers. The web host and the workers share only Redis.

The dispatcher still merges, orders and caps the jobs. A job's local process is then a `relay`: it sends the job, passes
on the dispatcher's orders and copies the result into the local cache. The `task` runs on the worker. Both keep
renewing their keys of the job's `ticket`, so each notices if the other is gone, and neither needs Redis to remember.
"""
