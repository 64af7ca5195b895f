@echo off
rem Front-panel test for any chip: wiring, segments, and the keys, backlight and encoder that the board file gives.
rem
rem Usage: test-panel UNIT
rem
rem The exit status is segctl's: 0 pass, 1 bad unit, 2 bad input, 3 the bridge, 4 the chip or its wiring.
rem Only 0 is a pass. REPORTS\UNIT.json and UNIT.xml record the outcome, and UNIT.seg the steps.
rem
rem   SEGCTL_BOARD   the board file (default: segctl.toml); without one, SEGCTL_CHIP names the chip
rem   SEGCTL_BRIDGE  the bridge, if more than one is attached
rem   STATION        the station's id for the reports
rem   REPORTS        the folder for the reports (default: reports)
rem   VISUAL=no      leave out the checks that need an operator, on a chip that can answer
rem   TIMEOUT        how long the operator has for the keys (default: 60s)
rem   KEYS           the keys to press (default: all); none for a board without any
setlocal DisableDelayedExpansion
set "unit=%~1"
set "PATH=%~dp0;%PATH%"

rem An id becomes a file name, in which a wildcard or a slash would reach other units' records.
set "wrong="
for /f "eol=0 delims=0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz._-" %%c in ("%unit%") do set "wrong=%%c"
if not defined unit set "wrong=yes"
rem A space or a comma would have cut the id short.
if not "%~2"=="" set "wrong=yes"
if defined wrong (
    echo usage: test-panel UNIT, an id of letters, digits, dots, dashes and underscores 1>&2
    exit /b 2
)
setlocal EnableDelayedExpansion
if not defined REPORTS set "REPORTS=reports"
if not defined STATION set "STATION=1"
if not defined TIMEOUT set "TIMEOUT=60s"
if not exist "!REPORTS!" mkdir "!REPORTS!"
set "record=!REPORTS!\!unit!"
rem An earlier attempt's records must not outlive a failure to start this one.
for %%e in (json xml seg) do if exist "!record!.%%e" del "!record!.%%e"
for %%e in (json xml seg) do if exist "!record!.%%e" exit /b 2

call :board power power
call :board keys named_keys
call :board backlights named_lights
call :board sw-pins sw_pins
rem A part is tested if segctl would accept a line that needs it.
call :can "read-keys" keys_work
call :can "pwm all=0" pwm_works
call :can "read-switches" encoder_works
rem One that is named but has no pins is put in all the same, so that the run refuses it and says why.
if defined named_keys set "keys_work=yes"
if defined KEYS if /i not "!KEYS!"=="none" set "keys_work=yes"
if defined named_lights set "pwm_works=yes"
rem A VFD driver always has SW inputs, which need not be an encoder.
if not defined sw_pins set "encoder_works="
if not defined keys_work echo no pins are given to keys, so none are tested 1>&2
if not defined KEYS set "KEYS=all"
set "answers="
segctl --dry-run doctor >"!record!.seg" 2>nul
set /p answers=<"!record!.seg"
set "looks=yes"
if defined answers if /i "!VISUAL!"=="no" set "looks="

call :steps >"!record!.seg"
segctl run "!record!.seg" "--unit=!unit!" "--station=!STATION!" --report "!record!.json" --junit "!record!.xml"
exit /b !errorlevel!

:board
set "%2="
segctl board %1 >"!record!.seg" 2>nul
set /p %2=<"!record!.seg"
exit /b 0

:can
call :start >"!record!.seg"
>>"!record!.seg" echo %~1
set "%2=yes"
segctl --dry-run run "!record!.seg" >nul 2>nul
if errorlevel 1 set "%2="
exit /b 0

:start
if defined power echo pin power on
echo init --off=false
exit /b 0

:steps
call :start
echo doctor
if defined looks (
    echo expect confirm 'Is the display blank?'
    echo fill
    echo expect confirm 'All segments lit, and evenly?'
    echo walk --by com --interval 300ms
    echo expect confirm 'Did each group of segments light by itself?'
)
if defined looks if defined pwm_works (
    echo pwm all=0..63 --over 1s
    echo expect confirm 'Did the backlight fade smoothly?'
)
if defined keys_work echo expect no-keys --for 50ms
if defined keys_work if /i not "!KEYS!"=="none" echo expect press !KEYS! --one-at-a-time --timeout !TIMEOUT!
if defined encoder_works (
    echo expect encoder cw 2 --timeout !TIMEOUT!
    echo expect encoder ccw 2 --timeout !TIMEOUT!
)
exit /b 0
