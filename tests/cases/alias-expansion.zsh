p() { print -r -- ${(j:,:)@} }

## An alias counts in command position only
alias a='p x'
a a; v=1 a; >&1 a; true && a; nocorrect a; repeat 1 a; \a; noglob a
#> x,a
#> x
#> x
#> x
#> x
#> x
#! zsh: command not found: a
#! zsh: command not found: a
#? 127

## An alias does not count on the line that defines it
alias a=p; a b
a c
#> c
#! zsh: command not found: a

## A trailing space makes the next word eligible
alias a='p ' b='' c='d c' d=e f=a
a b c c; f d
#> e,c,c
#> e

## An alias is not replaced inside itself
alias p='p 1' a='b x' b='a y'
p 2; a
#> 1,2
#! zsh: command not found: a
#? 127

## Global aliases count anywhere, unless quoted
alias -g G='g H' H=h UP='| tr a-z A-Z'
p G 'G' \G xG $(p G) UP
v=(G); [[ H = h ]] && p $v; case h in H) p matched;; esac
#> G,H,G,G,XG,G,H
#> g,h
#> matched

## Operators and reserved words can be aliases
alias -g '&&'=';'; alias if=p
false && if a
#> a

## POSIX_ALIASES leaves reserved and quoted words alone
alias if=p '\a=p b'
\a
setopt posixaliases
if true; then p c; fi; \a
#> b
#> c
#! zsh: command not found: a
#? 127

## Suffix aliases put a command before the word
alias -s c=p
x.c y; a/b.c; p x.c; .c
#> x.c,y
#> a/b.c
#> x.c
#! zsh: command not found: .c
#? 127

## Alias text may open what the line closes
alias a='p "x' b='p $(p' c='(( 1 +' d='p x #' e='{ p' f='p x\'
a y"
b y)
c 2 )) && p sum
d y
e z }
f y
#> x y
#> y
#> sum
#> x
#> z
#> x y

## An alias may hold several lines
alias a=$'p 1\np 2'
a 3
#> 1
#> 2,3

## A function keeps the aliases of its definition
alias a='p old'
f() { a }
alias a='p new'
f
#> old

## A substitution takes the aliases of the moment that it runs
alias a='p now'; p $(a) `a`
#> now,now

## An alias cannot name a function, unless ALIAS_FUNC_DEF is set
alias a=b c='d() { p d }'
a() { p x }
c; d
setopt aliasfuncdef
a() { p $0 }; b
#> d
#> b
#! zsh: defining function based on alias `a'
#! zsh: parse error near `()'

## ALIASES and disable switch aliases off
alias a=p b=p; disable -a b
b 1
unsetopt aliases
a 2
#! zsh: command not found: b
#! zsh: command not found: a
#? 127

## A word that runs on past an alias is not that alias again
alias a='b ' b='\'
a
#! zsh: command not found: ‹20›
#? 127
