## The flags of float
float -E 3 a=1234.5; float -F 1 b=2.25; print $a $b; typeset -p a b
float -L 12 c=1.5; float -R 20 d=1.5; float -Z 20 e=1.5; print -r "[$c] [$d] [$e]"; typeset -p c d e
float -H h=1; float -t t=1; float -x x=1; float -r r=1; typeset -p h t x r; printenv x; float -p r
float -l l=1; float -u u=1; print $l $u ${(t)l} ${(t)u}
f() { float -g g=3; float -h SECONDS=2; print $SECONDS ${(t)SECONDS} }; f; print $g
float -a z; print $?; (float -r k=1; k=2); (float n=1+); (float 1x); print $?
#> 1.23e+03 2.2
#> typeset -E a=1.23e+03
#> typeset -F b=2.2
#> [1.500000000e] [     1.500000000e+00] [000001.500000000e+00]
#> typeset -EL12 c=1.500000000e+00
#> typeset -ER20 d=1.500000000e+00
#> typeset -EZ20 e=1.500000000e+00
#> typeset -E h
#> typeset -Et t=1.000000000e+00
#> export -E x=1.000000000e+00
#> typeset -Er r=1.000000000e+00
#> 1.000000000e+00
#> typeset -Er r=1.000000000e+00
#> 1.000000000e+00 1.000000000e+00 float-lower float
#> 2.000000000e+00 float-local-hide
#> 3.000000000e+00
#> 1
#> 1
#! float: bad option: -a
#! zsh: read-only variable: k
#! zsh: bad math expression: operand expected at end of string
#! float: not an identifier: 1x

## The flags of integer
integer -i 16 a=255; integer -L 5 b=12; integer -R 5 c=12; integer -Z 5 d=-12; print -r "[$a] [$b] [$c] [$d]"; typeset -p a b c d
integer -H h=1; integer -t t=1; integer -r r=1; integer -x x=1; typeset -p h t r x; integer -p r
integer -l -i 16 l=255; integer -u -i 16 u=255; print $l $u ${(t)l} ${(t)u}
f() { integer -g g=3; integer -h RANDOM=2; print $RANDOM $RANDOM }; f; print $g
integer -F z; print $?; integer -i 99 q=1; print $? $q; integer -i 1 w=1; print $?
#> [16#FF] [12   ] [   12] [-0012]
#> typeset -i16 a=255
#> typeset -iL5 b=12
#> typeset -iR5 c=12
#> typeset -iZ5 d=-12
#> typeset -i h
#> typeset -it t=1
#> typeset -ir r=1
#> export -i x=1
#> typeset -ir r=1
#> 16#ff 16#FF integer-lower integer
#> 2 2
#> 3
#> 1
#> 1
#> 1
#! integer: bad option: -F
#! integer: invalid base (must be 2 to 36 inclusive): 99
#! integer: invalid base (must be 2 to 36 inclusive): 1

