# Completion for segctl in Elvish. The program works out the words itself.
set edit:completion:arg-completer[segctl] = {|@words| env SEGCTL_COMPLETE=elvish segctl $@words | from-lines }
