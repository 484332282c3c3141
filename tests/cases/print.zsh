## echo takes only clusters of n, e and E as flags
echo -n a; echo -e '\t' -n; echo -E '\t'; echo -eE '\t'; echo - -n; echo -- a; echo -nx; echo -
#> a‹09› -n
#> \t
#> ‹09›
#> -n
#> -- a
#> -nx
#>

## echo decodes its own escapes and stops at backslash c
echo '\0101\101\x41\u00e9\q\E' '\\'; echo 'a\cb' c; echo
#> A\101Aé\q\E \
#> a

## BSD_ECHO turns the escapes of echo off
setopt bsdecho; echo '\t'; echo -e '\t'
#> \t
#> ‹09›

## print decodes key escapes and drops other backslashes
print '\101\C-a\M-a\E\q^A'; print -r '\t'; print -b '^A\^A'; print -l x 'a\cb' c
#> A‹01›‹e1›‹1b›q^A
#> \t
#> ‹01›^A
#> x
#> a‹no newline›

## Separators and terminators
print -N a b; print -N; print -l; print -nl a b; print -nN a b; print -lN a b; print -n; print
#> a‹00›b‹00›‹00›
#> a
#> ba‹00›ba
#> b‹00›

## The flags of print end at a dash or a negative number
print -- -n; print - -n; print -1; print -l -5 a; print -u 1 -2
#> -n
#> -n
#> -1
#> -5
#> a
#> -2

## Bad flags of print
print -x; print -q; print -n5; print -e a; print -C0 a; print -Cx a; print -x0 a; print -m; print -m '[' a
#! print: argument expected: -x
#! print: bad option: -q
#! print: bad option: -5
#! print: bad option: -e
#! print: invalid number of columns: 0
#! print: number expected after -C: x
#! print: positive integer expected after -x: 0
#! print: no pattern specified
#! print: bad pattern: [
#? 1

## After -R only the flags of echo count
print -R -n a; print -R -e 'a\tb'; print -R -l a; print -R -- a; print -R - a; print -Rl a 'b\t'; print -R -f a
#> aa‹09›b
#> -l a
#> -- a
#> a
#> a
#> b\t
#> -f a

## Columns fill downwards, or across with -a
print -C2 a bbb c d e; print -aC2 a bbb c d e; print -C3 a b c d; print -C2 日本 b c; print -C1; print -NC2 a b c
#> a    d
#> bbb  e
#> c
#> a  bbb
#> c  d
#> e ‹20›
#> a  c
#> b  d
#> 日本  c
#> b
#> a  c‹00›b‹00›‹no newline›

## -c fits as many columns as the line has room for
COLUMNS=20; print -c aaa bbbb c d e f g h i j; print -ac aaa bbbb c d e f g h i j
#> aaa   e     i
#> bbbb  f     j
#> c     g
#> d     h
#> aaa   bbbb  c
#> d     e     f
#> g     h     i
#> j    ‹20›

## Sorting and matching
print -o b A c; print -O b A c; print -oi B a c; print -Oi a B c; print -m 'a*' ab b ac; print -m x a
#> A b c
#> c b A
#> a B c
#> c B a
#> ab ac
#>

## Tabs are expanded at the start of words, or everywhere
print -x4 '\ta\tb' '\tc'; print -X4 '\ta\tb' '\tc\n\té\td'; print -lx2 '\ta' ' \tb'
#>     a‹09›b   c
#>     a   b   c
#>     é   d
#>   a
#>  ‹09›b

## print -v leaves out the final newline, except with -l
print -v x a b; print -lv y a b; print -Nv z a b; print -v 'w[2]' c; print -rn -- "$x|$y|$z|$w[2]"
#> a b|a
#> b
#> |a‹00›b|c‹no newline›

## Destinations exclude each other
print -s -z a; print -v x -u1 a; print -S a b; print -cs a
#! print: only one of -s, -S, -v, or -z allowed
#! print: -p or -u not allowed with -s, -S, -v, or -z
#! print: option -S takes a single argument
#! print: -c or -C not allowed with -s, -S, or -z
#? 1

## Writing to a descriptor
print -u2 a; print -u9 a; print -ux a; print -p a; print -u3 b 3>file; cat file
#> b
#! a
#! print: bad file number: 9
#! print: number expected after -u: x
#! print: -p: no coprocess

## print -f formats, once only with -r
print -f '%s-' a b; print -rf '\t%s' 'a\t' b; print -of '%s-' c b; print -mf '%s-' x a; print -Pf '%s%%\n' '%%'
#> a-b-‹09›a\tb-c-%%

## print -D abbreviates directories
HOME=/h; hash -d w=/srv/www; print -D /h/a /hx /h /srv/www/b
#> ~/a /hx ~ ~w/b

## print -z and pushln fill a stack that getln empties
print -z a b; pushln c 'd\t' -n; getln x; getln y z; print -r "$x|$y|$z"; getln w
#> c d‹09› -n|a|b
#? 1