## The flags of local
f() { local -A A=(k v); local -U U=(a b a); local -H H=x; local -r r=1; local -t t=1; local -u u=abc; local -p A U H r t u; print $u }; f
f() { local -E 2 E=123; local -L 2 L=abc; local -R 2 R=abc; local -Z 4 Z=7; print $E $L $R $Z; local -p E L R Z }; f
f() { local -T LIST list=(a b) ,; print $LIST; LIST=c,d,e; print $#list; local -p LIST list }; f; print ${+LIST} ${+list}
f() { local -g x; print $?; local -f x; print $?; local -m x; print $?; local x=1; local x; local +x x }; f
#> typeset -A A=( [k]=v )
#> typeset -aU U=( a b )
#> typeset H
#> typeset -r r=1
#> typeset -t t=1
#> typeset -u u=abc
#> ABC
#> 1.2e+02 ab bc 0007
#> typeset -E E=1.2e+02
#> typeset -L2 L=abc
#> typeset -R2 R=abc
#> typeset -Z4 Z=7
#> a,b
#> 3
#> typeset -T LIST list=( c d e ) ,
#> typeset -aT LIST list=( c d e ) ,
#> 0 0
#> 1
#> 1
#> 1
#> x=1
#! f:local: bad option: -g
#! f:local: bad option: -f
#! f:local: bad option: -m

## The flags of export
export -E 2 E=123; export -F 1 F=1; export -i 2 I=5; export -L 2 L=abc; export -R 2 R=abc; export -Z 4 Z=7; printenv E F I L R Z; export -p E F I L R Z
export -l l=ABC; export -u u=abc; export -H H=1; export -h h=1; export -t t=1; export -r r=1; printenv l u H h t r; export -p l u H h t r
export -TU LIST list=(a b a); printenv LIST; list+=(c b); printenv LIST; export -a a=(1 2); printenv a; print $? ${(t)a}
g() { : }; export -f g; print $?; export -n g; print $?; export -A m; print $?; (export 1a=2); (export 'a b'); print $?
#> 1.2e+02
#> 1.0
#> 2#101
#> abc
#> abc
#> 7
#> export -E E=1.2e+02
#> export -F F=1.0
#> export -i2 I=5
#> export -L2 L=abc
#> export -R2 R=abc
#> export -Z4 Z=7
#> abc
#> ABC
#> 1
#> 1
#> 1
#> 1
#> export -l l=ABC
#> export -u u=abc
#> export H
#> export h=1
#> export -t t=1
#> export -r r=1
#> a:b
#> a:b:c
#> 1 array-export
#> 1
#> 1
#> 1
#> 1
#! export: invalid option(s)
#! export: bad option: -n
#! export: bad option: -A
#! export: not an identifier: 1a
#! export: not valid in this context: a b

## The flags of readonly
readonly -A A=(k v); readonly -a a=(1 2); readonly -U U=(a a); readonly -E 2 E=123; readonly -F 1 F=1; readonly -i 8 i=9; typeset -p A a U E F i
readonly -L 2 L=abc; readonly -R 2 R=abc; readonly -Z 3 Z=1; readonly -l l=A; readonly -u u=a; print $L $R $Z $l $u; readonly -p L R Z l u
readonly -H H=1; readonly -h h=1; readonly -t t=1; readonly -x x=1; typeset -p H h t x; f() { readonly -g g=1; readonly o=1 }; f; print $g ${+o}
k() { : }; readonly -f k; print $?; readonly -m k; print $?; (readonly v=1; readonly v=2); (readonly v=1; typeset +r v; v=2; print $v)
#> typeset -Ar A=( [k]=v )
#> typeset -ar a=( 1 2 )
#> typeset -arU U=( a )
#> typeset -Er E=1.2e+02
#> typeset -Fr F=1.0
#> typeset -i8 -r i=9
#> ab bc 001 a A
#> typeset -L2 -r L=abc
#> typeset -R2 -r R=abc
#> typeset -Z3 -r Z=1
#> typeset -lr l=A
#> typeset -ur u=a
#> typeset -r H
#> typeset -r h=1
#> typeset -rt t=1
#> export -r x=1
#> 1 0
#> k () {
#> ‹09›:
#> }
#> 0
#> 1
#> 2
#! readonly: bad option: -m
#! zsh: read-only variable: v

## The flags of autoload
mkdir fn; fpath=(fn); print 'print in $0; inner' >fn/a; inner() { print inner }; autoload -T a; functions a; a
mkdir -p fn; fpath=(fn); print 'x=2' >fn/w; autoload -W w; f() { local x; w }; f; functions w
mkdir -p fn; fpath=(fn); print 'print m' >fn/m1; autoload m1 m2; autoload +X -m 'm1'; functions m1
mkdir -p fn; fpath=(fn); print 'k() { print k $1 }' >fn/k; autoload -k k; functions k; k 1; autoload -kz q; print $?
autoload -q x; print $?; autoload -X; print $?; autoload -R nothing; print $?
#> a () {
#> ‹09›# undefined
#> ‹09›# traced
#> ‹09›builtin autoload -XT
#> }
#> in a
#> inner
#> w () {
#> ‹09›x=2‹20›
#> }
#> m1 () {
#> ‹09›print m
#> }
#> k () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xk
#> }
#> k 1
#> 1
#> 1
#> 1
#! +a:1> print in a
#! +a:1> inner
#! w:1: scalar parameter x set in enclosing scope in function w
#! autoload: invalid option(s)
#! autoload: bad option: -q
#! autoload: invalid option(s)
#! zsh: nothing: function definition file not found
#? 1

## Autoloading through functions and typeset
mkdir fn; fpath=(fn); alias p='print aliased'; p() { : } 2>/dev/null; print 'print z $1' >fn/z; print 'k() { print k $1 }' >fn/k; functions -uUz z; functions -uk k; functions z k; z 1; k 2
mkdir -p fn; fpath=(fn); print 'print y' >fn/y; print 'j() { print j }' >fn/j; typeset -fuz y; typeset -fuk j; typeset -f y j; y; j; typeset -k v; print $?
#> z () {
#> ‹09›# undefined
#> ‹09›builtin autoload -XUz
#> }
#> k () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xk
#> }
#> z 1
#> k 2
#> y () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xz
#> }
#> j () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xk
#> }
#> y
#> j
#> 0

## enable and disable with patterns and suffix aliases
alias -s txt=cat log=less; disable -s txt; alias -s; disable -s; enable -s txt; alias -s; enable -s none; print $?
disable -m 'ech?'; disable; whence -w echo; enable -m 'ech*'; disable; whence -w echo; enable -m 'zzz*'; print $?; enable -m '['; print $?
#> log=less
#> txt=cat
#> log=less
#> txt=cat
#> 1
#> echo
#> echo: command
#> echo: builtin
#> 1
#> 1
#! enable: no such hash table element: none
#! enable: bad pattern : [

## The flags of history and fc [interactive]
print -s one; print -s two; print -s three
history -r 1 3
history -m 't*' 1
history -L 1 2; fc -lL 1 2
history -D 1 2; history -t x 1 2; history -nt '%%' 1 1
print -s one
{ history -d 1 1; history -E 1 1; history -f 1 1; history -i 1 1 } | sed 's/[0-9][0-9]*/N/g; s/  */ /g'
history -l; history -x; history 99; history -m nothing 1; print $?
#>     3  two
#>     2  one
#>     1  print -s one; print -s two; print -s three
#>     3  two
#>     4  three
#>     1  print -s one; print -s two; print -s three
#>     2  one
#>     1  print -s one; print -s two; print -s three
#>     2  one
#>     1  0:00  print -s one; print -s two; print -s three
#>     2  0:00  one
#>     1  x  print -s one; print -s two; print -s three
#>     2  x  one
#> %  print -s one; print -s two; print -s three
#>  N N:N print -s one; print -s two; print -s three
#>  N N.N.N N:N print -s one; print -s two; print -s three
#>  N N/N/N N:N print -s one; print -s two; print -s three
#>  N N-N-N N:N print -s one; print -s two; print -s three
#> 1
#! history: bad option: -l
#! history: bad option: -x
#! fc: no such event: 99
#! fc: no matching events found

## getln takes from the buffer stack
pushln 'a b c'; getln -A w; print $#w; pushln 'd e'; getln -e x; print ${+x}; pushln f; getln -E y; print $y; getln z; print $? "[$z]"
getln -c x; print $?; getln -l x; print $?; pushln g; getln -n x; print $? $x; getln -r x; print $?
#> 3
#> d e
#> 0
#> f
#> f
#> 1 []
#> 1
#> 1
#> 0 g
#> 1
#! getln: no loaded module provides read for completion context
#! getln: no loaded module provides read for completion context
#! getln: bad option: -r

## The flags of read
print -r 'a\ b c\' | { read -r x y; print -r "$x|$y" }; print a:b | { read -d : x; print $x }; printf 'a\0b' | { read -d '' x; print $x $? }
print a b | { read -e x y; print ${+x} }; print c d | { read -E x y; print $y }; print e f | { read -AE x; print $#x }; print hidden | { read -s x; print $x }
print abcd | { read -k 2 -u 0 x; read -ku0 y; print $x $y }; print y | { read -q -u 0 x; print $? $x }; print k | { read -qu0 x; print $? $x }
read -c x; print $?; read -l x; print $?; print a | { read -n x; print $x }; read -k x; print $?; read -q x; print $?; read -u 9 x; print $?; read -p x; print $?; read -A a b </dev/null; print $?
#> a\|b c\
#> a
#> a 0
#> a
#> b
#> 1
#> c
#> d
#> d
#> e
#> f
#> 2
#> hidden
#> ab c
#> 0 y
#> 1 n
#> 1
#> 1
#> a
#> 1
#> 1
#> 1
#> 1
#> 1
#! read: no loaded module provides read for completion context
#! read: no loaded module provides read for completion context
#! not interactive and can't open terminal
#! not interactive and can't open terminal
#! read: -p: no coprocess
#! read: only one array argument allowed

## The flags of jobs
sleep 5 & jobs -l >l; jobs -p >p; jobs -d >d; kill %1; sed "s/$!/PID/" l p d; jobs -x; jobs %4; print $?
#> [1]  + PID running    sleep 5
#> [1]  + PID running    sleep 5
#> [1]  + running    sleep 5
#> (pwd : ~)
#> 127
#! jobs: bad option: -x
#! jobs: %4: no such job

## unlimit
ulimit -Sn 100; ulimit -Hn 200; unlimit descriptors; limit descriptors; unlimit -s descriptors; ulimit -n; unlimit nothing; print $?
unlimit -h nothing; print $?; unlimit -x; print $?; unlimit -hs m; print $?
#> descriptors     200
#> 200
#> 1
#> 1
#> 1
#> 1
#! unlimit: no such resource: nothing
#! unlimit: no such resource: nothing
#! unlimit: bad option: -x
#! unlimit: ambiguous resource specification: m

## The resources of ulimit
(ulimit -d 4000000 -m 4000000 -v 4000000 -s 4000; ulimit -d -m -v -s)
(ulimit -i 0 -l 0 -q 0 -r 0; ulimit -i -l -q -r)
(ulimit -t 100 -x 5; ulimit -t -x; ulimit -Ht); ulimit -t x; print $?; ulimit -y; print $?; ulimit -N; print $?;
#> -d: data seg size (kbytes)          4000000
#> -s: stack size (kbytes)             4000
#> -m: resident set size (kbytes)      4000000
#> -v: address space (kbytes)          4000000
#> -l: locked-in-memory size (kbytes)  0
#> -i: pending signals                 0
#> -q: bytes in POSIX msg queues       0
#> -r: max rt priority                 0
#> -t: cpu time (seconds)              100
#> -x: file locks                      5
#> unlimited
#> 1
#> 1
#> 1
#! ulimit: invalid number: x
#! ulimit: bad option: -y
#! ulimit: number required after -N

## pushd and symbolic links
mkdir -p real/in; ln -s real/in link; pushd -L link; print $PWD:t; popd; pushd -P link; print $PWD:t; popd; pushd -s link; print $? $PWD:t; pushd -s real; print $PWD:t; cd
#> link
#> in
#> 1 scratch
#> real
#! pushd: not a directory: link

## setopt and unsetopt with -o
unsetopt -o glob; print *; setopt -o glob; unsetopt +o extendedglob; [[ -o extendedglob ]]; print $?; unsetopt -o nothing; print $?; unsetopt -o; print $?
#> *
#> 0
#> 1
#> 1
#! unsetopt: no such option: nothing
#! unsetopt: string expected after -o

## suspend refuses a login shell
setopt login; suspend; print $?; suspend -x; print $?; suspend -f a; print $?
#> 1
#> 1
#> 1
#! suspend: can't suspend login shell
#! suspend: bad option: -x
#! suspend: too many arguments

## The flags of type, whence, where and which
mkdir b; print >b/real; chmod +x b/real; ln -s real b/one; ln -s one b/two; path=(~/b $path); type -S two; type -s two; where -s two; where -S two; which -s two; which -S two; whence -S two
myf() { if a; then b; fi }; alias myg=x; path=(); type -m 'my?'; where -m 'my?'; which -m 'my?'; whence -f myf; where -x2 myf; which -x 1 myf; which -w myf myg none; where -w myf; where -p myf; which -a myf echo; which -x a myf; PATH=/usr/bin:/bin
#> two is ‹scratch›/b/two -> ‹scratch›/b/one -> ‹scratch›/b/real
#> two is ‹scratch›/b/two -> ‹scratch›/b/real
#> ‹scratch›/b/two -> ‹scratch›/b/real
#> ‹scratch›/b/two -> ‹scratch›/b/one -> ‹scratch›/b/real
#> ‹scratch›/b/two -> ‹scratch›/b/real
#> ‹scratch›/b/two -> ‹scratch›/b/one -> ‹scratch›/b/real
#> ‹scratch›/b/two -> ‹scratch›/b/one -> ‹scratch›/b/real
#> myg is an alias for x
#> myf is a shell function
#> myg: aliased to x
#> myf () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> myg: aliased to x
#> myf () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> myf () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> myf () {
#>   if a
#>   then
#>     b
#>   fi
#> }
#> myf () {
#>  if a
#>  then
#>   b
#>  fi
#> }
#> myf: function
#> myg: alias
#> none: none
#> myf: function
#> myf not found
#> myf () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> echo: shell built-in command
#! which: number expected after -x

## rehash
hash -d n=/tmp; rehash -d; hash -d; hash x=/bin/y; rehash; hash; mkdir c; : >c/p; chmod +x c/p; path=(~/c); rehash -f; hash; rehash -v; rehash x; print $?; PATH=/usr/bin:/bin
#> p=‹scratch›/c/p
#> 1
#! rehash: bad option: -v
#! rehash: too many arguments

## zmodload conditions
zmodload zsh/regex; zmodload -c; zmodload -I zsh/regex; print $?; zmodload -cb x; print $?
#> 0
#> 1
#! zmodload: -b, -c, -f, and -p must be combined with -a or -u
#! zmodload: -b, -c, -f, and -p must be combined with -a or -u

## Builtins check how many arguments they have
for c in 'pwd a' 'times a' 'ttyctl a' 'umask 1 2' 'cd a b c' 'pushd a b c' 'popd +1 +2' 'getopts' 'getopts a' 'let' 'unset' 'unalias' 'unhash' 'unfunction' 'source' 'printf' 'kill' 'shift a b c' 'return 1 2' 'break 1 2' 'continue 1 2' 'exit 1 2' 'logout' 'dirs -c a' 'emulate a b' 'sched 1' 'disown' 'bg' 'fg' 'wait a' 'hash -r a' 'builtin' 'command -v' 'whence' 'type' 'trap a' 'functions -c a' 'functions -M a b c d e' 'echoti' 'echotc' 'zmodload -u'; do (eval $c; print -r "$c: $?"); done
#> pwd a: 1
#> times a: 1
#> ttyctl a: 1
#> umask 1 2: 1
#> cd a b c: 1
#> pushd a b c: 1
#> popd +1 +2: 1
#> getopts: 1
#> getopts a: 1
#> let: 1
#> unset: 1
#> unalias: 1
#> unhash: 1
#> unfunction: 1
#> source: 1
#> printf: 1
#> kill: 1
#> shift a b c: 0
#> return 1 2: 1
#> break 1 2: 1
#> continue 1 2: 1
#> exit 1 2: 1
#> logout: 1
#> dirs -c a: 0
#> emulate a b: 1
#> sched 1: 1
#> disown: 1
#> bg: 1
#> fg: 1
#> wait a: 127
#> hash -r a: 1
#> builtin: 0
#> command -v: 1
#> whence: 1
#> type: 1
#> trap a: 0
#> functions -c a: 1
#> functions -M a b c d e: 1
#> echoti: 1
#> echotc: 1
#> zmodload -u: 1
#! pwd: too many arguments
#! times: too many arguments
#! ttyctl: too many arguments
#! umask: too many arguments
#! cd: too many arguments
#! pushd: too many arguments
#! popd: too many arguments
#! getopts: not enough arguments
#! getopts: not enough arguments
#! let: not enough arguments
#! unset: not enough arguments
#! unalias: not enough arguments
#! unhash: not enough arguments
#! unfunction: not enough arguments
#! source: not enough arguments
#! printf: not enough arguments
#! kill: not enough arguments
#! return: too many arguments
#! break: too many arguments
#! continue: too many arguments
#! exit: too many arguments
#! logout: not login shell
#! emulate: unknown argument b
#! sched: not enough arguments
#! disown: no current job
#! bg: no job control in this shell.
#! fg: no job control in this shell.
#! wait: job not found: a
#! hash: too many arguments
#! functions: -c: requires two arguments
#! functions: -M: invalid min number of arguments: b
#! echoti: not enough arguments
#! echotc: not enough arguments
#! zmodload: what do you want to unload?

## Builtins reject flags that they do not have
for c in alias autoload bg cd command dirs disable disown emulate enable eval exec export fc fg float functions getln getopts hash history integer jobs kill let limit local popd print printf pushd pushln pwd r read readonly rehash sched set setopt shift source times trap ttyctl type typeset ulimit umask unalias unfunction unhash unlimit unset unsetopt wait whence where which zmodload; do (eval $c '-@'; print -r "$c: $?") </dev/null; done
#> alias: 1
#> autoload: 1
#> bg: 1
#> cd: 1
#> command: 127
#> dirs: 1
#> disable: 1
#> disown: 127
#> emulate: 1
#> enable: 1
#> eval: 127
#> exec: 1
#> export: 1
#> fc: 1
#> fg: 1
#> float: 1
#> functions: 1
#> getln: 1
#> getopts: 1
#> hash: 1
#> history: 1
#> integer: 1
#> jobs: 1
#> kill: 1
#> let: 1
#> limit: 1
#> local: 1
#> popd: 0
#> print: 1
#> -@printf: 0
#> pushd: 1
#> pushln: 0
#> pwd: 1
#> r: 1
#> read: 1
#> readonly: 1
#> rehash: 1
#> sched: 1
#> set: 1
#> setopt: 1
#> shift: 1
#> source: 127
#> times: 1
#> trap: 0
#> ttyctl: 1
#> type: 1
#> typeset: 1
#> ulimit: 1
#> umask: 1
#> unalias: 1
#> unfunction: 1
#> unhash: 1
#> unlimit: 1
#> unset: 1
#> unsetopt: 1
#> wait: 127
#> whence: 1
#> where: 1
#> which: 1
#> zmodload: 1
#! alias: bad option: -@
#! autoload: bad option: -@
#! bg: no job control in this shell.
#! cd: no such file or directory: -@
#! zsh: command not found: -@
#! dirs: bad option: -@
#! disable: bad option: -@
#! disown: job not found: -@
#! emulate: bad option: -@
#! enable: bad option: -@
#! zsh: command not found: -@
#! zsh: exec requires a command to execute
#! export: bad option: -@
#! fc: bad option: -@
#! fg: no job control in this shell.
#! float: bad option: -@
#! functions: bad option: -@
#! getln: bad option: -@
#! getopts: not enough arguments
#! hash: bad option: -@
#! history: bad option: -@
#! integer: bad option: -@
#! jobs: bad option: -@
#! kill: unknown signal: SIG@
#! kill: type kill -l for a list of signals
#! zsh: bad math expression: operand expected at `@'
#! limit: bad option: -@
#! local: bad option: -@
#! print: bad option: -@
#! pushd: no such file or directory: -@
#! pwd: bad option: -@
#! r: bad option: -@
#! read: bad option: -@
#! readonly: bad option: -@
#! rehash: bad option: -@
#! sched: bad option: -@
#! set: bad option: -@
#! setopt: bad option: -@
#! shift: bad option: -@
#! source: no such file or directory: -@
#! times: too many arguments
#! ttyctl: bad option: -@
#! type: bad option: -@
#! typeset: bad option: -@
#! ulimit: bad option: -@
#! umask: bad option: -@
#! unalias: bad option: -@
#! unfunction: bad option: -@
#! unhash: bad option: -@
#! unlimit: bad option: -@
#! unset: bad option: -@
#! unsetopt: bad option: -@
#! wait: job not found: -@
#! whence: bad option: -@
#! where: bad option: -@
#! which: bad option: -@
#! zmodload: bad option: -@

## A second dash before the flags is ignored
print --r 'a\n'; whence --w echo; print --help; alias --x; read --r- x; print $?
#> a\n
#> echo: builtin
#> 1
#! print: bad option: -h
#! alias: bad option: -x
#! read: bad option: --

## shift tells a flag from a negative number
set a b c; shift -1; shift -x; shift -- 1; shift -p; print $*
#> b
#! shift: argument to shift must be non-negative
#! shift: bad option: -x

## A new parameter that is exported without a value stays out of the environment
export A B; printenv A; print $? ${+A}; A=; printenv A; print $?; export B; printenv B; print $?
#> 1 1
#>
#> 0
#>
#> 0

## print -s keeps each argument as one word [interactive]
print -s 'a b' c
print -r -- !-1:0 / $historywords[1,2]
#> a b / c a b
#! print -r -- a b / $historywords[1,2]

## autoload -m lists, unless it has a mark to set or loads
fa() { : }; autoload fb; autoload -m 'f?'; functions -um 'f?'; autoload -Um 'f?'; autoload -dm 'f?'; functions fb
fpath=(); autoload +X -m 'f?' 2>/dev/null; print $?; autoload -m 'g*'; print $?
#> fa () {
#> ‹09›:
#> }
#> fb () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> fa () {
#> ‹09›:
#> }
#> fb () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> fb () {
#> ‹09›# undefined
#> ‹09›builtin autoload -XU
#> }
#> 1
#> 0

## jobs -Z names the process
jobs -Z; print $?; jobs -Z a b; print $?; jobs -Z named; print $?; print -r ${(0)"$(</proc/$$/cmdline)"} $(</proc/$$/comm)
#> 1
#> 1
#> 0
#> named named
#! jobs: -Z requires one argument
#! jobs: -Z requires one argument
