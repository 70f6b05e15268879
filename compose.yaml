# The dashboard, two workers and Redis: docker compose up --build
x-stoker: &stoker
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    redis:
      condition: service_healthy

services:
  web:
    <<: *stoker
    environment:
      STOKER_BROKER_URL: redis://redis:6379/0
      # The jobs that may be out at once: the sum over the workers.
      STOKER_MAX_JOBS: "4"
      # Addresses and localhost are always served. A proxy in this project would ask for this name.
      STOKER_ALLOWED_HOSTS: web
    ports:
      # Stoker has no login, so only this machine is let in.
      - "127.0.0.1:8050:8050"
    volumes:
      - cache:/var/cache/stoker

  worker:
    <<: *stoker
    command: ["worker"]
    environment:
      STOKER_BROKER_URL: redis://redis:6379/0
      STOKER_MAX_JOBS: "2"
    healthcheck:
      disable: true
    deploy:
      replicas: 2

  redis:
    image: redis:7-alpine
    command: ["redis-server", "--save", ""]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  cache:
