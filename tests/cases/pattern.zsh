export LC_ALL=C.UTF-8
setopt extended_glob
# Prints the subjects that match the pattern.
keep() { local pattern=$1 subject kept=(); shift; for subject; [[ $subject = ${~pattern} ]] && kept+=("<$subject>"); print -r -- "$pattern:" $kept }
groups() { unset match mbegin mend; [[ $1 = ${~2} ]]; print -r -- "$2: $? ${(j:,:)match} / $mbegin / $mend" }
bad() { local pattern; for pattern; do ( [[ a = ${~pattern} ]] ); print -r -- "$pattern $?"; done }

## Stars and question marks match slashes and dots outside globs
keep '*' '' a .a a/b
keep 'a?c' abc a/c ac aéc
keep 'a*b*c' abc aXbXbXc acb
#> *: <> <a> <.a> <a/b>
#> a?c: <abc> <a/c> <aéc>
#> a*b*c: <abc> <aXbXbXc>

## Quoted operators, and those from a parameter, are plain text
star='*'
[[ a = "*" ]]; print $?
[[ a = $star ]]; print $?
[[ a = $~star ]]; print $?
[[ b = [a"-"c] ]]; print $?
[[ b = ["^"a] ]]; print $?
keep 'a\*' 'a*' ab
keep '\a' a '\a'
#> 1
#> 1
#> 0
#> 1
#> 1
#> a\*: <a*>
#> \a: <\a>

## Sets, ranges and negation
keep '[a-c1]' a c d 1 -
keep '[^a-c]' a d é
keep '[!a-c]' a d
keep '[]a]' ']' a b
keep '[^]]' ']' a
keep '[a-]' a - b
keep '[--0]' . a
keep '[c-a]' a b c
keep '[a-c-e]' - d e
keep '[à-ü]' é a
#> [a-c1]: <a> <c> <1>
#> [^a-c]: <d> <é>
#> [!a-c]: <d>
#> []a]: <]> <a>
#> [^]]: <a>
#> [a-]: <a> <->
#> [--0]: <.>
#> [c-a]:
#> [a-c-e]: <-> <e>
#> [à-ü]: <é>

## Without a later bracket, an empty set matches nothing and its negation anything
keep '[]' '' a ']'
keep '[!]' '' a
#> []:
#> [!]: <a>

## The classes of the locale
for class in alnum alpha ascii blank cntrl digit graph lower print punct space upper xdigit nosuch; do
  keep "[[:$class:]]" a G 5 é É ' ' $'\t' $'\n' _ | od -An -c | tr -d ' \n'; print
done
keep '[[:alpha:]0-4]' a 3 7
#> [[:alnum:]]:<a><G><5><303251><303211>\n
#> [[:alpha:]]:<a><G><303251><303211>\n
#> [[:ascii:]]:<a><G><5><><\t><\n><_>\n
#> [[:blank:]]:<><\t>\n
#> [[:cntrl:]]:<\t><\n>\n
#> [[:digit:]]:<5>\n
#> [[:graph:]]:<a><G><5><303251><303211><_>\n
#> [[:lower:]]:<a><303251>\n
#> [[:print:]]:<a><G><5><303251><303211><><_>\n
#> [[:punct:]]:<_>\n
#> [[:space:]]:<><\t><\n>\n
#> [[:upper:]]:<G><303211>\n
#> [[:xdigit:]]:<a><5>\n
#> [[:nosuch:]]:\n
#> [[:alpha:]0-4]: <a> <3>

## The classes of the shell follow its parameters and options
keep '[[:IDENT:]]' a _ 1 - é
() { setopt local_options posix_identifiers; keep '[[:IDENT:]]' a é }
WORDCHARS=-; keep '[[:WORD:]]' a - _
WORDCHARS=_; keep '[[:WORD:]]' a - _
IFS=': '; keep '[[:IFS:]]' : ' ' a; keep '[[:IFSSPACE:]]' : ' '
#> [[:IDENT:]]: <a> <_> <1> <é>
#> [[:IDENT:]]: <a>
#> [[:WORD:]]: <a> <->
#> [[:WORD:]]: <a> <_>
#> [[:IFS:]]: <:> < >
#> [[:IFSSPACE:]]: < >

