## A list before a command is not exported, but text for a special array is
f() { print ${(t)a} ${(t)CDPATH}; printenv a CDPATH }; a=(1 2) f; cdpath=(1 2) f; cdpath=(4 5) printenv CDPATH; cdpath=3 f
#> array scalar-tied-special
#> scalar-tied-special
#> scalar-tied-export-special
#> 3
#? 1

## Text for a tied array exports the scalar
typeset -T A a; f() { printenv A; print $a }; a=1 f
#> 1
#> 1

## An element that is assigned before a builtin or a function stays
a=(1 2); a[1]=y true; s=abc; f() { printenv s }; s[1]=x f; a[2]=z /bin/true; print $a $s
#> y 2 xbc

## A temporary value does not come back from behind a local one
f() { x=1 local x=4; print $x }; x=0; f; print $x
#> 0
#> 0

## Keys in the list for an element, and after a scalar
a=(1 2 3); a[2]=([2]=x); s=1; s+=([3]=x); typeset -p a s; t=abc; t[1]=([1]=x)
#> typeset -a a=( 1 '' x 3 )
#> typeset -a s=( 1 '' x )
#! zsh: invalid use of [key]=value assignment syntax
#? 1

## A number has no part to add to
integer j=123; j[2]=9; print $j; j[1]+=1
#> 9
#! zsh: attempt to add to slice of a numeric variable
#? 1

## A read-only scalar says so before it refuses a list
readonly s=1; s[1]=(a)
#! zsh: read-only variable: s
#? 1

## GLOB_ASSIGN makes the parameter anew
touch 5; setopt globassign; integer i; i=*; export e=1; e=*; typeset -u u; u+=*; typeset -p i e u
f() { local -i l; l=*; typeset -p l }; f; print ${+l}; integer n; n=2+3; typeset -p n
#> typeset i=5
#> typeset e=5
#> typeset u=5
#> typeset l=5
#> 0
#> typeset -i n=5

## ALL_EXPORT exports what is appended to and the scalar of a tied array, but not the state of getopts
s=1; typeset -T A a; set -a; s+=2; a=(1 2); fpath=(x y); printenv s A FPATH
getopts a: o -a x; f() { : }; f; printenv o OPTARG OPTIND
#> 12
#> 1:2
#> x:y
#> a
#? 1

## Under KSH_ARRAYS, an exported assignment makes the parameter anew
setopt ksharrays; a=(1 2); integer i; f() { typeset -p a i; }; a=x i=1+1 f; i=1+1 eval 'echo $i'; f
#> export a=x
#> export i=1+1
#> 2
#> typeset -g -a a=( 1 2 )
#> typeset -g -i i=0

## Appending before the start of an array, and with keys to an element
a=(k v); a[-5]+=x; b=(1 2 3); b[2]+=([2]=y); typeset -p a b
#> typeset -a a=( x k v )
#> typeset -a b=( 1 1 y 3 3 )

## An empty exported parameter reaches the environment when a local one has hidden it
export x; f() { local x=1 }; f; printenv x
#>

## An expression that fails assigns zero
integer i=5; eval 'i=1+'; print $i; i=5; eval 'i+=1+'; print $i
#> 0
#> 5
#! zsh: bad math expression: operand expected at end of string
#! zsh: bad math expression: operand expected at end of string

## Positions before a function, and anything before hash and alias, stay
f() { : }; 2=b f; x=1 hash -r; y=2 alias z=1; print $# $x $y
#> 2 1 2
