#!/bin/sh
# Front-panel test for a TM1723, GS1723 or AiP1723 board: segments, backlight, keys and encoder.
#
# Usage: test-1723.sh UNIT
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
#   SEGCTL_CHIP    which of the three (default: tm1723)
#   KEY_PINS, PWM_PINS, SW_PINS  as for `segctl init` (default: 4, 1 and 2); 0 leaves that part out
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

key_pins=${KEY_PINS:-4}
pwm_pins=${PWM_PINS:-1}
sw_pins=${SW_PINS:-2}
timeout=${TIMEOUT:-60s}

steps() {
    echo "init --key-pins $key_pins --pwm-pins $pwm_pins --sw-pins $sw_pins"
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
exec segctl --chip "${SEGCTL_CHIP:-tm1723}" run "$reports/$unit.seg" --unit "$unit" --station "${STATION:-1}" \
    --report "$reports/$unit.json" --junit "$reports/$unit.xml"