## Bytes that are no character are matched one at a time
[[ $'\xc3' = [[:INCOMPLETE:]] ]]; print $?
[[ $'\xe2\x82' = [[:INCOMPLETE:]][[:INVALID:]] ]]; print $?
[[ $'\xc3a' = [[:INVALID:]]a ]]; print $?
[[ é = [[:INCOMPLETE:][:INVALID:]]* ]]; print $?
[[ $'\xff\xfe' = ?? ]]; print $?
[[ é = $'\xc3'* ]]; print $?
[[ $'a\0b' = a?b ]]; print $?
#> 0
#> 0
#> 0
#> 1
#> 0
#> 1
#> 0

## (#U), (#u) and MULTIBYTE decide what a character is
keep '(#U)??' é ab a
unsetopt multibyte
keep '?' é a
keep '(#u)?' é a
#> (#U)??: <é> <ab>
#> ?: <a>
#> (#u)?: <é> <a>

## Numeric ranges
keep '<->' 0 007 '' 1a 99999999999999999999999
keep '<3-12>' 2 3 012 13
keep '<5->' 4 5 99999999999999999999999
keep '<-5>' 0 5 6
keep '<0-9>*' 42x
keep '<0-9>[^[:digit:]]*' 42x 4x
keep '<1>' 1 '<1>'
groups 123 '(#b)(<1-20>)(*)'
#> <->: <0> <007> <99999999999999999999999>
#> <3-12>: <3> <012>
#> <5->: <5> <99999999999999999999999>
#> <-5>: <0> <5>
#> <0-9>*: <42x>
#> <0-9>[^[:digit:]]*: <4x>
#> <1>: <<1>>
#> (#b)(<1-20>)(*): 0 12,3 / 1 3 / 2 3

## Alternatives are tried from left to right
keep '(a|b|)c' ac c abc
keep 'a|b' a b ab
groups abc '(#b)(a|ab)(*)'
word=abc; print ${word##(a|ab)} ${word#(ab|a)}
#> (a|b|)c: <ac> <c>
#> a|b: <a> <b>
#> (#b)(a|ab)(*): 0 a,bc / 1 2 / 1 3
#> bc bc

## Repetition applies to the shortest unit
keep '12#' 1 122 1212
keep '(12)##' '' 12 1212
keep '[ab]##c' c abc
keep '?#x' x abx
keep 'é##' éé e
#> 12#: <1> <122>
#> (12)##: <12> <1212>
#> [ab]##c: <abc>
#> ?#x: <x> <abx>
#> é##: <éé>

## Counted repetition
keep 'a(#c2)' a aa aaa
keep '(ab)(#c1,2)' '' ab abab ababab
keep '[0-9](#c,2)' '' 12 123
keep '?(#c2,)' a ab abc
keep '(a|)(#c3)' '' aa aaaa
#> a(#c2): <aa>
#> (ab)(#c1,2): <ab> <abab>
#> [0-9](#c,2): <> <12>
#> ?(#c2,): <ab> <abc>
#> (a|)(#c3): <> <aa>

## Negation and exclusion
keep '^a*' a ab b ''
keep 'a^b' a ab abb
keep '*.c~x*~*y.c' a.c x.c ay.c
keep '(*~a)b' ab bb b
keep '^^a' a b
keep 'a*~*b|ab' ab ac abb
keep '*~' 'a~' a
keep '(a~|b)' 'a~' a b
#> ^a*: <b> <>
#> a^b: <a> <abb>
#> *.c~x*~*y.c: <a.c>
#> (*~a)b: <bb> <b>
#> ^^a: <a>
#> a*~*b|ab: <ab> <ac>
#> *~: <a~>
#> (a~|b): <a~> <b>

## Without EXTENDED_GLOB its operators are ordinary
unsetopt extended_glob
keep '^a' b '^a'
keep 'a#' aa 'a#'
keep 'a~b' a 'a~b'
#> ^a: <^a>
#> a#: <a#>
#> a~b: <a~b>

## The groups of ksh
setopt ksh_glob
keep '@(a|bc)' a bc ''
keep '*(a|bc)' '' abca b
keep '+(a|bc)' '' abca
keep '?(a|bc)x' x bcx aax
keep '!(a|bc)' a b bc ''
keep '@(#i)ab' AB
groups ab '(#b)?(x)+(a)*(b)'
bad '!(a)#' '+(#i)a'
#> @(a|bc): <a> <bc>
#> *(a|bc): <> <abca>
#> +(a|bc): <abca>
#> ?(a|bc)x: <x> <bcx>
#> !(a|bc): <b> <>
#> @(#i)ab: <AB>
#> (#b)?(x)+(a)*(b): 0 ,a,b / -1 1 2 / -1 1 2
#> !(a)# 2
#> +(#i)a 2
#! bad: bad pattern: !(a)#
#! bad: bad pattern: +(#i)a

## SH_GLOB makes bare parentheses and numeric ranges plain text
setopt sh_glob
keep '(a|b)' a '(a|b)'
keep '<->' 1 '<->'
setopt ksh_glob
eval '[[ b = @(a|b) ]]'; print $?
#> (a|b): <(a|b)>
#> <->: <<->>
#> 0

## Case flags last to the end of their group or alternative
for pattern in '(#i)BARYY' '(#l)BARYY' '(#l)baryy' '(#i)BAR(#I)YY' '((#i)BARY)Y' '(#i)[a-z]aryy' '(#i)x|BARYY'; do
  keep $pattern baryy Baryy
done
keep '(#i)É' é
#> (#i)BARYY: <baryy> <Baryy>
#> (#l)BARYY:
#> (#l)baryy: <baryy> <Baryy>
#> (#i)BAR(#I)YY:
#> ((#i)BARY)Y:
#> (#i)[a-z]aryy: <baryy>
#> (#i)x|BARYY:
#> (#i)É: <é>

## Backreferences
text=one_two_and_more
[[ $text = (one|a)_(#b)(*) ]] && print ${text[$mbegin[1],$mend[1]]}
groups cdcd '(#b)([cd])#'
groups XpqrsY '(#b)X((pq|rs)#)Y'
groups ab '(#b)((a)|(b))#'
groups b '(#b)(a)#(x|b)((y))#'
groups éab '(#b)(?)(#B)(a)(#b)(b)'
groups abcdefghijk '(#b)(?)(?)(?)(?)(?)(?)(?)(?)(?)(?)(?)'
groups abc '(#b)(*~abc)(*)'
groups ab '(#b)(a)(^(x))(*)'
setopt ksh_arrays; [[ ab = (#b)a(b) ]]; print ${mbegin[0]} ${mend[0]}
#> two_and_more
#> (#b)([cd])#: 0 d / 4 / 4
#> (#b)X((pq|rs)#)Y: 0 pqrs,rs / 2 4 / 5 5
#> (#b)((a)|(b))#: 0 b,a,b / 2 1 2 / 2 1 2
#> (#b)(a)#(x|b)((y))#: 0 ,b,, / -1 1 -1 -1 / -1 1 -1 -1
#> (#b)(?)(#B)(a)(#b)(b): 0 é,b / 1 3 / 1 3
#> (#b)(?)(?)(?)(?)(?)(?)(?)(?)(?)(?)(?): 0 a,b,c,d,e,f,g,h,i / 1 2 3 4 5 6 7 8 9 / 1 2 3 4 5 6 7 8 9
#> (#b)(*~abc)(*): 0 ab,c / 1 3 / 2 3
#> (#b)(a)(^(x))(*): 0 a,b,, / 1 2 -1 3 / 1 2 -1 2
#> 1 1

## A loop's last round may match nothing
groups aa '(#b)(a|)#'
groups aab '(#b)(a#)##b'
groups aa '(#b)(a#)(#c3)'
#> (#b)(a|)#: 0  / 3 / 2
#> (#b)(a#)##b: 0  / 3 / 2
#> (#b)(a#)(#c3): 0  / 3 / 2

## A failed match leaves the references alone
match=(old) MATCH=old
[[ a = (#bm)(b) ]]; print $match $MATCH
#> old old

## (#m) must be in effect at the end of the pattern
names=(fjord glyph waltz)
print ${names//(#m)[aeiou]/${(U)MATCH}}
word=héllo; print ${word//(#m)l/$MBEGIN$MEND}
unset MATCH
[[ ab = ((#m)a)b || a ]]; [[ ab = (#m)a(#M)b ]]; print $+MATCH
#> fjOrd glyph wAltz
#> hé3344o
#> 0

## Assertions of the start and the end
keep '*((#s)|/)lib((#e)|/)*' lib lib/a a/lib a/lib/b glib libs
words=(AxZ AxZy yAZ); print -r -- ${words/(#s)A*Z(#e)/-}
word=aaa; print ${word//(""~(#s))a/-} ${word#a(#e)} ${word%(#s)a}
#> *((#s)|/)lib((#e)|/)*: <lib> <lib/a> <a/lib> <a/lib/b>
#> - AxZy yAZ
#> a-- aaa aaa

## (#q) is ignored in matching
groups main.c '(#b)(*).c(#q.:t)'
#> (#b)(*).c(#q.:t): 0 main / 1 / 4

## The four kinds of error in approximate matching
keep '(#a1)stone' stone stune sotne ston stonie tsoen
keep '(#a3)wxyz' zyxw
keep '(#a2)wxyz' zyxw
keep '(#ia2)notes' NTOS nut
#> (#a1)stone: <stone> <stune> <sotne> <ston> <stonie>
#> (#a3)wxyz: <zyxw>
#> (#a2)wxyz:
#> (#ia2)notes: <NTOS>

## Only literals are approximate, each on its own
keep '(#a1)???' ab abc abcd abcde
keep '(#a1)(pq|rs)tu' ptqu
keep '(#a2)(pq|rs)tu' ptqu
keep '(#a1)[a]#' axa axxa
keep '(#a1)<->' x1 1x xx
#> (#a1)???: <abc> <abcd>
#> (#a1)(pq|rs)tu:
#> (#a2)(pq|rs)tu: <ptqu>
#> (#a1)[a]#: <axa>
#> (#a1)<->: <x1> <1x>

## Exclusions count their errors apart
keep '(#a1)NOTES~NO_TES' NO.TES NO_TES
keep '(#a1)NOTES~(#a1)NO_TES' NO.TES NOTEZ
#> (#a1)NOTES~NO_TES: <NO.TES>
#> (#a1)NOTES~(#a1)NO_TES: <NOTEZ>

## The limit on errors is the one where the error is found
keep '(#a1)red((#a0)green)blue' rodgreenblue redgreinblue redgreenblu rodgreenblu
keep '(#a1)abc(#a0)xyz' abcdxyz abxyz
keep '((#a1)abc)' abcx axbc
#> (#a1)red((#a0)green)blue: <rodgreenblue> <redgreenblu>
#> (#a1)abc(#a0)xyz:
#> ((#a1)abc): <axbc>

## Shortest and longest matches at either end and inside
path_=a/b.c/d.e
print ${path_#*/} ${path_##*/} ${path_%.*} ${path_%%.*} ${path_/\/*./-} ${(S)path_/\/*./-} ${(S)path_//[a-z]##/-}
#> b.c/d.e d.e a/b.c/d a/b a-e a-c/d.e -/-.-/-.-

## Bad patterns have status 2
bad '[a' '(a' 'a)' '#' 'a###' '*#' '(#x)a' '(#a)a' '(#a255)a' '(#si)a' '(#c1)a' 'a(#c1)#' '(#s)#' '(#i'
#> [a 2
#> (a 2
#> a) 2
#> # 2
#> a### 2
#> *# 2
#> (#x)a 2
#> (#a)a 2
#> (#a255)a 2
#> (#si)a 2
#> (#c1)a 2
#> a(#c1)# 2
#> (#s)# 2
#> (#i 2
#! bad: bad pattern: [a
#! bad: bad pattern: (a
#! bad: bad pattern: a)
#! bad: bad pattern: #
#! bad: bad pattern: a###
#! bad: bad pattern: *#
#! bad: bad pattern: (#x)a
#! bad: bad pattern: (#a)a
#! bad: bad pattern: (#a255)a
#! bad: bad pattern: (#si)a
#! bad: bad pattern: (#c1)a
#! bad: bad pattern: a(#c1)#
#! bad: bad pattern: (#s)#
#! bad: bad pattern: (#i

## disable -p switches off one operator
for operator pattern in '?' '?' '*' '*' '[' '[a]' '<' '<->' '(' '(a)' '|' '(a|b)' '~' 'a~b' '^' '^b' '#' 'a#'; do
  disable -p $operator; keep $pattern a 1 $pattern 'a|b'; enable -p $operator
done
setopt ksh_glob
disable -p '+('; keep '+(a)' a +a; keep '@(a)' a
#> ?: <?>
#> *: <*>
#> [a]: <[a]>
#> <->: <<->>
#> (a): <(a)>
#> (a|b): <a|b>
#> a~b: <a~b>
#> ^b: <^b>
#> a#: <a#>
#> +(a): <+a>
#> @(a): <a>

## What a failed attempt leaves behind can spoil an approximate match
keep '(#a1)ab*c' xbc bc axc
keep '(#a2)<2-12>(#c1,2)a' 11x 11a 1x
#> (#a1)ab*c: <xbc> <bc> <axc>
#> (#a2)<2-12>(#c1,2)a: <11a>

## An exclusion sees the shortest end that has been reached so far
setopt extendedglob
for p in '(b|b?)~b' '(b?|b)~b' '(b|b?)~b1' '(b|b?)~c' '((b|b?)~b)' '(|b?)~b?' 'b(|1)~b' 'b*~b' 'b1#~b' '(b|b?)(#e)~b' '^((b|b1)~b)'; do
  [[ b1 = $~p ]]; print -r -- $p $?
done
for p in '(b?|b|b??)~b' '(b?|b|b??)~b?' '(b|b?|b??)~b??'; { [[ b12 = $~p ]]; print -r -- $p $? }
x=b12; print ${x##(b|b?)~b} ${x/((b|b?)~b)/X} ${x##(b|b?)~b1}
#> (b|b?)~b 1
#> (b?|b)~b 0
#> (b|b?)~b1 0
#> (b|b?)~c 0
#> ((b|b?)~b) 1
#> (|b?)~b? 0
#> b(|1)~b 1
#> b*~b 0
#> b1#~b 0
#> (b|b?)(#e)~b 0
#> ^((b|b1)~b) 0
#> (b?|b|b??)~b 1
#> (b?|b|b??)~b? 0
#> (b|b?|b??)~b?? 0
#> b12 b12 12

## Under (#a), (#c) stops after a round that ends where an abandoned one did
setopt extendedglob
for s in aab aba bab bba bbb bcb; [[ $s = (#a1)(a|b)(#c1,2) ]] && print -n "$s "
for s in abc aabc abca; [[ $s = (#a1)(a|b)(#c2,) ]] && print -n "$s "; print .
#> aab aba bab abc aabc .

## Under (#a), a literal that fails on the way to an exclusion keeps an earlier one from being mended
setopt extendedglob
for s in bca bcb; [[ $s = (#a1)a(^c(a|b)) ]] && print -n "$s "
for s in aa ca bb; [[ $s = (#a1)b^(ab|a) ]] && print -n "$s "; print .
#> bca bb .
