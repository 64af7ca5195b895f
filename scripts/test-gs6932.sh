#!/bin/sh
# Front-panel test for a GS6932 board. The chip cannot be read, so an operator at a terminal judges it.
#
# Usage: test-gs6932.sh UNIT
#
# The exit status is segctl's: 0 pass, 1 bad unit, 2 bad input, 3 the bridge, 4 the chip or its wiring.
# Only 0 is a pass. REPORTS/UNIT.json and UNIT.xml record the outcome, and UNIT.seg the steps.
#
#   SEGCTL_BRIDGE  the bridge, if more than one is attached
#   SEGCTL_BOARD   a board file, whose chip, settings, digits and keys are followed (default: ./segctl.toml)
#   STATION        the station's id for the reports
#   REPORTS        the folder for the reports (default: reports)
#   LOG            a log to add a row to, for `segctl yield`
set -eu

# A scanner ends an id with CR.
unit=$(printf '%s\n' "${1:-}" | sed 's/^[[:space:]]*//; s/[[:space:]]*$//')
case $unit in
'' | -* | */* | *[[:cntrl:]]*)
    printf 'usage: %s UNIT (an id without a slash)\n' "$0" >&2
    exit 2
    ;;
esac
reports=${REPORTS:-reports}
mkdir -p "$reports" || exit 2
# An earlier attempt's reports must not outlive a failure to start this one.
rm -f "$reports/$unit.json" "$reports/$unit.xml" || exit 2

# One value from the board file, or nothing. If the file is broken, the run itself says so.
board() {
    segctl board "$@" 2>/dev/null || true
}

# A board file for the other kind of display may merely lie in this folder.
chip=$(board chip)
case $chip in
'' | *1723) chip=gs6932 ;;
esac
export SEGCTL_CHIP="${SEGCTL_CHIP:-$chip}"
digits=$(board digits)

# usage: across CHARACTER; prints it once for each digit
across() {
    printf "%${digits}s" '' | tr ' ' "$1"
}

shorts() {
    if [ -z "$digits" ] && [ "$SEGCTL_CHIP" = gs6932 ]; then
        # Neighbouring SEG pins differ in this pattern, so a short between them lights an extra stroke.
        echo "write-ram 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55"
        echo "expect confirm 'Does each digit show only its top, middle and two lower side strokes?'"
    elif [ "${digits:-0}" -gt 0 ] && segctl --dry-run text "$(across 8)" >/dev/null 2>&1; then
        # Each stroke is lit in a different set of these, so any short shows, however the panel is wired.
        for shape in 4 F o; do
            echo "text $(across $shape)"
            echo "expect confirm 'Does each digit show $shape, and nothing else?'"
        done
    else
        echo "walk --interval 300ms"
        echo "expect confirm 'Did each segment light by itself?'"
    fi
}

steps() {
    [ -z "$(board power)" ] || echo "pin power on"
    echo "init --brightness 8 --off=false"
    echo "doctor"
    echo "expect confirm 'Is the display dark?'"
    echo "fill"
    echo "expect confirm 'All segments lit, and evenly?'"
    echo "brightness 1"
    echo "expect confirm 'Did it dim?'"
    echo "brightness 8"
    shorts
    if [ "$digits" != 0 ]; then
        echo "walk --by digit --interval 150ms"
        echo "expect confirm 'Did the digits light one at a time, in order?'"
    fi
}

steps >"$reports/$unit.seg" || exit 2
exec segctl run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml" ${LOG:+--log "$LOG"}
