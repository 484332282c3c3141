: 'The behaviour behind each example of man zshexpn, in its order and with other values.'
P() { printf '<%s>' "$@"; print }

## History: a word of the previous command, or of the event named before it [interactive]
: red green
: north south
P !!:1 !!$
P !?green?:1 !:2 !$
setopt cshjunkiehistory
P !?north?:1 !:1 !$
#> <north><south>
#> <red><green><green>
#> <north><cshjunkiehistory><cshjunkiehistory>
#! P north south
#! P red green green
#! P north cshjunkiehistory cshjunkiehistory

## History: a quick substitution is :s, and takes modifiers [interactive]
P tic tic tac
^tic^toc
^tac^tic^:G
!!:s^t^T^:G
#> <tic><tic><tac>
#> <toc><tic><tac>
#> <toc><tic><tic>
#> <Toc><Tic><Tic>
#! P toc tic tac
#! P toc tic tic
#! P Toc Tic Tic

## History: !" turns it off for the rest of the list [interactive]
P one
P !" !! !$
#> <one>
#> <!!><!$>

## History: % is the word that a search found [interactive]
: alpha beta gamma
P !?amm?:%
P !% !:%
#> <gamma>
#> <gamma><gamma>
#! P gamma
#! P gamma gamma

## Modifiers: :a works on the text, whatever exists
v=/no/such/../place; P $v:a
#> </no/place>

## Modifiers: :A and :P differ on .. after a link
mkdir -p real/sub; ln -s real/sub link; v=link/..; P $v:A $v:P
#> <‹scratch›><‹scratch›/real>

## Modifiers: :h counts the root, and takes digits only in braces
v=/srv/www/site/index; P ${v:h3} $v:h2 ${v:h9}
#> </srv/www></srv/www/site2></srv/www/site/index>

## Modifiers: what an extension is
P ${${:-notes.old.txt}:e} "${${:-lib.d/notes}:e}" ${${:-lib.d/notes}:r}
#> <txt><><lib.d/notes>

