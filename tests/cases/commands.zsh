# Simple commands, pipelines and lists.

## A function comes before a builtin, and a builtin before a program
echo() { print function }
echo x; builtin echo builtin; command echo program; command -p echo standard
#> function
#> builtin
#> program
#> standard

## What cannot be run has status 126 or 127
nosuch; print $?; ./nosuch; print $?; : >file; ./file; print $?; mkdir dir; ./dir; print $?; ''; print $?
builtin nosuch; print $?; command nosuch; print $?; command -x; print $?
#> 127
#> 127
#> 126
#> 126
#> 126
#> 1
#> 127
#> 127
#! zsh: command not found: nosuch
#! zsh: no such file or directory: ./nosuch
#! zsh: permission denied: ./file
#! zsh: permission denied: ./dir
#! zsh: permission denied:‹20›
#! zsh: no such builtin: nosuch
#! zsh: command not found: nosuch
#! zsh: command not found: -x

## A file on the path that is not executable is refused
mkdir bin; : >bin/tool; path=($PWD/bin $path); tool; print $?
#> 126
#! zsh: permission denied: tool

## A script without an interpreter line runs under sh
print 'echo script $1' >s; chmod +x s; ./s one
printf '\0\1\2' >b; chmod +x b; ./b; print $?
print '#!/no/such/shell' >i; chmod +x i; ./i; print $?
#> script one
#> 126
#> 127
#! zsh: exec format error: ./b
#! zsh: ./i: bad interpreter: /no/such/shell: no such file or directory

## command_not_found_handler runs in a subshell with the whole command
command_not_found_handler() { print -r -- "missing: $*"; x=1; return 5 }
nosuch a 'b c'; print $? ${x-unset}; ./nosuch; print $?
#> missing: nosuch a b c
#> 5 unset
#> 127
#! zsh: no such file or directory: ./nosuch

## Precommand modifiers are found after expansion, and can be stacked
m=noglob; $m print *; noglob builtin print a*; builtin noglob print b*; builtin command echo c
- sh -c 'echo $0'; ARGV0=named sh -c 'echo $0'
#> *
#> a*
#> b*
#> c
#> -sh
#> named

## command -v and -V describe a name
f() { : }; command -v f print if; command -V print; command -v nosuch; print $?
#> f
#> print
#> if
#> print is a shell builtin
#> 1

## The name of a command can come from a glob
: >print; prin? globbed
#> globbed

## exec replaces the shell
trap 'print trap' EXIT; exec -a other sh -c 'echo $0; exit 3'
print never
#> other
#? 3

## exec with flags
(x=1 exec -c env); (exec -l sh -c 'echo $0'); (exec -z ls); (exec -a); (exec -- echo done)
#> -sh
#> done
#! zsh: unknown exec flag -z
#! zsh: exec requires a command to execute

## exec of a builtin or function exits afterwards
f() { print in f; return 4 }; exec f; print never
#> in f
#? 4

## exec of a missing program ends the shell
exec nosuch
print never
#! zsh: command not found: nosuch
#? 127

## Assignments before a command last only for it
x=1; x=2 :; print $x; f() { print $x; x=5 }; x=3 f; print $x; x=4 eval 'print $x'; print $x
x=6 sh -c 'echo $x'; a=1 b=$a sh -c 'echo $b'; print ${a-unset}; x+=7 printenv x; x=8 print $x
#> 1
#> 3
#> 1
#> 4
#> 1
#> 6
#> 1
#> unset
#> 17
#> 1

## Assignments before an empty command stay
x=1 $nothing; print $x; x=2 noglob; print $x; x=3 builtin; print $x; x=4 exec 3>f; print $x
#> 1
#> 2
#> 3
#> 3

## PATH before a command changes where it is found
mkdir bin; print '#!/bin/sh\necho mine' >bin/ls; chmod +x bin/ls; PATH=$PWD/bin ls; PATH=/nowhere ls; ls
#> mine
#> bin
#! zsh: command not found: ls

## POSIX_BUILTINS keeps assignments before special builtins, and makes their errors fatal
setopt posixbuiltins; x=1 :; print $x; y=1 true; print ${y-unset}; z=1 command :; print ${z-unset}
f() { : }; w=1 f; print ${w-unset}; command . ./nosuch; print $?; (: <nosuch; print no); shift 5; unset -z; . ./nosuch; print no
#> 1
#> unset
#> unset
#> 1
#> 127
#! .: no such file or directory: ./nosuch
#! zsh: no such file or directory: nosuch
#! shift: shift count must be <= $#
#! unset: bad option: -z
#! .: no such file or directory: ./nosuch
#? 1

