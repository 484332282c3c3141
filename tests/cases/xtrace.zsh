## A program shares the line of its assignments, and a builtin or function does not
f() { : }; set -x; x=1 true; x=1 /bin/true; a=(1) y=2 command true; x=1 f
#! +zsh:1> x=1 +zsh:1> true
#! +zsh:1> x=1 /bin/true
#! +zsh:1> a=( 1 ) y=2 true
#! +zsh:1> x=1 +zsh:1> f
#! +f:0> :

## The name of a builtin is not quoted
set -x; [ a = '[' ]; builtin [ a ]
#! +zsh:1> [ a '=' '[' ']'
#! +zsh:1> [ a ']'

## The patterns of case are shown as they are expanded
set -x; y='* a'; case x in $y|$~y|$'a\n'|"it's"|"a=b"|'{a};&'|[a-c]|$(echo s)) ;; x|y) ;; esac
#! +zsh:1> y='* a'‹20›
#! +zsh:1> case x (\*\ a | *\ a | a$'\n' | it's | a=b | {a};& | [a-c]+zsh:1> echo s
#! +zsh:1> case x (\*\ a | *\ a | a$'\n' | it's | a=b | {a};& | [a-c] | s)
#! +zsh:1> case x (x)

## Loops show what they assign, but select does not
set -x; for a b in 1 2 3; do :; done; for ((;;)); do break; done; for ((i=0; i<1; i++)); do :; done; select x in a; do break; done <<<1
#! +zsh:1> a=1
#! +zsh:1> b=2
#! +zsh:1> :
#! +zsh:1> a=3
#! +zsh:1> b=
#! +zsh:1> :
#! +zsh:1>‹20›
#! +zsh:1> break
#! +zsh:1> i=0
#! +zsh:1> i<1
#! +zsh:1> :
#! +zsh:1> i++
#! +zsh:1> i<1
#! 1) a ‹20›
#! ?# +zsh:1> break

## A redirection hides the trace of braces and functions, but not that of eval and source
print ': s' >s; f() { : f }; set -x
{ : b } 2>/dev/null; f 2>/dev/null; eval ': e; [[ a ]]; (( 1 ))' 2>/dev/null; . ./s 2>/dev/null; eval 'f; : hidden' 2>/dev/null
#! +zsh:2> f
#! +zsh:2> eval ': e; [[ a ]]; (( 1 ))'
#! +(eval):1> : e
#! +(eval):1> [[ -n a ]]
#! +(eval):1> ((  1  ))
#! +zsh:2> . ./s
#! +./s:1> : s
#! +zsh:2> eval 'f; : hidden'
#! +(eval):1> f

## A construct is not yet in %_ on its own first line
PS4='%_> '; set -x; [[ a ]]; (( 1 )); for ((i=0; i<1; i++)); do :; done; case a in a) :;; esac
#! > [[ -n a ]]
#! > ((  1  ))
#! > i=0
#! for> i<1
#! for> :
#! for> i++
#! for> i<1
#! case> case a (a)
#! case> :

## A sourced file and the subject of case are outside the constructs around them
print ': s' >s; PS4='%_> '; set -x; { . ./s }; case $(print a) in a) ;; esac
#! cursh> . ./s
#! > : s
#! cmdsubst> print a
#! case> case a (a)

## A builtin with a bad flag is not traced
set -x; unset -z; typeset -J
#! unset: bad option: -z
#! typeset: bad option: -J
#? 1

## A space in a pattern always has a backslash
set -x; [[ a = ${u:-d e} ]]; case a in ${u:-d e}) ;; esac
#! +zsh:1> [[ a = d\ e ]]
#! +zsh:1> case a (d\ e)
