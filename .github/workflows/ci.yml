name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  tests:
    name: Checks and tests
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      # The runner has a Docker engine, so PostgreSQL and RabbitMQ run in containers.
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-logs
          path: artifacts/*.log

  image:
    name: Image for both platforms
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: docker/setup-buildx-action@v3
      - run: docker buildx build --check --file deploy/Dockerfile .
      - name: Build
        run: >-
          docker buildx build --platform linux/amd64,linux/arm64 --file deploy/Dockerfile
          --output "type=local,dest=$RUNNER_TEMP/image" .
      - name: Check that each holds its own binaries, and the notices
        run: |
          cd "$RUNNER_TEMP/image"
          file --brief linux_amd64/app/google-ortools-native.so | grep x86-64
          file --brief linux_arm64/app/google-ortools-native.so | grep aarch64
          test -s linux_amd64/app/THIRD-PARTY-NOTICES.txt
          test -s linux_arm64/app/THIRD-PARTY-NOTICES.txt

  compose:
    name: Compose, from import to re-plan
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - name: Make the secrets
        run: |
          for name in POSTGRES_PASSWORD RABBITMQ_PASSWORD REPLAN_SERVICE_SECRET REPLAN_SIGNING_SECRET REPLAN_API_KEY; do
            echo "$name=$(openssl rand -hex 24)"
          done > .env
      - run: docker compose up --build --wait --scale solver=2
      - run: REPLAN_API_KEY=$(sed -n 's/^REPLAN_API_KEY=//p' .env) deploy/smoke.sh http://127.0.0.1:5080
      - if: failure()
        run: docker compose logs --no-color