## printf reuses its format, and missing arguments are empty or zero
printf '%s=%d;' a 1 b; printf '%q|%s|%d|%b|%f\n'; printf 'once\n' a b
#> a=1;b=0;||0||0.000000
#> once

## printf pads and cuts strings by characters
printf '%5s|%-5s|%.2s|%05s|%3c|%.s|%.*s|%*s|\n' é é éàb a bc d -1 efg -3 h
#>     é|é    |éà|    a|  b||efg|h  |

## Integer conversions
printf '%u %x %o %X %#x %#o %+d % d %i %.3d %-05d|%05d %ld\n' -1 -1 8 255 255 8 1 1 3 4 5 -6 7
printf '%u\n' 18446744073709551615
#> 18446744073709551615 ffffffffffffffff 10 FF 0xff 010 +1  1 3 004 5    |-0006 7
#> 18446744073709551615

## Float conversions
printf '%e %g %G %E %f %5.1f %#g %+08.2f %.0f %Lf\n' 1 100000 1e-10 1 inf 2.25 1 3.14159 2.5 1
#> 1.000000e+00 100000 1E-10 1.000000E+00 inf   2.2 1.00000 +0003.14 2 1.000000

## Numeric arguments are expressions or character codes
n=4; printf '%d ' 1+2 n 0x10 010 2.7 "'a" '"é' "'" ''; printf '%.1f ' 1/2 1/2. "'a"; echo
#> 3 4 16 10 2 97 233 0 0 0.0 0.5 97.0‹20›

## A bad expression is zero, and printf goes on
printf '%d %s\n' 1/0 x 1+ y
#> 0 x
#> 0 y
#! zsh: division by zero
#! zsh: bad math expression: operand expected at end of string
#? 1

## %b and %q
printf '%b|%q|%4q|%.2b|%3b' 'a\n\0101\101' 'a b' '' 'a\tb' 'x\cy' z; echo
#> a
#> A\101|a\ b|  ''|a‹09›|  x

## An escape in the format is never a directive
printf '\045d %%\x25s\"\q\101\c b' 1 2; echo
#> %d %%s\"\qA

## Arguments by number
printf '%2$s %1$s|' a b c d; printf '%1$*2$d|' 1 4; printf '%s %1$s|' a b; echo; printf '%2$s\n' a b c
#> b a|d c|   1|a a|b b|
#> b
#! printf: 2: argument specifier out of range
#? 1

## %n stores the count so far
printf 'ab%n%s\n' x y; typeset -p x
#> aby
#> typeset -i x=2

## Invalid directives
printf '%z'; printf 'a%5'; printf '%lld' 1; printf '%5%'; printf '%0$s' a; printf; printf -v; echo
#> a
#! printf: %z: invalid directive
#! printf: %5: invalid directive
#! printf: %ll: invalid directive
#! printf: %5%: invalid directive
#! printf: %0$: invalid directive
#! printf: not enough arguments
#! printf: argument expected: -v

## printf -v gives an array one element for each use of the format
a=(); printf -v a %s- x y; printf -v s -- -%s x y; typeset -p a s; printf -x; echo
#> typeset -a a=( x- y- )
#> typeset s=-x-y
#> -x

## print -s adds to the history [interactive]
print -s one two
print -S 'three four'
fc -ln 1
#> print -s one two
#> one two
#> print -S 'three four'
#> three four

## A star takes an expression, and without an argument is as if left out
printf '%*d|%.*f|\n' 1+2 1; printf '%*s|\n' "'x" a
#>   1|0.000000|
#> a|
#! zsh: bad math expression: illegal character: '
#? 1

## Blanks and a sign count among the digits of an escape
echo 'a\0 b' '\x 4' '\x-1' '\0  1' '\0+' | od -An -tx1; print -r $'\x b' | od -An -tx1
#>  61 00 62 20 04 20 ff 20 01 20 00 0a
#>  0b 0a

## %q is padded by bytes, and an amount has 32 bits
printf '%5q|%5s|%*d|\n' é é 4294967299 1
#>    é|    é|  1|

## -v assigns nothing after a mistake in the format, and the last -v counts
x=old; printf -v x 'a%y'; print -v x -f '%2$s' a; printf -v x -v y new; print $x $y
#> old new
#! printf: %y: invalid directive
#! print: 2: argument specifier out of range

## -f beside other flags
print -Cx -f %s a; print -f '%s\n' -R -n a; print -S -f '%s\n' b
#> a
#> b
#! print: number expected after -C: x

## The order of the checks
print -z -C0; print -u9 -C0; print -mS a a b; print $?; print -bf '%s %b\n' '\101' '\101^A'
#> 0
#> \101 A‹01›
#! print: -c or -C not allowed with -s, -S, or -z
#! print: invalid number of columns: 0
