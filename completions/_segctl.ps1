# Completion for segctl in PowerShell. The program works out the words itself.
Register-ArgumentCompleter -Native -CommandName segctl, segctl.exe -ScriptBlock {
    param($word, $line, $cursor)
    $before = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    $env:SEGCTL_COMPLETE = 'powershell'
    # The = keeps an empty word from being dropped.
    try { & $before[0] @before "=$word" } finally { Remove-Item Env:SEGCTL_COMPLETE }
}
