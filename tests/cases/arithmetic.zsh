## Integers wrap around in 64 bits
echo $((9223372036854775807 + 1)) $((2**64)) $((3**41)) $((-7/2)) $((-7%2)) $((1<<63)) $((3**4294967297))
#> -9223372036854775808 0 -420491770248316829 -3 -1 -9223372036854775808 7473929035676909571

## Constants in other bases, with underscores
echo $((0x1f)) $((0B11)) $((36#zZ)) $((10#08)) $((1_6#f)) $(([16]1f)) $((1_000)) $((0xffff_ffff)) $((010)) $((16#))
#> 31 3 1295 8 15 31 1000 4294967295 10 0

## Digits that do not fit are dropped with a warning
echo $((9223372036854775808)) $((99999999999999999999 + 1)) $((0xffffffffffffffff))
#> 922337203685477580 -8446744073709551616 1152921504606846975
#! zsh: number truncated after 18 digits: 9223372036854775808
#! zsh: number truncated after 19 digits: 99999999999999999999 + 1
#! zsh: number truncated after 15 digits: ffffffffffffffff

## Floats are written so that they read back
echo $((1e20)) $((1e16)) $((1e17)) $((0.1)) $((1.0)) $((1e-5)) $((-0.0)) $((.5)) $((1_0.0_1e1_0)) $((1e-4))
#> 1e+20 10000000000000000. 1e+17 0.10000000000000001 1. 1.0000000000000001e-05 -0. 0.5 100100000000. 0.0001

## Infinity and not-a-number
echo $((1./0)) $((-1./0)) $((0./0)) $((INF)) $((nan == nan)) $((5.5 % 0)) $((0 ** -1))
#> Inf -Inf NaN Inf 0 NaN Inf

## Operators that need integers truncate floats
echo $((2.5 & 3)) $((~2.5)) $((0.5 && 1)) $((0.5 || 0)) $((0.5 ? 1 : 2)) $((!0.5)) $((5.5 % 2)) $((2 ** -1))
#> 2 -3 0 0 1 0 1.5 0.5

## The precedence of zsh
echo $((1 + 2 << 1)) $((2 * 3 & 1)) $((2 ** 1 | 2)) $((-3 ** 2)) $((2 ** 3 ** 2)) $((1 || 1 ^^ 1)) $((2 & 2 == 2))
#> 5 2 8 9 512 0 1

## The precedence of C
setopt cprecedences
echo $((1 + 2 << 1)) $((2 * 3 & 1)) $((2 ** 1 | 2)) $((-3 ** 2)) $((2 ** 3 ** 2)) $((1 || 1 ^^ 1)) $((2 & 2 == 2))
#> 6 0 2 9 512 1 0

## An expression is read again when an option changes
for option in cprecedences octalzeroes forcefloat; do echo $((010 + 1 << 1)) $((1 / 2)); setopt $option; done
echo $((010 + 1 << 1)) $((1 / 2))
#> 12 0
#> 22 0
#> 18 0
#> 18 0.5

## Skipped operands have no effects and no errors
echo $((0 && x++)) $((1 || 1/0)) $((1 ? 2 : y++)) $((0 ? f(1 1) : 0 ? 4 : 5)) $((0 &&  z)) $+x $+y
#> 0 1 2 5 0 0 0

## Output formats
echo $(([#16]255)) $(([##16]-255)) $(([#10]2.5)) $(([#_]1234567)) $(([#16_4]65536**2)) $(([#2_0]5)) $((1 [#8] + 8))
echo $(([#_]1234567.12345678)) $(([#_2]-1e20)) $(([#16]))
setopt cbases; echo $(([#16]-255)) $(([#8]8)); setopt octalzeroes; echo $(([#8]8))
#> 16#FF -FF 2 1_234_567 16#1_0000_0000 2#101 8#11
#> 1_234_567.123_456_780_1 -1e+20 16#0
#> -0xFF 8#10
#> 010

## Every assignment operator
x=7; for op in + - '*' / % '&' '^' '|' '<<' '>>' '&&' '||' '^^' '**'; do x=7; echo -n "$((x $op= 2)) "; done; echo
#> 9 5 14 3 1 2 5 7 28 1 1 1 0 49‹20›

## Increments
x=1; f=1.5; echo $((x++)) $((++x)) $((x--)) $((--x)) $((f++)) $f $((new--)) $new
#> 1 3 3 1 1.5 2.5 0 -1

## A parameter is read when its operator is applied
x=1; echo $((x + x++)) $((x++ + x)) $((x + (x=10))) $(( (x)=1 )) $((x += x += 2))
#> 3 5 20 1 6

## Assignment gives a new parameter a type and a base
((a=1, b=1.5, c=0x10)); ((d=[#8]9)); integer e; ((e=2#11)); integer f=0x10; typeset -p a b c d e f
#> typeset -i a=1
#> typeset -F b=1.5000000000
#> typeset -i16 c=16
#> typeset -i8 d=9
#> typeset -i2 e=3
#> typeset -i16 f=16

## An existing parameter keeps its type
s=3; integer i=5; float f; echo $((s=[#16]10)) $s $((i=2.5)) $((i*=1.75)) $i $((f=2)) $((s=1.5)) ${(t)s}
#> 16#A 16#A 2 3.5 3 2. 1.5 scalar

## Under POSIX_IDENTIFIERS a new parameter is a scalar
setopt posixidentifiers; ((x=1)); typeset -p x
#> typeset x=1

## A subscript is evaluated once
a=(1 2 3); i=1; ((a[i++]++, a[i++] += 5, b[2] = 1.5)); echo $i $a $((a[-1] + a[9])) $((a[(i)7])); typeset -p b
#> 3 2 7 3 3 2
#> typeset -a b=( '' 1.5 )

## Keys and characters as subscripts
typeset -A h; s=123; k=x; let 'h[a b] = 2, h[$k]++, s[2] = 5'; echo ${(kv)h} $s $((h[a b] * s[1,2]))
#> x 1 a b 2 153 30

## Under KSH_ARRAYS an array stands for its first element
setopt ksharrays; a=(4 5); echo $((a)) $((a[1])) $((a=3)) ${a[@]}
#> 4 5 3 3 5

## The value of a parameter is an expression
a='b + 1' b=c c=2 e= f='[#16]255'; echo $((a * 2)) $(($a * 2)) $((e)) $((unset)) $((f + 1))
#> 6 4 0 0 16#100

## A parameter that leads back to itself
x=x; echo $((x))
#! zsh: math recursion limit exceeded: x
#? 1

## Character codes
s=éa; set -- a b
echo $((##a)) $((##\n)) $((##^A)) $((##\M-\C-a)) $((#\a)) $((##é)) $((##\x41+1)) $((#s)) $((#u)) $((#1))
#> 97 10 1 129 97 233 66 233 0 97

## The special parameters need no dollar
set -- a b; false; echo $((? + #)) $(($ == $$))
#> 3 1

## FORCE_FLOAT makes floats of constants and parameters
setopt forcefloat; integer i=3; echo $((1/2)) $((i/2)) $((0x10)) $((##a)) $((1<2)) $((u)) $(())
#> 0.5 1.5 16. 97 1 0. 0

## OCTAL_ZEROES
setopt octalzeroes; echo $((010)) $((010.5)) $((010#7)) $((0_10)); echo $((08))
#> 8 10.5 7 8
#! zsh: bad math expression: operator expected at `8'
#? 1

## NO_UNSET forbids reading, not assigning
setopt nounset; a=(1); echo $((x=1)) $((a[3])); echo $((y++))
#> 1 0
#! zsh: y: parameter not set
#? 1

## Syntax errors
for e in '1 2' '1 +' '1 + * 2' '1 abcdefghijklm' '(' '(1' '1)' '()' '1 ? 2' '1 : 2' '1 ? x=2 : 3' '@' '1+@' '1 ; 2' '1=2' \
  '--5' 'x+1=2' '0 && ++1' '1,' '##' '1e' '1.2.3' '37#1' '2#12' '[#1]5' '[#x]5' '[16]ff'; do (: $(($e))); done
#! zsh: bad math expression: operator expected at `2'
#! zsh: bad math expression: operand expected at end of string
#! zsh: bad math expression: operand expected at `* 2'
#! zsh: bad math expression: operator expected at `abcdefghij...'
#! zsh: bad math expression: ')' expected
#! zsh: bad math expression: ')' expected
#! zsh: bad math expression: unexpected ')'
#! zsh: bad math expression: operand expected at `)'
#! zsh: bad math expression: ':' expected
#! zsh: bad math expression: ':' without '?'
#! zsh: bad math expression: ':' expected
#! zsh: bad math expression: illegal character: @
#! zsh: bad math expression: operand expected at `@'
#! zsh: bad math expression: illegal character: ;
#! zsh: bad math expression: lvalue required
#! zsh: bad math expression: lvalue required
#! zsh: bad math expression: lvalue required
#! zsh: bad math expression: lvalue required
#! zsh: bad math expression: operand expected at end of string
#! zsh: bad math expression: character missing after ##
#! zsh: bad math expression: operator expected at `e'
#! zsh: bad floating point constant
#! zsh: invalid base (must be 2 to 36 inclusive): 37
#! zsh: bad math expression: operator expected at `2'
#! zsh: invalid base (must be 2 to 36 inclusive): 1
#! zsh: bad output format specification
#! zsh: bad base syntax
#? 1

## Errors of evaluation
for e in 1/0 1%0 '(-8)**.5' 'f(1)' 'r=1'; do (readonly r; : $(($e))); done
#! zsh: division by zero
#! zsh: division by zero
#! zsh: bad math expression: imaginary power
#! zsh: unknown function: f
#! zsh: read-only variable: r
#? 1

## What precedes a syntax error has its effects
let 'x=1, 1 +'; let 'y=2 3'; echo $x $+y
#> 1 0
#! zsh: bad math expression: operand expected at end of string
#! zsh: bad math expression: operator expected at `3'

## The status of let and of (( ))
let 0 1; echo $?; let 1 0.; echo $?; let 1/0 x=1; echo $? $+x; ((1/0)); echo $?; (( )); echo $?; let
#> 0
#> 1
#> 1 0
#> 2
#> 1
#! zsh: division by zero
#! zsh: division by zero
#! let: not enough arguments
#? 1

## A shell function gives the value of its last arithmetic
add() { (($1 + $2)) }; half() { return $1/2. }; functions -M add 2; functions -M half
echo $((add(1, 2.5) * 2)) $((half(add(1,2),))); echo $((add(1)))
#> 7. 1.5
#! zsh: wrong number of arguments: add(1)
#? 1

## A function that takes text
length() { (($#1)) }; functions -Ms length; functions -M gone; echo $((length(a, (b) ))); echo $((gone()))
#> 7
#! zsh: no such function: gone
#? 1

## zsh/mathfunc
zmodload zsh/mathfunc
echo $((abs(-2))) $((abs(-2.5))) $((int(2.5))) $((float(2))) $((ilogb(8))) $((sqrt(-1))) $((log(0))) $((rint(2.5)))
for f in acos asin asinh atan atanh cbrt ceil cos cosh erf erfc exp expm1 fabs floor gamma j0 j1 lgamma log log10 \
  log1p log2 logb sin sinh sqrt tan tanh y0 y1; do printf '%.5f ' "$f(.3)"; done; echo
for f in atan copysign fmod hypot nextafter jn yn ldexp scalb; do printf '%.5f ' "$f(3, 2)"; done; echo
printf '%.5f ' 'acosh(2)' 'lgamma(-.5)' 'signgam()'; echo $((sqrt(1, 2) + 1))
#> 2 2.5 2 2. 3 NaN -Inf 2.
#> 1.26610 0.30469 0.29567 0.29146 0.30952 0.66943 1.00000 0.95534 1.04534 0.32863 0.67137 1.34986 0.34986 0.30000 0.00000 2.99157 0.97763 0.14832 1.09580 -1.20397 -0.52288 0.26236 -1.73697 -2.00000 0.29552 0.30452 0.54772 0.30934 0.29131 -0.80727 -2.29311‹20›
#> 0.98279 3.00000 1.00000 3.60555 3.00000 0.12894 -1.12778 12.00000 12.00000‹20›
#> 1.31696 1.26551 -1.00000 ‹no newline›
#! zsh: wrong number of arguments: sqrt(1, 2)
#? 1

## rand48 keeps its seed in a parameter
zmodload zsh/mathfunc; seed=0123456789ab; echo $((rand48(seed))) $seed $((rand48() < 1))
RANDOM=1; echo $((rand48(new) < 1)) $#new
#> 0.81993854905699237 edf27e24d1e7 1
#> 1 12

## A fresh seed of rand48 has the bit that RANDOM leaves out of each word
zmodload zsh/mathfunc
for n in {1..40}; do
  RANDOM=$n; unset new; fresh=$((rand48(new)))
  RANDOM=$n; printf -v seed %04x $RANDOM $RANDOM $RANDOM
  (( fresh == rand48(seed) )) && same=yes || other=yes
done
print $same $other
RANDOM=3; named="$((rand48(a))) $((rand48(b)))"
RANDOM=3; [[ $named == "$((rand48())) $((rand48()))" ]] && print fresh each time
#> yes yes
#> fresh each time

## A long sum needs no deep recursion
a=({1..5000}); echo $((${(j:+:)a}))
#> 12502500

## The short circuit looks at the low 32 bits
n=3; echo $((1<<32 && 1)) $((1<<32 && n)) $((1<<32 && -1)) $((1<<32 || n++)) $n
#> 1 0 1 1 4

## A parameter that is created under a doubled hash has no prefix
((x = [##16] 255)); echo $x
#> FF

## A subscript that is never closed is an error
typeset -A count; key='a[b'
print $(( count[$key] + 1 ))
#! zsh: invalid subscript
#? 1