## Modifiers: an anchored pattern with backreferences in a qualifier
setopt extendedglob histsubstpattern; : >map.h >make.h >game.h
P *.h(#q:s/#%(#b)m(*).h/'M${match[1]}.H'/)
#> <Make.H><Map.H><game.h>

## Process substitution: several inputs and outputs
print 'a:b:c' >one; print 'x:y:z' >two
paste <(cut -d: -f2 one) <(cut -d: -f3 two) | tee >(cat >left; : >l) >(tr a-z A-Z >right; : >r) >/dev/null
until [[ -e l && -e r ]]; do sleep 0.05; done; cat left right
#> b‹09›z
#> B‹09›Z

## Process substitution: as the targets of MULTIOS
paste <(print a) <(print b) > >(cat >left; : >l) > >(tr a-z A-Z >right; : >r)
until [[ -e l && -e r ]]; do sleep 0.05; done; cat left right
#> a‹09›b
#> A‹09›B

## Process substitution: braces wait for the reader
{ paste <(print a) <(print b) } > >(sleep 0.1; tr a-z A-Z >out); cat out
#> A‹09›B

## Process substitution: <<(…) and =(<<<…)
cat <<(print in); v=word; cat =(<<<$v); print
#> in
#> word
#>

## Process substitution: a disowned subshell removes its file
(cp =(print kept) copy; () { print -r $1 >name } =(:); : >done) &!
until [[ -e done ]]; do sleep 0.05; done; cat copy; [[ -e $(<name) ]]; print $?
#> kept
#> 1

## Process substitution: the file lasts as long as an anonymous function
() { name=$1; cat $1; cat $1 } =(print twice); [[ -e $name ]]; print $?
#> twice
#> twice
#> 1

## Parameters: no splitting, and empty words go unless quoted
a=('top shelf' '' 'low shelf'); s='one box'; e=; P $a $s $e; P "${a[@]}" "$e"; P "${(@)a}"
#> <top shelf><low shelf><one box>
#> <top shelf><><low shelf><>
#> <top shelf><><low shelf>

## Parameters: flags, operators and modifiers
unalias -m '*'; alias l='ls -l'; i=tin.tin; P ${(@kv)aliases} ${ROOT:-"/opt/x"} ${i:s/tin/can/}
#> <l><ls -l></opt/x><can.tin>

## Parameters: zipping, with and without repetition
n=(7 8 9); l=(x y); P ${n:^l}; P ${n:^^l}
#> <7><x><8><y>
#> <7><x><8><y><9><x>

## Parameters: zipping in quotes joins the first array
l=(x y); n=(7 8); P "${l:^n}"; P "${${l:^n}}"
#> <x y><7>
#> <x y 7>

## Parameters: an offset is substituted, then evaluated
s=notebook; a=(a b c d e f); at=4
P ${s:4} ${s: 2 + 2} ${s:$(( 2 + 2 ))} ${s:$(print 2 + 2)} ${s: at} ${a:4}; setopt ksharrays; P ${a[*]:4} "${a:4}"
#> <book><book><book><book><book><e><f>
#> <e><f><>

## Parameters: offset 0 of the arguments is $0
f() { P ${*:0:1} ${*:1:1} }; f first second
#> <f><first>

## Parameters: a pattern from a parameter needs ~
s=cocoa old='c?' new=K; P ${s/$old/$new} ${s/${~old}/$new}
#> <cocoa><Kcoa>

## Parameters: the longest and the shortest replacement
s='round and round the garden' pattern='r*d' new=up; P ${s//${~pattern}/$new} ${(S)s//${~pattern}/$new}
#> <upen><up and up the gaupen>

## Parameters: the length of a special parameter needs no braces
set -- a b c; P $#* $(( $#- == ${#-} )); setopt posixidentifiers noglob; P $#*
#> <3><1>
#> <3*>

## Parameters: ^ combines each element with the text around it
a=(1 2 3); P in${a}out; P in${^a}out; a=(); P in${^a}out end
#> <in1><2><3out>
#> <in1out><in2out><in3out>
#> <end>

## Parameters: an outer level cancels an inner ~
: >k.h; s='*'; P ${~s//\*/*.h} ${${~s}//\*/*.h}
#> <k.h><*.h>

## Parameters: nesting, and quotes inside it
s=pre-mid-post; two() { print -l 'a b' c }; P ${${s#pre-}%-post}; P ${(f)"$(two)"}; P "${(@f)"$(two)"}"
#> <mid>
#> <a b><c>
#> <a b><c>

## Flags: repeats need not be adjacent
s='%% x'; P ${(q%q%q)s} ${(%%qqq)s}
#> <"% x"><"% x">

## Flags: (@) keeps elements apart in quotes
a=('a b' c d); P "${(@)a}"; P "${a[@]}"; P "${(@)a[1,2]}"; P "$a[1]" "$a[2]"
#> <a b><c><d>
#> <a b><c><d>
#> <a b><c>
#> <a b><c>

## Flags: (A) makes an array for the next level, and (AA) assigns a table
s=whole; P ${${(A)s}[1]} ${${s}[1]}; : ${(AA)=t=k 1 l 2}; P ${(t)t} $t[l]
#> <whole><w>
#> <association><2>

## Flags: (b) quotes for patterns where (q) does not
for s in 'x?y' 'x y'; do p=${(q)s}; [[ $s = ${~p} ]]; r=$?; p=${(b)s}; [[ $s = ${~p} ]]; P $r $?; done
#> <0><0>
#> <1><0>

## Flags: (n) puts more leading zeros first, and + before digits
a=(v30 v4 v+9 v03 v3 v31 v2); P ${(n)a}
#> <v+9><v2><v03><v3><v4><v30><v31>

## Flags: (P) takes a name from a parameter or a command
a=b b=c; P ${(P)a} ${(P)${a}} ${(P)$(print b)}; typeset -A t=(key value); name=t; P ${${(P)name}[key]}
#> <c><c><c>
#> <value>

## Flags: (z) comes late, so its words need another level
s='cp "a b" c'; P ${${(z)s}[2]}; P ${(Q)${(z)s}}; P ${(z)s[2]}
#> <"a b">
#> <cp><a b><c>
#> <p>

## Flags: (p) takes an argument from a parameter
by=+ s=x+y+z; P ${(ps.$by.)s}
#> <x><y><z>

## Flags: (~) makes only the separator a pattern
a=('*' b); [[ '*' = ${(~j.|.)a} ]]; P $?; [[ c = ${(~j.|.)a} ]]; P $?; [[ b = ${(j.|.)a} ]]; P $?
#> <0>
#> <1>
#> <1>

## Flags: splitting drops empty fields in quotes, unless (@) is there
s=left,,right; P "${(s.,.)s}"; P "${(@s.,.)s}"
#> <left><right>
#> <left><><right>

## Flags: the options of (Z) combine
s=$'a # note\nb'; P ${(Z+c+)s}; P ${(Z+C+)s}; P ${(Z+n+)s}; P ${(Z+Cn+)s}
#> <a><# note><;><b>
#> <a><;><b>
#> <a><#><note><b>
#> <a><b>

## Flags: (S) searches from the start, from the end, or for the shortest
s=1-2-3; P ${(S)s#-*} ${(S)s##-*} ${(S)s%-*} ${(S)s%%-*}; s=nono; P ${s/*o/+} ${(S)s/*o/+}
#> <12-3><1><1-23><1-2>
#> <+><+no>

## Flags: (I) counts matches from either end
s='bat about the boat by a habit!'
for n in 1 2 3 4; P ${(MSI:n:)s#b*t} ${(MSI:n:)s##b*t} ${(MSI:n:)s%b*t} ${(MSI:n:)s%%b*t}
#> <bat><bat about the boat by a habit><bit><bit>
#> <bout><bout the boat by a habit><by a habit><by a habit>
#> <boat><boat by a habit><boat><boat by a habit>
#> <by a habit><by a habit><bout><bout the boat by a habit>

## Rule 1: an extra level changes nothing, and a nested word gets = expansion
a=(x 'y z'); P ${${a}}; mkdir bin; : >bin/tool; chmod +x bin/tool; path=($PWD/bin); P ${${:-=tool}:h}
#> <x><y z>
#> <‹scratch›/bin>

## Rules 2 and 25: only a nested (P) sees the case of the name
typeset -u name=word; word=small WORD=capital; P ${(P)name} ${${(P)name}}
#> <small><capital>

## Rule 3: subscripts apply from left to right
a=(one two three four five); P ${a[2][3]} ${a[3,5][2]}
#> <o><four>

## Rule 6: quotes make the inner range a scalar
a=(one two three four five); P ${a[3,5][2]} ${${a[3,5]}[2]} "${${(@)a[3,5]}[2]}" "${${a[3,5]}[2]}"
#> <four><four><four><h>

## Rule 23: words are joined before (P)
lines=$'a\nb'; IFS=_; a_b=joined; P ${(P)${(f)lines}}
#> <joined>

## Examples: a file by lines, by words and whole
print -l 'a b' 'c d' >f; P ${(f)"$(<f)"}; P $(<f); P "$(<f)"
#> <a b><c d>
#> <a><b><c><d>
#> <a b
#> c d>

## Examples: where the (@) stands decides what a subscript picks
a=(cat dog); P "${(@)${a}[1]}" "${${(@)a}[1]}" "${a[1]}"
#> <c><cat><cat>

## Examples: the operator, then joining, then splitting
a=(p-9 q-9); P ${(s/-/)a}; P ${(j/-/s/-/)a}; P ${(s/-/)a%%9*}
#> <p><9 q><9>
#> <p><9><q><9>
#> <p>< q>

## Command substitution: $(<file) does not glob its name
print text >note; name=note; P $(cat note) $(<$name); P $(<n*); print $?
#> <text><text>
#> <>
#> 0
#! zsh: no such file or directory: n*

## Braces: lists, padding in the step, reversed characters and classes
P re{a,e,u}d; P {-9..10..04}; P {s..p}; setopt braceccl; P {zyx3-6}
#> <read><reed><reud>
#> <-9><-5><-1><03><07>
#> <s><r><q><p>
#> <3><4><5><6><x><y><z>

## Braces: each word is a glob of its own
mkdir d; : >d/yes; P */(yes|no); P */{yes,no}
#> <d/yes>
#! zsh: no matches found: */no
#? 1

## Filenames: the directory stack from both ends
mkdir a b; pushd -q a; pushd -q ../b; P ~ ~+ ~- ~0 ~1 ~+0 ~+1 ~-0; setopt pushdminus; P ~+0 ~-0
#> <‹scratch›><‹scratch›/b><‹scratch›/a><‹scratch›/b><‹scratch›/a><‹scratch›/b><‹scratch›/a><‹scratch›>
#> <‹scratch›><‹scratch›/b>

## Filenames: a function names directories both ways
zsh_directory_name() {
  case $1:$2 in
    n:job=?*) reply=(/srv/jobs/${2#job=}) ;;
    d:/srv/jobs/?*) local name=${${2#/srv/jobs/}%%/*}; reply=(job=$name $(( 10 + $#name ))) ;;
    *) return 1 ;;
  esac
}
v=/srv/jobs/mail/log; P ~[job=mail]/log ${(D)v}; P ~[other]
#> </srv/jobs/mail/log><~[job=mail]/log>
#! zsh: no directory expansion: ~[other]
#? 1

## Filenames: the longer of a static and a dynamic prefix wins
zsh_directory_name() { [[ $1 = d && $2 = /srv/jobs* ]] && reply=(j 9) }
v=/srv/jobs/mail/log; hash -d s=/srv; P ${(D)v}; hash -d m=/srv/jobs/mail; P ${(D)v}
#> <~[j]/mail/log>
#> <~m/log>

## Patterns: classes beside ranges, and incomplete characters
for s in q 7 - $'\xe6\x97' 日; do [[ $s = [[:alpha:]5-8] ]]; r=$?; [[ $s = [[:INCOMPLETE:]]* ]]; P $r $?; done
#> <0><1>
#> <0><1>
#> <1><1>
#> <1><0>
#> <0><1>

## Patterns: a star after a range of numbers takes the other digits
: >4a >456a; P <1-5>*; P <1-5>[^[:digit:]]*
#> <456a><4a>
#> <4a>

## Patterns: a repeated directory
setopt extendedglob; mkdir -p top/{d1/d2,x}; : >top/end >top/d1/end >top/d1/d2/end >top/x/end; P top/(d*/)#end
#> <top/d1/d2/end><top/d1/end><top/end>

## Patterns: ^ binds tighter than /, and ~ looser
setopt extendedglob; mkdir in out; : >in/f >in/g >out/f; P ^out/f; P */*~in/f; P */*~in/f~out/*
#> <in/f>
#> <in/g><out/f>
#> <in/g>

## Patterns: # and ## repeat one character
setopt extendedglob; for s in x xyy xyxy; do [[ $s = xy# ]]; r=$?; [[ $s = xy## ]]; P $r $?; done
#> <0><1>
#> <0><0>
#> <1><1>

## Patterns: a ksh group cannot take #
setopt extendedglob kshglob; [[ abc = *(!(x)) ]]; P $?; [[ abc = !(x)# ]]; P $?
#> <0>
#! zsh: bad pattern: !(x)#
#? 2

## Globbing flags: only groups after (#b) are referenced
setopt extendedglob; s=re-open-file; [[ $s = (re|un)-(#b)(*) ]] && P ${s[$mbegin[1],$mend[1]]} $#match
#> <open-file><1>

## Globbing flags: a repeated group keeps its last match
setopt extendedglob; [[ 1212 = (#b)([12])# ]] && P $match; [[ :upgoup: = (#b):((up|go)#): ]] && P $match
#> <2>
#> <upgoup><up>

## Globbing flags: (#m) in a replacement
setopt extendedglob; a=(shell sky tests); P ${a//(#m)[st]/${(U)MATCH}}
#> <Shell><Sky><TeSTS>

## Globbing flags: (#s) and (#e) mark the ends
setopt extendedglob; a=(lib lib/x x/lib x/lib/y libs x/glib); P ${(M)a:#*((#s)|/)lib((#e)|/)*}
a=(B-E xB-E B-Ex); P "${(@)a/(#s)B*E(#e)}"; s=abc; P ${s//(""~(#s))/.} ${(S)s//(^(#s))/.}
#> <lib><lib/x><x/lib><x/lib/y>
#> <><xB-E><B-Ex>
#> <a.b.c><..b.c>

## Globbing flags: one pattern for a glob and for a string
setopt extendedglob; : >m.h; mkdir d.h; P (#b)(*).h(#q.); [[ d.h = (#b)(*).h(#q.) ]] && P $match
#> <m.h>
#> <d>

## Globbing flags: how far a flag for case reaches
setopt extendedglob
for p in '(#i)CATNAP' '(#l)CATNAP' '(#i)CAT(#I)NAP' '((#i)CATNA)P' '(#ia2)KATNIP' '(#i)[A-Z]atnap'; do [[ catnap = $~p ]]; P $?; done
#> <0>
#> <1>
#> <1>
#> <1>
#> <0>
#> <1>

## Globbing flags: (#i) applies to every part of a path
setopt extendedglob; mkdir -p Top/Sub; : >Top/Sub/File; P (#i)top/sub/file
#> <Top/Sub/File>

## Approximate matching: the four kinds of error
setopt extendedglob; P ${(M)${=:-plank palnt plnt plaint plxyt}:#(#a1)plant}
#> <plank><palnt><plnt><plaint>

## Approximate matching: a reversed word, wildcards and groups
setopt extendedglob; m() { [[ $1 = $~2 ]]; print -n $? }
m 4321 '(#a3)1234'; m 4321 '(#a2)1234'; m wxyz '(#a1)???'; m wx '(#a1)???'; m 1526 '(#a1)(12|34)56'; m 1526 '(#a2)(12|34)56'; print
#> 010110

## Approximate matching: a slash cannot be swapped
setopt extendedglob; mkdir xy; : >xy/z; P (#a1)x/yz(N) -; P (#a2)x/yz(N)
#> <->
#> <xy/z>

## Approximate matching: an exclusion has its own count
setopt extendedglob; a=(TO.DO TO_DO TODO); P ${(M)a:#(#a1)TODO~TO_DO}; P ${(M)a:#(#a1)TODO~(#a1)TO_DO} -
#> <TO.DO><TODO>
#> <->

## Approximate matching: a part without errors
setopt extendedglob; a=(rodtanblu redtonblu redtanbla rodtanbla)
P ${(M)a:#(#a1)red((#a0)tan)blu}; P ${(M)a:#(#a1)red(#a0)tan(#a1)blu}; [[ red-tan = (#a1)red(#a0)tan ]]; P $?
#> <rodtanblu><redtanbla>
#> <rodtanblu><redtanbla>
#> <1>

## Approximate matching: one error anywhere in a path
setopt extendedglob; mkdir -p some/long; : >some/long/way; P (#a1)some/lung/way (#a1)same/long/way; P (#a1)same/lung/way
#> <some/long/way><some/long/way>
#! zsh: no matches found: (#a1)same/lung/way
#? 1

## Recursion: the long form, the short one and the shortest
setopt extendedglob; mkdir -p a/b; : >x.h >a/b/x.h; ln -s a link
P (*/)#x.h; P **/x.h; P ***/x.h; setopt globstarshort; P **.h
#> <a/b/x.h><x.h>
#> <a/b/x.h><x.h>
#> <a/b/x.h><link/b/x.h><x.h>
#> <a/b/x.h><x.h>

## Qualifiers: doubled parentheses are a pattern
setopt extendedglob; : >ax >ay; chmod +x ax; P a*(^x); P a((^y))
#> <ay>
#> <ax>

## Qualifiers: both syntaxes together, and (#q) in a condition
setopt extendedglob; : >run >plain; mkdir d; chmod +x run; P *(#q*)(.); [[ -f p*(#q) ]]; P $?; [[ -f p* ]]; P $?
#> <run>
#> <0>
#> <1>

## Qualifiers: full and empty directories
mkdir full empty; : >full/f >file; P *(F); P *(^F); P *(/^F)
#> <full>
#> <empty><file>
#> <empty>

## Qualifiers: modes with a wildcard, a sign and clauses
: >a >b >c >d; chmod 605 a; chmod 600 b; chmod 662 c; chmod 764 d; P *(f60?); P *(f-004); P *(f:ug+r,o-rx:)
#> <a><b>
#> <b><c>
#> <c>

## Qualifiers: code that replaces the name, and a function as a test
: >only; P *(e:'reply=(${REPLY}.{a,b})':); touch -t 200101010000 old; touch -t 200201010000 mark
newer() { [[ $REPLY -nt $than ]] }; than=mark; P *(+newer)
#> <only.a><only.b>
#> <only>

## Qualifiers: an owner by name, between any delimiters
: >f; me=$(id -un); P *(u:$me:) *(u[$me]) *(u$EUID)
#> <f><f><f>

## Qualifiers: the fraction of an age is dropped
zmodload zsh/datetime; for m in 90 210 270; touch -t $(strftime %Y%m%d%H%M $(( EPOCHSECONDS - m * 60 ))) $m
P *(ah-3); P *(ah3); P *(ah+3)
#> <90>
#> <210>
#> <270>

## Qualifiers: a size is rounded up to its unit
: >none; print >tiny; print -n ${(l:1025:)} >more; P *(Lk1); P *(Lk-1); P *(Lk-3)
#> <tiny>
#> <none>
#> <more><none><tiny>

## Qualifiers: ^ and - act on a sort, and a range follows it
print -n 1 >a; print -n 123 >b; print -n 12 >c; mkdir .d; print -n 12345 >.d/e; ln -s .d/e link
P *(^-oL); P *(.^oL); P *(.OL); P *(.^OL); P *(-OL[1,2])
#> <link><b><c><a>
#> <b><c><a>
#> <b><c><a>
#> <a><c><b>
#> <link><b>

## Qualifiers: depth first or last
mkdir d; : >a >z >d/f >d/e; P **/*(.odon); P **/*(.Odon)
#> <d/e><d/f><a><z>
#> <a><z><d/e><d/f>

## Qualifiers: words before and after each name
: >a >b; P *(P:-i:); P *(P:1:^P:2:^P:3:)
#> <-i><a><-i><b>
#> <1><3><a><2><1><3><b><2>

## Qualifiers: links to directories, and broken ones
mkdir d; : >f; ln -s d to-d; ln -s f to-f; ln -s gone broken; P *(-/); P *(-@)
#> <d><to-d>
#> <broken>

## Qualifiers: writable devices, and alternatives
: >w >x >neither; chmod o+w w; chmod o+x x; ln -s /dev/null null; P *(-%W); P *(.W,.X)
#> <null>
#> <w><x>

## Qualifiers: an owner, a negation and a modifier
mkdir d; : >d/log1 >d/other; ln -s log1 d/log2; P d/log*(u$EUID^@:t)
#> <log1>

## Qualifiers: an exclusion, with dots switched off and a count of links
setopt extendedglob globdots; : >a.x >b.y >gen.x >.rc.x >two.x; ln two.x twin; P *.*~(gen|tmp).[xy](^D^l1)
#> <a.x><b.y>

## Qualifiers: tests come first, then the modifiers of each list
setopt extendedglob; : >cold.tea; mkdir cup.tea; P c*.tea(#q:s/tea/milk/)(#q.:s/cold/warm/)
#> <warm.milk>