## A command with no name has the status of its last substitution
false; x=1; print $?; x=$(exit 3); print $?; $(exit 4); print $?; false; $nothing; print $?
x=$(exit 5) y=$?; print $? $y; f() { local z=$(exit 6); print $? }; f
#> 0
#> 3
#> 4
#> 0
#> 5 5
#> 0

## A failed glob for a program fails only that command
ls *.none; print same line $?; x=${y!} ls; print same line $?
print *.none; print never
#> same line 1
#> same line 1
#! zsh: no matches found: *.none
#! zsh: bad substitution
#! zsh: no matches found: *.none
#? 1

## The last stage of a pipeline runs in this shell
print a | read x; print $x; y=1 | cat; print ${y-unset}; print b | { read z }; print $z
#> a
#> unset
#> b

## pipestatus, negation and PIPE_FAIL
(exit 2) | (exit 3) | true; print $? $pipestatus; ! true | false; print $? $pipestatus; ! true; print $?
false | true; x=1; [[ a = b ]]; print $pipestatus
setopt pipefail; (exit 2) | (exit 3) | true; print $?; true | true; print $?
#> 0 2 3 0
#> 0 0 1
#> 1
#> 1 0
#> 3
#> 0

## A writer ends when its reader has
yes | head -1; print $pipestatus; while true; do print y; done | head -1; print $pipestatus
#> y
#> 141 0
#> y
#> 141 0

## |& takes standard error too
{ print out; print -u2 err } |& tr a-z A-Z
#> OUT
#> ERR

## && and || have equal precedence
true || print a && print b; false && print c || print d; false && print e; print $?
#> b
#> d
#> 1

## A program killed by a signal has status 128 plus its number
sh -c 'kill -TERM $$'; print $?
#> 143

## $_ is the last argument of the command before
f() { print $_ }; : a b; print $_; f c d; print $_; x=1; print "[$_]"; /bin/sh -c : e; print $_
#> b
#> d
#> d
#> []
#> e

## ZSH_SUBSHELL counts forks
print $ZSH_SUBSHELL $(print $ZSH_SUBSHELL) $( (print $ZSH_SUBSHELL) ); (print $ZSH_SUBSHELL) | cat; ( (print $ZSH_SUBSHELL) )
#> 0 1 2
#> 1
#> 2

## Command substitution drops final newlines and keeps NUL
x=$(print 'a\n\nb\n\n'); print -r ${(qqqq)x}; x=$(print -n 'a\0b'); print $#x; print `print a \`print b\``
#> $'a\n\nb'
#> 3
#> a b

## A subshell changes nothing outside
x=1; (x=2; cd /; exit 3); print $? $x; [[ $PWD != / ]] && print stayed; (print ${y!}; print no); print $?
#> 3 1
#> stayed
#> 1
#! zsh: bad substitution

## $(<file) reads the file
print 'one\ntwo' >f; print -r "$(<f)"; x=$(<nosuch); print $?; n=f; print $(< $n)
#> one
#> two
#> 1
#> one two
#! zsh: no such file or directory: nosuch

## Process substitution
cat <(print a) <(print b); cat < <(print c); print d > >(tr a-z A-Z); read x < <(print e); print $x
cat <(print $zsh_eval_context) =(print $zsh_eval_context); print $(print $zsh_eval_context)
#> a
#> b
#> c
#> D
#> e
#> toplevel outsubst
#> toplevel equalsubst
#> toplevel cmdsubst

## The file of =(…) lasts as long as its command
() { kept=$1; cat $1 } =(print inside); [[ -e $kept ]] || print removed
TMPPREFIX=$PWD/t; TMPSUFFIX=.txt; () { print $1:e } =(:); cat =(print a) | cat; (cat =(print b))
#> inside
#> removed
#> txt
#> a
#> b

## No descriptor is left open
count() { ls /dev/fd | wc -l }; before=$(count)
cat <(:) =(:) <<<a >/dev/null >/dev/null; : $(:) | :; { : } 3>f; (( before == $(count) )) && print same
#> same

