#!/usr/bin/env bash
# Drives a running system from import to re-plan, and leaves one schedule there. It needs curl and jq.
#   REPLAN_API_KEY=... deploy/smoke.sh http://127.0.0.1:5080
set -euo pipefail
gateway=${1:?give the address of the gateway}
gateway=${gateway%/}
key=${REPLAN_API_KEY:?set it to the key of a planner}
samples=$(dirname "${BASH_SOURCE[0]}")/../samples

# call PATH [CURL OPTIONS]: prints the answer, or fails with it.
call() {
  local answer
  answer=$(curl --silent --show-error --fail-with-body --max-time 60 --header "Authorization: Bearer $key" \
    "$gateway/$1" "${@:2}") || { echo "$1: $answer" >&2; return 1; }
  echo "$answer"
}

# await PATH CONDITION: asks until the answer meets the jq condition, for about three minutes.
await() {
  local answer
  for _ in {1..360}; do
    if answer=$(call "$1" 2>&1) && jq --exit-status "$2" <<< "$answer" > /dev/null; then return; fi
    sleep 0.5
  done
  echo "$1 never met $2: ${answer:0:500}" >&2
  return 1
}

await health/ready '.status == "healthy"'
instance=$(call api/v1/instances --data-binary "@$samples/fleet-demo.json" | jq --raw-output .id)
schedule=$(call api/v1/schedules --data "{\"instance\": \"$instance\", \"seconds\": 1}" | jq --raw-output .id)
await "api/v1/plans/$schedule" '.revision == 1'

breakdown=$(jq 'first(.[] | select(.type == "breakdown"))' "$samples/fleet-demo-reports.json")
version=$(call "api/v1/schedules/$schedule/reports" --data "$breakdown" | jq .version)
await "api/v1/plans/$schedule" ".basedOn >= $version and (.plan.changes | length) > 0"
call "api/v1/schedules/$schedule/audit" | jq --exit-status .valid > /dev/null
echo "Schedule $schedule was imported, planned and re-planned, and its audit passes."
