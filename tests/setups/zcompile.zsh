# Each source is removed, so zsh can only have run what was compiled.
print hi >with; print hi >without; print -r "print 'a''b'" >quotes
f() { print function }
alias hi='print aliased'; setopt rc_quotes
zcompile with; zcompile -U without; zcompile quotes; zcompile -c functions f
rm with without quotes
zsh -fc 'hi() { print plain }; . ./with; . ./without; . ./quotes; fpath=(./functions.zwc); autoload f; f'

print v=1 >lib; zcompile lib; touch -t 200101010000 lib.zwc
autoload -U zrecompile; zrecompile -q -p lib; rm -f lib.zwc.old; print lib*

zcompile missing; print $?
