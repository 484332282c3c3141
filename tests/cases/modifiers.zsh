show() { print -rn -- $#:; (( $# )) && printf " <%s>" "$@"; print }
file=/srv/app/main.tar.gz

## Head, tail, root and extension
show $file:h $file:t $file:r $file:e $file:t:r:r "$file:h:h:h:h"
#> 6: </srv/app> <main.tar.gz> </srv/app/main.tar> <gz> <main> </>

## Paths at the edges
for p in / // /a //a a/ a//b/ '' . .rc a.b/c x.; show "$p:h" "$p:t" "$p:r" "$p:e"
#> 4: </> <> </> <>
#> 4: </> <> <//> <>
#> 4: </> <a> </a> <>
#> 4: <//> <a> <//a> <>
#> 4: <.> <a> <a/> <>
#> 4: <a> <b> <a//b/> <>
#> 4: <.> <> <> <>
#> 4: <.> <.> <> <>
#> 4: <.> <.rc> <> <rc>
#> 4: <a.b> <c> <a.b/c> <>
#> 4: <.> <x.> <x> <>

## Counts after h and t need braces
show ${file:h1} ${file:h3} ${file:h9} ${file:h0} ${file:t2} ${file:t9} ${file:t0} $file:h2
#> 8: </> </srv/app> </srv/app/main.tar.gz> </srv/app> <app/main.tar.gz> </srv/app/main.tar.gz> <main.tar.gz> </srv/app2>

## a resolves dots by the text alone
p=/before/here/.././after// q=../x; show $p:a; mkdir d; cd d; [[ $q:a = $OLDPWD/x ]] && print relative
#> 1: </before/after>
#> relative

## A and P follow links, and differ on ..
mkdir -p real/sub; ln -s real/sub link; base=$PWD:A
for p in link link/.. link/missing/x; show ${${p:a}#$base} ${${p:A}#$base} ${${p:P}#$base}
#> 3: </link> </real/sub> </real/sub>
#> 1: </real>
#> 3: </link/missing/x> </real/sub/missing/x> </real/sub/missing/x>

## c finds a command
mkdir bin; touch bin/tool; chmod +x bin/tool; path=($PWD/bin); a=(tool missing); show ${${a:c}#$PWD}
#> 2: </bin/tool> <missing>

## Case and quoting
v="É b's"; show $v:l $v:u $v:q $v:q:Q
#> 4: <é b's> <É B'S> <É\ b\'s> <É b's>

## Substitution, once and everywhere
show ${file:s/a/A/} ${file:gs/a/A/} ${file:s/a/A} ${file:s,/,:,} ${file:gs/\//:/} ${file:s/app//}
#> 6: </srv/App/main.tar.gz> </srv/App/mAin.tAr.gz> </srv/App/main.tar.gz> <:srv/app/main.tar.gz> <:srv:app:main.tar.gz> </srv//main.tar.gz>

## & in the replacement is the text replaced
show ${file:s/app/&-&/} ${file:s/app/\&/} "${file:s/app/<&>/}"
#> 3: </srv/app-app/main.tar.gz> </srv/&/main.tar.gz> </srv/<app>/main.tar.gz>

## & repeats, and an empty left side is the last one
show ${file:s/a/A/:&} ${file:g&} ${file:s//_/}
#> 3: </srv/App/mAin.tar.gz> </srv/App/mAin.tAr.gz> </srv/_pp/main.tar.gz>

## There must be a substitution to repeat
print ${file:s//x/}
#! zsh: no previous substitution
#? 1

## Substitutions in the replacement happen afterwards
v=a-b x=1; show ${v:s/-/${x}/} ${v:s/-/$x/} "${v:s/-/$((x+1))/}"
#> 3: <a1b> <a> <a$((x+1))b>

## Operators in an unquoted replacement are active
touch ab.c; v=a.c; show ${v:s/./*./} "${v:s/./*./}"
#> 2: <ab.c> <a*.c>

## HIST_SUBST_PATTERN
setopt histsubstpattern extendedglob
show ${file:s/m*./x./} ${file:gs/[aeiou]/_/} ${file:s/#?/:/} ${file:s/%?/Z/} ${file:t:s/#%(#b)(*).tar.(*)/'${match[2]}-${match[1]}'/}
#> 5: </srv/app/x.gz> </srv/_pp/m__n.t_r.gz> <:srv/app/main.tar.gz> </srv/app/main.tar.gZ> <gz-main>

## f and F repeat a modifier
show ${file:fr} ${file:F:2:h} ${file:F(1+1)r}
#> 3: </srv/app/main> </srv> </srv/app/main>

## w and W work on each word
v='a.c b.c' c=p.c,q.c; show ${v:wr} ${c:W:,:r}
#> 2: <a b> <p,q>

## Modifiers apply to each element, or in quotes to the joined value
a=(x/a.c y/b.h); show $a:t "$a:t" "${(@)a:e}"
#> 5: <a.c> <b.h> <b.h> <c> <h>

## Without braces, what is no modifier is text
show $file:t:z "$file:v2" $file: "$file:foo"
#> 4: <main.tar.gz:z> </srv/app/main.tar.gz:v2> </srv/app/main.tar.gz:> </srv/app/main.tar.gz:foo>

## An unknown modifier in braces
print ${file:z}
#! zsh: unrecognized modifier `z'
#? 1

## Text after a modifier in braces
print ${file:tx}
#! zsh: unrecognized modifier
#? 1

## An incomplete substitution
print $file:s/a
#! zsh: bad substitution
#? 1

## Modifiers among glob qualifiers
setopt extendedglob; mkdir d; touch d/one.c d/two.c
show d/*(:t:r) d/*(:s/o/0/:u) d/o*(#q:s/one/1/)(#q.:s/.c/.o/)
#> 5: <one> <two> <D/0NE.C> <D/TW0.C> <d/1.o>

## A pattern substitution among glob qualifiers
setopt extendedglob histsubstpattern; touch sum.c sort.c; show *.c(#q:s/#%(#b)s(*).c/'S${match[1]}.C'/)
#> 2: <Sort.C> <Sum.C>

## Substitutions in the replacement wait for later modifiers, and do not happen in quotes
v=a-b x=1 X=2 a=(p q); show ${v:s/-/${x}/:u} ${v:s/-/${a}/} "${v:s/-/${x}/}"
#> 4: <A2B> <ap> <qb> <a${x}b>
