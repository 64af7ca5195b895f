
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'segctl' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'segctl'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $before = @($commandElements | Where-Object { $_.Extent.EndOffset -lt $cursorPosition })
    if ($before.Count -gt 0 -and $before[-1].Extent.Text -in '-c', '--chip', 'chips') {
        return @('tm1723', 'gs1723', 'aip1723', 'gs6932', 'gm1650', 'tm1650', 'aip650', 'fd650', 'tm1637', 'tm1638', 'tm1640', 'tm1628', 'tm1668', 'pt6964', 'aip1628', 'fd628') |
            Where-Object { $_ -like "$wordToComplete*" } |
            ForEach-Object { [CompletionResult]::new($_, $_, [CompletionResultType]::ParameterValue, $_) }
    }

    $completions = @(switch ($command) {
        'segctl' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('init', 'init', [CompletionResultType]::ParameterValue, 'Set the chip up after power-on: pin modes, cleared RAM, display on')
            [CompletionResult]::new('text', 'text', [CompletionResultType]::ParameterValue, 'Show text on the panel''s digits')
            [CompletionResult]::new('icon', 'icon', [CompletionResultType]::ParameterValue, 'Switch one icon and keep the rest of the picture, in `run` and `shell`')
            [CompletionResult]::new('write-ram', 'write-ram', [CompletionResultType]::ParameterValue, 'Write bytes to display RAM')
            [CompletionResult]::new('clear', 'clear', [CompletionResultType]::ParameterValue, 'Set all of display RAM to 00')
            [CompletionResult]::new('fill', 'fill', [CompletionResultType]::ParameterValue, 'Set all of display RAM to FF, which lights every segment')
            [CompletionResult]::new('brightness', 'brightness', [CompletionResultType]::ParameterValue, 'Set an LED chip''s brightness, and switch the display on')
            [CompletionResult]::new('bias', 'bias', [CompletionResultType]::ParameterValue, 'Set an LCD chip''s bias and contrast, and switch the display on')
            [CompletionResult]::new('display', 'display', [CompletionResultType]::ParameterValue, 'Switch the display on or off, or put it to sleep; RAM is kept')
            [CompletionResult]::new('pwm', 'pwm', [CompletionResultType]::ParameterValue, 'Set or sweep the PWM outputs')
            [CompletionResult]::new('read-keys', 'read-keys', [CompletionResultType]::ParameterValue, 'Print the keys that are down, a line each')
            [CompletionResult]::new('read-switches', 'read-switches', [CompletionResultType]::ParameterValue, 'Print the levels of SW0 and SW1')
            [CompletionResult]::new('scan-loop', 'scan-loop', [CompletionResultType]::ParameterValue, 'Poll the keys, and print each press and release')
            [CompletionResult]::new('raw', 'raw', [CompletionResultType]::ParameterValue, 'Send frames exactly as given, and print what was read')
            [CompletionResult]::new('doctor', 'doctor', [CompletionResultType]::ParameterValue, 'Find out why a display is blank; it changes nothing on the display')
            [CompletionResult]::new('walk', 'walk', [CompletionResultType]::ParameterValue, 'Light each segment, digit or COM in turn, to find opens and shorts')
            [CompletionResult]::new('map', 'map', [CompletionResultType]::ParameterValue, 'Learn a panel''s wiring by asking what lights, and write the board file')
            [CompletionResult]::new('decode', 'decode', [CompletionResultType]::ParameterValue, 'Explain command bytes or a logic-analyser capture, and say what is wrong')
            [CompletionResult]::new('run', 'run', [CompletionResultType]::ParameterValue, 'Check a whole script, then run it with the bridge held open')
            [CompletionResult]::new('shell', 'shell', [CompletionResultType]::ParameterValue, 'Take subcommands at a prompt or from a pipe, with the bridge held open')
            [CompletionResult]::new('expect', 'expect', [CompletionResultType]::ParameterValue, 'Check the unit; status 1 if it is not as expected')
            [CompletionResult]::new('sleep', 'sleep', [CompletionResultType]::ParameterValue, 'Wait, in a script; a dry run does not')
            [CompletionResult]::new('sim', 'sim', [CompletionResultType]::ParameterValue, 'Look at the simulated chip, or work its keys')
            [CompletionResult]::new('list', 'list', [CompletionResultType]::ParameterValue, 'List the attached bridges, each row starting with its --bridge selector')
            [CompletionResult]::new('chips', 'chips', [CompletionResultType]::ParameterValue, 'List the supported chips, or show one''s RAM, keys and wiring')
            [CompletionResult]::new('board', 'board', [CompletionResultType]::ParameterValue, 'Show what the options and the board file come to, or one value for a script to use')
            [CompletionResult]::new('presets', 'presets', [CompletionResultType]::ParameterValue, 'List the built-in boards, or print one as a starting file')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('man-pages', 'man-pages', [CompletionResultType]::ParameterValue, 'Write the man pages into a folder')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;init' {
            [CompletionResult]::new('--brightness', '--brightness', [CompletionResultType]::ParameterName, 'LED brightness, 1 (dimmest) to 8 [default: 4]')
            [CompletionResult]::new('--seven-segment', '--seven-segment', [CompletionResultType]::ParameterName, 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)')
            [CompletionResult]::new('--bias', '--bias', [CompletionResultType]::ParameterName, 'LCD bias, 1/2 or 1/3 [default: 1/3]')
            [CompletionResult]::new('--contrast', '--contrast', [CompletionResultType]::ParameterName, 'LCD drive voltage, 0 to 7 [default: 7]')
            [CompletionResult]::new('--frame-rate', '--frame-rate', [CompletionResultType]::ParameterName, 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]')
            [CompletionResult]::new('--key-pins', '--key-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to keys, from KI3 down: 0, 1, 2 or 4 (1723) [default: 0]')
            [CompletionResult]::new('--pwm-pins', '--pwm-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to PWM, from PWM3 down: 0, 1, 2 or 4 (1723) [default: 0]')
            [CompletionResult]::new('--sw-pins', '--sw-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to SW inputs: 0 or 2 (1723) [default: 0]')
            [CompletionResult]::new('--grids', '--grids', [CompletionResultType]::ParameterName, 'Grids to scan, 4 to 7; fewer free more segments (TM1628) [default: 7]')
            [CompletionResult]::new('--off', '--off', [CompletionResultType]::ParameterName, 'Leave the display off')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Also write the chip, how it is reached and these settings into the board file')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;text' {
            [CompletionResult]::new('--icon', '--icon', [CompletionResultType]::ParameterName, 'Also light this icon of the board file; may be repeated')
            [CompletionResult]::new('--align', '--align', [CompletionResultType]::ParameterName, 'Where short text goes [default: right for numbers, otherwise left]')
            [CompletionResult]::new('--speed', '--speed', [CompletionResultType]::ParameterName, 'Scrolling speed in digits a second')
            [CompletionResult]::new('--repeat', '--repeat', [CompletionResultType]::ParameterName, 'How many times to scroll; 0 is until Ctrl-C')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--scroll', '--scroll', [CompletionResultType]::ParameterName, 'Move the text across the panel from the right')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;icon' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;write-ram' {
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'The first address, in hex')
            [CompletionResult]::new('--addr', '--addr', [CompletionResultType]::ParameterName, 'The first address, in hex')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Take the bytes from a text file; - is standard input')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'Take the bytes from a text file; - is standard input')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--fixed', '--fixed', [CompletionResultType]::ParameterName, 'Send each byte in a frame of its own, in fixed-address mode')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;clear' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;fill' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;brightness' {
            [CompletionResult]::new('--seven-segment', '--seven-segment', [CompletionResultType]::ParameterName, 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--off', '--off', [CompletionResultType]::ParameterName, 'Switch the display off instead')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;bias' {
            [CompletionResult]::new('--contrast', '--contrast', [CompletionResultType]::ParameterName, 'LCD drive voltage, 0 to 7 [default: 7]')
            [CompletionResult]::new('--frame-rate', '--frame-rate', [CompletionResultType]::ParameterName, 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--off', '--off', [CompletionResultType]::ParameterName, 'Switch the display off instead')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;display' {
            [CompletionResult]::new('--brightness', '--brightness', [CompletionResultType]::ParameterName, 'LED brightness, 1 (dimmest) to 8 [default: 4]')
            [CompletionResult]::new('--seven-segment', '--seven-segment', [CompletionResultType]::ParameterName, 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)')
            [CompletionResult]::new('--bias', '--bias', [CompletionResultType]::ParameterName, 'LCD bias, 1/2 or 1/3 [default: 1/3]')
            [CompletionResult]::new('--contrast', '--contrast', [CompletionResultType]::ParameterName, 'LCD drive voltage, 0 to 7 [default: 7]')
            [CompletionResult]::new('--frame-rate', '--frame-rate', [CompletionResultType]::ParameterName, 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;pwm' {
            [CompletionResult]::new('--over', '--over', [CompletionResultType]::ParameterName, 'How long a sweep takes [default: 1s]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--invert', '--invert', [CompletionResultType]::ParameterName, 'The load is on while the pin is low, as an LED that sinks into it is')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;read-keys' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Print the reply''s bytes instead')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;read-switches' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Print the reply''s byte instead')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;scan-loop' {
            [CompletionResult]::new('--interval', '--interval', [CompletionResultType]::ParameterName, 'Time between polls [default: 10ms; 1ms with --encoder]')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after this many events')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'Stop after this long; status 1 if --count has not been met')
            [CompletionResult]::new('--debounce', '--debounce', [CompletionResultType]::ParameterName, 'Report a key only once it has been steady this long [default: none]')
            [CompletionResult]::new('--detent', '--detent', [CompletionResultType]::ParameterName, 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--switches', '--switches', [CompletionResultType]::ParameterName, 'Also report changes of SW0 and SW1')
            [CompletionResult]::new('--encoder', '--encoder', [CompletionResultType]::ParameterName, 'Also report cw and ccw steps of a rotary encoder on SW0 and SW1')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;raw' {
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Take the frames from a text file; - is standard input')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'Take the frames from a text file; - is standard input')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Allow a byte that enters the factory test mode')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;doctor' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;walk' {
            [CompletionResult]::new('--by', '--by', [CompletionResultType]::ParameterName, 'What to light at each step')
            [CompletionResult]::new('--interval', '--interval', [CompletionResultType]::ParameterName, 'How long each step lasts')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--step', '--step', [CompletionResultType]::ParameterName, 'Wait for Enter after each step instead')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Walk every bit that has pins, not only those in the board file')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'segctl;map' {
            [CompletionResult]::new('--brightness', '--brightness', [CompletionResultType]::ParameterName, 'LED brightness, 1 (dimmest) to 8 [default: 4]')
            [CompletionResult]::new('--seven-segment', '--seven-segment', [CompletionResultType]::ParameterName, 'Seven-segment mode, in which the DP pin flags a key (GM1650, TM1650)')
            [CompletionResult]::new('--bias', '--bias', [CompletionResultType]::ParameterName, 'LCD bias, 1/2 or 1/3 [default: 1/3]')
            [CompletionResult]::new('--contrast', '--contrast', [CompletionResultType]::ParameterName, 'LCD drive voltage, 0 to 7 [default: 7]')
            [CompletionResult]::new('--frame-rate', '--frame-rate', [CompletionResultType]::ParameterName, 'LCD frames a second, 60 or 200 (AiP1723) [default: 60]')
            [CompletionResult]::new('--key-pins', '--key-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to keys, from KI3 down: 0, 1, 2 or 4 (1723) [default: 0]')
            [CompletionResult]::new('--pwm-pins', '--pwm-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to PWM, from PWM3 down: 0, 1, 2 or 4 (1723) [default: 0]')
            [CompletionResult]::new('--sw-pins', '--sw-pins', [CompletionResultType]::ParameterName, 'Shared pins to give to SW inputs: 0 or 2 (1723) [default: 0]')
            [CompletionResult]::new('--grids', '--grids', [CompletionResultType]::ParameterName, 'Grids to scan, 4 to 7; fewer free more segments (TM1628) [default: 7]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace the wiring in an existing board file without asking')
            [CompletionResult]::new('--restart', '--restart', [CompletionResultType]::ParameterName, 'Drop the answers of an interrupted run')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;decode' {
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'A text file or a capture; - is standard input')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'A text file or a capture; - is standard input')
            [CompletionResult]::new('--channels', '--channels', [CompletionResultType]::ParameterName, 'Name the capture''s channels, as in clk=D0,dio=D1,stb=D2')
            [CompletionResult]::new('--sample-rate', '--sample-rate', [CompletionResultType]::ParameterName, 'The capture''s sample rate, if the file does not give it')
            [CompletionResult]::new('--analyser', '--analyser', [CompletionResultType]::ParameterName, 'Which analyser''s rows to take from a Logic 2 table that has several')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Print only frame text, which `raw` can replay')
            [CompletionResult]::new('--changes', '--changes', [CompletionResultType]::ParameterName, 'Print only the moments when the text, a setting or a key changed')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 on any error finding, or if there are no frames')
            [CompletionResult]::new('--reverse-bits', '--reverse-bits', [CompletionResultType]::ParameterName, 'Reverse the bits of each byte, for an analyser set to the wrong order')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;run' {
            [CompletionResult]::new('--report', '--report', [CompletionResultType]::ParameterName, 'Record the outcome as JSON')
            [CompletionResult]::new('--junit', '--junit', [CompletionResultType]::ParameterName, 'Record the outcome as JUnit XML')
            [CompletionResult]::new('--unit', '--unit', [CompletionResultType]::ParameterName, 'The unit''s id, for the reports')
            [CompletionResult]::new('--station', '--station', [CompletionResultType]::ParameterName, 'The station''s id, for the reports')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;shell' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;expect' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Each key goes down and comes up, in any order, and no other key moves')
            [CompletionResult]::new('no-keys', 'no-keys', [CompletionResultType]::ParameterValue, 'No key is down')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'The SW inputs have these levels')
            [CompletionResult]::new('encoder', 'encoder', [CompletionResultType]::ParameterValue, 'The encoder on SW0 and SW1 is turned this way, and not the other')
            [CompletionResult]::new('confirm', 'confirm', [CompletionResultType]::ParameterValue, 'The operator answers yes; an error without a terminal')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;expect;press' {
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'Fail after this long')
            [CompletionResult]::new('--debounce', '--debounce', [CompletionResultType]::ParameterName, 'Count a key only once it has been steady this long [default: none]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('--one-at-a-time', '--one-at-a-time', [CompletionResultType]::ParameterName, 'Also fail if two keys are down together, as keys shorted to each other are')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;expect;no-keys' {
            [CompletionResult]::new('--for', '--for', [CompletionResultType]::ParameterName, 'Keep watching this long [default: one read]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;expect;switches' {
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'Wait up to this long for them [default: one read]')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;expect;encoder' {
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'Fail after this long')
            [CompletionResult]::new('--detent', '--detent', [CompletionResultType]::ParameterName, 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'segctl;expect;confirm' {
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'Fail after this long')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;expect;help' {
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Each key goes down and comes up, in any order, and no other key moves')
            [CompletionResult]::new('no-keys', 'no-keys', [CompletionResultType]::ParameterValue, 'No key is down')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'The SW inputs have these levels')
            [CompletionResult]::new('encoder', 'encoder', [CompletionResultType]::ParameterValue, 'The encoder on SW0 and SW1 is turned this way, and not the other')
            [CompletionResult]::new('confirm', 'confirm', [CompletionResultType]::ParameterValue, 'The operator answers yes; an error without a terminal')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;expect;help;press' {
            break
        }
        'segctl;expect;help;no-keys' {
            break
        }
        'segctl;expect;help;switches' {
            break
        }
        'segctl;expect;help;encoder' {
            break
        }
        'segctl;expect;help;confirm' {
            break
        }
        'segctl;expect;help;help' {
            break
        }
        'segctl;sleep' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('show', 'show', [CompletionResultType]::ParameterValue, 'Draw the panel, with the settings, RAM, PWM levels and keys')
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Hold keys down')
            [CompletionResult]::new('release', 'release', [CompletionResultType]::ParameterValue, 'Let keys go')
            [CompletionResult]::new('tap', 'tap', [CompletionResultType]::ParameterValue, 'Press and release keys one after another, in step with the next key reads')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'Set the SW inputs')
            [CompletionResult]::new('turn', 'turn', [CompletionResultType]::ParameterValue, 'Turn an encoder on the SW inputs, in step with the next reads')
            [CompletionResult]::new('reset', 'reset', [CompletionResultType]::ParameterValue, 'Switch the chip''s power off and on, which also repairs a damaged file')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;sim;show' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;press' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;release' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;tap' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;switches' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;turn' {
            [CompletionResult]::new('--detent', '--detent', [CompletionResultType]::ParameterName, 'Changes of SW0 and SW1 from one click of the encoder to the next: 1, 2 or 4')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'segctl;sim;reset' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;sim;help' {
            [CompletionResult]::new('show', 'show', [CompletionResultType]::ParameterValue, 'Draw the panel, with the settings, RAM, PWM levels and keys')
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Hold keys down')
            [CompletionResult]::new('release', 'release', [CompletionResultType]::ParameterValue, 'Let keys go')
            [CompletionResult]::new('tap', 'tap', [CompletionResultType]::ParameterValue, 'Press and release keys one after another, in step with the next key reads')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'Set the SW inputs')
            [CompletionResult]::new('turn', 'turn', [CompletionResultType]::ParameterValue, 'Turn an encoder on the SW inputs, in step with the next reads')
            [CompletionResult]::new('reset', 'reset', [CompletionResultType]::ParameterValue, 'Switch the chip''s power off and on, which also repairs a damaged file')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;sim;help;show' {
            break
        }
        'segctl;sim;help;press' {
            break
        }
        'segctl;sim;help;release' {
            break
        }
        'segctl;sim;help;tap' {
            break
        }
        'segctl;sim;help;switches' {
            break
        }
        'segctl;sim;help;turn' {
            break
        }
        'segctl;sim;help;reset' {
            break
        }
        'segctl;sim;help;help' {
            break
        }
        'segctl;list' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;chips' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;board' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;presets' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;completions' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;man-pages' {
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('--chip', '--chip', [CompletionResultType]::ParameterName, 'The chip; `segctl chips` lists them [env: SEGCTL_CHIP]')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--bridge', '--bridge', [CompletionResultType]::ParameterName, 'ft232h, ft232h:SERIAL, ft232h@1-2.3, ft2232h/B, ft4232h, ch341, serial:PORT, sim or sim:FILE [env: SEGCTL_BRIDGE] [default: the only USB bridge attached]')
            [CompletionResult]::new('--driver', '--driver', [CompletionResultType]::ParameterName, 'How to reach a USB bridge: libusb, vendor (FTDI''s or WCH''s own library), or auto, which is the vendor''s on Windows where it sees the part [env: SEGCTL_DRIVER] [default: auto]')
            [CompletionResult]::new('--usb-id', '--usb-id', [CompletionResultType]::ParameterName, 'Look for an FTDI part with these ids of its own, as in 0403:cff8')
            [CompletionResult]::new('--board', '--board', [CompletionResultType]::ParameterName, 'A board file, a preset or `none` [env: SEGCTL_BOARD] [default: ./segctl.toml if it exists]')
            [CompletionResult]::new('--clock', '--clock', [CompletionResultType]::ParameterName, 'The fastest clock to use, from 1k to the chip''s limit [default: 500k on three wires, 100k on two, 3k for a TM1637]')
            [CompletionResult]::new('--pins', '--pins', [CompletionResultType]::ParameterName, 'Move lines to other pins of the bridge, as in stb=4; the lines are clk, dio, dio-in and stb')
            [CompletionResult]::new('--open-drain', '--open-drain', [CompletionResultType]::ParameterName, 'Never drive a line high: for a 5 V chip with pull-ups')
            [CompletionResult]::new('--edge-delay', '--edge-delay', [CompletionResultType]::ParameterName, 'Pause after each line change, for serial adapters that lag')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Also write the waveform, for PulseView or GTKWave')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Print the frames and open nothing')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Add each frame''s meaning: to a dry run, or otherwise on standard error')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object a line, errors included')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show the board file, the frames and the USB transfers on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'segctl;help' {
            [CompletionResult]::new('init', 'init', [CompletionResultType]::ParameterValue, 'Set the chip up after power-on: pin modes, cleared RAM, display on')
            [CompletionResult]::new('text', 'text', [CompletionResultType]::ParameterValue, 'Show text on the panel''s digits')
            [CompletionResult]::new('icon', 'icon', [CompletionResultType]::ParameterValue, 'Switch one icon and keep the rest of the picture, in `run` and `shell`')
            [CompletionResult]::new('write-ram', 'write-ram', [CompletionResultType]::ParameterValue, 'Write bytes to display RAM')
            [CompletionResult]::new('clear', 'clear', [CompletionResultType]::ParameterValue, 'Set all of display RAM to 00')
            [CompletionResult]::new('fill', 'fill', [CompletionResultType]::ParameterValue, 'Set all of display RAM to FF, which lights every segment')
            [CompletionResult]::new('brightness', 'brightness', [CompletionResultType]::ParameterValue, 'Set an LED chip''s brightness, and switch the display on')
            [CompletionResult]::new('bias', 'bias', [CompletionResultType]::ParameterValue, 'Set an LCD chip''s bias and contrast, and switch the display on')
            [CompletionResult]::new('display', 'display', [CompletionResultType]::ParameterValue, 'Switch the display on or off, or put it to sleep; RAM is kept')
            [CompletionResult]::new('pwm', 'pwm', [CompletionResultType]::ParameterValue, 'Set or sweep the PWM outputs')
            [CompletionResult]::new('read-keys', 'read-keys', [CompletionResultType]::ParameterValue, 'Print the keys that are down, a line each')
            [CompletionResult]::new('read-switches', 'read-switches', [CompletionResultType]::ParameterValue, 'Print the levels of SW0 and SW1')
            [CompletionResult]::new('scan-loop', 'scan-loop', [CompletionResultType]::ParameterValue, 'Poll the keys, and print each press and release')
            [CompletionResult]::new('raw', 'raw', [CompletionResultType]::ParameterValue, 'Send frames exactly as given, and print what was read')
            [CompletionResult]::new('doctor', 'doctor', [CompletionResultType]::ParameterValue, 'Find out why a display is blank; it changes nothing on the display')
            [CompletionResult]::new('walk', 'walk', [CompletionResultType]::ParameterValue, 'Light each segment, digit or COM in turn, to find opens and shorts')
            [CompletionResult]::new('map', 'map', [CompletionResultType]::ParameterValue, 'Learn a panel''s wiring by asking what lights, and write the board file')
            [CompletionResult]::new('decode', 'decode', [CompletionResultType]::ParameterValue, 'Explain command bytes or a logic-analyser capture, and say what is wrong')
            [CompletionResult]::new('run', 'run', [CompletionResultType]::ParameterValue, 'Check a whole script, then run it with the bridge held open')
            [CompletionResult]::new('shell', 'shell', [CompletionResultType]::ParameterValue, 'Take subcommands at a prompt or from a pipe, with the bridge held open')
            [CompletionResult]::new('expect', 'expect', [CompletionResultType]::ParameterValue, 'Check the unit; status 1 if it is not as expected')
            [CompletionResult]::new('sleep', 'sleep', [CompletionResultType]::ParameterValue, 'Wait, in a script; a dry run does not')
            [CompletionResult]::new('sim', 'sim', [CompletionResultType]::ParameterValue, 'Look at the simulated chip, or work its keys')
            [CompletionResult]::new('list', 'list', [CompletionResultType]::ParameterValue, 'List the attached bridges, each row starting with its --bridge selector')
            [CompletionResult]::new('chips', 'chips', [CompletionResultType]::ParameterValue, 'List the supported chips, or show one''s RAM, keys and wiring')
            [CompletionResult]::new('board', 'board', [CompletionResultType]::ParameterValue, 'Show what the options and the board file come to, or one value for a script to use')
            [CompletionResult]::new('presets', 'presets', [CompletionResultType]::ParameterValue, 'List the built-in boards, or print one as a starting file')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('man-pages', 'man-pages', [CompletionResultType]::ParameterValue, 'Write the man pages into a folder')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'segctl;help;init' {
            break
        }
        'segctl;help;text' {
            break
        }
        'segctl;help;icon' {
            break
        }
        'segctl;help;write-ram' {
            break
        }
        'segctl;help;clear' {
            break
        }
        'segctl;help;fill' {
            break
        }
        'segctl;help;brightness' {
            break
        }
        'segctl;help;bias' {
            break
        }
        'segctl;help;display' {
            break
        }
        'segctl;help;pwm' {
            break
        }
        'segctl;help;read-keys' {
            break
        }
        'segctl;help;read-switches' {
            break
        }
        'segctl;help;scan-loop' {
            break
        }
        'segctl;help;raw' {
            break
        }
        'segctl;help;doctor' {
            break
        }
        'segctl;help;walk' {
            break
        }
        'segctl;help;map' {
            break
        }
        'segctl;help;decode' {
            break
        }
        'segctl;help;run' {
            break
        }
        'segctl;help;shell' {
            break
        }
        'segctl;help;expect' {
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Each key goes down and comes up, in any order, and no other key moves')
            [CompletionResult]::new('no-keys', 'no-keys', [CompletionResultType]::ParameterValue, 'No key is down')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'The SW inputs have these levels')
            [CompletionResult]::new('encoder', 'encoder', [CompletionResultType]::ParameterValue, 'The encoder on SW0 and SW1 is turned this way, and not the other')
            [CompletionResult]::new('confirm', 'confirm', [CompletionResultType]::ParameterValue, 'The operator answers yes; an error without a terminal')
            break
        }
        'segctl;help;expect;press' {
            break
        }
        'segctl;help;expect;no-keys' {
            break
        }
        'segctl;help;expect;switches' {
            break
        }
        'segctl;help;expect;encoder' {
            break
        }
        'segctl;help;expect;confirm' {
            break
        }
        'segctl;help;sleep' {
            break
        }
        'segctl;help;sim' {
            [CompletionResult]::new('show', 'show', [CompletionResultType]::ParameterValue, 'Draw the panel, with the settings, RAM, PWM levels and keys')
            [CompletionResult]::new('press', 'press', [CompletionResultType]::ParameterValue, 'Hold keys down')
            [CompletionResult]::new('release', 'release', [CompletionResultType]::ParameterValue, 'Let keys go')
            [CompletionResult]::new('tap', 'tap', [CompletionResultType]::ParameterValue, 'Press and release keys one after another, in step with the next key reads')
            [CompletionResult]::new('switches', 'switches', [CompletionResultType]::ParameterValue, 'Set the SW inputs')
            [CompletionResult]::new('turn', 'turn', [CompletionResultType]::ParameterValue, 'Turn an encoder on the SW inputs, in step with the next reads')
            [CompletionResult]::new('reset', 'reset', [CompletionResultType]::ParameterValue, 'Switch the chip''s power off and on, which also repairs a damaged file')
            break
        }
        'segctl;help;sim;show' {
            break
        }
        'segctl;help;sim;press' {
            break
        }
        'segctl;help;sim;release' {
            break
        }
        'segctl;help;sim;tap' {
            break
        }
        'segctl;help;sim;switches' {
            break
        }
        'segctl;help;sim;turn' {
            break
        }
        'segctl;help;sim;reset' {
            break
        }
        'segctl;help;list' {
            break
        }
        'segctl;help;chips' {
            break
        }
        'segctl;help;board' {
            break
        }
        'segctl;help;presets' {
            break
        }
        'segctl;help;completions' {
            break
        }
        'segctl;help;man-pages' {
            break
        }
        'segctl;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
