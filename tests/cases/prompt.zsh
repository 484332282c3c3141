show() { local text; for text; do print -rnP -- $text; echo -n '|'; done; echo }

## Literal and unknown escapes
show %% '%)' %z a% 'a%{b%{c%}d%}e%}' a%Gb
#> %|)||a|abcde|ab|

## Parts of the working directory
mkdir -p a/b/c; cd a/b/c; show %/ %2d %~ %1~ %-1~ %-2~ %4~ %c %2. %C; cd /; show %/ %1/ %-1/ %c
#> ‹scratch›/a/b/c|b/c|~/a/b/c|c|~|~/a|~/a/b/c|c|b/c|c|
#> /|/|/|/|

## Parts of the host name
HOST=a.b.c; show %M %m %2m %-1m %-2m %9m
#> a.b.c|a|a.b|c|b.c|a.b.c|

## Without a terminal
show %l %y
#> ()|()|

## Status, depth and level
SHLVL=4; false; print -P '%? %e %L %j %h'; f() { eval 'print -P %e %N' }; f
#> 1 0 4 0 0
#> 2 (eval)

## Jobs are counted
sleep 5 & print -P '%j %(1j.y.n) %(2j.y.n)'; kill %1
#> 1 y n

## Names and lines of the code
print -l '' 'f() {' : 'print -P %N %x %i %I %1x' '}' f 'print -P %N %x %i %I' >script; . ./script
#> f ./script 2 4 script
#> ./script ./script 7 7

## The constructs that are open
if true; then for i in 1; do print -P '%_|%^|%1_|%-1_|%(2_.y.n)%(3_.y.n)'; done; fi
#> then for|for then|for|then|yn

## psvar
psvar=(a '' $'c\1'); show %v %2v %3v %-3v %4v '%(3v.y.n)%(4v.y.n)' '%(V.y.n)%(2V.y.n)%3(V.y.n)'
#> a||c^A|a||yn|yny|

## Ternaries nest, with any separator
show '%(?.a%(1?.b.c).d)e' '%(1?,a,b%)c)d' '%(z.a.b)c' '%(1?.%D{.}.b)' '%(?.a.b' 'x%('
#> ace|b)cd|c|b|a|x|

## Tests of the directory
mkdir a; cd a; show '%(2~.y.n)%(3~.y.n)'; cd /; show '%(/.y.n)%(1/.y.n)'
#> yn|
#> yn|

## Tests of the user agree with the parameters
[[ $(print -P "%($EUID#.y.n)%(${EGID}g.y.n)%n") = yy$USERNAME && ${(%):-%#} = ${(%):-'%(!.#.%%)'} ]]; echo $?
#> 0

## Tests of the column
COLUMNS=20; show 'abc%(3l.y.n)%(5l.y.n)%-15(l.y.n)%-15(l.y.n)' $'abc\n%{abc%}%(1l.y.n)'
#> abcynyn|abc
#> abcn|

## Truncation
show '%5<..<abcdefgh' '%5>..>abcdefgh' '%5<..<abcde' '%2<...<abcdef' '%[4<.]abcdefg' '%4[>.]abcdefg' '%4<\<<abcdefg'
#> ..fgh|abc..|abcde|...|.efg|abc.|<efg|

## A truncation ends at the next one, or with its group
show 'x%3<<abcdef%<<yz' '%2>>abc%3>>defg' '%(?.%2>>abcd.x)efg' '%3>>%(?.abcd.)ef'
#> xdefyz|abdef|abefg|abc|

## Truncation counts columns and keeps control sequences
show '%4>>ab%{XX%}cdef%{YY%}g' '%4<<a%{XX%}bcd%{YY%}efg' '%3>.>日本語x' '%4<.<日本語x' '%2>>%{X%G%}abc' '%2>>%2{X%}abc'
#> abXXcdYY|XXdYYefg|日.|.語x|Xa|X|

## A negative truncation counts from the margin
COLUMNS=10; show 'ab%-3<<cdefghijklm' '%-0>>abcdefghijklm'
#> abijklm|abcdefghij|

## Dates and times have their shapes
setopt extendedglob; for e in %D %W %T '%*' '%D{%Y.%.}' '%D{a\}b}'; print -r ${${(%)e}//[0-9]##/0}
#> 0-0-0
#> 0/0/0
#> 0:0
#> 0:0:0
#> 0.0
#> a}b

## Effects are started again after one that may end them
TERM=xterm-256color; show '%B%F{red}%U%Sa%bb%uc%sd%fe%E' '%K{1}%B' %b%k
#> ‹1b›[1m‹1b›[31m‹1b›[4m‹1b›[7ma‹1b›[0m‹1b›[7m‹1b›[4m‹1b›[31mb‹1b›[24m‹1b›[7m‹1b›[31mc‹1b›[27m‹1b›[31md‹1b›[39me‹1b›[K|‹1b›[41m‹1b›[1m‹1b›[41m|‹1b›[0m‹1b›[41m‹1b›[49m|

## Colours
TERM=xterm-256color; psvar=(blue)
show %F{red} %K{2} %F{9} %K{200} %3F %F %F{#ff8000} %F{#f80} %F{default} %F{nosuch} %F{300} %F{gr} %F{%v}
#> ‹1b›[31m|‹1b›[42m|‹1b›[91m|‹1b›[48;5;200m|‹1b›[33m|‹1b›[30m|‹1b›[38;2;255;128;0m|‹1b›[38;2;255;136;0m|‹1b›[39m|‹1b›[39m|‹1b›[39m|‹1b›[32m|‹1b›[34m|

## A dumb terminal has colours but no other effects
show %B%U%S%E %F{red}%f
#> |‹1b›[31m‹1b›[39m|

## PROMPT_SUBST, PROMPT_BANG and PROMPT_PERCENT
x=%%; show '$x!'; setopt promptsubst promptbang; show '$x $((1+1)) "a" ! !!' '$(exit 3)%?'; setopt nopromptpercent; show '$x'
#> $x!|
#> % 2 "a" 0 !|0|
#> %%|

## echoti and echotc
TERM=xterm-256color; echoti colors; echoti am; echoti hc; echoti cup 1 2; echotc md; echotc Co; echoti nosuch; echotc zz
echotc me; echotc cm 1 2; echotc cm 1; echotc md 1
#> 256
#> yes
#> no
#> ‹1b›[2;3H‹1b›[1m256
#> ‹1b›[0m‹1b›[2;3H‹no newline›
#! echoti: no such terminfo capability: nosuch
#! echotc: no such capability: zz
#! echotc: not enough arguments
#! echotc: too many arguments
#? 1

## Without columns, only the last character counts as printed on the line
COLUMNS=0; show '%1(l.y.n)' 'abc%1(l.y.n)' 'abc%2(l.y.n)' 'a漢%2(l.y.n)' 'abc%-1(l.y.n)'
#> n|abcy|abcn|a漢y|abcn|
