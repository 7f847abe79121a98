# An API, two workers and PostgreSQL:
#   API_KEYS=<key> POSTGRES_PASSWORD=<letters and digits> docker compose -f docker/compose.cluster.yaml up
name: cordon-cluster

x-cordon: &cordon
  build: ..
  read_only: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres: { condition: service_healthy }

x-settings: &settings
  DATABASE_URL: postgres://cordon:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres/cordon
  DRAIN_SECONDS: "20"

services:
  api:
    <<: *cordon
    environment:
      <<: *settings
      API_KEYS: ${API_KEYS:?set API_KEYS to one or more secret keys}
      SOLVERS: "0"
    ports: ["127.0.0.1:3000:3000"]
  worker:
    <<: *cordon
    command: [worker]
    environment: *settings
    # A worker has no port to probe.
    healthcheck: { disable: true }
    deploy: { replicas: 2 }
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: cordon
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, cordon]
      interval: 5s
volumes:
  postgres:
