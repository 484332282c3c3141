p() { print -r -- ${(j:,:)@} }

## Separators may repeat, and a newline may follow an operator
p a;
;p b; ; p c &&

p d |
cat; false ||; p e
#> a
#> b
#> c
#> d
#> e

## The last operand of && may be missing before a closer
{ p a && }; (p b ||)
#> a
#> b

## A lone ! fails
!; p $?
#> 1

## Braces need no blanks or separators around a command
{p a}; {p b;}; { p {c} }; {p a}b}
#> a
#> b
#> {c}
#> a}b

## An assignment keeps a closing brace
a=b}; p $a
#> b}

## A word cannot end in an unmatched brace
p a}
p }a a}b
#> }a,a}b
#! zsh: parse error near `}'

## IGNORE_CLOSE_BRACES makes a closing brace ordinary outside command position
setopt ignoreclosebraces
{p a} };}
#> a,},}

## IGNORE_BRACES needs a blank after an opening brace
setopt ignorebraces
{p a;}
{ p a}; }
#> a}
#! zsh: parse error near `}'

## Long, brace and short forms of if
if false; then p a; elif true; then p b; else p c; fi
if [[ -z a ]] { p a } elif ((0)) { p b } else { p c }
if [[ a ]] p d; p e
if (false) {p a} else p f; fi
if { true } then p g; fi
if; then p h; fi
#> b
#> c
#> d
#> e
#> f
#> g
#> h

## else cannot start a line after a brace form
if [[ a ]] { p a }
else { p b }
#> a
#! zsh: parse error near `else'
#? 1

## Forms of for
for a b in 1 2 3; p $a $b
for a (1
2) { p $a }
for a
in do; do p $a; done
set -- x y; for a do p $a; done
for in in in; p $in
foreach a (3 4) p $a; p -; end
for ((i = 0; i < 2; i++)) p $i
for (( ; ; )) { p once; break }
for a in; p never
#> 1,2
#> 3
#> 1
#> 2
#> do
#> x
#> y
#> in
#> 3
#> -
#> 4
#> -
#> 0
#> 1
#> once

## A loop's variable must be a name
for 1a in b; p c
for ((a; b)) p c
#! zsh: parse error near `1a'
#! zsh: parse error near `b'
#? 1

## Forms of while, until and repeat
i=0; while (( i++ < 2 )) p $i
until [[ $i = 5 ]] { p $((++i)) }
repeat 2 p r; repeat 1; { p s }; repeat 1 do p t; done
#> 1
#> 2
#> 4
#> 5
#> r
#> r
#> s
#> t

## Short bodies need SHORT_LOOPS or SHORT_REPEAT
unsetopt shortloops
for a in b; p c
repeat 1 p d
function f; p e
g() p f; g
setopt shortrepeat
repeat 1 p g
#> f
#> g
#! zsh: parse error near `p'
#! zsh: parse error near `p'
#! zsh: parse error near `p'

## CSH_JUNKIE_LOOPS ends loops with end
setopt cshjunkieloops
for a in b c; p $a; p -; end
repeat 1 p r; end
#> b
#> -
#> c
#> -
#> r

## Patterns of case with and without the opening parenthesis
for x in a c 'e f' bc '' esac; case $x in
  a|b) p 1;;
  ( c | d ) p 2;&
  ( e f ) p 3;|
  (a|b)c) p 4;;
  (z) | ) p 5;;
  (esac) p 6
esac
case x { (x) p braces }
case x; in (x) a=(1 2); ((1)) && p $a;; esac
case x in esac
#> 1
#> 2
#> 3
#> 3
#> 4
#> 5
#> 6
#> braces
#> 1,2

## Ways to define functions
f() p f; g h () { p $0 }; function i; { p i }; function j k () p $0; function -- l { p l }
m() ( p m ); n(){p n}; o()
if true; then p o; fi
f; g; h; i; j; k; l; m; n; o
#> f
#> g
#> h
#> i
#> j
#> k
#> l
#> m
#> n
#> o

## Redirections after a definition belong to the function
f() { p a } >out; ls; f; cat out
#> a

## Anonymous functions take arguments
() { p $@ } a {b} if; function { p $@ } c; () p d e; () { p $1 } >out f; cat out
#> a,{b},if
#> c
#> d,e
#> f

## Without MULTI_FUNC_DEF a definition has one name
unsetopt multifuncdef
a b () { p c }
#! zsh: parse error near `()'
#? 1

## always may be followed by a newline
{ p a } always
{ p b }; p always
#> a
#> b
#> always

## Reserved words cannot follow an assignment or !
x=1 if true; then p a; fi
x=1 ((1))
! ! true
p a | ! true
x=1 nocorrect p b
#> b
#! zsh: parse error near `if'
#! zsh: parse error near `1'
#! zsh: parse error near `!'
#! zsh: parse error near `!'

## Redirections may come before a compound command
>f { p a }; >>f if true; then p b; fi; cat f
#> a
#> b

## Disabled reserved words are commands
disable -r repeat typeset
repeat 1 p a
x='1 2'; typeset a=$(print 1 b); p $a
#> 1
#! zsh: command not found: repeat

## Double parentheses that close apart are subshells
((p a); (p b)); ((1 + (2))) && p c
#> a
#> b
#> c

## What makes a word an assignment
a[1+(2)]=3; a[$((1 + 1))]=4; a[1]+=x; p $a; 1=a; 2+=(b); p $@
1a=3
b=(1 ; 2 # comment
3)p $b
a=([2]=x [1+2]=y [2]+=z); p "$a[@]"
#> x,4,3
#> a,b
#>
#> ,xz,y
#! zsh: command not found: 1a=3

## typeset takes assignments only with a plain name
n=a; typeset b=(1 2) c=$(print 3 4) $n=5; p $a $b $c
typeset $n=(1 2)
#> 5,1,2,3 4
#! zsh: unknown file attribute: 1
#? 1

## Parentheses keep blanks and bars in a word
unsetopt nomatch
p (a b|c) x(y z)w <1-2> <->
p a(b;c)
#> (a b|c),x(y z)w,<1-2>,<->
#! zsh: parse error near `)'
#? 1

## SH_GLOB takes parentheses out of words, unless KSH_GLOB is set
setopt shglob nonomatch
p a(b)
case a in (a) p b;; esac; a=(1 2); p $a
setopt kshglob
p @(a|b)
#> b
#> 1,2
#> @(a|b)
#! zsh: parse error near `('

## Only one digit names a descriptor
p 12>f; cat f; p a 2>f; p 2&>f; cat f
#> 12
#> a
#>

## A backslash and newline vanish inside a word
i\
f true; then p a\
b \
c; fi
#> ab,c

## Comments start only at the start of a word
p a#b #c
p $(p d # )
)
#> a#b
#> d

## Here-documents follow their line, in order
cat <<A; cat <<-'B' |
a $((1 + 1)) \$ \
A
A
	$b\
	B
cat
cat <<"C D"$e
$x
C D$e
#> a 2 $ A
#> $b\
#> $x

## A here-document may end with the input
cat <<A
text
#> text

## A here-document inside a substitution
p "$(cat <<A
a )
A
)"
#> a )

## Tests may span lines
[[ a
= a &&
( -n
b || ! c ) ]] && p yes
[[ a<b && (a) && ((b)) && a = (a|b) && -foo ]] && p yes
#> yes
#> yes

## Malformed tests
[[ a b ]]
[[ a b c ]]
[[ a = b c ]]
[[ ]];
[[ a; ]]
[[ -z -a b ]]
[[ a =~ (b)|c ]]
#! zsh: parse error: condition expected: a
#! zsh: condition expected: b
#! zsh: condition expected: a
#! zsh: parse error near `;'
#! zsh: parse error near `;'
#! zsh: parse error near `b'
#! zsh: parse error near `|'
#? 1

## Errors name the token, shortened
fi
p a; )
p >
{ p } aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa
p a;; p b
a=(1 | 2)
#! zsh: parse error near `fi'
#! zsh: parse error near `)'
#! zsh: parse error near `\n'
#! zsh: parse error near `aaaaaaaaaaaaaaaaaaaa...'
#! zsh: parse error near `;;'
#! zsh: parse error near `|'
#? 1

## Errors in eval name the line that was reached
eval $'p a\nfi'
eval $'if true\n'
eval 'p a |'
eval $'p "a\nb'
eval 'p $(p a'
#! zsh: parse error near `fi'
#! zsh: parse error near `\n'
#! zsh: parse error near `|'
#! zsh: unmatched "
#! zsh: parse error near `$(p a'
#? 1

## An error inside a substitution is reported twice
eval 'p $(p a; fi) b'
#! zsh: parse error near `fi'
#! zsh: parse error near `$(p a; fi) b'
#? 1

## The z flag follows command position
for line in 'a=(1 2) if ((a;b)) && for ((i; j;k)) {x}' '[[ (a<b) && c = (d|e) ]] (f)' 'x a=(1 2) (b c) () &! ;;' \
  '2>&1 >! a &>> b >&| c <<- d {e}>f' 'repeat 2 (a)' '> f (a)' $'a\nb # c'; print -r -- ${(j:·:)${(z)line}}
#> a=(·1·2·)·if·((a;b))·&&·for·((·i;·j;·k·))·{·x·}
#> [[·(·a·<·b·)·&&·c·=·(d|e)·]]·(·f·)
#> x·a=(1 2)·(b c)·()·&|·;;
#> 2>&·1·>|·a·>>&·b·&>|·c·<<-·d·{·e·}·>·f
#> repeat·2·(·a·)
#> >·f·(·a·)
#> a·;·b·#·c

