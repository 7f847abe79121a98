# One container, with SQLite in a volume:
#   API_KEYS=<key> docker compose -f docker/compose.yaml up
name: cordon
services:
  cordon:
    build: ..
    environment:
      API_KEYS: ${API_KEYS:?set API_KEYS to one or more secret keys}
      DRAIN_SECONDS: "20"
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["data:/data"]
    read_only: true
    tmpfs: [/tmp]
    restart: unless-stopped
    stop_grace_period: 30s
volumes:
  data:
