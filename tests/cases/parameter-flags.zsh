show() { print -rn -- $#:; (( $# )) && printf " <%s>" "$@"; print }
word='north Star' list=(pear Fig '' apple Fig) csv='a,b,,c,'

## (#) gives characters by their codes
a=(65 0x42 'x+1' 233); x=66; show ${(#)a}
#> 4: <A> <B> <C> <é>

## (X) reports an error in (#)
v='1 +'; print ${(#X)v}
#! zsh: bad math expression: operand expected at end of string
#? 1

## (%) expands prompt escapes, and (%%) follows the options
v='100%% $word'; show ${(%)v} ${(%%)v}; setopt promptsubst; show ${(%)v} ${(%%)v}
#> 2: <100% $word> <100% $word>
#> 2: <100% $word> <100% north Star>

## Repeated flags need not be neighbours
v="%% it's"; show ${(q%q%q)v} ${(%%qqq)v}
#> 2: <"% it's"> <"% it's">

## (A) makes a scalar an array
show ${${(A)word}[1]} ${${word}[1]} ${#${(A)word}}
#> 3: <north Star> <n> <1>

## (a) keeps or reverses the index order
show ${(a)list} / ${(Oa)list}
#> 9: <pear> <Fig> <apple> <Fig> </> <Fig> <apple> <Fig> <pear>

## (b) quotes for a pattern, where (q) would not do
v='a *b'; p=${(b)v} q=${(q)v}; show $p; [[ $v = $~p ]] && print b; [[ $v = $~q ]] && print q
#> 1: <a \*b>
#> b
#? 1

## (c), (w) and (W) count characters and words
v=' a  b '; show ${(c)#list} ${(cj:--:)#list} ${(w)#v} ${(W)#v} ${(ws:,:)#csv} ${(Ws:,:)#csv} ${(w)#list}
#> 7: <19> <23> <2> <5> <4> <5> <4>

## Case
v="élan o'neil x2y"; show ${(U)v} ${(L)word} ${(C)v} ${(C)list} ${(UL)word}
#> 8: <ÉLAN O'NEIL X2Y> <north star> <Élan O'Neil X2y> <Pear> <Fig> <Apple> <Fig> <north star>

## (D) names directories
HOME=/home/demo; hash -d app=/srv/app; a=('/home/demo/a b' /srv/app/x /etc); show ${(D)a}
#> 3: <~/a\ b> <~app/x> </etc>

## (e) performs the substitutions in a value
v='$word $((1+2)) $(print x) \$ ~ *' a='$list'; show ${(e)v}; show ${(e)a}; show "${(e)a}"; show "${(@e)a}"
#> 1: <north Star 3 x $ ~ *>
#> 4: <pear> <Fig> <apple> <Fig>
#> 1: <pear Fig  apple Fig>
#> 4: <pear> <Fig> <apple> <Fig>

## (f) and (F) split and join lines
v=$'a b\n\nc'; show ${(f)v} / "${(f)v}" / "${(@f)v}"; show ${(F)list}
#> 9: <a b> <c> </> <a b> <c> </> <a b> <> <c>
#> 1: <pear
#> Fig
#>
#> apple
#> Fig>

## (f) on a file
print -l 'a b' c > lines; show ${(f)"$(<lines)"} / $(<lines) / "$(<lines)"
#> 8: <a b> <c> </> <a> <b> <c> </> <a b
#> c>

## (g) decodes escapes
v='a\tb\101\0101^A\M-a\c.'; for r in ${(g::)v} ${(g:o:)v} ${(g:c:)v} ${(g:e:)v} ${(g:oe:)v}; print -r -- ${(qqqq)r}
#> $'a\tb\\101A^A\\M-a\\c.'
#> $'a\tbA\b1^A\\M-a\\c.'
#> $'a\tb\\101A\001\\M-a\\c.'
#> $'a\tb\\101A^A\341c.'
#> $'a\tbA\b1^A\341c.'

## Sorting
show ${(o)list} / ${(O)list} / ${(i)list} / ${(Oi)list}
#> 19: <Fig> <Fig> <apple> <pear> </> <pear> <apple> <Fig> <Fig> </> <apple> <Fig> <Fig> <pear> </> <pear> <Fig> <Fig> <apple>

## Numeric sorting
a=(v20 v3 v02 v2 v+24 v1 v23 -5 -30 7); show ${(n)a}; show ${(On)a}; show ${(-)a}
#> 10: <-5> <-30> <7> <v+24> <v1> <v02> <v2> <v3> <v20> <v23>
#> 10: <v23> <v20> <v3> <v2> <v02> <v1> <v+24> <7> <-30> <-5>
#> 10: <-30> <-5> <7> <v+24> <v1> <v02> <v2> <v3> <v20> <v23>

## Quotes join an array before it could be sorted
show "${(o)list}" / "${(@o)list}"; x=${(o)list} y=${${(o)list}}; show "$x" "$y"
#> 7: <pear Fig  apple Fig> </> <> <Fig> <Fig> <apple> <pear>
#> 2: <pear Fig  apple Fig> <Fig Fig apple pear>

## (k) and (v)
typeset -A t=(red 1 green 2 blue 3); show ${(k)t} / ${(v)t} / ${(kv)t} / ${(k)t[red]} ${(k)t[none]} ${(k)list[-1]}
#> 17: <blue> <red> <green> </> <3> <1> <2> </> <blue> <3> <red> <1> <green> <2> </> <red> <5>

## (P) takes the value as a name
a=b b=value l=list e='list[2]'; show ${(P)a} ${(P)${a}} ${(P)$(echo b)} ${(P)l} ${(P)e} ${(P)#l} ${(P)+a} ${(P)unset}
#> 10: <value> <value> <value> <pear> <Fig> <apple> <Fig> <Fig> <5> <1>

## A nested (P) stands for the name itself
typeset -A t=(k v); n=t l=list; show ${${(P)n}[k]} ${(k)${(P)n}} ${${(P)l}[2]} ${(t)${(P)n}}
#> 4: <v> <k> <Fig> <association>

## The outermost (P) ignores the attributes of the name
typeset -u n=b; b=lower B=upper; show ${(P)n} ${${(P)n}}
#> 2: <lower> <upper>

## A nested (P) needs one name
print ${${(P)list}}
#! zsh: parameter name reference used with array
#? 1

## (P) can assign
n=made; : ${(P)n::=value}; show $made
#> 1: <value>

## The kinds of quoting
for v in "it's \$5" '' $'a\tb\n' plain '~x=y' $'\xff'; print -r -- ${(q)v} ${(qq)v} ${(qqq)v} ${(qqqq)v} ${(q-)v} ${(q+)v}
#> it\'s\ \$5 'it'\''s $5' "it's \$5" $'it\'s $5' it\''s $5' 'it'\''s $5'
#> '' '' "" $'' '' ''
#> a$'\t'b$'\n' 'a‹09›b
#> ' "a‹09›b
#> " $'a\tb\n' 'a‹09›b
#> ' $'a\tb\n'
#> plain 'plain' "plain" $'plain' plain plain
#> \~x=y '~x=y' "~x=y" $'~x=y' '~x=y' '~x=y'
#> $'\377' '‹ff›' "‹ff›" $'\377' ‹ff› $'\M-\C-?'

## RC_QUOTES changes (qq)
setopt rcquotes; v="it's"; print -r -- ${(qq)v} ${(q+)v}
#> 'it''s' 'it''s'

## Five q are too many
print ${(qqqqq)word}
#! zsh: error in flags near position 8 in '${(qqqqq)word}'
#? 1

## (Q) removes one level of quotes
for v in '"a b"\ c' "'x'\$'\\t'" '"\a\$"' '"open'; show ${(Q)v}
#> 1: <a b c>
#> 1: <x‹09›>
#> 1: <\a$>
#> 1: <"open>

## (X) reports unmatched quotes
v='"open'; print ${(QX)v}
#! zsh: unmatched "
#? 1

## (t) gives the type
typeset -A t; integer i; float f; typeset -Z3 z; typeset -aU u; typeset -rx r; f() { local -l v; show ${(t)v} }
show ${(t)word} ${(t)list} ${(t)t} ${(t)i} ${(t)f} ${(t)z} ${(t)u} ${(t)r} ${(t)path} ${(t)unset} ${(t)list[1,3]}; f
#> 10: <scalar> <array> <association> <integer> <float> <scalar-right_zeros> <array-unique> <scalar-readonly-export> <array-tied-special> <arr>
#> 1: <scalar-local-lower>

## (u) keeps the first of each
show ${(u)list} / "${(@u)list}" / "${(u)list}"
#> 10: <pear> <Fig> <apple> </> <pear> <Fig> <> <apple> </> <pear Fig  apple Fig>

## (V) makes characters visible
v=$'a\tb\n\e\x7f\xe9'; show ${(V)v}
#> 1: <a\tb\n^[^?\M-i>

## (z) splits like the shell
v='a "b c"|d >e;f=(1 2) $(g h) # i'; show ${(z)v}; show ${${(z)v}[2]} ${(Q)${(z)v}[2]}
#> 14: <a> <"b c"> <|> <d> <>> <e> <;> <f=(> <1> <2> <)> <$(g h)> <#> <i>
#> 2: <"b c"> <b c>

## (Z) handles comments and newlines
v=$'a # b c\nd'; show ${(Z+c+)v}; show ${(Z+C+)v}; show ${(Z+n+)v}; show ${(Z+Cn+)v}
#> 4: <a> <# b c> <;> <d>
#> 3: <a> <;> <d>
#> 5: <a> <#> <b> <c> <d>
#> 2: <a> <d>

## (0) splits at NUL
v=$'a\0b\0'; show ${(0)v} / "${(@0)v}"
#> 6: <a> <b> </> <a> <b> <>

## Any delimiter or pair of brackets will do
show ${(j(-))list} ${(j[-])list} ${(j<->)list} ${(j{-})list} ${(j.:.)list} ${(jé-é)list}
#> 6: <pear-Fig--apple-Fig> <pear-Fig--apple-Fig> <pear-Fig--apple-Fig> <pear-Fig--apple-Fig> <pear:Fig::apple:Fig> <pear-Fig--apple-Fig>

## (p) reads escapes and a parameter
sep=,; show ${(ps.$sep.)csv} / ${(s.$sep.)csv} ${(pj:\t:)list} ${(j:\t:)list}
#> 7: <a> <b> <c> </> <a,b,,c,> <pear‹09›Fig‹09›‹09›apple‹09›Fig> <pear\tFig\t\tapple\tFig>

## (~) makes the inserted text a pattern
a=('?' x); [[ '?' = ${(~j.|.)a} ]] && print question mark; [[ y = ${(~j.|.)a} ]] || print not y; [[ x = ${(j.|.)a} ]] || print not x
#> question mark
#> not y
#> not x

## Padding on the left
v=abc; show ${(l:5:)v} ${(l:2:)v} ${(l:8::xy:)v} ${(l:8::-::=>:)v} ${(l:4::-::=>:)v} ${(l:3::*:)} ${(l:$#word::.:)v} ${(l:2::0:)list}
#> 12: <  abc> <bc> <yxyxyabc> <---=>abc> <>abc> <***> <.......abc> <ar> <ig> <00> <le> <ig>

## Padding on the right
v=abc; show ${(r:5:)v} ${(r:2:)v} ${(r:8::xy:)v} ${(r:8::-::<=:)v} ${(r:4::-::<=:)v}
#> 5: <abc  > <ab> <abcxyxyx> <abc<=---> <abc<>

## Padding on both sides centres
v=abc; show ${(l:4::<:r:4::>:)v} ${(l:4::<:r:4::>:)word[1,4]}
#> 2: <<<<abc>>> <<<nort>>>

## An empty fill is the first character of $IFS
IFS=_; v=abc; show ${(l:5:::)v} ${(r:6::.:::)v}
#> 2: <__abc> <abc_..>

## (m) counts columns
v=日本x c=$'e\u0301'; show ${#v} ${(m)#v} ${(l:6::.:)v} ${(ml:6::.:)v} ${(mr:3:)v} ${#c} ${(mm)#c}
#> 7: <3> <5> <...日本x> <.日本x> <日本> <2> <1>

## (s) drops inner empty fields in quotes, unless (@) is given
show ${(s:,:)csv} / "${(s:,:)csv}" / "${(@s:,:)csv}" / ${(s::)word[1,3]} / ${(s:,,:)csv}
#> 21: <a> <b> <c> </> <a> <b> <c> <> </> <a> <b> <> <c> <> </> <n> <o> <r> </> <a,b> <c,>

## Splitting an array joins it first
a=(px1 qx1); show ${(s/x/)a}; show ${(j/x/s/x/)a}; show ${(s/x/)a%%1*}; show "${(@s/x/)a}"
#> 3: <p> <1 q> <1>
#> 4: <p> <1> <q> <1>
#> 2: <p> < q>
#> 4: <p> <1> <q> <1>

## A subscript sees the inner level as scalar or array
a=(red blue); show "${(@)${a}[1]}" "${${(@)a}[1]}" ${list[2,4][3]} ${${list[2,4]}[2]} "${${(@)list[2,4]}[1]}" "${${list[2,4]}[1]}"
#> 6: <r> <red> <apple> <apple> <Fig> <F>

## Padding comes before (e)
z=007 m='$z'; show ${(el:5::.:)m}
#> 1: <...007>

## (S) searches anywhere
v=pKqKr; show ${(S)v#K*} ${(S)v##K*} ${(S)v%K*} ${(S)v%%K*}
#> 4: <pqKr> <p> <pKqr> <pKq>

## (I) takes a later match
v='these themes are the thesis'; for i in 1 2 3 4 5; show "${(SMI:i:)v#th*s}" "${(SMI:i:)v##th*s}" "${(SMI:i:)v%th*s}" ${(I:i:)v/th/_} ${(I:i:)v//th/_}
#> 5: <thes> <these themes are the thesis> <thes> <_ese themes are the thesis> <_ese _emes are _e _esis>
#> 5: <themes> <themes are the thesis> <the thes> <these _emes are the thesis> <these _emes are _e _esis>
#> 5: <the thes> <the thesis> <themes> <these themes are _e thesis> <these themes are _e _esis>
#> 5: <thes> <thesis> <thes> <these themes are the _esis> <these themes are the _esis>
#> 5: <> <> <thes> <these themes are the thesis> <these themes are the thesis>

## (M), (R), (B), (E) and (N) report on the match
v=héllo; show ${(SM)v#l*o} ${(SR)v#l*o} ${(SB)v#l*o} ${(SE)v#l*o} ${(SN)v#l*o} ${(SNEBRM)v#l} ${(BE)v#x}
#> 7: <llo> <hé> <3> <6> <3> <l hélo 3 4 1> <1 1>

## (*) turns on EXTENDED_GLOB for one pattern
v=aab; show ${v/a#/x} ${(*)v/a#/x} ${(**)v//(#m)?/<$MATCH>}
#> 3: <aab> <xb> <<a><a><b>>

## (_) takes only an empty argument
show ${(_::)word}; print ${(_:x:)word}
#> 1: <north Star>
#! zsh: error in flags near position 6 in '${(_:x:)word}'
#? 1

## An unknown flag
print ${(Uy)word}
#! zsh: error in flags near position 5 in '${(Uy)word}'
#? 1

## A flag without its argument
print ${(s)word}
#! zsh: error in flags near position 5 in '${(s)word}'
#? 1

## Attributes are applied first
typeset -Z4 z=7; typeset -L3 l=abcdef; typeset -R4 r=ab; typeset -i2 b=5; show $z $l $r $b ${z[1,2]} ${#z}
#> 6: <0007> <abc> <  ab> <2#101> <00> <4>

## Without (X), a value that (#) or (e) cannot read stops the expansion of the command
v='1 +' c='$(a'; show 'a' "$word" x${(#)v}y $word; show "x${(e)c}" 'b'; show x${${(#)v}}y 'c'
#> 4: <'a'> <"north Star"> <x> <$word>
#> 2: <"x> <'b'>
#> 2: <xy> <c>

## The default fill is a space whatever $IFS is
IFS=_; v=abc; show ${(l:5:)v}
#> 1: <  abc>

## A search looks at the value before its attributes
typeset -L3 l=abcdef; show $l[(i)e] $l[(i)x]
#> 2: <5> <7>

## (V) and (%) end a glob, where (U), (q) and (D) do not
touch A.C a.c; show ${(U)unset:-*.c} ${(q)unset:-*.c} ${(D)unset:-*.c} ${(V)unset:-*.c} ${(%)unset:-*.c}
#> 5: <A.C> <a.c> <a.c> <*.c> <*.c>

## An empty element from a quoted inner level sorts last and takes a column
show "${(@o)${(@)list}}" "${(@l:2:)${(@)list[3,4]}}" "${(l:2:)${unset}}"
#> 8: <Fig> <Fig> <apple> <pear> <> < > <le> <  >

## (A) takes the whole array under KSH_ARRAYS, and (k) needs a subscript there
typeset -A t=(k v); setopt ksharrays; show ${(A)list} / ${(k)t} ${(k)t[@]}
#> 7: <pear> <Fig> <apple> <Fig> </> <v> <k>

## An array that (A) or (u) leaves with one empty element is no word
e= a=('' ''); show "${(A)e}" "${(@u)a}"
#> 0:

## A subscript goes to the name before (P), except after a positional parameter
set -- list; names=(word list); show ${(P)1[1]} ${(P)names[1]} ${(P)names[2][1]}
#> 3: <pear> <north Star> <pear>

## (e) lets an empty field go
IFS=,; show ${=csv} / ${(e)=csv}
#> 9: <a> <b> <> <c> <> </> <a> <b> <c>

## (Q) and :Q end a glob
touch a.c; show ${(Q)unset:-*.c} ${${unset:-*.c}:Q}
#> 2: <*.c> <*.c>

## (I) does not get past an empty match
v=ab; show ${(I:2:)v///-}
#> 1: <-a-b>

## (e) leaves no pattern characters active, unless ~ asks for them
: >a; v='*'
print ${(e):-*} ${(e)${:-*}} ${(e)~${:-*}} ${(e)~v} ${(e)${~v}} ${(e):-{a,b}} ${(e):-~}
#> * * a a * a b ‹scratch›
