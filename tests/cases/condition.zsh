export LC_ALL=C.UTF-8
# Prints the status of each line of code.
each() { local code; for code; do eval $code; print -r -- "$? $code"; done }

## Types of file
mkdir dir; print x > file; : > empty; mkfifo fifo; ln -s file link; ln -s gone broken
for test in a e f d h L p S b c s; do
  print -n -- -$test:
  for name in dir file empty fifo link broken none /dev/null ''; do eval "[[ -$test \$name ]]" && print -n " $name"; done
  print
done
#> -a: dir file empty fifo link /dev/null
#> -e: dir file empty fifo link /dev/null
#> -f: file empty link
#> -d: dir
#> -h: link broken
#> -L: link broken
#> -p: fifo
#> -S:
#> -b:
#> -c: /dev/null
#> -s: dir file link

## Permissions and owners
touch plain tool setuid setgid; mkdir sticky; chmod +x tool; chmod u+s setuid; chgrp $EGID setgid; chmod g+s setgid; chmod +t sticky
for test in r w x u g k O G; do
  print -n -- -$test:
  for name in plain tool setuid setgid sticky none; do eval "[[ -$test \$name ]]" && print -n " $name"; done
  print
done
#> -r: plain tool setuid setgid sticky
#> -w: plain tool setuid setgid sticky
#> -x: tool sticky
#> -u: setuid
#> -g: setgid
#> -k: sticky
#> -O: plain tool setuid setgid sticky
#> -G: plain tool setuid setgid sticky

## Times and identity of files
touch -t 202001010000 old; touch -t 202101010000 new; ln old twin; touch -a -t 202201010000 new
each '[[ new -nt old ]]' '[[ old -nt twin ]]' '[[ old -ot new ]]' '[[ new -nt none ]]' '[[ none -ot new ]]' \
  '[[ old -ef twin ]]' '[[ old -ef new ]]' '[[ -N old ]]' '[[ -N new ]]'
#> 0 [[ new -nt old ]]
#> 1 [[ old -nt twin ]]
#> 0 [[ old -ot new ]]
#> 1 [[ new -nt none ]]
#> 1 [[ none -ot new ]]
#> 0 [[ old -ef twin ]]
#> 1 [[ old -ef new ]]
#> 0 [[ -N old ]]
#> 1 [[ -N new ]]

## Descriptors
: > file
each '[[ -f /dev/fd/5 ]] 5<file' '[[ -e /dev/fd/57 ]]' '[[ -t 0 ]] </dev/null' '[[ -t 50+7 ]]'
#> 0 [[ -f /dev/fd/5 ]] 5<file
#> 1 [[ -e /dev/fd/57 ]]
#> 1 [[ -t 0 ]] </dev/null
#> 1 [[ -t 50+7 ]]

## Strings
words=(a b) empty=
each '[[ -n $empty ]]' '[[ -z $empty ]]' '[[ $words ]]' '[[ $words = "a b" ]]' '[[ ab == a* ]]' '[[ ab != a* ]]' \
  '[[ B < a ]]' '[[ 10 > 9 ]]' '[[ * = "*" ]]' '[[ ~ = $HOME ]]'
#> 1 [[ -n $empty ]]
#> 0 [[ -z $empty ]]
#> 0 [[ $words ]]
#> 0 [[ $words = "a b" ]]
#> 0 [[ ab == a* ]]
#> 1 [[ ab != a* ]]
#> 0 [[ B < a ]]
#> 1 [[ 10 > 9 ]]
#> 0 [[ * = "*" ]]
#> 0 [[ ~ = $HOME ]]

## Numbers are arithmetic expressions
n=4
each '[[ n+1 -eq 5 ]]' '[[ 1.5 -gt 1 ]]' '[[ "" -eq 0 ]]' '[[ 2 -ne 2 ]]' '[[ 9 -lt 10 ]]' '[[ 2 -le 2 ]]' '[[ 0x10 -ge 17 ]]' '[[ 1+ -eq 1 ]]'
#> 0 [[ n+1 -eq 5 ]]
#> 0 [[ 1.5 -gt 1 ]]
#> 0 [[ "" -eq 0 ]]
#> 1 [[ 2 -ne 2 ]]
#> 0 [[ 9 -lt 10 ]]
#> 0 [[ 2 -le 2 ]]
#> 1 [[ 0x10 -ge 17 ]]
#> 1 [[ 1+ -eq 1 ]]
#! (eval):1: bad math expression: operand expected at end of string

