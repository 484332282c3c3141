show() { print -rn -- $#:; (( $# )) && printf " <%s>" "$@"; print }
word='north star' empty= list=('one a' '' three) none=() file=/srv/app/main.tar.gz

## A scalar is one word, an array one word for each element, and empty ones go
show $word $list $empty $none $unset
#> 3: <north star> <one a> <three>

## Quotes keep empty values and join an array
show "$word" "$list" "$empty" "$none" "$unset"
#> 5: <north star> <one a  three> <> <> <>

## [@] and (@) keep elements apart in quotes
show "${list[@]}" / "${(@)list}" / "$list[*]" / "${(@)list[1,2]}"
#> 12: <one a> <> <three> </> <one a> <> <three> </> <one a  three> </> <one a> <>

## An empty array with [@] leaves no word, unless the quotes hold more
show "${none[@]}"; show "a${none[@]}"; show "$empty${none[@]}"; show "${none[@]}$empty"; show "${unset[@]}"
#> 0:
#> 1: <a>
#> 0:
#> 1: <>
#> 1: <>

## Positional parameters
set -- a 'b c' '' d e f g h i j k
show $# "$@"; show "$*"; show $1 $10 ${11} $2x "$3" ${#2} $#* ${#@} ${##} ${+3} ${+12}
#> 12: <11> <a> <b c> <> <d> <e> <f> <g> <h> <i> <j> <k>
#> 1: <a b c  d e f g h i j k>
#> 11: <a> <j> <k> <b cx> <> <3> <11> <11> <2> <1> <0>

## Text joins the first and last element
show x${list}y "x${list[@]}y" x${none}y
#> 6: <xone a> <threey> <xone a> <> <threey> <xy>

## + tells whether a parameter is set
show ${+word} ${+empty} ${+unset} $+list ${+list[2]} ${+list[9]} ${+list[0]}
#> 7: <1> <1> <0> <1> <1> <0> <0>

## Defaults, with and without the colon
show ${unset-a} ${empty-b} ${empty:-c} ${word:-d} ${none-e} ${none:-f} ${:-g} ${list[9]-h}
#> 6: <a> <c> <north star> <f> <g> <h>

## Alternatives, with and without the colon
show ${unset+a} ${empty+b} ${empty:+c} ${word:+d} ${none+e} ${none:+f} "${unset:+g}"
#> 4: <b> <d> <e> <>

## A default may be an array, a brace list, a tilde or a glob
touch b.md a.md; HOME=/home/demo
show ${unset:-$list} ${unset:-"$list"} ${unset:-x{1,2}} ${unset:-~/bin} ${unset:-*.md} "${unset:-*.md}"
#> 9: <one a> <three> <one a  three> <x1> <x2> </home/demo/bin> <a.md> <b.md> <*.md>

## Quotes inside a quoted default
show "${unset:-"a  b"}" "${unset:-'$word'}" ${unset:-'$word'} "${unset:-\}\a}" ${unset:-\}\a} "${unset:-{a,b}}"
#> 6: <a  b> <'north star'> <$word> <}\a> <}a> <{a,b}>

## Assigning forms
show ${a=1} ${a=2} ${empty=3} ${empty:=4} ${word::=5}; show $a $empty $word
#> 4: <1> <1> <4> <5>
#> 3: <1> <4> <5>

## An assigning form applies the attributes
integer n; typeset -u up; show ${n::=3*4} ${up::=low}
#> 2: <3*4> <low>

## Assigning to an element
typeset -A t; show ${t[k]:=v} ${list[2]:=two}; show ${(kv)t} "$list[@]"
#> 2: <v> <two>
#> 5: <k> <v> <one a> <two> <three>

## (A) and (AA) assign arrays
: ${(A)a=x y} ${(A)=b=x y} ${(As:,:)c=1,2,,3,} ${(AA)=t=k v} ${(AA)e=}
typeset -p a b c t e
#> typeset -a a=( 'x y' )
#> typeset -a b=( x y )
#> typeset -a c=( 1 2 '' 3 )
#> typeset -A t=( [k]=v )
#> typeset -A e=( )

## ? ends a script with the standard message
print ${word?} ${empty?}; print ${empty:?}; print not reached
#> north star
#! zsh: empty: parameter not set
#? 1

## ? ends a script with its own message
print ${unset?needs a value}; print not reached
#! zsh: unset: needs a value
#? 1

