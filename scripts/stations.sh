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
    printf 'usage: %s TEST BRIDGE=UNIT[=TERMINAL]... (%s)\n' "$0" "$1" >&2
    exit 2
}

# Sets bridge, unit and terminal.
split() {
    bridge=${1%%=*}
    rest=${1#*=}
    unit=${rest%%=*}
    terminal=${rest#"$unit"}
    terminal=${terminal#=}
    # A scanner ends an id with CR.
    unit=$(printf '%s\n' "$unit" | sed 's/^[[:space:]]*//; s/[[:space:]]*$//')
}

# usage: once KIND NAME; refuses what an earlier station has too
seen=
once() {
    if printf '%s\n' "$seen" | grep -Fxq "$1 $2"; then
        usage "$station repeats a $1"
    fi
    seen=$(printf '%s\n%s' "$seen" "$1 $2")
}

[ $# -ge 2 ] || usage "name a test and at least one station"
test=$1
shift
for station; do
    split "$station"
    case $station in
    =*) usage "$station has no bridge" ;;
    ?*=?*) ;;
    *) usage "$station has no unit" ;;
    esac
    case $unit in
    '' | -* | */* | *[[:cntrl:]]*) usage "a unit's id cannot be empty, start with a dash, or hold a slash or a control character" ;;
    esac
    # Two units under one id would share a report, and a pass could replace a failure.
    once unit "$unit"
    # One bridge has several spellings, and its unit must not pass for the others. One that is absent fails by itself.
    once bridge "$(segctl list -- "$bridge" 2>/dev/null || printf '%s' "$bridge")"
    if [ -n "$terminal" ]; then
        [ -e "$terminal" ] || usage "$terminal is no terminal; a unit's id cannot hold ="
        once terminal "$terminal"
    fi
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
    printf '%s %s %s\n' "$bridge" "$unit" "$verdict"
    case $bridge in
    [sS][iI][mM]*) printf '%s was simulated\n' "$unit" >&2 ;;
    esac
    [ "$status" -le "$worst" ] || worst=$status
done
exit "$worst"