## Options
each '[[ -o glob ]]' '[[ -o NO_GLOB ]]' '[[ -o e ]]' '[[ -o nosuch ]]' '[[ ! -o nosuch ]]' '[[ -o nosuch || a ]]' '[[ -o nosuch && a ]]'
setopt posix_builtins; each '[[ -o nosuch ]]'
#> 0 [[ -o glob ]]
#> 1 [[ -o NO_GLOB ]]
#> 1 [[ -o e ]]
#> 3 [[ -o nosuch ]]
#> 3 [[ ! -o nosuch ]]
#> 0 [[ -o nosuch || a ]]
#> 3 [[ -o nosuch && a ]]
#> 1 [[ -o nosuch ]]
#! (eval):1: no such option: nosuch
#! (eval):1: no such option: nosuch
#! (eval):1: no such option: nosuch
#! (eval):1: no such option: nosuch

## Parameters that are set
list=(a b) text=ab empty=; typeset -A table=(key value); set -- one
for name in text empty none 'list[2]' 'list[3]' 'list[-1]' 'list[(r)b]' 'table[key]' 'table[x]' 'text[1]' 1 2 '#' 'a b' ''; do
  [[ -v $name ]]; print -r -- $? $name
done
#> 0 text
#> 0 empty
#> 1 none
#> 0 list[2]
#> 1 list[3]
#> 0 list[-1]
#> 0 list[(r)b]
#> 0 table[key]
#> 1 table[x]
#> 1 text[1]
#> 0 1
#> 1 2
#> 0 #
#> 1 a b
#> 1

## Connectives stop as soon as they can
each '[[ a || ${none?} ]]' '[[ "" && ${none?} ]]' '[[ a || "" && "" ]]' '[[ ( a || "" ) && "" ]]' '[[ ! ( a = b ) ]]'
#> 0 [[ a || ${none?} ]]
#> 1 [[ "" && ${none?} ]]
#> 0 [[ a || "" && "" ]]
#> 1 [[ ( a || "" ) && "" ]]
#> 0 [[ ! ( a = b ) ]]

## Regular expressions set the match parameters
[[ 'une petite phrase' =~ 'p(...)t' ]]; print $? $MATCH $MBEGIN $MEND $match $mbegin $mend
[[ éab =~ '(x)?(b)' ]]; typeset -p match mbegin mend MBEGIN
[[ a =~ '(z)' ]]; print $? $MATCH
[[ 'a(' =~ '[(]|\(' ]]; print $? $#match
setopt ksh_arrays; [[ ab =~ b ]]; print $MBEGIN
#> 0 petit 5 9 eti 6 8
#> typeset -a match=( '' b )
#> typeset -a mbegin=( -1 3 )
#> typeset -a mend=( -1 3 )
#> typeset -i MBEGIN=3
#> 1 b
#> 0 2
#> 1

## BASH_REMATCH and CASE_MATCH
setopt bash_rematch
[[ ab =~ '(x)?(b)' ]]; typeset -p BASH_REMATCH; print $+MATCH
each '[[ A =~ a ]]'; unsetopt case_match; each '[[ A =~ a ]]' '[[ A = a ]]'
#> typeset -a BASH_REMATCH=( b '' b )
#> 0
#> 1 [[ A =~ a ]]
#> 0 [[ A =~ a ]]
#> 1 [[ A = a ]]

## A regular expression that does not compile is false
[[ a =~ '(' ]] 2>/dev/null; print $?
#> 1

## -regex-match comes with its module
each '[[ a -regex-match a ]]'
zmodload zsh/regex
each '[[ a -regex-match ^a ]]'
#> 2 [[ a -regex-match a ]]
#> 0 [[ a -regex-match ^a ]]
#! (eval):1: unknown condition: -regex-match

## Only (#q) globs inside a condition
touch log1 log2
setopt extended_glob
each '[[ -n log*(#qN) ]]' '[[ -n none*(#qN) ]]' '[[ -n none*(N) ]]' '[[ log*(#q) = "log1 log2" ]]' '[[ -f log*(#q[1]) ]]' \
  '[[ log1 = l*(#q/) ]]' '[[ -n none*(#q) ]]'
#> 0 [[ -n log*(#qN) ]]
#> 1 [[ -n none*(#qN) ]]
#> 0 [[ -n none*(N) ]]
#> 0 [[ log*(#q) = "log1 log2" ]]
#> 0 [[ -f log*(#q[1]) ]]
#> 0 [[ log1 = l*(#q/) ]]
#> 1 [[ -n none*(#q) ]]
#! (eval):1: no matches found: none*(#q)

## An unknown condition ends the script with status 2
[[ a || -foo x ]]; print $?
[[ -foo x ]]
print not reached
#> 0
#! zsh: unknown condition: -foo
#? 2

## XTRACE shows the tests that were reached
PS4='+ '; set -x
[[ a = b* || ( ! -f 'x y' && 1 -lt 2 ) || never ]]
[[ '' != "a*"?\ b && a =~ 'b c' ]]
[[ a < b && a == $'\n' ]]
[[ word ]]
#! + [[ a = b* || ! -f 'x y' && 1 -lt 2 ]]
#! + [[ '' != a\*?\ b && a -regex-match 'b c' ]]
#! + [[ a < b && a == $'\n' ]]
#! + [[ -n word ]]

