## A missing required parameter skips always blocks
f() { { : ${u?x} } always { print a }; print c }; f; print b
#! f: u: x
#? 1

## A missing required parameter runs the EXIT trap only at the top level
(trap 'print no' EXIT; : ${u?x}); trap 'print yes' EXIT; : ${u?y}
#> yes
#! zsh: u: x
#! zsh: u: y
#? 1

## A missing required parameter in a function runs no EXIT trap
f() { : ${u?x} }; trap 'print t' EXIT; g() { trap 'print g' EXIT; f }; g; print b
#! f: u: x
#? 1

## An error ends a loop with status 1
p='['; ([[ a = $~p ]]); print $?; (for i in 1; [[ a = $~p ]]); print $?; (repeat 1 [[ a = $~p ]]); print $?
#> 2
#> 1
#> 1
#! zsh: bad pattern: [
#! zsh: bad pattern: [
#! zsh: bad pattern: [

## A hangup runs the EXIT trap
trap 'print e' EXIT; kill -HUP $$; sleep 1; print no
#> e
#? 1

## exec of a builtin runs no EXIT trap
trap 'print e' EXIT; exec true

## A function from standard input has no file
f() { print -r "[$functions_source[f]]" }; f; type f
#> []
#> f is a shell function

## A syntax error in a file names its line
print -l 'print a' '' 'while :; do' '  print b; fi' 'done' >s; . ./s; print $?
print -l 'print a' 'print "b' >t; . ./t; print $?
print -l 'for i in 1; do' : >u; . ./u; print $?; fpath=(.); autoload t; t; print $?
#> a
#> 126
#> a
#> 126
#> 126
#> 1
#! ./s:4: parse error near `fi'
#! ./t:3: unmatched "
#! ./u:3: parse error near `\n'
#! t:3: unmatched "

## A long command leaves the input after it alone
f() {
  if [[ $1 = 1 ]]; then print 'this is the branch for the number 1, on line' $LINENO; fi
  if [[ $1 = 2 ]]; then print 'this is the branch for the number 2, on line' $LINENO; fi
  if [[ $1 = 3 ]]; then print 'this is the branch for the number 3, on line' $LINENO; fi
  if [[ $1 = 4 ]]; then print 'this is the branch for the number 4, on line' $LINENO; fi
  if [[ $1 = 5 ]]; then print 'this is the branch for the number 5, on line' $LINENO; fi
  if [[ $1 = 6 ]]; then print 'this is the branch for the number 6, on line' $LINENO; fi
  if [[ $1 = 7 ]]; then print 'this is the branch for the number 7, on line' $LINENO; fi
  if [[ $1 = 8 ]]; then print 'this is the branch for the number 8, on line' $LINENO; fi
}
read line
not a command
f 7; print $line $LINENO
#> this is the branch for the number 7, on line 7
#> not a command 12