## AUTO_CD changes to a directory that is not a command
mkdir sub; setopt autocd; sub; print $PWD:t; ..; sub x; print $?
#> sub
#> 127
#! zsh: command not found: sub

## A coprocess is written and read through p
coproc while read line; do print got $line; done
print -p one; read -p x; print $x; print two >&p; read x <&p; print $x; kill $!
#> got one
#> got two

## time reports each process in the format of TIMEFMT
TIMEFMT='%J%%'; time sh -c : | cat; time (:); time :; time; time ! sh -c :; print $?
#> 1
#! sh -c :%
#! cat%
#! ( :; )%
#! shell%
#! children%
#! sh -c :%

## NO_EXEC only reads
print a; setopt noexec; print b
print c
#> a

## VERBOSE echoes the input
setopt verbose
print a # comment
if true
then print b; fi
#> a
#> b
#! print a # comment
#! if true
#! then print b; fi

## XTRACE shows each command after expansion
set -x; a=1 b=(x 'y z'); a+=2 b[1]=3; a=2 print 'a b' ''; typeset c=(1 2) d=3; noglob command true; : $(print a)
for i in 1; do :; done; case a in (b|c) ;; d|\*|a*) : ;; esac; (( a + $a )); for ((i=0; i<1; i++)) :
f() { : $1 }; f 1 2>/dev/null; f 2; () { : } a; eval :; repeat 1 :; PS4='%_> '; if :; then :; fi
#> a b‹20›
#! +zsh:2> a=1 b=( x 'y z' )‹20›
#! +zsh:2> a+=2 b[1]=3‹20›
#! +zsh:2> a=2 +zsh:2> print 'a b' ''
#! +zsh:2> typeset c=( 1 2 ) d=3
#! +zsh:2> true
#! +zsh:2> print a
#! +zsh:2> : a
#! +zsh:3> i=1
#! +zsh:3> :
#! +zsh:3> case a (b|c)
#! +zsh:3> case a (d | \* | a*)
#! +zsh:3> :
#! +zsh:3> ((  a + 12  ))
#! +zsh:3> i=0
#! +zsh:3> i<1
#! +zsh:3> :
#! +zsh:3> i++
#! +zsh:3> i<1
#! +zsh:4> f 1
#! +zsh:4> f 2
#! +f:0> : 2
#! +zsh:4> '(anon)' a
#! +(anon):0> :
#! +zsh:4> eval :
#! +(eval):1> :
#! +zsh:4> :
#! +zsh:4> PS4='%_> '‹20›
#! if> :
#! then> :

## RESTRICTED refuses paths, exec and writing
setopt restricted; (/bin/echo a); (exec echo a); print a >f; print $?
#> 1
#! zsh: /bin/echo: restricted
#! exec: echo: restricted
#! zsh: writing redirection not allowed in restricted mode

## PRINT_EXIT_VALUE reports builtins and functions that fail
setopt printexitvalue; false; f() { false; return 2 }; f; (false); true
#! zsh: exit 1
#! zsh: exit 2

## KSH_TYPESET keeps assignments whole where the parser does not see them
builtin typeset x=$(print a b=1); print $x; setopt kshtypeset; builtin typeset x=$(print a b); print $x
#> a
#> a b

## A substitution does not wait for a job that has let go of its output
x=$(sleep 3 >/dev/null 2>&1 &); print fast; exec 3< <(print c); read -u3 x; print $x; print a | { sleep 0.1 & wait; cat }
#> fast
#> c
#> a

## An assignment before a builtin is not exported
x=1 eval 'print $x; printenv x'; print 'printenv x' >t; x=2 source ./t; x=3 typeset -p x; f() { printenv x }; x=4 f; x=5 command printenv x
export x=0; x=6 eval printenv x; setopt allexport; y=7 eval printenv y
#> 1
#> typeset x=3
#> 4
#> 5
#> 6
#> 7

## An interpreter without a slash is looked for in the path
print '#!sh\necho $1' >t; chmod +x t; ./t a
#> a

## The handler for missing commands runs in a subshell
command_not_found_handler() { print $ZSH_SUBSHELL }; nosuch
#> 1

## Too long a list of arguments gives status 127
env ${(l:3000000::x:)} 2>/dev/null; print $?
#> 127