## The z flag gives what is left open as one word
for line in 'a "b c' 'a $(b c' 'a ${b c' '(( a b' 'a (b c' 'a `b c' 'a\' 'a=(b'; print -r -- ${(j:·:)${(z)line}}
#> a·"b c
#> a·$(b c
#> a·${b c
#> (( a b
#> a·(b c
#> a·`b c
#> a\
#> a=(·b

## The Z flag keeps or drops comments and newlines
line=$'a # b c\nd'
p ${(Z+c+)line}; p ${(Z+C+)line}; p ${(Z+n+)line}; p ${(Z+Cn+)line}
#> a,# b c,;,d
#> a,;,d
#> a,#,b,c,d
#> a,d

## Backquotes and here-documents are parsed when they are used
false && p `fi`; p `fi`
cat <<A
$(p a
A
#! zsh: parse error near `fi'
#! zsh: parse error in command substitution
#? 1

## Arithmetic may span lines after any operator
(( 1 <
2 )) && p yes
#> yes

## Assignments alone cannot go to the background
x=1 &
#! zsh: parse error near `&'
#? 1

## Nothing but a separator may follow the braces of if
if ((1)) { p a } && p b
#! zsh: parse error near `p'
#? 1

## A name in braces takes a descriptor even before a blank
p a {fd} >f; p $(( fd >= 10 ))
#> a
#> 1

## A brace after $$ shelters operators
false && p $${a<b c}; p parsed
#> parsed

## A mistake in the body of an if is noticed a token late
eval $'if true; then print a )\n\nfi'
if true; then print a )
print b
print c
#> c
#! zsh: parse error near `fi'
#! zsh: parse error near `print'

## Errors met while reading a function count lines from its start
eval $':\n:\nf() {\n:\nprint "a\n}'; eval $':\n:\nf() {\n:\n[[ a b ]]\n}'; eval $':\nf()\n\nfi'; eval $':\nf() {\nfi\n}'
#! zsh: unmatched "
#! zsh: parse error: condition expected: a
#! zsh: parse error near `fi'
#! zsh: parse error near `fi'
#? 1

## A broken substitution is blamed on what encloses it
eval $'print a$(\nfi\n)\n:'; eval $'print "a$(\nfi\n)"\n:'; eval $'print ${a:-$(fi)}\n:'; eval 'x=$(:'; eval 'print $[1+'; eval 'print $(fi)'
#! zsh: parse error near `fi'
#! zsh: parse error near `a$('
#! zsh: parse error near `fi'
#! zsh: unmatched "
#! zsh: parse error near `fi'
#! zsh: closing brace expected
#! zsh: parse error near `x=$(:'
#! zsh: parse error near `$[1+'
#! zsh: parse error near `fi'
#! zsh: parse error near `$(fi)'
#? 1

## A malformed test is reported on the line of the token after it
eval $'[[ a b\n]]'; eval $'[[ a b c\n\n]]'
#! zsh: parse error: condition expected: a
#! zsh: condition expected: b
#? 1

## Messages spell each operator in one way
for o in '>!' '>&!' '&>>' '&!'; eval ": > $o"
#! zsh: parse error near `>|'
#! zsh: parse error near `&>|'
#! zsh: parse error near `>>&'
#! zsh: parse error near `&|'
#? 1

## nocorrect needs a command
nocorrect; print a
#! zsh: parse error near `;'
#? 1

## time inside time is an ordinary word
f() { time time a }; functions f; function time { print function }; time time
#> f () {
#> ‹09›time time a
#> }
#> function

## A syntax error keeps the status of a failure before it
(exit 3)
fi
print $?
#> 3
#! zsh: parse error near `fi'

## What is unfinished inside a substitution is reported first
eval 'x=$(echo "a'; eval 'x=$(if true; then'; eval 'x=$(echo $(fi))'; eval $'x="$(echo $(echo \'a'; eval 'x=$(echo $(echo a'
#! zsh: unmatched "
#! zsh: parse error near `x=$(echo "a'
#! zsh: parse error near `then'
#! zsh: parse error near `x=$(if true; then'
#! zsh: parse error near `fi'
#! zsh: parse error near `x=$(echo $(fi))'
#! zsh: unmatched '
#! zsh: unmatched "
#! zsh: parse error near `x=$(echo $(echo a'
#? 1

## A line can be continued inside a substitution
v=1 vv=2 a=(p q)
p $\
(print kiwi) $\
((2*21)) $(\
(1+1)) $\
v $\
{v} $\
[1+1] $\
'a\x41' $v\
v $a\
[2] a$\
 b
p "$\
v" "$\
(print a)" ${\
v} ${(U)\
a} ${a\
[1]\
:u} ${${a}\
//p/x} "${u\
:-d}"
#> kiwi,42,2,1,1,2,aA,2,q,a$,b
#> 1,$(print a),1,P,Q,P,x,q,d