## test with few arguments
each test 'test ""' 'test -n' 'test !' 'test ! ""' 'test -z a' '[ ]' '[ a ]' '[ a'
#> 1 test
#> 1 test ""
#> 0 test -n
#> 0 test !
#> 0 test ! ""
#> 1 test -z a
#> 1 [ ]
#> 0 [ a ]
#> 2 [ a
#! (eval):[:1: ']' expected

## test with three and four arguments
each 'test a = "a*"' 'test a != b' 'test ! = a' 'test "(" = ")"' 'test "(" "" ")"' 'test a -a ""' 'test "" -o a' 'test ! -n a' \
  'test ! a = b' 'test "(" -z a ")"' 'test ! "" -a ""' 'test -a -a -a' 'test ab "=~" ^a'
#> 1 test a = "a*"
#> 0 test a != b
#> 1 test ! = a
#> 1 test "(" = ")"
#> 1 test "(" "" ")"
#> 1 test a -a ""
#> 0 test "" -o a
#> 1 test ! -n a
#> 0 test ! a = b
#> 1 test "(" -z a ")"
#> 0 test ! "" -a ""
#> 0 test -a -a -a
#> 0 test ab "=~" ^a

## test with longer expressions
each 'test -d . -a "(" a = b -o 1 -lt 2 ")"' 'test a -o b -a ""' 'test a = b -o ! -d none -a b' 'test a = a -a'
#> 0 test -d . -a "(" a = b -o 1 -lt 2 ")"
#> 0 test a -o b -a ""
#> 0 test a = b -o ! -d none -a b
#> 1 test a = a -a

## test compares decimal integers
each 'test 010 -eq 10' 'test " 1" -eq +1' 'test "" -eq 0' 'test -2 -lt -1' 'test 1+1 -eq 2' 'test 1.5 -gt 1' 'test a -eq 1'
#> 0 test 010 -eq 10
#> 0 test " 1" -eq +1
#> 0 test "" -eq 0
#> 0 test -2 -lt -1
#> 2 test 1+1 -eq 2
#> 2 test 1.5 -gt 1
#> 2 test a -eq 1
#! (eval):test:1: integer expression expected: 1+1
#! (eval):test:1: integer expression expected: 1.5
#! (eval):test:1: integer expression expected: a

## Errors of test have status 2 and do not end the line
each 'test a b' 'test a b c' 'test a b c d' 'test -q a' 'test a -foo b' 'test -n a b' 'test "(" a' 'test a "<" b' 'test -o glob'
#> 2 test a b
#> 2 test a b c
#> 2 test a b c d
#> 2 test -q a
#> 2 test a -foo b
#> 2 test -n a b
#> 2 test "(" a
#> 2 test a "<" b
#> 2 test -o glob
#! (eval):1: parse error: condition expected: a
#! (eval):1: condition expected: b
#! (eval):1: condition expected: a
#! (eval):test:1: unknown condition: -q
#! (eval):test:1: unknown condition: -foo
#! (eval):test:1: too many arguments
#! (eval):test:1: argument expected
#! (eval):1: condition expected: <
#! (eval):test:1: too many arguments

## The conditions of completion fail elsewhere
for code in '-prefix a' '-suffix 1 a' '-between a'; do (eval "[[ $code ]]"); print $?; done
#> 1
#> 1
#> 2
#! zsh: condition can only be used in completion function
#! zsh: condition can only be used in completion function
#! zsh: unknown condition: -between

## An error interrupts the traced line
set -x; [[ a = b || 1 -eq 1+ ]]
#! +zsh:4> [[ a = b || 1 -eq 1+zsh: bad math expression: operand expected at end of string
#!  ]]
#? 1

## -v goes by where a subscript ends, and by whether a search of keys finds any
a=(p q r) e=(); typeset -A h=(k v)
for t in 'a[2]' 'a[-3]' 'a[-4]' 'a[4]' 'a[0]' 'a[(i)q]' 'a[(i)r]' 'a[(i)z]' 'a[(I)z]' 'a[(r)q]' 'a[(r)z]' 'a[2,3]' 'a[3,4]' \
  'a[9,1]' 'a[@]' 'a[*]' 'e[*]' 'a[1][1]' 'a[1]x' 'h[k]' 'h[z]' 'h[(i)k]' 'h[(i)z]' 'h[(I)z]' 'h[(r)v]' 'h[(R)z]' 'h[*]' @; do
  [[ -v $t ]] && print -rn "$t "
done; print
#> a[2] a[-3] a[(i)q] a[(I)z] a[(r)q] a[2,3] a[9,1] a[*] e[*] h[k] h[(i)k] h[(r)v] h[*]‹20›
