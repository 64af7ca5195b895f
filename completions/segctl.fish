# Completion for segctl in fish. The program works out the words itself.
complete --command segctl --exclusive --keep-order \
    --arguments '(SEGCTL_COMPLETE=fish segctl (commandline -opc) (commandline -ct) 2>/dev/null)'
