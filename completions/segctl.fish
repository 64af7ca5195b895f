# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_segctl_global_optspecs
    string join \n c/chip= b/bridge= driver= usb-id= board= n/dry-run explain json clock= pins= open-drain= edge-delay= trace= v/verbose h/help V/version
end

function __fish_segctl_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_segctl_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_segctl_using_subcommand
    set -l cmd (__fish_segctl_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c segctl -n "__fish_segctl_needs_command" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_needs_command" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_needs_command" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_needs_command" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_needs_command" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_needs_command" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_needs_command" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_needs_command" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_needs_command" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_needs_command" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_needs_command" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_needs_command" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_needs_command" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_needs_command" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_needs_command" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_needs_command" -s V -l version -d 'Print version'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "init" -d 'Set the chip up after power-on: pin modes, cleared RAM, display on'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "text" -d 'Show text on the panel\'s digits'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "icon" -d 'Switch one icon and keep the rest of the picture, in `run` and `shell`'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "write-ram" -d 'Write bytes to display RAM'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "clear" -d 'Set all of display RAM to 00'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "fill" -d 'Set all of display RAM to FF, which lights every segment'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "brightness" -d 'Set an LED chip\'s brightness, and switch the display on'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "bias" -d 'Set an LCD chip\'s bias and contrast, and switch the display on'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "display" -d 'Switch the display on or off, or put it to sleep; RAM is kept'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "pwm" -d 'Set or sweep the PWM outputs'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "read-keys" -d 'Print the keys that are down, a line each'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "read-switches" -d 'Print the levels of SW0 and SW1'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "scan-loop" -d 'Poll the keys, and print each press and release'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "raw" -d 'Send frames exactly as given, and print what was read'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "doctor" -d 'Find out why a display is blank; it changes nothing on the display'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "walk" -d 'Light each segment, digit or COM in turn, to find opens and shorts'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "map" -d 'Learn a panel\'s wiring by asking what lights, and write the board file'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "decode" -d 'Explain command bytes or a logic-analyser capture, and say what is wrong'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "run" -d 'Check a whole script, then run it with the bridge held open'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "shell" -d 'Take subcommands at a prompt or from a pipe, with the bridge held open'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "expect" -d 'Check the unit; status 1 if it is not as expected'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "sleep" -d 'Wait, in a script; a dry run does not'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "sim" -d 'Look at the simulated chip, or work its keys'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "list" -d 'List the attached bridges, each row starting with its --bridge selector'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "chips" -d 'List the supported chips, or show one\'s RAM, keys and wiring'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "board" -d 'Show what the options and the board file come to, or one value for a script to use'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "presets" -d 'List the built-in boards, or print one as a starting file'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "man-pages" -d 'Write the man pages into a folder'
complete -c segctl -n "__fish_segctl_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand init" -l brightness -d 'LED brightness, 1 (dimmest) to 8 [default: 4]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l seven-segment -d 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l bias -d 'LCD bias, 1/2 or 1/3 [default: 1/3]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l contrast -d 'LCD drive voltage, 0 to 7 [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l frame-rate -d 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l key-pins -d 'Shared pins to give to keys, from KI3 down: 0, 1, 2 or 4 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l pwm-pins -d 'Shared pins to give to PWM, from PWM3 down: 0, 1, 2 or 4 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l sw-pins -d 'Shared pins to give to SW inputs: 0 or 2 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l grids -d 'Grids to scan, 4 to 7; fewer free more segments (TM1628) [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l off -d 'Leave the display off' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand init" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand init" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand init" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand init" -l save -d 'Also write the chip, how it is reached and these settings into the board file'
complete -c segctl -n "__fish_segctl_using_subcommand init" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand init" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand init" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand init" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand init" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand text" -l icon -d 'Also light this icon of the board file; may be repeated' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l align -d 'Where short text goes [default: right for numbers, otherwise left]' -r -f -a "left\t''
right\t''
centre\t''"
complete -c segctl -n "__fish_segctl_using_subcommand text" -l speed -d 'Scrolling speed in digits a second' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l repeat -d 'How many times to scroll; 0 is until Ctrl-C' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand text" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand text" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand text" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand text" -l scroll -d 'Move the text across the panel from the right'
complete -c segctl -n "__fish_segctl_using_subcommand text" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand text" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand text" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand text" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand text" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand icon" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand icon" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand icon" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand icon" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand icon" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand icon" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s a -l addr -d 'The first address, in hex' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s f -l file -d 'Take the bytes from a text file; - is standard input' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l fixed -d 'Send each byte in a frame of its own, in fixed-address mode'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand write-ram" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand clear" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand clear" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand clear" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand clear" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand clear" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand clear" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand fill" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand fill" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand fill" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand fill" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand fill" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand fill" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l seven-segment -d 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l off -d 'Switch the display off instead'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand brightness" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l contrast -d 'LCD drive voltage, 0 to 7 [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l frame-rate -d 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand bias" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l off -d 'Switch the display off instead'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand bias" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand display" -l brightness -d 'LED brightness, 1 (dimmest) to 8 [default: 4]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l seven-segment -d 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l bias -d 'LCD bias, 1/2 or 1/3 [default: 1/3]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l contrast -d 'LCD drive voltage, 0 to 7 [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l frame-rate -d 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand display" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand display" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand display" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand display" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand display" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand display" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand display" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand display" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l over -d 'How long a sweep takes [default: 1s]' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l invert -d 'The load is on while the pin is low, as an LED that sinks into it is'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand pwm" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l raw -d 'Print the reply\'s bytes instead'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand read-keys" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l raw -d 'Print the reply\'s byte instead'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand read-switches" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l interval -d 'Time between polls [default: 10ms; 1ms with --encoder]' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l count -d 'Stop after this many events' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l timeout -d 'Stop after this long; status 1 if --count has not been met' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l debounce -d 'Report a key only once it has been steady this long [default: none]' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l detent -d 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l switches -d 'Also report changes of SW0 and SW1'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l encoder -d 'Also report cw and ccw steps of a rotary encoder on SW0 and SW1'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand scan-loop" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s f -l file -d 'Take the frames from a text file; - is standard input' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l force -d 'Allow a byte that enters the factory test mode'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand raw" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand doctor" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l by -d 'What to light at each step' -r -f -a "segment\t'One bit at a time'
digit\t'One whole digit at a time'
com\t'All that hangs on one COM, GRID or DIG pin'"
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l interval -d 'How long each step lasts' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand walk" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l step -d 'Wait for Enter after each step instead'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l all -d 'Walk every bit that has pins, not only those in the board file'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand walk" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c segctl -n "__fish_segctl_using_subcommand map" -l brightness -d 'LED brightness, 1 (dimmest) to 8 [default: 4]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l seven-segment -d 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l bias -d 'LCD bias, 1/2 or 1/3 [default: 1/3]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l contrast -d 'LCD drive voltage, 0 to 7 [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l frame-rate -d 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l key-pins -d 'Shared pins to give to keys, from KI3 down: 0, 1, 2 or 4 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l pwm-pins -d 'Shared pins to give to PWM, from PWM3 down: 0, 1, 2 or 4 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l sw-pins -d 'Shared pins to give to SW inputs: 0 or 2 (1723) [default: 0]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l grids -d 'Grids to scan, 4 to 7; fewer free more segments (TM1628) [default: 7]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand map" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand map" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand map" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand map" -l force -d 'Replace the wiring in an existing board file without asking'
complete -c segctl -n "__fish_segctl_using_subcommand map" -l restart -d 'Drop the answers of an interrupted run'
complete -c segctl -n "__fish_segctl_using_subcommand map" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand map" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand map" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand map" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand map" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s f -l file -d 'A text file or a capture; - is standard input' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l channels -d 'Name the capture\'s channels, as in clk=D0,dio=D1,stb=D2' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l sample-rate -d 'The capture\'s sample rate, if the file does not give it' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l analyser -d 'Which analyser\'s rows to take from a Logic 2 table that has several' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l frames -d 'Print only frame text, which `raw` can replay'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l changes -d 'Print only the moments when the text, a setting or a key changed'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l strict -d 'Exit with status 1 on any error finding, or if there are no frames'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l reverse-bits -d 'Reverse the bits of each byte, for an analyser set to the wrong order'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand decode" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand run" -l report -d 'Record the outcome as JSON' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand run" -l junit -d 'Record the outcome as JUnit XML' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand run" -l unit -d 'The unit\'s id, for the reports' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l station -d 'The station\'s id, for the reports' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand run" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand run" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand run" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand run" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand run" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand run" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand run" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand run" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand shell" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand shell" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand shell" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand shell" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand shell" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand shell" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "press" -d 'Each key goes down and comes up, in any order, and no other key moves'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "no-keys" -d 'No key is down'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "switches" -d 'The SW inputs have these levels'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "encoder" -d 'The encoder on SW0 and SW1 is turned this way, and not the other'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "confirm" -d 'The operator answers yes; an error without a terminal'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and not __fish_seen_subcommand_from press no-keys switches encoder confirm help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l timeout -d 'Fail after this long' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l debounce -d 'Count a key only once it has been steady this long [default: none]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l one-at-a-time -d 'Also fail if two keys are down together, as keys shorted to each other are'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from press" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l for -d 'Keep watching this long [default: one read]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from no-keys" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l timeout -d 'Wait up to this long for them [default: one read]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from switches" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l timeout -d 'Fail after this long' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l detent -d 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from encoder" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l timeout -d 'Fail after this long' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from confirm" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "press" -d 'Each key goes down and comes up, in any order, and no other key moves'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "no-keys" -d 'No key is down'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "switches" -d 'The SW inputs have these levels'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "encoder" -d 'The encoder on SW0 and SW1 is turned this way, and not the other'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "confirm" -d 'The operator answers yes; an error without a terminal'
complete -c segctl -n "__fish_segctl_using_subcommand expect; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sleep" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "show" -d 'Draw the panel, with the settings, RAM, PWM levels and keys'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "press" -d 'Hold keys down'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "release" -d 'Let keys go'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "tap" -d 'Press and release keys one after another, in step with the next key reads'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "switches" -d 'Set the SW inputs'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "turn" -d 'Turn an encoder on the SW inputs, in step with the next reads'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "reset" -d 'Switch the chip\'s power off and on, which also repairs a damaged file'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and not __fish_seen_subcommand_from show press release tap switches turn reset help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from show" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from press" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from release" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from tap" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from switches" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l detent -d 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from turn" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from reset" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "show" -d 'Draw the panel, with the settings, RAM, PWM levels and keys'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "press" -d 'Hold keys down'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "release" -d 'Let keys go'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "tap" -d 'Press and release keys one after another, in step with the next key reads'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "switches" -d 'Set the SW inputs'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "turn" -d 'Turn an encoder on the SW inputs, in step with the next reads'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "reset" -d 'Switch the chip\'s power off and on, which also repairs a damaged file'
complete -c segctl -n "__fish_segctl_using_subcommand sim; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand list" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand list" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand list" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand list" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand list" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand list" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand list" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand list" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand list" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand chips" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand chips" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand chips" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand chips" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand chips" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand chips" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand board" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand board" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand board" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand board" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand board" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand board" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand board" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand board" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand board" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand presets" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand presets" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand presets" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand presets" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand presets" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand presets" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand completions" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand completions" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand completions" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand completions" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand completions" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand completions" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -s c -l chip -d 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]' -r -f -a "tm1723\t''
gs1723\t''
aip1723\t''
gs6932\t''
gm1650\t''
tm1650\t''
aip650\t''
fd650\t''
tm1637\t''
tm1638\t''
tm1640\t''
tm1628\t''
tm1668\t''
pt6964\t''
aip1628\t''
fd628\t''"
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -s b -l bridge -d 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l driver -d 'How to reach a USB bridge: libusb, vendor (FTDI\'s or WCH\'s own library), or auto, which is the vendor\'s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l usb-id -d 'Look for an FTDI part with these ids of its own, as in 0403:cff8' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l board -d 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l clock -d 'The fastest clock to use, from 1k to the chip\'s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l pins -d 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l open-drain -d 'Never drive a line high: for a 5 V chip with pull-ups' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l edge-delay -d 'Pause after each line change, for serial adapters that lag' -r
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l trace -d 'Also write the waveform, for PulseView or GTKWave' -r -F
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -s n -l dry-run -d 'Print the frames and open nothing'
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l explain -d 'Add each frame\'s meaning: to a dry run, or otherwise on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -l json -d 'Print one JSON object a line, errors included'
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -s v -l verbose -d 'Show the board file, the frames and the USB transfers on standard error'
complete -c segctl -n "__fish_segctl_using_subcommand man-pages" -s h -l help -d 'Print help'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "init" -d 'Set the chip up after power-on: pin modes, cleared RAM, display on'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "text" -d 'Show text on the panel\'s digits'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "icon" -d 'Switch one icon and keep the rest of the picture, in `run` and `shell`'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "write-ram" -d 'Write bytes to display RAM'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "clear" -d 'Set all of display RAM to 00'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "fill" -d 'Set all of display RAM to FF, which lights every segment'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "brightness" -d 'Set an LED chip\'s brightness, and switch the display on'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "bias" -d 'Set an LCD chip\'s bias and contrast, and switch the display on'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "display" -d 'Switch the display on or off, or put it to sleep; RAM is kept'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "pwm" -d 'Set or sweep the PWM outputs'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "read-keys" -d 'Print the keys that are down, a line each'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "read-switches" -d 'Print the levels of SW0 and SW1'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "scan-loop" -d 'Poll the keys, and print each press and release'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "raw" -d 'Send frames exactly as given, and print what was read'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "doctor" -d 'Find out why a display is blank; it changes nothing on the display'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "walk" -d 'Light each segment, digit or COM in turn, to find opens and shorts'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "map" -d 'Learn a panel\'s wiring by asking what lights, and write the board file'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "decode" -d 'Explain command bytes or a logic-analyser capture, and say what is wrong'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "run" -d 'Check a whole script, then run it with the bridge held open'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "shell" -d 'Take subcommands at a prompt or from a pipe, with the bridge held open'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "expect" -d 'Check the unit; status 1 if it is not as expected'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "sleep" -d 'Wait, in a script; a dry run does not'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "sim" -d 'Look at the simulated chip, or work its keys'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "list" -d 'List the attached bridges, each row starting with its --bridge selector'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "chips" -d 'List the supported chips, or show one\'s RAM, keys and wiring'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "board" -d 'Show what the options and the board file come to, or one value for a script to use'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "presets" -d 'List the built-in boards, or print one as a starting file'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "man-pages" -d 'Write the man pages into a folder'
complete -c segctl -n "__fish_segctl_using_subcommand help; and not __fish_seen_subcommand_from init text icon write-ram clear fill brightness bias display pwm read-keys read-switches scan-loop raw doctor walk map decode run shell expect sleep sim list chips board presets completions man-pages help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from expect" -f -a "press" -d 'Each key goes down and comes up, in any order, and no other key moves'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from expect" -f -a "no-keys" -d 'No key is down'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from expect" -f -a "switches" -d 'The SW inputs have these levels'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from expect" -f -a "encoder" -d 'The encoder on SW0 and SW1 is turned this way, and not the other'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from expect" -f -a "confirm" -d 'The operator answers yes; an error without a terminal'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "show" -d 'Draw the panel, with the settings, RAM, PWM levels and keys'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "press" -d 'Hold keys down'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "release" -d 'Let keys go'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "tap" -d 'Press and release keys one after another, in step with the next key reads'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "switches" -d 'Set the SW inputs'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "turn" -d 'Turn an encoder on the SW inputs, in step with the next reads'
complete -c segctl -n "__fish_segctl_using_subcommand help; and __fish_seen_subcommand_from sim" -f -a "reset" -d 'Switch the chip\'s power off and on, which also repairs a damaged file'
