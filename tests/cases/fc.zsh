p() { print -r -- ${(j:,:)@} }
fc -p
: one
: two
: three

## Listing ranges [interactive]
fc -l; fc -ln -1; fc -lr 2; fc -l 3 2; history -2 -2; fc -l ': tw'
#>     1  : one
#>     2  : two
#>     3  : three
#> : three
#>     3  : three
#>     2  : two
#>     3  : three
#>     2  : two
#>     2  : two
#>     2  : two
#>     3  : three

## Events that are not there [interactive]
fc -l 99; fc -l none; fc -l 1 2 3; fc -lm none; fc -l 98 99; history -x; p $?
#> 1
#! fc: no such event: 99
#! fc: event not found: none
#! fc: too many arguments
#! fc: no matching events found
#! fc: no events in that range
#! history: bad option: -x

## Filters and substitutions [interactive]
fc -lm '*t*' 1; fc -l t=T e=E -1
#>     2  : two
#>     3  : three
#>     3  : ThrEE

## r runs a line again [interactive]
p a a
r a=b
r
r none=x
fc -s p
fc -ln -4
#> a,a
#> b,b
#> b,b
#> b,b
#> p b b
#> r none=x
#> fc -s p
#> p b b
#! p b b
#! p b b
#! fc: no substitutions performed
#! p b b

## A range runs as one event [interactive]
p a
p b
fc -e - 4 5
fc -ln -1
fc -re - 4 5
#> a
#> b
#> a
#> b
#> p a\np b
#! p a
#! p b
#! fc: history events can't be executed backwards, aborted
#? 1

## The editor changes what runs, or stops it [interactive]
edit() { print p edited >$1 }
fc -e edit
FCEDIT=false
fc
p $?
#> edited
#> 1
#! p edited

## Files are read in both forms [interactive]
print -rl a 'b\' c ': 86400:67;d' >f; fc -R f
fc -lD 5 7; TZ=UTC fc -li 7 7; TZ=UTC fc -lE 7 7; TZ=UTC fc -lf 7 7; TZ=UTC fc -lnd 7 7; TZ=UTC fc -lt %Y 7 7
fc -RI f
fc -lI -2
#>     5  0:00  a
#>     6  0:00  b\nc
#>     7  1:07  d
#>     7  1970-01-02 00:00  d
#>     7  2.1.1970 00:00  d
#>     7  1/2/1970 00:00  d
#> 00:00  d
#>     7  1970  d
#>     8  fc -lD 5 7; TZ=UTC fc -li 7 7; TZ=UTC fc -lE 7 7; TZ=UTC fc -lf 7 7; TZ=UTC fc -lnd 7 7; TZ=UTC fc -lt %Y 7 7
#>     9  fc -RI f

## Files are written only with SAVEHIST [interactive]
fc -W f; ls
SAVEHIST=10
p 'a
b'
fc -W f; cat f
fc -AI f; tail -n 2 f
#> a
#> b
#> \: one
#> \: two
#> \: three
#> fc -W f; ls
#> SAVEHIST=10
#> p 'a\
#> b'
#> fc -W f; cat f
#> fc -W f; cat f
#> fc -AI f; tail -n 2 f

## A pushed list comes back [interactive]
HISTFILE=q; fc -p; p $HISTSIZE $SAVEHIST ${+HISTFILE}
fc -P
fc -l -2; p $HISTFILE; unset HISTFILE
#> 30,0,0
#>     3  : three
#>     4  HISTFILE=q; fc -p; p $HISTSIZE $SAVEHIST ${+HISTFILE}
#> q

## An automatic push ends with its function [interactive]
f() { fc -ap g 5 4; p $HISTSIZE $SAVEHIST $HISTFILE; print -s x }; f; p $HISTSIZE; cat g
fc -p a b; fc -p a 1 2 3; fc -P a
#> 5,4,g
#> 30
#> x
#! fc: HISTSIZE must be an integer
#! fc: too many arguments
#! fc: too many arguments
#? 1

## A script has only what print -s adds
fc -l; r; print -s a; print -s $'b\tc'; fc -l; fc -P; fc -P; p $?
#>     1  a
#>     2  b\tc
#> 1
#! fc: no such event: 1
#! fc: current history line would recurse endlessly, aborted

## An automatic push ends before the function's local settings do [interactive]
unsetopt promptsp; f() { local HISTSIZE=5 HISTFILE=q SAVEHIST=5; fc -ap h; print -s x }
f; cat h; print $HISTSIZE $SAVEHIST ${+HISTFILE}
#> x
#> 30 0 0

## A list that zshaddhistory pushes takes only that line [interactive]
unsetopt promptsp; HISTFILE=h SAVEHIST=9; setopt incappendhistory
zshaddhistory() { print -sr -- ${1%$'\n'}; fc -p other }
print a
unfunction zshaddhistory
print $HISTFILE; cat other; fc -l 3
#> a
#> h
#> print a
#> unfunction zshaddhistory
#>     3  : three
#>     4  unsetopt promptsp; HISTFILE=h SAVEHIST=9; setopt incappendhistory
#>     5  zshaddhistory() { print -sr -- ${1%$'\n'}; fc -p other }
#>     6  print a
#>     7  unfunction zshaddhistory

## HIST_NO_STORE keeps what r runs, and not r [interactive]
unsetopt promptsp; setopt histnostore
: a
r
fc -l
#>     1  : one
#>     2  : two
#>     3  : three
#>     4  unsetopt promptsp; setopt histnostore
#>     5  : a
#>     6  : a
#! : a

## An old file has the time of the end in the place of the duration [interactive]
unsetopt promptsp; print ': 100:5;a\n: 100:165;b' >f; fc -R f; fc -lD 2
#>     2  0:00  : two
#>     3  0:00  : three
#>     4  0:00  unsetopt promptsp; print ': 100:5;a\n: 100:165;b' >f; fc -R f; fc -lD 2
#>     5  0:05  a
#>     6  1:05  b

## A backslash before a colon is dropped only in a plain record [interactive]
print -rl '\:plain' ': 1:0;\:extended' >file; fc -R file
fc -ln -2
#> :plain
#> \:extended
