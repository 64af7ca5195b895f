#!/bin/sh
# Front-panel test for a GM1650 board: the chip, its digits and its keys.
#
# Usage: test-gm1650.sh UNIT
#
# The exit status is segctl's: 0 pass, 1 bad unit, 2 bad input, 3 the bridge, 4 the chip or its wiring.
# Only 0 is a pass. REPORTS/UNIT.json and UNIT.xml record the outcome, and UNIT.seg the steps.
#
#   SEGCTL_BRIDGE  the bridge, if more than one is attached
#   SEGCTL_BOARD   a board file, whose chip, settings, digits and keys are followed (default: ./segctl.toml)
#   STATION        the station's id for the reports
#   REPORTS        the folder for the reports (default: reports)
#   LOG            a log to add a row to, for `segctl yield`
#   VISUAL=no      leave out the checks that need an operator at a terminal
#   TIMEOUT        how long the operator has for the keys (default: 60s)
#   KEYS           the keys to press (default: all); empty for a board without any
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
'' | *1723) chip=gm1650 ;;
esac
export SEGCTL_CHIP="${SEGCTL_CHIP:-$chip}"

keys=${KEYS-all}
digits=$(board digits)
count=$(printf 1234567890123456 | head -c "${digits:-4}")

steps() {
    [ -z "$(board power)" ] || echo "pin power on"
    echo "init --brightness 8 --off=false"
    echo "doctor"
    if [ "${VISUAL:-yes}" != no ]; then
        echo "fill"
        echo "expect confirm 'All segments lit, and evenly?'"
        echo "brightness 1"
        echo "expect confirm 'Did it dim?'"
        echo "brightness 8"
        if [ -n "$count" ]; then
            echo "text $count"
            echo "expect confirm 'Does it show $count, and nothing else?'"
        fi
    fi
    echo "expect no-keys --for 50ms"
    if [ -n "$keys" ]; then
        echo "expect press $keys --one-at-a-time --timeout ${TIMEOUT:-60s}"
    fi
    echo "clear"
}

steps >"$reports/$unit.seg" || exit 2
exec segctl run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml" ${LOG:+--log "$LOG"}
