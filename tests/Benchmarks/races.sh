#!/usr/bin/env bash
# The races behind docs/figures.md, each one `replan bench` with an HTML and a JSON report.
# Usage: races.sh DATA-FOLDER OUT-FOLDER [NAME-PREFIX...]; all of them take about 80 minutes.
set -euo pipefail
[ $# -ge 2 ] || { sed -n 3s/..//p "$0" >&2; exit 2; }
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
replan=$root/replan
samples=$root/samples
dotnet build "$root/tests/Benchmarks" -c Release -v:q -p:SkipConsole=true >&2
out=$(mkdir -p "$2/made" && cd "$2" && pwd)
cd "$1"
wanted=("${@:3}")
status=0
known=(--known "$root/tests/Benchmarks/known-values.csv")
[ ! -f public/best-known.csv ] || known+=(--known public/best-known.csv)

is_wanted() {
  for prefix in "${wanted[@]:-}"; do [[ $1 == "$prefix"* ]] && return; done
}

# race NAME SEEDS SECONDS METHODS FILE... [FLAG...]
race() {
  is_wanted "$1" || return 0
  printf '\n## %s\n\n' "$1"
  "$replan" bench "${@:5}" --seeds "$2" --seconds "$3" --methods "$4" --out "$out/$1.html" --out "$out/$1.json" \
    "${known[@]}" || status=$?
}

# Each line of standard input holds the arguments of the generator. The file takes them as its name.
# race_made NAME SEEDS SECONDS METHODS
race_made() {
  is_wanted "$1" || return 0
  local files=()
  while read -ra arguments; do
    files+=("$out/made/${arguments[*]}.json")
    dotnet "$root/artifacts/bin/Benchmarks/release/Replan.Benchmarks.dll" generate "${arguments[@]}" > "${files[-1]}"
  done
  race "$@" "${files[@]}"
  rm "${files[@]}"
}

# Every 53rd of the paper's 630 settings, each seeded by its number. 53 is prime, so a slice mixes all the settings.
machines_grid() {
  local number=0
  for jobs in 10 20 30 40 50 80 100 150 200 300 400 500 700 1000; do
    for machines in 2 5 10 15 20; do
      for setups in 0.01..0.1 0.1..0.2 0.1..0.5; do
        for crews in 1 3 5; do
          if ((number % 53 == ${GRID_SLICE:-0})); then
            echo "machines $jobs --resources $machines --crews $crews --setups $setups --seed $number"
          fi
          number=$((number + 1))
        done
      done
    done
  done
}

# The README's figures. No parameter was chosen on any of these problems.
race_made headline-fleet 1 5 default,cp-sat < <(printf 'fleet 500 --seed %s\n' 101 102 103)
race_made headline-tight-fleet 1 5 default@1s,default < <(printf 'fleet 80 --room 1.1 --seed %s\n' {101..108})
race_made headline-generators 1 5 default,cp-sat < <(printf 'generators 40 --seed %s\n' 101 102 103)
race_made headline-machines 1 5 default < <(machines_grid)
race headline-routes 1 10 default,or-tools public/time-window-routing/{C,R,RC}[12][01][0-9].txt
race headline-job-shops 1 10 default,cp-sat \
  public/job-shop/{abz8,la27,la40,orb03,swv02,swv12,yn2,dmu07,dmu42,dmu53,ta06,ta16,ta26,ta36,ta46,ta62}.txt
race headline-flexible-shops 1 10 default,cp-sat \
  public/flexible-job-shop/{mk12,mk13,mk15,dpp03a,dpp09a,dpp16a,setb4xy,seti5cc,behnke31,behnke46,fattahi20}.txt \
  public/flexible-job-shop/{abz8_edata,la38_edata,la27_rdata,abz7_rdata,car5_vdata}.txt
race headline-ships 3 5 default,cp-sat "$samples"/ships-readiness.json

endless=evaluations=2000000000
race fleet-small 3 1 default,cp-sat "$samples"/fleet-{p1,p2,p3,100}.json
race fleet-500 3 5 default,cp-sat "$samples"/fleet-500.json
race fleet-paper 1 10 "default@1s,nsga3,$endless,sms-emoa,$endless,di-1,$endless,di-2,$endless" "$samples"/fleet-p?.json
# The paper's methods stop by themselves, after 500,000 evaluations.
race fleet-fronts 1 600 default@2s,nsga3,sms-emoa,di-1,di-2 "$samples"/fleet-p?.json --objectives cost,workload,shortfall

race generators-21 10 1 default,hybrid-sa,cp-sat "$samples"/generators-21.json --target 0
race generators-larger 3 5 default,hybrid-sa,cp-sat "$samples"/generators-{32,157}.json
race generators-paper 3 10 default@1s,hybrid-sa "$samples"/generators-{21,32,157}.json
race_made generators-1000 1 10 default <<< "generators 1000 --seed 1"

# Left to its own stop rule, sa would end in a fraction of a second; this spreads its cooling over the budget.
slow_sa=sa,iterations=0,memory=100000
race routes-solomon 1 10 default@1s,default,or-tools public/time-window-routing/{C,R,RC}[12][01][0-9].txt
race routes-large 1 10 default@1s,default,or-tools public/time-window-routing/*_*.txt
race routes-paper 1 10 "default@1s,$slow_sa,or-tools" "$samples"/routes-100.json public/time-window-routing/R101.txt
race routes-rules-depots 1 10 default public/multi-depot-vrptw/*.vrp
race routes-rules-mixed-vehicles 1 10 default public/heterogeneous-vrp/*.vrp
race routes-rules-allowed-clients 1 10 default public/site-dependent-vrptw/*.vrp
race routes-rules-pickups 1 10 default public/pickup-delivery/{lc103,lr201,lrc104,lrc2_2_3}.txt
race routes-prizes 1 10 default public/prize-collecting-vrptw/*.vrp
race routes-many-pickups 1 10 default public/pickup-delivery/{lr1_4_5,lrc1_10_1}.txt

race shop-flexible 1 10 default@1s,default,cp-sat public/flexible-job-shop/*.txt
race shop-job 1 10 default@1s,default,cp-sat public/job-shop/*.txt
race shop-open 1 10 default@1s,default,cp-sat public/open-shop/*.txt "$samples"/shop-mixed-ft06.json
race shop-setups 1 10 default@1s,default,cp-sat public/shop-setups/*.dat
race shop-workers 1 10 default@1s,default,cp-sat public/shop-workers/*.fjsw
race shop-nguyen 1 10 default@1s,ga public/job-shop/ft10.txt public/open-shop/tai_{15x15,20x20}_1.txt
race shop-wang 1 10 default@1s,fjsp-moea public/flexible-job-shop/mk{06,10}.txt

race_made machines-paper 1 5 default,gha,lbbd,sa << END
machines 14 --seed 32 --resources 5
machines 20 --seed 34 --resources 10 --crews 5 --setups 0.1..0.5
machines 50 --seed 22 --resources 5 --setups 0.1..0.5
machines 200 --seed 24 --resources 20 --crews 5 --setups 0.01..0.1
END
race machines-public 1 10 default public/setup-machines/*.txt

race ships-readiness 3 5 default@1s,default,de@10s,cp-sat "$samples"/ships-readiness.json
race ships-fronts 1 10 default@1s,default,pareto-de,cp-sat,exact "$samples"/ships-{squadrons,modes}.json

rmdir "$out/made"
exit $status
