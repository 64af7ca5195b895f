#!/bin/sh
# Front-panel test for a GS6932 board. The chip cannot be read, so an operator at a terminal judges it.
#
# Usage: test-gs6932.sh UNIT
#
# The exit status is segctl's: 0 pass, 1 bad unit, 2 bad input, 3 the bridge, 4 the chip or its wiring.
# Only 0 is a pass. REPORTS/UNIT.json and UNIT.xml record the outcome, and UNIT.seg the steps.
#
#   SEGCTL_BRIDGE  the bridge, if more than one is attached
#   SEGCTL_BOARD   a board file, which names the keys and digits that are fitted
#   STATION        the station's id for the reports
#   REPORTS        the folder for the reports (default: reports)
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

steps() {
    echo "init --brightness 8"
    echo "doctor"
    echo "expect confirm 'Is the display dark?'"
    echo "fill"
    echo "expect confirm 'All segments lit, and evenly?'"
    echo "brightness 1"
    echo "expect confirm 'Did it dim?'"
    echo "brightness 8"
    # Neighbouring SEG pins differ in this pattern, so a short between them lights an extra stroke.
    echo "write-ram 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55"
    echo "expect confirm 'Does each digit show only its top, middle and two lower side strokes?'"
    echo "walk --by com --interval 150ms"
    echo "expect confirm 'Did the digits light one at a time, in order?'"
}

steps >"$reports/$unit.seg" || exit 2
exec segctl --chip "${SEGCTL_CHIP:-gs6932}" run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml"
