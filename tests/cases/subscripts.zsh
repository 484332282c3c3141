show() { print -rn -- $#:; (( $# )) && printf " <%s>" "$@"; print }
a=(red green blue green) s='one two three'; typeset -A t=(ab 1 cd 2 'e f' 2)

## Elements and ranges
show $a[1] $a[-1] ${a[1+1]} / $a[2,3] / $a[-2,-1] / $a[3,9] / $a[3,2] / "$a[0]" "$a[9]" "$a[-9]"
#> 17: <red> <green> <green> </> <green> <blue> </> <blue> <green> </> <blue> <green> </> </> <> <> <>

## A range that starts outside the array
show "${(@)a[5,5]}"; show "${(@)a[5,9]}"; show "${(@)a[-9,2]}"; show "${(@)a[0,2]}"
#> 0:
#> 1: <>
#> 1: <>
#> 2: <red> <green>

## Characters of a scalar
v=añob; show $s[1] $s[5,7] $s[-5,-1] $s[-99,2] "$s[99]" $v[2] $v[-3,-2]
#> 7: <o> <two> <three> <on> <> <ñ> <ño>

## Subscripts in a row
show ${a[2][1]} ${a[2,4][2]} ${a[2,4][2][1,2]} ${t[ab][1]}
#> 4: <g> <blue> <bl> <1>

## Without braces there is one subscript, and none on a positional parameter
set -- word; show "$a[1][1]" "$1[1]" ${1[1]} "$@[1]" "$argv[1]"
#> 5: <red[1]> <word[1]> <w> <word> <word>

## KSH_ZERO_SUBSCRIPT
setopt kshzerosubscript; show $a[0] $s[0] $a[(R)none]
#> 3: <red> <o> <red>

## Searching an array
show $a[(r)g*] $a[(i)g*] $a[(I)g*] $a[(i)x] $a[(I)x] "$a[(r)x]" / $a[(r)g*,(R)g*] / ${(k)a[(r)blue]} ${(v)a[(i)b*]}
#> 13: <green> <2> <4> <5> <0> <> </> <green> <blue> <green> </> <3> <blue>

## (n) and (b) choose the match and where to start
show $a[(in:2:)g*] $a[(In:2:)g*] $a[(ib:3:)g*] $a[(Ib:3:)g*] $a[(in:-1:)g*] $a[(ib:-1:)g*] $a[(ib:9:)g*]
#> 7: <4> <2> <4> <2> <4> <4> <5>

## (e) compares plain text
b=(x '*' y); p='*'; show $b[(i)$p] $b[(ie)$p] $b[(i)${(q)p}] ${b[(re)*]}
#> 4: <1> <2> <2> <*>

## Searching a scalar
v=abcdefghij; show $v[(r)c?,(r)g?] $v[(i)d] $v[(I)?] $v[(i)x] $v[(I)x] $v[(r)c*] $v[3,(r)e*] $v[3,(R)e*]
#> 8: <cdefgh> <4> <10> <11> <0> <c> <cde> <cdefghij>

## Words and lines of a scalar
l=$'a b\nc d' c=x:y::z; show $s[(w)2] $s[(w)-1] $s[(w)9] $s[(w)1,(w)2] $s[(wr)t*] $s[(wI)t*] $l[(f)2] ${c[(ws.:.)3]} ${l[(pws:\n:)1]}
#> 9: <two> <three> <three> <one two> <two> <9> <c d> <z> <a b>

## An index cannot start a range
print $a[(i)red,2]
#! zsh: invalid subscript
#? 1

## Brackets in a search pattern
b=('[' x ']'); show ${b[(i)\[]} ${b[(i)[a-z]]} ${b[(I)\]]}
#> 3: <1> <2> <3>

## Keys
k='e f'; show $t[ab] $t[$k] ${t[e f]} "$t[none]" ${+t[cd]} ${+t[none]}
#> 6: <1> <2> <2> <> <1> <0>

## Quotes and commas are part of a key
typeset -A u; u["x"]=1 u[a,b]=2 u[\]]=3; show ${(ko)u} $u["x"] "$u[x]" $u[a,b]
#> 6: <"x"> <]> <a,b> <1> <> <2>

## (e) makes * and @ keys
typeset -A u; u[(e)*]=star u[(e)@]=at; show $u[(e)*] $u[(e)@]
#> 2: <star> <at>

