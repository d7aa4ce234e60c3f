# Secrets come from the environment or a .env file; docs/operations.md shows how to make them.
#   docker compose up --build --scale solver=3

x-settings: &settings
  REPLAN_SERVICE_SECRET: ${REPLAN_SERVICE_SECRET:?set it in .env}
  REPLAN_LOG_LEVEL: ${REPLAN_LOG_LEVEL:-}
  REPLAN_CATALOG_URL: http://catalog:8080
  REPLAN_RESCHEDULING_URL: http://rescheduling:8080
  REPLAN_SOLVER_URL: http://solver:8080
  REPLAN_PUBLISHING_URL: http://publishing:8080
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
  OTEL_EXPORTER_OTLP_PROTOCOL: ${OTEL_EXPORTER_OTLP_PROTOCOL:-grpc}
  OTEL_EXPORTER_OTLP_HEADERS: ${OTEL_EXPORTER_OTLP_HEADERS:-}

x-database: &database
  REPLAN_POSTGRES: Host=postgres;Database=replan;Username=replan;Password=${POSTGRES_PASSWORD:?set it in .env}

x-broker: &broker
  REPLAN_RABBITMQ: amqp://replan:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq:5672/

x-service: &service
  image: replan
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, bash, /app/ready.sh]
    interval: 10s
    timeout: 5s
    start_period: 60s
  depends_on:
    postgres:
      condition: service_healthy
    rabbitmq:
      condition: service_healthy

services:
  gateway:
    <<: *service
    # Only this service builds the image that all five run: several builds of one tag collide.
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: [dotnet, Replan.Gateway.dll]
    environment:
      <<: [*settings, *database]
      REPLAN_API_KEY: ${REPLAN_API_KEY:?set it in .env}
      REPLAN_OIDC_AUTHORITY: ${REPLAN_OIDC_AUTHORITY:-}
      REPLAN_OIDC_AUDIENCE: ${REPLAN_OIDC_AUDIENCE:-}
      REPLAN_OIDC_ROLE_CLAIM: ${REPLAN_OIDC_ROLE_CLAIM:-}
      REPLAN_OIDC_CLIENT_ID: ${REPLAN_OIDC_CLIENT_ID:-}
      REPLAN_OIDC_SCOPE: ${REPLAN_OIDC_SCOPE:-}
      REPLAN_REQUESTS_PER_SECOND: ${REPLAN_REQUESTS_PER_SECOND:-}
      REPLAN_TRUSTED_PROXIES: ${REPLAN_TRUSTED_PROXIES:-}
    ports:
      - ${REPLAN_PUBLISH:-127.0.0.1:5080}:8080

  catalog:
    <<: *service
    command: [dotnet, Replan.Catalog.dll]
    environment:
      <<: [*settings, *database, *broker]
      REPLAN_OSRM_URL: ${REPLAN_OSRM_URL:-}
      REPLAN_OUTBOX_STALL_SECONDS: ${REPLAN_OUTBOX_STALL_SECONDS:-}

  rescheduling:
    <<: *service
    command: [dotnet, Replan.Rescheduling.dll]
    environment:
      <<: [*settings, *database, *broker]
      REPLAN_OUTBOX_STALL_SECONDS: ${REPLAN_OUTBOX_STALL_SECONDS:-}
      REPLAN_SIGNING_SECRET: ${REPLAN_SIGNING_SECRET:-}
      REPLAN_CACHE_MB: ${REPLAN_CACHE_MB:-}

  solver:
    <<: *service
    command: [dotnet, Replan.Solver.dll]
    environment:
      <<: [*settings, *broker]
      REPLAN_SOLVER_THREADS: ${REPLAN_SOLVER_THREADS:-}
      REPLAN_SOLVER_SLOTS: ${REPLAN_SOLVER_SLOTS:-}

  publishing:
    <<: *service
    command: [dotnet, Replan.Publishing.dll]
    environment:
      <<: [*settings, *database, *broker]
      REPLAN_DELIVERY_DAYS: ${REPLAN_DELIVERY_DAYS:-}

  postgres:
    image: postgres:17-alpine
    command: [postgres, -c, max_connections=200]
    restart: unless-stopped
    environment:
      POSTGRES_USER: replan
      POSTGRES_DB: replan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, replan]
      interval: 5s
      timeout: 5s
      retries: 12

  rabbitmq:
    image: rabbitmq:4-alpine
    # The node's name, and so its data, follows the host name.
    hostname: rabbitmq
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: replan
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env}
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "5672"]
      interval: 5s
      timeout: 5s
      retries: 24

volumes:
  postgres:
  rabbitmq:
