# What a setup has left in the shell, and in the home directory.
print '== aliases'; alias -L; alias -sL
print '== options'; setopt
print '== widgets'; zle -lL; print -l ${(o)keymaps}; for map in ${(o)keymaps}; bindkey -LM $map
print '== completions'; for name in ${(ok)_comps}; print -r -- $name $_comps[$name]
print '== styles'; zstyle -L
print '== hooks'; for name in {precmd,preexec,chpwd,zshexit}_functions; print -r -- $name ${(P)name}
print '== functions'; functions
print '== dump'; [[ ! -f ~/.zcompdump ]] || cat ~/.zcompdump
print '== files'; print -l ~/**/*(DN)
print '== end'