## Stripping from either end
show ${file#*/} ${file##*/} ${file%.*} ${file%%.*} ${file#nothing} ${file%}
#> 6: <srv/app/main.tar.gz> <main.tar.gz> </srv/app/main.tar> </srv/app/main> </srv/app/main.tar.gz> </srv/app/main.tar.gz>

## Stripping works on each element, or in quotes on the joined value
show ${list%e*} / "${list%e*}" / "${(@)list#?}"
#> 8: <on> <thre> </> <one a  thre> </> <ne a> <> <hree>

## A pattern from a parameter is literal without ~
p='*/'; show ${file##$p} ${file##$~p} "${file##${~p}}" ${file##"$~p"}
#> 4: </srv/app/main.tar.gz> <main.tar.gz> <main.tar.gz> </srv/app/main.tar.gz>

## Quotes inside a pattern work even in double quotes
v='a*b*c'; show "${v#*'*'}" "${v##*\*}" "${v%"*"*}"
#> 3: <b*c> <c> <a*b>

## :# drops what matches, and with (M) keeps it
show "${(@)list:#t*}" / "${(@M)list:#t*}" / "${word:#n*}" "${word:#x*}" "${(M)word:#n*}"
#> 8: <one a> <> </> <three> </> <> <north star> <north star>

## Difference and intersection
a=(1 2 3 2) b=(2 4); show ${a:|b} / ${a:*b} / "${a:|b}" / ${a:|unset} / ${a:*unset} / ${word:*a}
#> 14: <1> <3> </> <2> <2> </> <1 2 3 2> </> <1> <2> <3> <2> </> </>

## These operators take a name
print ${list:|$none}
#! zsh: not an identifier: $none
#? 1

## Zipping to the shorter and the longer
a=(p q r s) b=(1 2); show ${a:^b}; show ${a:^^b}; show ${word:^^b}; show ${a:^none}; show ${a:^^none}; show ${none:^^a}
#> 4: <p> <1> <q> <2>
#> 8: <p> <1> <q> <2> <r> <1> <s> <2>
#> 4: <north star> <1> <north star> <2>
#> 0:
#> 4: <p> <q> <r> <s>
#> 4: <p> <q> <r> <s>

## Zipping in quotes joins the first array only
a=(p q) b=(1 2); show "${a:^b}"; show "${${a:^b}}"
#> 2: <p q> <1>
#> 1: <p q 1>

## Offsets and lengths of a scalar
n=2; show ${word:3} ${word: 1 + 2} ${word:$((1+2))} ${word:$(echo 1 + 2)} ${word: n} ${word:0:5} ${word: -4:2} ${word:1:-2} ${word::2} ${word:99}
#> 9: <th star> <th star> <th star> <th star> <rth star> <north> <st> <orth st> <no>

## Offsets and lengths of an array
a=(p q r s); show ${a:1} / ${a:1:2} / ${a: -1} / "${a:1:2}" / "${a[@]:2}" / ${a:0:-3}
#> 15: <q> <r> <s> </> <q> <r> </> <s> </> <q r> </> <r> <s> </> <p>

## Offset 0 of the positional parameters is $0
f() { show ${*:0:1} ${*:1:1} ${@:2} ${@: -1} }; f a b c
#> 5: <f> <a> <b> <c> <c>

## A modifier may follow a slice
show ${word:0:5:u}
#> 1: <NORTH>

## A length that ends before the offset
print ${word:8:-5}
#! zsh: substring expression: 5 < 8
#? 1

## Replacing the first, every or the whole match
show ${word/r/R} ${word//r/R} ${word:/north/x} ${word:/n*/x} ${word/r} ${word//[aeiou]}
#> 6: <noRth star> <noRth staR> <north star> <x> <noth star> <nrth str>

## Anchored replacement
show ${word/#n/N} ${word/%r/R} ${word/#r/R} ${word/#%n*r/all} ${list/#/-} / ${list/%/.c}
#> 11: <North star> <north staR> <north star> <all> <-one a> <-> <-three> </> <one a.c> <.c> <three.c>

## An anchor from a parameter is literal
p='#n'; show ${word/$p/N} ${word/$~p/N}
#> 2: <north star> <north star>

## A slash in the pattern needs a backslash
p=/app; show ${file//\//:} "${file//\//:}" ${file/$p/} ${file/app/a/b} "${file/app/\/}"
#> 5: <:srv:app:main.tar.gz> <:srv:app:main.tar.gz> </srv/main.tar.gz> </srv/a/b/main.tar.gz> </srv/\//main.tar.gz>

## Longest and shortest replacement
v='little green lizard' p='l*e'; show ${v//${~p}/X} ${(S)v//${~p}/X} ${v/*e/_} ${(S)v/*e/_}
#> 4: <Xn lizard> <X green lizard> <_n lizard> <_ green lizard>

## Replacing empty matches
setopt extendedglob; v=abc; show ${v//} ${v///-} ${v//x#/-} ${v//(#e)/-} ${v//(#s)/-} ${v//*/-} ${empty//*/-}
#> 7: <abc> <-a-b-c> <-a-b-c> <abc-> <-abc> <-> <->

## The replacement sees each match
setopt extendedglob; a=(quick brown fox); show ${a//(#m)[aeiou]/${(U)MATCH}} ${word/(#b)(*) (*)/$match[2] $match[1]}
#> 4: <qUIck> <brOwn> <fOx> <star north>

## Lengths
show ${#word} $#list ${#list[1]} ${#unset} ${#:-four} ${#file:t} "${#list}" ${#${word}} $#-x
#> 9: <10> <3> <5> <0> <4> <11> <3> <10> <6x>

## ^ gives the text around to each element
a=(p q); show x${^a}y; show ${^a}${^a}; show ${^a}$a; show x${^none}y; show "x${^a[@]}" "x${^a}"; show ${^a}{1,2}
#> 2: <xpy> <xqy>
#> 4: <pp> <pq> <qp> <qq>
#> 3: <pp> <qp> <q>
#> 0:
#> 3: <xp> <xq> <xp q>
#> 4: <p1> <p2> <q1> <q2>

## RC_EXPAND_PARAM, and ^^ against it
setopt rcexpandparam; a=(p q); show x${a}y x${^^a}y x${none}y x${unset}y
#> 5: <xpy> <xqy> <xp> <qy> <xy>

## = splits at $IFS, even in quotes
v=' a  b '; show ${=v} / "${=v}" / x${=v}y / $=list
#> 16: <a> <b> </> <> <a> <b> <> </> <x> <a> <b> <y> </> <one> <a> <three>

## Separators that are not blanks keep empty fields
IFS=', '; v='a,, b , c,'; show ${=v}
#> 5: <a> <> <b> <c> <>

## A doubled blank in $IFS is an ordinary separator
IFS='  '; v='a  b'; show ${=v}
#> 3: <a> <> <b>

## SH_WORD_SPLIT, and == against it
setopt shwordsplit; show $word "$word" ${==word} $list; x=$word; show "$x"
#> 7: <north> <star> <north star> <north star> <one> <a> <three>
#> 1: <north star>

## Quotes in a default limit its splitting
setopt shwordsplit; show ${unset:-a b} ${unset:-"a b" c} ${unset:-$word} ${unset:-"$word"} x${unset:- a }y
#> 10: <a> <b> <a b> <c> <north> <star> <north star> <x> <a> <y>

## ~ makes the value a pattern
touch a.c b.c; p='*.c'; show $p $~p "$~p" ${~~p}; setopt globsubst; show $p ${~~p}
#> 5: <*.c> <a.c> <b.c> <*.c> <*.c>
#> 3: <a.c> <b.c> <*.c>

## ~ acts on its own level only
touch a.c; p='*'; show ${~p//\*/*.c} ${${~p}//\*/*.c}
#> 2: <a.c> <*.c>

## A backslash protects an operator from ~, and stays if there is no pattern
p='a\*'; show $~p; [[ 'a*' = $~p ]] && print literal star
#> 1: <a\*>
#> literal star

## Nesting applies operators from the inside out
show ${${file#/srv/}%.gz} ${${${file:t}:r}:e} ${$(print a b c)[2]} ${"$(print a b c)"[2]} ${$((6*7))[1]}
#> 5: <app/main.tar> <tar> <b> < > <42>

## A nested level does filename expansion
mkdir bin; touch bin/tool; chmod +x bin/tool; path=(./bin); show ${${:-=tool}:h}
#> 1: <./bin>

## Text cannot follow a nested substitution
print ${${word}x}
#! zsh: bad substitution
#? 1

## A bad substitution is an error only when it is reached
true || print ${word!}; print fine; print ${word!}
#> fine
#! zsh: bad substitution
#? 1

## NO_UNSET
setopt nounset; show ${unset-} ${unset+x} ${+unset} $empty $none; print ${unset:t}
#> 1: <0>
#! zsh: unset: parameter not set
#? 1

## NO_UNSET names the subscript
setopt nounset; print $list[7]
#! zsh: list[7]: parameter not set
#? 1

## KSH_ARRAYS needs braces and counts from zero
setopt ksharrays; show "$list" "${list[0]}" "$list[1]" "${list[@]}" "$word:u" ${#list} ${#list[@]}
#> 9: <one a> <one a> <one a[1]> <one a> <> <three> <north star:u> <5> <3>

## A dollar that starts nothing
show $ a$ "$" $% "$'x'" $+ $.
#> 7: <$> <a$> <$> <$%> <$'x'> <$+> <$.>

## Bytes that are no characters pass through
v=$'a\0b\xffc'; print -r -- $#v ${(q)v} ${(q)v[2,4]} ${(q)${(U)v}} ${(q)v#a} ${(q)v/b/$'\xfe'} ${(qqqq)${(0)v}}
#> 5 a$'\0'b$'\377'c $'\0'b$'\377' A$'\0'B$'\377'C $'\0'b$'\377'c a$'\0'$'\376'$'\377'c $'a' $'b\377c'

## Characters are counted by the locale, which can change
v=añb; print $#v $v[2] ${(U)v}; LC_ALL=C; print $#v ${(q)v[2]}; LC_ALL=C.UTF-8; print $#v; unsetopt multibyte; print $#v
#> 3 ñ AÑB
#> 4 $'‹c3›'
#> 3
#> 4

## + needs a name
print ${+@}
#! zsh: bad substitution
#? 1

## ^ reaches only the first word of an array that follows it
a=(p q) b=(1 2); show ${^a}$b${^a}; show ${^a}x${b}y; show ${^none}$b
#> 4: <p1> <q1> <2p> <2q>
#> 3: <px1> <qx1> <2y>
#> 1: <2>

## A slice goes back to the array behind a nested subscript
a=(one two three); show ${${a}[2]:0:2} ${(@)${a}[2]:0:2} ${a[2]:0:2} "${a:1:2:u}" ${+a: -1}
#> 5: <one two> <two> <tw> <two three> <three>

## A subscript makes zsh go on after an error in the level inside
show ${${word:z}[1]} after
#> 1: <after>
#! zsh: unrecognized modifier `z'

## Commas and empty alternatives in a default stay inside it
show {b,${unset:-1,2}} ${unset:-{,a}}
#> 3: <b> <1,2> <a>

## Index zero unsets only a parameter's own value
show ${word[0]-unset} "${${word}[0]-unset}" "${list[0][(i)x]}" "${(@)none[0]}"
#> 4: <unset> <> <> <>

## An associative array cannot become a scalar under KSH_ARRAYS
typeset -A t; setopt ksharrays; t=x
#! zsh: t: attempt to set associative array to scalar
#? 1

## A tilde is expanded at the start of a pattern, and = is not
HOME=/srv; v=key=value; show ${file#~} ${v%%=*} ${v/=v/:}
#> 3: </app/main.tar.gz> <key> <key:alue>

## Under SH_GLOB, ~ leaves parentheses alone
p='(a|b)*'; setopt shglob
[[ ax = $~p ]] || print no group; [[ '(a|b)x' = $~p ]] && print text
#> no group
#> text

## In ksh emulation, ! gives the keys
typeset -A t=(k v); emulate ksh; show ${!t[@]} ${t[@]} "$t"
#> 3: <k> <v> <>

## POSIX_IDENTIFIERS makes $# a name of its own
setopt posixidentifiers; show $#word ${#word}
#> 2: <0word> <10>

## Empty elements that an inner level has quoted survive joining and splitting
show "${=${(@)list}}" / ${="${(@)list}"} / "${=list}"
#> 13: <one> <a> <> <three> </> <one> <a> <> <three> </> <one> <a> <three>

## Part of a positional parameter cannot be assigned
set -- word; print ${1[2]::=x}
#! zsh: not an identifier: 1[2]
#? 1

## A scalar that is assigned for splitting keeps its braces
print -rl -- ${a::={1,2}} ${=b::={1,2}} ${(A)=c::={1,2}} ${=d::=~}; setopt shwordsplit; print -rl -- ${e::={1,2}} ${==f::={1,2}}
#> 1 2
#> {1,2}
#> 1
#> 2
#> ‹scratch›
#> {1,2}
#> 1 2

## Outside parentheses, | and ) in a pattern are ordinary characters
v='a|b|c' w='f(x)y'
print -r -- ${v%%|*} ${v#*|} "${v##*|}" ${v//|/-} ${v:#a|b*}. ${v:#x|a*}. ${v#(x|a)|} ${v#[|a]}
print -r -- ${w%)*} "${w#*)}" ${w/)/-} ${w#f\(x)} ${${w#*\(}%%)*} ${v/#=|a/-}
print -r -- ${v#\(x|a} ${v#[(]x|a} ${v#"("x|a}
print -r -- ${w#(*[)])}
#> a b|c c a-b-c . a|b|c. b|c |b|c
#> f(x y f(x-y y x a|b|c
#> a|b|c |b|c a|b|c
#! zsh: bad pattern: (*[)])
#? 1
