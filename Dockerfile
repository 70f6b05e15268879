ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
WORKDIR /source
COPY requirements.txt requirements-celery.txt ./
RUN python3 -m venv /opt/stoker \
    && /opt/stoker/bin/pip install --no-cache-dir -r requirements.txt -r requirements-celery.txt
COPY . .
RUN /opt/stoker/bin/pip install --no-cache-dir --no-deps . \
    && /opt/stoker/bin/pip uninstall --yes pip \
    && find /opt/stoker -name numpy -prune -o \( -name tests -o -name "*.js.map" \) -prune -exec rm -rf {} +

FROM ${BASE}
COPY --from=build /opt/stoker /opt/stoker
ENV PATH=/opt/stoker/bin:$PATH \
    NUMBA_CACHE_DIR=/var/lib/stoker/kernels \
    STOKER_CACHE_DIR=/var/cache/stoker
RUN useradd --uid 10001 --no-create-home --home-dir /var/lib/stoker stoker \
    && install -d -m 0700 -o stoker -g stoker /var/lib/stoker /var/cache/stoker
USER 10001
WORKDIR /var/lib/stoker
# numba compiles for this processor. On another model the first start compiles again.
RUN python -c "from jobs.kinds import warm_up; warm_up()"
VOLUME /var/cache/stoker
EXPOSE 8050
HEALTHCHECK --start-period=90s CMD ["python", "-m", "commands.health_check", "8050"]
ENTRYPOINT ["stoker"]
CMD ["serve", "--host", "0.0.0.0"]
