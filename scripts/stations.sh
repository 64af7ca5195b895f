#!/bin/sh
# Runs a front-panel test on several stations at once, each known by its bridge's USB port.
#
# Usage: stations.sh TEST BRIDGE=UNIT[=TERMINAL]...
#   stations.sh ./test-gm1650.sh ch341@1-1=SN001 ch341@1-2=SN002=/dev/tty2
#
# `segctl list` prints the bridges. A station's operator answers at its TERMINAL; a station without one
# runs with VISUAL=no and logs to REPORTS/UNIT.log. Prints a line for each station. The exit status is 0
# only if every station passed, and otherwise the highest of theirs.
set -eu

usage() {
    echo "usage: $0 TEST BRIDGE=UNIT[=TERMINAL]... ($1)" >&2
    exit 2
}

# Sets bridge, unit and terminal.
split() {
    bridge=${1%%=*}
    rest=${1#*=}
    unit=${rest%%=*}
    terminal=${rest#"$unit"}
    terminal=${terminal#=}
}

[ $# -ge 2 ] || usage "name a test and at least one station"
test=$1
shift
seen=' '
for station; do
    split "$station"
    case $station in
    ?*=?*) ;;
    *) usage "$station has no unit" ;;
    esac
    # Two units under one id would share a report, and a pass could replace a failure.
    case $seen in
    *" $bridge "* | *" $unit "*) usage "$station repeats a bridge or a unit" ;;
    esac
    seen="$seen$bridge $unit "
done
reports=${REPORTS:-reports}
mkdir -p "$reports" || exit 2

pids=
# Background jobs ignore Ctrl-C, so it is passed on, and each station writes its report as aborted.
trap 'for pid in $pids; do kill "$pid" 2>/dev/null || true; done; wait; exit 130' INT TERM
for station; do
    split "$station"
    # In case the test does not even start.
    rm -f "$reports/$unit.json" "$reports/$unit.xml" || exit 2
    export SEGCTL_BRIDGE="$bridge" STATION="$bridge"
    if [ -n "$terminal" ]; then
        "$test" "$unit" <>"$terminal" >&0 2>&0 &
    else
        VISUAL=no "$test" "$unit" </dev/null >"$reports/$unit.log" 2>&1 &
    fi
    pids="$pids $!"
done

worst=0
for pid in $pids; do
    split "$1"
    shift
    status=0
    wait "$pid" || status=$?
    case $status in
    0) verdict=pass ;;
    1) verdict=FAIL ;;
    *) verdict="ERROR (status $status)" ;;
    esac
    echo "$bridge $unit $verdict"
    [ "$status" -le "$worst" ] || worst=$status
done
exit "$worst"