## Searching keys and values
show $t[(r)2] / $t[(R)2] / $t[(i)c*] / ${(o)t[(I)??]} / ${(ok)t[(R)2]} / ${(kv)t[(I)a*]} / "$t[(i)x]" "${(@)t[(I)x]}"
#> 17: <2> </> <2> <2> </> <cd> </> <ab> <cd> </> <cd> <e f> </> <ab> <1> </> <>

## (k) and (K) take the keys as patterns
typeset -A u=('*.c' source '*' any); show ${(o)u[(K)m.c]} $u[(k)m.h] ${(k)u[(k)m.h]}
#> 4: <any> <source> <any> <*>

## An unclosed subscript
print $a[1
#! zsh: invalid subscript
#? 1

## An empty subscript
print ${a[]}
#! zsh: bad math expression: empty string
#? 1

## Assigning to elements and ranges
a[2]=x; a[6]=y; show "$a[@]"; a[1,3]=(p); show "$a[@]"; a[2]=(); a[-1]=(q r); show "$a[@]"; a[2,1]=(in); show "$a[@]"
#> 6: <red> <x> <blue> <green> <> <y>
#> 4: <p> <green> <> <y>
#> 4: <p> <> <q> <r>
#> 5: <p> <in> <> <q> <r>

## Appending to an element and after it
a[1]+=dish; a[2]+=(new); a+=last; a+=(1 2); show $a
#> 8: <reddish> <green> <new> <blue> <green> <last> <1> <2>

## Assigning through a search
a[(r)g*]=first; a[(I)g*]=(); a[(i)none]=end; show $a
#> 4: <red> <first> <blue> <end>

## A subscript makes an array
u[3]=x; show "$u[@]" ${(t)u}
#> 4: <> <> <x> <array>

## Assigning to part of a scalar
s[1,3]=1; s[-1]=E; s[2]+=_; s[99]=!; show $s
#> 1: <1 _two threE!>

## Index zero cannot be assigned
a[0]=x
#! zsh: a: assignment to invalid subscript range
#? 1

## A scalar cannot take an array in a subscript
s[1]=(x)
#! zsh: s: attempt to assign array value to non-array
#? 1

## An associative array cannot take a slice
t[ab]=(x)
#! zsh: t: attempt to set slice of associative array
#? 1

## Assigning and appending to keys
t[ab]+=0; t+=(gh 4); t+=([cd]+=0 [ij]=5); for k in ${(ko)t}; print $k $t[$k]
#> ab 10
#> cd 20
#> e f 2
#> gh 4
#> ij 5

## Keys and values come in pairs
t=(a)
#! zsh: bad set of key/value pairs for associative array
#? 1

## Explicit indices in an array
b=(one [4]=four five [2]=two); show "$b[@]"; b+=([1]+=s six); show "$b[@]"
#> 5: <one> <two> <> <four> <five>
#> 5: <ones> <six> <> <four> <five>

## The two forms cannot be mixed in an associative array
t=([a]=1 b 2)
#! zsh: bad [key]=value syntax for associative array
#? 1

## Appending changes the type as needed
s+=(x); integer n=2; n+=3*2; float f=1; f+=0.5; v=1; v+=2; show $s $n $f $v
#> 5: <one two three> <x> <8> <1.500000000e+00> <12>

## Positional parameters can be assigned
set -- a b; 4=d; show "$@"; 2=(x y); show "$@"; argv[1]=(); show "$@"
#> 4: <a> <b> <> <d>
#> 5: <a> <x> <y> <> <d>
#> 4: <x> <y> <> <d>

## Unsetting elements
unset 'a[2]' 's[1,4]' 't[e f]' 'a[9]'; show "$a[@]" $s ${(ko)t}
#> 7: <red> <> <blue> <green> <two three> <ab> <cd>

## A scalar assignment joins, and does not glob unless GLOB_ASSIGN is set
touch p.c q.c; v=$a; show $v; v=*.c; show $v; setopt globassign; v=*.c; show ${(t)v} $v; v=p*; show ${(t)v}
#> 1: <red green blue green>
#> 1: <*.c>
#> 3: <array> <p.c> <q.c>
#> 1: <scalar>

## KSH_ARRAYS in subscripts and assignments
setopt ksharrays; a=x; a[1]=y; show "${a[@]}" "${a[0,1]}" "${a[(i)y]}" "${s[0]}" "${a[-1]}"
#> 8: <x> <y> <blue> <green> <x y> <1> <o> <green>

## A failed (I) assigns in front, and += appends to the index
a[(I)none]=first; a[(i)blue]+=x; a[@]+=last; show $a
#> 6: <first> <red> <green> <4x> <green> <last>

## Appending to a backward range takes its second index
a[4,2]+=x; show $a
#> 4: <red> <greenx> <blue> <green>

## A search for keys makes the next subscript give an index
show ${t[(I)*][2]} ${(k)t[@][2]}
#> 2: <2> <2>

## An index that expands to nothing is an error, and an offset that does is zero
e=; show ${s:$e:3}; print $a[$e]
#> 1: <one>
#! zsh: bad math expression: empty string
#? 1

## A later subscript makes zsh go on after a bad one
show ${a[1 +][1]} after
#> 1: <after>
#! zsh: bad math expression: operand expected at end of string

## A bad pattern in a search matches nothing
p='[a'; show $a[(i)$p] $s[(I)$p]
#> 2: <5> <0>

## Attributes do not apply to the elements of an array
typeset -au b=(x y); show $b $b[1]
#> 3: <x> <y> <x>

## A key cannot be assigned through (k)
t[(k)ab]=x
#! zsh: t: attempt to set slice of associative array
#? 1

## After a search for values, (i) gives a value too
a=(x y z y); typeset -A t=(k y l z)
print -r -- "${a[(r)y,-1][(i)z]}" "${a[1,(r)z][(i)y]}" "${a[2,-1][(i)z]}" "<${a[(r)q,(r)q][(i)z]}>" "${t[(R)*][(i)z]}"
#> z y 2 <> z

## Assigning at a found index counts bytes
for code in 's[(i)b]=X' 's[(i)a]+=X' 's[(I)é]=X' 's[(r)b]=X' 'unset "s[(i)b]"'; do s=éaébc; eval $code; print -r $s; done
#> éaX‹a9›bc
#> éXaébc
#> éXébc
#> éaéXc
#> éa‹a9›bc

## Under KSH_ZERO_SUBSCRIPT a failed search is the first byte
setopt kshzerosubscript; s=éa; print -r $s[0] $s[(R)z] $s[(R)z,2]; s[(R)z]=X; print -r $s
#> é ‹c3› éa
#> X‹a9›a

## A negative index in the padding
typeset -Z7 z=42; for i in {1..7}; print -r -- "$z[-i]:$z[1,-i]:$z[-i,-1]:$z[-i,3]"
#> 2:0000042:2:
#> 4:000004:42:
#> 0:000:00042:0
#> 0:00:000042:00
#> 0:0:0000042:000
#> ::0000042:000
#> ::0000042:000

## Parentheses in a subscript must be paired or escaped
typeset -A h=('(' 1 ')' 2 ')(' 3); a=('f(x' y); k='('
print ${h[\(]} "$h[\)]" $h[$k] ${a[(r)f\(*]}
for code in '${h[(]}' '"$h[)(]"' '${a[(r)f(*]}' "\${h['(']}" '${h["("]}' '${a[(I)[(]]}'; do (eval "print $code"); done
(( h[$k]++ )); print $? $h[$k]; (( h[\$k]++ )); print $? $h[$k]
#> 1 2 1 f(x
#> 2 1
#> 0 2
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: invalid subscript

## In a search of a string, only one side of a bare | may match a part
v=abcb; print ${v[(i)b|x]} ${v[(i)x|b]} ${v[(i)(b|x)]} ${v[(I)b|x]} ${v[(r)cb|x]} ${v[1,(r)b|x]} ${v[1,(r)x|b]} ${v[1,(R)b|x]}
#> 4 2 2 4 c ab abcb abcb

## A subscript that is empty when it is parsed is an error, except to read a table
typeset -A h; a=(1); k=
(( h[$k]++ )); print $?; (( a[$k] )); print $?; (( h[\$k]++ )); print $? $#h ${h[]}; h[$k]=5; h+=([]=6); print $h[$k]
for code in 'h[]=1' 'a[]=1' 'read "h[$k]" <<<a' "typeset 'h[]'=1"; do (eval $code); done
#> 2
#> 2
#> 1 1 1
#> 6
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: not an identifier: h[]
#! zsh: not an identifier: a[]
#! zsh: not an identifier: h[]
#! zsh: not an identifier: h[]
#? 1

## A comma from a parameter ends the index
v=hello a=(a b c)
for w in 2,3 2,,3 '(1,2)' x,y,; show "$v[$w]" "$v[$w,-1]" "$v[1,$w]"
w=1,3; a[$w]=x; show $a
#> 3: <e> <ello> <he>
#> 3: <e> <ello> <he>
#> 3: <e> <ello> <he>
#> 3: <> <hello> <>
#> 3: <x> <b> <c>
