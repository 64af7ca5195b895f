#!/bin/sh
# Front-panel test for a GM1650 board: the chip, its digits and its keys.
#
# Usage: test-gm1650.sh UNIT
#
# The exit status is segctl's: 0 pass, 1 bad unit, 2 bad input, 3 the bridge, 4 the chip or its wiring.
# Only 0 is a pass. REPORTS/UNIT.json and UNIT.xml record the outcome, and UNIT.seg the steps.
#
#   SEGCTL_BRIDGE  the bridge, if more than one is attached
#   SEGCTL_BOARD   a board file, which names the keys and digits that are fitted
#   STATION        the station's id for the reports
#   REPORTS        the folder for the reports (default: reports)
#   VISUAL=no      leave out the checks that need an operator at a terminal
#   TIMEOUT        how long the operator has for the keys (default: 60s)
#   KEYS           the keys to press (default: all); empty for a board without any
set -eu

unit=${1:-}
case $unit in
'' | -* | */*)
    echo "usage: $0 UNIT (an id without a slash)" >&2
    exit 2
    ;;
esac
reports=${REPORTS:-reports}
mkdir -p "$reports" || exit 2
# An earlier attempt's reports must not outlive a failure to start this one.
rm -f "$reports/$unit.json" "$reports/$unit.xml" || exit 2

keys=${KEYS-all}

steps() {
    echo "init --brightness 8"
    echo "doctor"
    if [ "${VISUAL:-yes}" != no ]; then
        echo "fill"
        echo "expect confirm 'All segments lit, and evenly?'"
        echo "brightness 1"
        echo "expect confirm 'Did it dim?'"
        echo "brightness 8"
        echo "text 1234"
        echo "expect confirm 'Does it show 1234, and nothing else?'"
    fi
    echo "expect no-keys --for 50ms"
    if [ -n "$keys" ]; then
        echo "expect press $keys --one-at-a-time --timeout ${TIMEOUT:-60s}"
    fi
    echo "clear"
}

steps >"$reports/$unit.seg" || exit 2
exec segctl --chip "${SEGCTL_CHIP:-gm1650}" run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml"
