#!/usr/bin/env bash
# Records a version's store, backup, audit bundle and OpenAPI document in a new folder:
#   record.sh 0.2.0 [COMMAND...]
# COMMAND may add schedules of its own; it is given --url ADDRESS, and REPLAN_API_KEY is set.
# REPLAN names another build of the command than this checkout's. It needs curl and pg_dump.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
out=$here/$1
mkdir "$out"
cd "$here/../../.."
replan=${REPLAN:-./replan}
data=$(mktemp -d)
export REPLAN_API_KEY=fixture-key REPLAN_DATA=$data
export REPLAN_SIGNING_SECRET=the-signing-secret-of-every-recorded-store
"$replan" up --port 0 > /dev/null &
trap 'kill $!; wait; rm -rf "$data"' EXIT
until [ -f "$data/address" ]; do kill -0 $!; sleep 1; done
address=$(cat "$data/address")

api() {
  curl -sS --fail-with-body --noproxy '*' -H "Authorization: Bearer $REPLAN_API_KEY" \
    "${address}api/v1/$1" "${@:2}"
}
open() { "$replan" import "$@" --work 100 --json | sed -nE 's/.*"schedule": "(.*)".*/\1/p'; }
brief() { api "schedules/$1?omit=problem,plan"; }
settle() { while brief "$1" | grep '"status":"solving"' > /dev/null; do sleep 0.1; done; }

# A history is named after its kind, and starts from that kind's demo unless it has a problem beside it.
# Each of its lines is one call. The least harmful plan is approved, as a planner would.
for history in "$here"/histories/*.jsonl; do
  name=$(basename "$history" .jsonl)
  problem=${history%l}
  [ -f "$problem" ] || problem=samples/${name%%.*}-demo.json
  id=$(open "$problem" --name "$name")
  while read -r reports; do
    api "schedules/$id/reports" -d "$reports"
    settle "$id"
    if brief "$id" | grep '"isPending":true' > /dev/null; then api "schedules/$id/approve" -d '{}'; fi
  done < "$history"
done

# One more schedule has the rarer events.
id=$(open samples/fleet-p1.json --approval manual --objectives cost,workload)
api "schedules/$id/approve" -d '{"plan": 1, "note": "fewer days off the road"}'
"$replan" report "$id" '{"id": "r1", "type": "breakdown", "at": 1, "task": "car-1/brakes"}'
api "schedules/$id/reject" -d '{}'
"$replan" report "$id" '{"id": "r2", "type": "retracted", "at": 1, "report": "r1"}'
api "schedules/$id/solve" -d '{"seconds": 600}'
api "schedules/$id/cancel" -d '{}'
instance=$(api instances --data-binary @samples/fleet-p1.json | cut -d, -f1 | cut -d: -f2)
api "schedules/$id/updates" -d "{\"instance\": $instance}"
settle "$id"
api "plans/$id/feeds" -d '{"resource": "w1"}'
api keys -d '{"name": "night shift", "role": "operator"}'
api "schedules/$id" -X PATCH -d '{"name": "rarer events"}'
api webhooks -d '{"url": "http://127.0.0.1:9/", "allowPrivate": true, "events": ["alert.raised"],
  "schedule": "00000000-0000-0000-0000-000000000001"}'

# Another has a long solve that a report overtakes, and trade-offs that wait for a choice.
long=$(open samples/fleet-100.json --name "long solves")
api "schedules/$long/solve" -d '{"seconds": 3, "changeCost": 0}'
sleep 1
api "schedules/$long/reports" -d '{"id": "r1", "type": "clock", "at": 1}'
settle "$long"
api "schedules/$long/solve" -d '{"work": 20, "objectives": ["cost", "workload"]}'
settle "$long"

# Another is solved by several workers, by weights, for alternatives and for a chance.
choices=$(open samples/shop-demo.json --name "choices")
"$replan" report "$choices" '{"id": "r1", "type": "clock", "at": 0}'
for options in '"seconds": 1, "workers": 2' '"work": 50, "alternatives": 3, "within": 10' \
  '"work": 50, "objectives": ["makespan", "totalWorkload"], "weights": {"makespan": 2, "totalWorkload": 1}' \
  '"work": 50, "reliability": {"chance": 0.8, "simulation": {"spread": 0.1, "runs": 100}}'; do
  api "schedules/$choices/solve" -d "{$options}"
  settle "$choices"
  if brief "$choices" | grep '"isPending":true' > /dev/null; then api "schedules/$choices/approve" -d '{}'; fi
done

# The last is on the wall clock. It is archived, or it would move on whenever the store is opened.
wall=$(api schedules -H 'Idempotency-Key: wall' \
  -d "{\"instance\": $instance, \"work\": 20, \"clock\": \"wall\", \"confirmWithin\": 10}" | cut -d'"' -f4)
settle "$wall"
api "schedules/$wall" -X PATCH -d '{"archived": true}'

if [ $# -gt 1 ]; then "${@:2}" --url "${address%/}"; fi

paths=(schedules "schedules?archived=true" schedules/signing-key instances keys webhooks "plans/$id/feeds")
for each in $(api "schedules?archived=true" | grep -oE '"id":"[^"]+"' | cut -d'"' -f4); do
  version=$(api "schedules/$each/events?limit=1&brief=true" | sed -E 's/.*"version":([0-9]+).*/\1/')
  paths+=("schedules/$each" "schedules/$each?version=4" "schedules/$each?version=$((version / 2))"
    "schedules/$each/events?limit=1000" "schedules/$each/audit" "plans/$each" "plans/$each?revision=1")
done
for path in "${paths[@]}"; do printf '%s\t%s\n' "$path" "$(api "$path")"; done | gzip -9n > "$out/answers.tsv.gz"
api "schedules/$id/bundle" | gzip -9n > "$out/bundle.jsonl.gz"
api ../../openapi/v1.json | gzip -9n > "$out/openapi.json.gz"
"$replan" backup "$out/backup.zip"
chmod 644 "$out/backup.zip"
port=$(sed -n 4p "$data/postgres/cluster/postmaster.pid")
PGPASSWORD=$(cat "$data/postgres.password") pg_dump -h 127.0.0.1 -p "$port" -U replan \
  --inserts --no-owner --no-privileges postgres | grep -v '^\\' | gzip -9n > "$out/store.sql.gz"
