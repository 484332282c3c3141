# Simple commands, pipelines and lists.
## A function comes before a builtin, and a builtin before a program
echo() { print function }
echo x; builtin echo builtin; command echo program; command -p echo standard
## What cannot be run has status 126 or 127
nosuch; print $?; ./nosuch; print $?; : >file; ./file; print $?; mkdir dir; ./dir; print $?; ''; print $?
builtin nosuch; print $?; command nosuch; print $?; command -x; print $?
## A file on the path that is not executable is refused
mkdir bin; : >bin/tool; path=($PWD/bin $path); tool; print $?
## A script without an interpreter line runs under sh
print 'echo script $1' >s; chmod +x s; ./s one
printf '\0\1\2' >b; chmod +x b; ./b; print $?
print '#!/no/such/shell' >i; chmod +x i; ./i; print $?
## command_not_found_handler runs in a subshell with the whole command
command_not_found_handler() { print -r -- "missing: $*"; x=1; return 5 }
nosuch a 'b c'; print $? ${x-unset}; ./nosuch; print $?
## Precommand modifiers are found after expansion, and can be stacked
m=noglob; $m print *; noglob builtin print a*; builtin noglob print b*; builtin command echo c
- sh -c 'echo $0'; ARGV0=named sh -c 'echo $0'
## command -v and -V describe a name
f() { : }; command -v f print if; command -V print; command -v nosuch; print $?
## The name of a command can come from a glob
: >print; prin? globbed
## exec replaces the shell
trap 'print trap' EXIT; exec -a other sh -c 'echo $0; exit 3'
print never
## exec with flags
(x=1 exec -c env); (exec -l sh -c 'echo $0'); (exec -z ls); (exec -a); (exec -- echo done)
## exec of a builtin or function exits afterwards
f() { print in f; return 4 }; exec f; print never
## exec of a missing program ends the shell
exec nosuch
print never
## Assignments before a command last only for it
x=1; x=2 :; print $x; f() { print $x; x=5 }; x=3 f; print $x; x=4 eval 'print $x'; print $x
x=6 sh -c 'echo $x'; a=1 b=$a sh -c 'echo $b'; print ${a-unset}; x+=7 printenv x; x=8 print $x
## Assignments before an empty command stay
x=1 $nothing; print $x; x=2 noglob; print $x; x=3 builtin; print $x; x=4 exec 3>f; print $x
## PATH before a command changes where it is found
mkdir bin; print '#!/bin/sh\necho mine' >bin/ls; chmod +x bin/ls; PATH=$PWD/bin ls; PATH=/nowhere ls; ls
## POSIX_BUILTINS keeps assignments before special builtins, and makes their errors fatal
setopt posixbuiltins; x=1 :; print $x; y=1 true; print ${y-unset}; z=1 command :; print ${z-unset}
f() { : }; w=1 f; print ${w-unset}; command . ./nosuch; print $?; (: <nosuch; print no); . ./nosuch; print no
## A command with no name has the status of its last substitution
false; x=1; print $?; x=$(exit 3); print $?; $(exit 4); print $?; false; $nothing; print $?
x=$(exit 5) y=$?; print $? $y; f() { local z=$(exit 6); print $? }; f
## A failed glob for a program fails only that command
ls *.none; print same line $?; x=${y!} ls; print same line $?
print *.none; print never
## The last stage of a pipeline runs in this shell
print a | read x; print $x; y=1 | cat; print ${y-unset}; print b | { read z }; print $z
## pipestatus, negation and PIPE_FAIL
(exit 2) | (exit 3) | true; print $? $pipestatus; ! true | false; print $? $pipestatus; ! true; print $?
false | true; x=1; [[ a = b ]]; print $pipestatus
setopt pipefail; (exit 2) | (exit 3) | true; print $?; true | true; print $?
## A writer ends when its reader has
yes | head -1; print $pipestatus; while true; do print y; done | head -1; print $pipestatus
## |& takes standard error too
{ print out; print -u2 err } |& tr a-z A-Z
## && and || have equal precedence
true || print a && print b; false && print c || print d; false && print e; print $?
## A program killed by a signal has status 128 plus its number
sh -c 'kill -TERM $$'; print $?
## $_ is the last argument of the command before
f() { print $_ }; : a b; print $_; f c d; print $_; x=1; print "[$_]"; /bin/sh -c : e; print $_
## ZSH_SUBSHELL counts forks
print $ZSH_SUBSHELL $(print $ZSH_SUBSHELL) $( (print $ZSH_SUBSHELL) ); (print $ZSH_SUBSHELL) | cat; ( (print $ZSH_SUBSHELL) )
## Command substitution drops final newlines and keeps NUL
x=$(print 'a\n\nb\n\n'); print -r ${(qqqq)x}; x=$(print -n 'a\0b'); print $#x; print `print a \`print b\``
## A subshell changes nothing outside
x=1; (x=2; cd /; exit 3); print $? $x; [[ $PWD != / ]] && print stayed; (print ${y!}; print no); print $?
## $(<file) reads the file
print 'one\ntwo' >f; print -r "$(<f)"; x=$(<nosuch); print $?; n=f; print $(< $n)
## Process substitution
cat <(print a) <(print b); cat < <(print c); print d > >(tr a-z A-Z); read x < <(print e); print $x
cat <(print $zsh_eval_context) =(print $zsh_eval_context); print $(print $zsh_eval_context)
## The file of =(…) lasts as long as its command
() { kept=$1; cat $1 } =(print inside); [[ -e $kept ]] || print removed
TMPPREFIX=$PWD/t; TMPSUFFIX=.txt; () { print $1:e } =(:); cat =(print a) | cat; (cat =(print b))
## No descriptor is left open
count() { ls /dev/fd | wc -l }; before=$(count)
cat <(:) =(:) <<<a >/dev/null >/dev/null; : $(:) | :; { : } 3>f; (( before == $(count) )) && print same
## AUTO_CD changes to a directory that is not a command
mkdir sub; setopt autocd; sub; print $PWD:t; ..; sub x; print $?
## A coprocess is written and read through p
coproc while read line; do print got $line; done
print -p one; read -p x; print $x; print two >&p; read x <&p; print $x; kill $!
## time reports each process in the format of TIMEFMT
TIMEFMT='%J%%'; time sh -c : | cat; time (:); time :; time; time ! sh -c :; print $?
## NO_EXEC only reads
print a; setopt noexec; print b
print c
## VERBOSE echoes the input
setopt verbose
print a # comment
if true
then print b; fi
## XTRACE shows each command after expansion
set -x; a=1 b=(x 'y z'); a+=2 b[1]=3; a=2 print 'a b' ''; typeset c=(1 2) d=3; noglob command true; : $(print a)
for i in 1; do :; done; case a in (b|c) ;; d|\*|a*) : ;; esac; (( a + $a )); for ((i=0; i<1; i++)) :
f() { : $1 }; f 1 2>/dev/null; f 2; () { : } a; eval :; repeat 1 :; PS4='%_> '; if :; then :; fi
## RESTRICTED refuses paths, exec and writing
setopt restricted; (/bin/echo a); (exec echo a); print a >f; print $?