## A mistake in a long command ends it at that line
{
  if [[ $1 = 1 ]]; then print 'this is the branch for the number 1, on line' $LINENO; fi
  if [[ $1 = 2 ]]; then print 'this is the branch for the number 2, on line' $LINENO; fi
  if [[ $1 = 3 ]]; then print 'this is the branch for the number 3, on line' $LINENO; fi
  if [[ $1 = 4 ]]; then print 'this is the branch for the number 4, on line' $LINENO; fi
  if [[ $1 = 5 ]]; then print 'this is the branch for the number 5, on line' $LINENO; fi
  if [[ $1 = 6 ]]; then print 'this is the branch for the number 6, on line' $LINENO; fi
  if [[ $1 = 7 ]]; then print 'this is the branch for the number 7, on line' $LINENO; fi
  if [[ $1 = 8 ]]; then print 'this is the branch for the number 8, on line' $LINENO; fi
  done
print $LINENO
read line
not a command
print $line
#> 11
#> not a command
#! zsh: parse error near `done'

## No process, descriptor or file outlives its command
mkdir temporary; TMPPREFIX=$PWD/temporary/
descriptors() { ls /dev/fd | wc -l }; before=$(descriptors); open=(/proc/$$/fd/*(N))
{
  print a | tr a b | read x; yes | head -1; nothing | cat; : $(print a | cat) $(nothing) "$(<nothing)"
  cat <(print a) =(print b) <<<c; print a > >(cat) >one >two; cat <one <two | cat >three >four
  cat =(:) <nothing; : <(:) =(:) >nothing/file; { : } >one >nothing/file; () { return 3 } =(:) <(:)
  eval ': =(:) <(:) $((1/0))'; eval ': =(:) *.nothing'; eval 'for i in =(:); { : ${i!} } >one >two'
  exec {fd}< <(print a); exec {fd}<&-; : & : &! wait
  coproc cat; print -p a; read -p x; kill $!; wait; read -p x
} >/dev/null 2>&1
children() { grep -ls "^PPid:.$$\$" /proc/<->/status(N) /dev/null >list & wait; left=(${${(f)"$(<list)"}:#/proc/$!/*}) }
repeat 50 { children; (( $#left )) || break; sleep 0.1 }
now=(/proc/$$/fd/*(N)); print $#left children, $(( $(descriptors) - before )) inherited, $(( $#now - $#open )) own; ls temporary
#> 0 children, 0 inherited, 0 own

## Redirections that fail
print x >nodir/f; cat <nofile; print $?; { print a } >.; print $?; for i in 1; do :; done >.; print $?; print a >""; print a >&9; print a <&x; print >&p
#> 1
#> 1
#> 1
#! zsh: no such file or directory: nodir/f
#! zsh: no such file or directory: nofile
#! zsh: is a directory: .
#! zsh: is a directory: .
#! zsh: no such file or directory:‹20›
#! zsh: 9: bad file descriptor
#! zsh: file number expected
#? 1

## Descriptors that are kept, moved and named
exec 5>f; print a >&5; exec 6>&5 5>&-; print b >&6; exec 6>&-; cat f; print c 9>g >&9; cat g; exec {a}>h {b}>&1; print $a $b; print x >&$a; exec {a}>&-; exec {a}>&-; exec {zz}>&-; setopt noclobber; exec {b}>k
#> a
#> b
#> c
#> 10 11
#! zsh: failed to close file descriptor 10: bad file descriptor
#! zsh: parameter zz does not contain a file descriptor
#! zsh: can't clobber parameter b containing file descriptor 11
#? 1

## Clobbering with each operator
setopt noclobber; print a >f; print b >f; print c >|f; print d >!f; print e >>g; print f >>|g; print g &>f; print h &>|f; print i >>&|h; print j >/dev/null; cat f g h; : >e; setopt clobberempty; print k >e; cat e
#> h
#> f
#> i
#> k
#! zsh: file exists: f
#! zsh: no such file or directory: g
#! zsh: file exists: f

## Here-documents in pipelines, functions and substitutions
: <<E; print $?
$(exit 3)
E
cat <<E | tr a b; cat <<F
a
E
c
F
f() { cat <<G
$1
G
}
f q; which f; x=$(cat <<H
)
H
); print $x
#> 0
#> b
#> c
#> q
#> f () {
#> ‹09›cat <<G
#> $1
#> G
#> }
#> )

## ZERR runs once for each failure
trap 'print Z $LINENO' ERR; f() {
false
}
f
{ false }
if false; then :; fi
while false; do :; done
true && false
(( 0 ))
[[ -z a ]]
eval false
. =(print false)
nosuch
false &
wait $!
#> Z 1
#> Z 5
#> Z 8
#> Z 9
#> Z 10
#> Z 1
#> Z 1
#> Z 13
#> Z 15
#! zsh: command not found: nosuch
#? 1

## A strict script stops at a failed pipeline
set -eu -o pipefail; a=(); print "${a[@]}" ${a[1]-d} ${#a}; print ${1:-x} "$@" $*; false | true; print no
#> d 0
#> x
#? 1

## A declaration hides a failed substitution from ERR_EXIT
set -e; local x=$(false); print a; export y=$(false); print b; z=$(false); print c
#> a
#> b
#? 1

## Statuses of several background jobs
pids=(); for i in 1 2 3; do (exit $i) & pids+=$!; done; for p in $pids; do wait $p; print $?; done; print $#jobstates; sleep 2 & print ${jobstates[1]%%:<->*} $jobtexts $jobdirs; kill %sleep
#> 1
#> 2
#> 3
#> 0
#> running:+ sleep 2 ‹scratch›

## A function that parses its flags
f() { emulate -L zsh; setopt extendedglob warncreateglobal typesetsilent noshortloops; local -a h v; zparseopts -D -E -F - h=h -help=h v+=v o:=o || return; print $h $#v $o / $@ }; f -vv a --help -o x b; f -z
#! f: array parameter o created globally in function f
#! f:print: bad option: -h
#! f:zparseopts: bad option: -z
#? 1

## A function that encodes a URL
urlenc() { emulate -L zsh -o extendedglob; local LC_ALL=C; print -r -- ${1//(#b)([^a-zA-Z0-9])/%${(l:2::0:)$(([##16]#match[1]))}} }; urlenc 'é a/b'
#> %00%00%00a%00b

## A function that chooses by extension
extract() { case ${1:l} in (*.tar.gz|*.tgz) print tar;; (*.(zip|jar)) print zip;; (*) print -u2 "$0: '$1' unknown"; return 1;; esac }; extract A.TGZ; extract b.jar; extract c; which extract
#> tar
#> zip
#> extract () {
#> ‹09›case ${1:l} in
#> ‹09›‹09›(*.tar.gz|*.tgz) print tar ;;
#> ‹09›‹09›(*.(zip|jar)) print zip ;;
#> ‹09›‹09›(*) print -u2 "$0: '$1' unknown"
#> ‹09›‹09›‹09›return 1 ;;
#> ‹09›esac
#> }
#! extract: 'c' unknown

## A function that defines itself on first use
lazy() { unset -f lazy; eval 'lazy() { print real "$@" }'; lazy "$@" }; lazy 1; lazy 2; for c in a b; do eval "$c() { print \$0 }"; done; a; function {x,y}z { print $0 }; yz
#> real 1
#> real 2
#> a
#> yz

## Reading a file of settings
while IFS='=' read -r k v; do [[ $k = (\#*|) ]] && continue; export "$k=${(Q)v}"; done <<<$'# c\nA="b c"\n\nD=e=f'; printenv A D
#> b c
#> e=f

## A script in ksh emulation
emulate ksh; function f { typeset x=1; print $0 $x; }; f; set -A a 1 2; print ${a[1]} ${#a[*]}; [[ ab = @(a|b)+(b) ]] && print y; typeset -p a; set -o | sed 3q; typeset -i16 n=255; print $n
#> zsh 1
#> 2 2
#> y
#> typeset -a a=( 1 2 )
#> noaliases             off
#> noaliasfuncdef        off
#> allexport             off
#> 16#FF

## The end of its output closes a coprocess
coproc print a; read -p x; print $x; read -p x; print $?; read -p x; print -p b
#> a
#> 1
#! read: -p: no coprocess
#! print: -p: no coprocess
#? 1

## The CHLD trap is for background jobs
trap 'print child' CHLD; sleep 0; x=$(sleep 0); print none; sleep 0.2 & wait; print end
#> none
#> child
#> end
