#!/bin/sh
# Front-panel test for a TM1723, GS1723 or AiP1723 board: segments, backlight, keys and encoder.
#
# Usage: test-1723.sh UNIT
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
#   SEGCTL_CHIP    which of the three (default: the board's, or else tm1723)
#   KEY_PINS, PWM_PINS, SW_PINS  as for `segctl init` (default: the board's, or else 4, 1 and 2); 0 leaves that part out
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
*1723) ;;
*) chip=tm1723 ;;
esac
export SEGCTL_CHIP="${SEGCTL_CHIP:-$chip}"

# A board file that gives any pin mode, or has segments on the default pins, has only the parts that it mentions.
described=$(board key-pins; board pwm-pins; board sw-pins)
segctl --dry-run init --key-pins 4 --pwm-pins 1 --sw-pins 2 >/dev/null 2>&1 || described=yes

# usage: pins SETTING DEFAULT [TABLE]
pins() {
    count=$(board "$1")
    if [ -z "$count" ] && [ -n "$described" ] && { [ $# -lt 3 ] || [ -z "$(board "$3")" ]; }; then
        printf 'the board file gives no %s, so that part is not tested\n' "$1" >&2
        count=0
    elif [ "$count" = 0 ]; then
        printf 'the board file has %s = 0, so that part is not tested\n' "$1" >&2
    fi
    echo "${count:-$2}"
}

key_pins=${KEY_PINS:-$(pins key-pins 4 keys)}
pwm_pins=${PWM_PINS:-$(pins pwm-pins 1 backlights)}
sw_pins=${SW_PINS:-$(pins sw-pins 2)}
timeout=${TIMEOUT:-60s}

steps() {
    [ -z "$(board power)" ] || echo "pin power on"
    echo "init --key-pins $key_pins --pwm-pins $pwm_pins --sw-pins $sw_pins --off=false"
    echo "doctor"
    if [ "${VISUAL:-yes}" != no ]; then
        echo "fill"
        echo "expect confirm 'All segments lit, and evenly?'"
        echo "walk --by com --interval 400ms"
        echo "expect confirm 'Did each quarter of the segments light by itself, leaving the glass blank?'"
        if [ "$pwm_pins" != 0 ]; then
            echo "pwm all=0..63 --over 1s"
            echo "expect confirm 'Did the backlight fade smoothly?'"
            echo "pwm all=50%"
        fi
    fi
    if [ "$key_pins" != 0 ]; then
        echo "expect no-keys --for 50ms"
        echo "expect press all --one-at-a-time --timeout $timeout"
    fi
    if [ "$sw_pins" != 0 ]; then
        echo "expect encoder cw 2 --timeout $timeout"
        echo "expect encoder ccw 2 --timeout $timeout"
    fi
}

steps >"$reports/$unit.seg" || exit 2
exec segctl run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml" ${LOG:+--log "$LOG"}
