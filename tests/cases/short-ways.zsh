long=${(l:300::abcdefg:)}

## Parts of a long scalar are those of a short one
for s in abcdefg $long; do
  print -r -- $s[1] $s[-1] $s[2,4] $s[-3,-2] "<$s[0]>" "<$s[999]>" "<$s[4,2]>" "<$s[-999]>" $s[0,2] ${s[2,5][2]}
  print -r -- ${s:1:2} ${s: -2} "<${s:999}>" ${#s:2} ${#s[2,999]} ${s:1:2:u} ${+s[999]} ${s[999]-unset} $s[(i)c] ${s[(r)c,5]}
done
#> a g bcd ef <> <> <> <> ab c
#> bc fg <> 5 6 BC 1 3 cde
#> b g cde ef <> <> <> <> bc d
#> cd fg <> 298 299 CD 1 2 cdef

## The length of a long scalar follows its changes
s=$long; print $#s
s+=é; print $#s $s[-1] $s[301]
s+=x; print $#s $s[302]
s[301]=y; print $#s $s[300,302]
s[2]=éé; print $#s $s[1,5]
s=$long; print $#s; s=é$s; print $#s ${s:1:1}
s=$long; print $#s; print -v s -r -- é$long; print $#s
f() { local s=é$long; print $#s }; s=$long$long; print $#s; f; print $#s
#> 300
#> 301 é é
#> 302 x
#> 302 gyx
#> 303 bééde
#> 300
#> 301 b
#> 300
#> 301
#> 600
#> 301
#> 600

## Assigning to a part of a scalar in place
s=abcdef; s[2]=XY; s[-1]=; s[3,4]+=_; s[20]=end; print $s
s=abcdef; s[5,2]=X; print $s
typeset -r s; s[1]=z
#> aXYc_deend
#> abcdXcdef
#! zsh: read-only variable: s
#? 1

## Shifted parameters are gone however they are read
set -- a b c d e f g
shift; print $# $1 $2 ${+7} $6
shift 2; print $# $@ $argv[1] ${@[-1]}
shift; 2=X; print $*
shift; shift -p; print $# $1
f() { shift; print $# $1 }; f p q r; print $# $1
shift; print $# "<$1>"
#> 6 b c 0 g
#> 4 d e f g d g
#> e X g
#> 1 X
#> 2 q
#> 1 X
#> 0 <>

## Arithmetic keeps the attributes of what it assigns
typeset -Z3 z=1; typeset -i16 h=1; typeset -U u=(1 2); typeset -T P=1:2 p; typeset -F2 f; integer n
repeat 2 (( z++, h += 8, p[1] += 1, f += 0.5, n += 1.9 ))
(( u[2] = 1 )); print $z $h $P $f $n $u
s=1; (( s = 2.5 )); (( s += 1 )); print $s ${(t)s}
setopt allexport; (( n++ )); print ${(t)n}
typeset -r n; (( n++ )); print $?
#> 003 16#11 3:2 1.00 2 1
#> 3.5 scalar
#> integer-export
#> 2
#! zsh: read-only variable: n

## Arithmetic on elements leaves copies alone
a=(1 2 3); b=($a); typeset -A h=(k 1 a.b 2.5)
for x in $a; do (( a[2] += x, h[k] *= 2, h[a.b] += 1, h[new]++ )); done
print $a / $b / $h[k] $h[a.b] $h[new] $#h
(( a[-1]++, a[5] = 7 )); print "${(j:,:)a}"
setopt ksharrays; (( a[0] += 10 )); print ${a[@]}
#> 1 8 3 / 1 2 3 / 8 5.5 3 3
#> 1,8,4,,7
#> 11 8 4 7

## One expression follows a name through scopes
add() { (( total += n )) }
inner() { local n=10; add; local -F1 total=0; add; print $total }
n=1 total=0; add; inner; add; unset n; add; n='2*3'; add; print $total
#> 10.0
#> 18

## Floats in parameters and in substitutions
x=-1.50 y=010.25; print $(( x * 2 )) $(( y )) $(( 1.0 / 3 )) $(( -1e-4 )) $(( 1e16 )) $(( 1e17 )) $(( 0.0 )) $(( -0.0 )) $(( 123.456 )) $(( 0.00123 ))
#> -3. 10.25 0.33333333333333331 -0.0001 10000000000000000. 1e+17 0. -0. 123.456 0.00123

## Operators stay active far into a long word
mkdir d; : >d/${long[1,150]}{1,2}.c
print -l d/${long[1,70]}*{1,2}.? | wc -l | tr -d ' '
[[ $long = ${long[1,130]}*[a-g] ]] && print matches
[[ $long = ${long[1,130]}'*'? ]] || print quoted
#> 2
#> matches
#> quoted

## Sorting keeps equal words in order, both ways
a=(b10 B9 a A b9 b 2 10 a1x a12); print ${(oi)a} / ${(Oi)a} / ${(n)a} / ${(Oni)a}
a=(x01 x1 x002 x-1 x-2); print ${(n)a} / ${(O-)a}
#> 10 2 a A a12 a1x b b10 B9 b9 / B9 b9 b10 b a1x a12 a A 2 10 / 2 10 A B9 a a1x a12 b b9 b10 / b10 B9 b9 b a12 a1x a A 10 2
#> x-1 x-2 x01 x1 x002 / x002 x1 x01 x-1 x-2

## A substituted number is text, whatever stands beside it
n=3 m=-2 z=0 e='1+1' k=10 a3=7; typeset -i16 h=17; typeset -Z3 p=8; set -- 4
print $(( $n * $k - $1 )) $(( 1$n )) $(( $n$n )) $(( $n.5 )) $(( a$n )) $(( 16#$k )) $(( 0x$k )) $(( $k#11 )) $(( ${n}e2 ))
print $(( $e * 2 )) $(( - $n ** 2 )) $(( $m ** 2 )) $(( $z ? $n : $k )) $(( $h + $p )) $(( $#k + 1 )) $(( ##$n )) $(( [#$k] $n ))
(( n = $n + 1, k = $n )); print $n $k
(( $n = 5 )); print $? $n
(( 1-$m )) 2>/dev/null; print $?
(( $n / $z )); print $?
#> 26 13 33 3.5 7 16 16 11 300.
#> 3 9 4 10 25 3 51 3
#> 4 3
#> 2 4
#> 2
#> 2
#! zsh: bad math expression: lvalue required
#! zsh: division by zero

## Integers give way to floats and errors in the middle of an expression
i=2 f=0.5 z=0 big=4294967296
print $(( i + f )) $(( i ** -1 )) $(( z && 1 / z )) $(( i || 1 / z )) $(( big && i )) $(( big || z )) $(( !i + ~i )) $(( i > 1 ? -i : f ))
(( i /= z )); print $? $i
(( i **= -1 )); print $i
i=2; print $(( i++ )) $(( --i )) $(( i += i++ )) $(( i &&= 0 )) $(( i ||= 5 )) $i
setopt forcefloat; i=3 z=2; print $(( i / z ))
#> 2.5 0.5 0 1 0 1 -3 -2
#> 2 2
#> 0.5
#> 2 2 5 0 1 1
#> 1.5
#! zsh: division by zero

## A word of plain parts keeps its quotes and its operators
x=a y='b c' e= s='*'; : >ab >ac
print -rl -- $x"$y"'$x'\$ "" ""$e $e $x* "$x"? $x$s $x{1,2} "$x{1,2}"
b=("" $e $x $y "$e" ''); print $#b
HOME=/h; v=~/$x:~/b; print $v
setopt shwordsplit globsubst; print -l $y $x$s
#> ab c$x$
#>
#>
#> ab
#> ac
#> ab
#> ac
#> a*
#> a1
#> a2
#> a{1,2}
#> 5
#> /h/a:/h/b
#> b
#> c
#> ab
#> ac
