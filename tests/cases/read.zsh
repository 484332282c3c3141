try() { printf $1 | { shift; local a b c; read "$@"; print -r -- $? "${(@qq)a}" ${(qq)b} ${(qq)c} } }

## The last name takes the rest, without its outer blanks
try ' a  b c  \n' a b; try 'a\n' a b c; try 'a b\\ \n' a
#> 0 'a' 'b c' ''
#> 0 'a' '' ''
#> 0 'a b' '' ''

## The end of the input gives status 1, and what there was
try 'a b' a b; try '' a; try 'a\\' a
#> 1 'a' 'b' ''
#> 1 '' '' ''
#> 1 'a' '' ''
#! try:printf: not enough arguments

## A backslash protects a separator and continues a line, except with -r
try 'a\\ b c\\\nd\n' a b; try 'a\\ b c\\\nd\n' -r a b
#> 0 'a b' 'cd' ''
#> 0 'a\' 'b c\' ''

## Separators that are not blank
IFS=:; try 'a::b\n' a b c; try 'a:b:\n' a b; try ':a\n' a b; IFS=': '; try 'a : b : c \n' a b; IFS=; try ' a b \n' a b
#> 0 'a' '' 'b'
#> 0 'a' 'b:' ''
#> 0 '' 'a' ''
#> 0 'a' 'b : c' ''
#> 0 ' a b ' '' ''

## An array has an empty element after a final separator
try ' a b \n' -A a; try '\n' -A a; IFS=': '; try 'a : : b\n' -A a; try 'a\n' -A a b
#> 0 'a' 'b' '' '' ''
#> 0 '' '' ''
#> 0 'a' '' 'b' '' ''
#> 1 '' '' ''
#! try:read: only one array argument allowed

## The default names
read <<<' a b '; read -A <<<'c d'; read '?prompt' x <<<e; typeset -p REPLY reply x
#> typeset REPLY='a b'
#> typeset -a reply=( c d )
#> typeset x=e

## Other delimiters
try 'a\nb:c' -d : a b; try 'a\\:b:' -d :x a; try 'a b\0c' -d '' a
#> 0 'a' 'b' ''
#> 0 'ab' '' ''
#> 0 'a b' '' ''

## -k reads characters
try 'éab' -k2 -u0 a; try 'a\n' -ku0 a; try a -k 2 -u0 a; try a -k a
#> 0 'éa' '' ''
#> 0 'a' '' ''
#> 1 'a' '' ''
#> 1 '' '' ''
#! not interactive and can't open terminal

## -q reads an answer
try Y -qu0 a; try x -qu0 a; try '' -qu0 a
#> 0 'y' '' ''
#> 1 'n' '' ''
#> 2 'n' '' ''
#! try:printf: not enough arguments

## -e and -E echo the fields
try 'a b c\n' -e a b; try 'a b\n' -AE a
#> a
#> b c
#> 0 '' '' ''
#> a
#> b
#> 0 'a' 'b' '' ''

## -t gives up, and leaves the parameter alone
a=old; read -t 0.05 a < <(sleep 1); echo $? $a; read -t a <<<new; echo $? $a
#> 1 old
#> 0 new

## No more than a line is taken from the input
print -l a b c | { read x; cat; }; print -l a b >file; { read -u3 x; read -u3 y } 3<file; echo $x$y
#> b
#> c
#> ab

## The coprocess
coproc cat; print -p a b; read -p x y; echo $y$x
#> ba

## The editor's buffers
print -rz 'x\y z'; read -z a b; echo $? $a $b; read -z a; echo $? "[$a]"
#> 0 xy z
#> 1 []

## Elements and typed parameters as names
typeset -A h; integer i; read -A h <<<'k v'; read 'h[x]' i <<<'y 1+2'; typeset -p h i
#> typeset -A h=( [k]=v [x]=y )
#> typeset -i i=3

## Errors
try a -u9 a; try a -p; try a -c; try a -x; readonly r; read r <<<x; echo not reached
#> 1 '' '' ''
#> 1 '' '' ''
#> 1 '' '' ''
#> 1 '' '' ''
#! try:read: -p: no coprocess
#! try:read: no loaded module provides read for completion context
#! try:read: bad option: -x
#! zsh: read-only variable: r
#? 1

## With -z the last name takes the rest of the entry, if its field starts before the delimiter
print -z $'a\nb'; read -z x y; print $? $x "[$y]"; print -z $'a\nb'; read -zA x; print $? $x
print -z $'a b\nc:d'; read -zd: x y; print -r -- $? ${(q+)x} ${(q+)y}
print -z ''; read -z x; print $?; print -z a b; read -zA x; print $? $x
#> 0 a []
#> 0 a
#> 0 a $'b\nc:d'
#> 1
#> 1 a b

## -k0 reads nothing and fails, and only the first word can be a prompt
read -u0 -k0 x <<<a; print $? "[$x]"; read -A x '?p' <<<a; read -A '?p' x <<<b; print $x
#> 1 []
#> b
#! read: only one array argument allowed
