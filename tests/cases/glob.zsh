export LC_ALL=C.UTF-8
setopt extended_glob
mkdir -p app/core/deep notes void .cache
touch a.c b.h Zed.C n1 n2 n10 .env 'x*y' app/main.c app/.keep app/core/io.c app/core/deep/z.c notes/a.c .cache/c.c
ln -s app alias; ln -s gone dangling

## Matches are sorted, and wildcards skip leading dots
print -r -- *
print -r -- .* ?env(N) [.]env(N) *.env(N) (.env|n1) x#.env
#> Zed.C a.c alias app b.h dangling n1 n10 n2 notes void x*y
#> .cache .env .env n1 .env

## Slashes are matched only by slashes, and are kept as typed
print -r -- */*.c app//m* ./n? app/../b* */ app/*/.
print -r -- app?main.c(N) a[p/]p
#> alias/main.c app/main.c notes/a.c app//main.c ./n1 ./n2 app/../b.h alias/ app/ notes/ void/ app/core/.
#> app

## No pattern matches . or ..
print -r -- (.|..)(N) .*(D)
#> .cache .env

## Recursion does not follow links, unless with three stars
print -r -- **/*.c
print -r -- ***/*.c
print -r -- **/ app/**/
print -r -- **/io.c **/*/main.c
#> a.c app/core/deep/z.c app/core/io.c app/main.c notes/a.c
#> a.c alias/core/deep/z.c alias/core/io.c alias/main.c app/core/deep/z.c app/core/io.c app/main.c notes/a.c
#> app/ app/core/ app/core/deep/ notes/ void/ app/ app/core/ app/core/deep/
#> app/core/io.c alias/main.c app/main.c

## Stars recurse only as a whole segment
print -r -- app/** a**/*.c
#> app/core app/main.c alias/main.c app/main.c

## A repeated group of directories
print -r -- (*/)#a.c
print -r -- (*/)##a.c
print -r -- app/(c*/)#*.c (app|core/)#*.c
#> a.c notes/a.c
#> notes/a.c
#> app/core/io.c app/main.c a.c app/core/io.c app/main.c

## A slash in any other group is a bad pattern
print -r -- (app/)*
#! zsh: bad pattern: (app/)*
#? 1

## Two recursions find a file once for each way
print -r -- **/**/io.c
#> app/core/io.c app/core/io.c app/core/io.c

## A loop of links ends
mkdir ring; ln -s . ring/self; touch ring/f
found=(ring/***/f); print $(( $#found > 5 )) $found[1]
#> 1 ring/f
#! zsh: too many levels of symbolic links: self

## Exclusions see the whole path, and negation one segment
print -r -- **/*.c~*/core/*~a.c
print -r -- ^app/*.c
print -r -- (*~a*)/*.c
print -r -- *(D)~*[a-m]*(N) .*~*v
#> app/main.c notes/a.c
#> alias/main.c notes/a.c
#> notes/a.c
#> .cache

## Flags carry on into later segments
print -r -- (#i)APP/MAIN.C (#i)**/IO.C (#i)app/../ZED.c
print -r -- ((#i)APP)/MAIN.C(N)
#> app/main.c app/core/io.c app/../Zed.C
#>

## Errors are counted over the whole path
print -r -- (#a1)ap/main.c (#a1)ap/man.c(N) (#a2)ap/man.c
#> app/main.c app/main.c

## GLOB_DOTS
setopt glob_dots
print -r -- **/(c.c|*keep) *env
#> .cache/c.c app/.keep .env

## NO_CASE_GLOB, and CASE_PATHS
unsetopt case_glob
print -r -- APP/M* z*.c N1(.) [z]*(N)
setopt case_paths
print -r -- APP/M*(N) app/M* A*/MAIN.C(N)
#> app/main.c Zed.C n1
#> app/main.c

## NUMERIC_GLOB_SORT
print -r -- n<->
setopt numeric_glob_sort
print -r -- n<-> n<->(^n)
#> n1 n10 n2
#> n1 n2 n10 n1 n10 n2

## MARK_DIRS
setopt mark_dirs
print -r -- a* v*/
#> a.c alias app/ void//

## GLOB_STAR_SHORT
setopt glob_star_short
print -r -- **.c
print -r -- ***n.c app/**
#> a.c app/core/deep/z.c app/core/io.c app/main.c notes/a.c
#> alias/main.c app/main.c app/core app/core/deep app/core/deep/z.c app/core/io.c app/main.c

## No match is an error
print -r -- a.c *.none
print not reached
#! zsh: no matches found: *.none
#? 1

## NULL_GLOB removes the word
setopt null_glob
print -r -- a *.none b
#> a b

## Without NOMATCH the word stays, qualifiers and all
unsetopt nomatch
print -r -- *.none none(.) 'q*'?
#> *.none none(.) q*?

## CSH_NULL_GLOB needs one glob to match
setopt csh_null_glob
print -r -- *.none *.h
print -r -- *.none(N) word
print -r -- *.none *.neither word
#> b.h
#> word
#! zsh: no match
#? 1

## BAD_PATTERN
print -r -- [
unsetopt bad_pattern
print -r -- [a
setopt bad_pattern null_glob
print -r -- [a
#> [
#> [a
#! zsh: bad pattern: [a
#? 1

## NO_GLOB and noglob
noglob print -r -- *.c
unsetopt glob
print -r -- *.c
#> *.c
#> *.c

## A pattern in a parameter needs GLOB_SUBST
pattern='*.h' escaped='x\**' either='n1|b.h'
print -r -- $pattern $~pattern $~escaped $~either
#> *.h b.h x*y b.h n1

## Words whose operators are disabled or incomplete are no globs
open='<a' tilde='a~b'
print -r -- $~open $~tilde
disable -p '*'
print -r -- * x*?
#> <a a~b
#> * x*y

## A file that vanishes before its turn is dropped
found=(n<1-2>(e:'rm -f n1 n2':L0)); print $#found
#> 1

## With an exclusion, even a plain name is looked for in its directory
print -r -- a.c~b* .~b*(N)
#> a.c

## The exclusion of a glob sees the shortest end that its last segment has reached
setopt extendedglob nullglob; mkdir -p cut/d; cd cut; : >x.c >x.cpp >y.cpp >d/z.cpp
print -r - *.(c|cpp)~*.c .
print -r - *.(c|cpp)~x.cpp .
print -r - *.(cpp|c)~*.c .
print -r - **/*.(c|cpp)~d/z.c .
print -r - **/*.(c|cpp)~d/* .
print -r - (d|dd)/*~d .
#> .
#> x.c x.cpp y.cpp .
#> x.cpp y.cpp .
#> x.c x.cpp y.cpp .
#> x.c x.cpp y.cpp .
#> d/z.cpp .
