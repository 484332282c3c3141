# `each` runs every line of its input as a script of its own.
self=(/proc/$$/exe(:A)); [[ $ZSH_PATCHLEVEL = zstep* ]] && self+=(run)
each() { while read -r line; do print -r -- $line >s; print -r -- ${(f)"$($self -f s 2>&1 </dev/null; print "?$?")"}; done }

## The EXIT trap of a fork keeps the fork's pipes and redirections
each <<'END'
( trap 'echo bye' EXIT; echo a ) | tr a-z A-Z
{ trap 'echo bye' EXIT; echo a } | tr a-z A-Z
( trap 'echo bye' EXIT; echo a ) >/dev/null
( trap cat EXIT; echo a ) <<<in
{ trap 'echo bye' EXIT; echo a } >/dev/null & wait
END
#> A BYE ?0
#> A BYE ?0
#> ?0
#> a in ?0
#> ?0

## exit runs the trap where it stands, but first returns from functions
each <<'END'
trap 'echo X' EXIT; { exit 2 } >/dev/null
trap 'echo X$1' EXIT; echo exit 2 >t; source ./t a
trap 'echo X$v' EXIT; v=1 eval exit 2
trap 'echo X$l' EXIT; g() { local l=1; { exit 2 } >/dev/null }; g
trap 'echo X' EXIT; g() { exit 2 }; g >/dev/null
trap 'echo X$?' EXIT; g() { trap 'echo G$?' EXIT; exit 4 }; g
f() { ( { exit 1 } always { echo A } ) }; f
zshexit() { echo E }; ( exit 1 ); ( true )
END
#> ?2
#> Xa ?2
#> X1 ?2
#> X ?2
#> ?2
#> G0 X4 ?4
#> ?1
#> E E ?0

## return outside a function is exit
each <<'END'
trap 'echo Z' ZERR; trap 'echo X' EXIT; return 3
{ return 3 } always { echo A }
f() { ( { return 1 } always { echo A } ) }; f
f() { ! return 3 }; f
END
#> X ?3
#> ?3
#> A ?1
#> ?0

## ERR_EXIT runs only the EXIT trap of the function that it is in
each <<'END'
set -e; trap 'echo X' EXIT; g() { false }; g
set -e; trap 'echo X' EXIT; g() { trap 'echo G$l' EXIT; local l=1; false }; g
set -e; h() { false }; g() { trap 'echo G' EXIT; h }; g
set -e; setopt posixtraps; trap 'echo X$l' EXIT; g() { local l=1; false }; g
set -e; g() { { false } always { echo A } }; g
set -e; zshexit() { echo E }; false
set -e; f() { ( trap 'echo S' EXIT; false ) }; f
set -e; trap 'false; echo X' EXIT; exit 3
set -e; trap 'echo X; exit 0' EXIT; false
END
#> ?1
#> G1 ?1
#> ?1
#> X1 ?1
#> ?1
#> ?1
#> S ?1
#> ?3
#> X ?0

## No trap follows an error under ERR_EXIT, nor in a function
each <<'END'
set -eu; trap 'echo X' EXIT; echo $u
set -u; trap 'echo X' EXIT; echo $u
set -e; trap 'echo X' EXIT; if echo no*; then :; fi
set -e; trap 'echo X' EXIT; echo no* || :
set -e; trap 'echo X' EXIT; echo no* && :
set -e; { echo no* } always { TRY_BLOCK_ERROR=0; echo A }; echo go
set -e; echo 'echo no*' >t; source ./t; echo go
trap 'echo Z' ZERR; eval 'echo no*'; echo go
trap 'echo Z' ZERR; eval 'echo no* && :'; echo go
() { trap 'echo T' EXIT; echo no* }
END
#> s:1: u: parameter not set ?1
#> s:1: u: parameter not set X ?1
#> s:1: no matches found: no* X ?1
#> s:1: no matches found: no* ?1
#> s:1: no matches found: no* X ?1
#> s:1: no matches found: no* ?1
#> ./t:1: no matches found: no* ?1
#> (eval):1: no matches found: no* go ?0
#> (eval):1: no matches found: no* Z go ?0
#> (anon): no matches found: no* ?1

## A compound or negated command excuses a failure until the next statement
each <<'END'
set -e; { true } && false; echo go
set -e; { true } && { false }; echo go
set -e; ( true ) && false; echo go
set -e; { : } always { : } && false; echo go
set -e; f() { if true; then false; fi }; f || false; echo go
set -e; f() { { false && true } }; f; echo go
set -e; f() { false && true }; f; echo go
set -e; f() { ! true }; f; echo go
set -e; f() { true }; ! f; echo go
set -e; { : } <nosuch; echo go
END
#> go ?0
#> ?1
#> ?1
#> ?1
#> go ?0
#> go ?0
#> ?1
#> go ?0
#> ?1
#> s:1: no such file or directory: nosuch ?1

## A failure that ran the ZERR trap does not return twice
each <<'END'
setopt errreturn; trap 'echo Z' ZERR; g() { return 2 }; g; echo go
setopt errreturn; g() { return 2 }; g; echo go
END
#> Z go ?0
#> ?2

## An error in an always block ends only that block
each <<'END'
{ false } always { echo no*; echo not }; echo go $?
{ true } always { ${u?} }; echo go
END
#> s:1: no matches found: no* go 1 ?0
#> s:1: u: parameter not set ?1

## ERR_RETURN from inside a compound command fails the call
setopt errreturn; f() { for i in 1 2; do false; done }; g() { f; print no }; g || print $?; f; print no
#> 1
#? 1

## ERR_RETURN acts before a connector in a tested function
setopt errreturn; f() { { false; print no } || print neither }; f || print $?
#> 1

## A missing parameter runs the EXIT trap of its function
trap 'print outer' EXIT; f() { trap 'print inner $?' EXIT; : ${u?gone} }; f
#> inner 1
#! f: u: gone
#? 1

## exec of a builtin runs no hook
zshexit() { print z }; exec print a
#> a

## A script goes by its $0 in messages, and ends after its last line
each <<'END'
. ./missing
0=other; nosuch
autoload d; d
trap 'print $LINENO' EXIT
exec {a}>f; print $a
END
#> ./missing:.:1: no such file or directory: ./missing ?127
#> other:1: command not found: nosuch ?127
#> d:1: d: function definition file not found ?1
#> 2 ?0
#> 11 ?0

## exit with bad arithmetic reports it and succeeds
each <<'END'
trap 'print bye $?' EXIT; false; exit 'no such file'; print not reached
END
#> s:1: bad math expression: operator expected at `such file' bye 0 ?0
