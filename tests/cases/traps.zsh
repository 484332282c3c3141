# Traps and signals.

## trap lists, resets and checks its arguments
trap 'print a;print  b' INT ERR 15; trap '' SIGHUP; TRAPUSR1() { : }; trap; trap INT; trap - HUP; trap; trap -; trap; functions
trap : nosuch; print $?; trap 'if' INT; print $?
#> trap -- '' HUP
#> trap -- $'print a\nprint b' INT
#> TRAPUSR1 () {
#> ‹09›:
#> }
#> trap -- $'print a\nprint b' TERM
#> trap -- $'print a\nprint b' ERR
#> TRAPUSR1 () {
#> ‹09›:
#> }
#> trap -- $'print a\nprint b' TERM
#> trap -- $'print a\nprint b' ERR
#> 1
#> 1
#! trap: undefined signal: nosuch
#! zsh: parse error near `if'
#! trap: couldn't parse trap command

## A trap runs between commands and keeps the status
trap 'print caught; false' USR1; kill -USR1 $$; print $?; trap '' USR1; kill -USR1 $$; sh -c 'kill -USR1 $$; echo ignored'
#> caught
#> 0
#> ignored

## A trap function gets the signal's number, and failing interrupts
TRAPINT() { print signal $1; return 0 }; kill -INT $$; print on; TRAPINT() { return 130 }; kill -INT $$; print never
#> signal 2
#> on
#? 130

## One form of trap replaces the other
TRAPUSR1() { print function }; trap 'print list' USR1; functions; kill -USR1 $$; TRAPUSR1() { print again }; kill -USR1 $$; unfunction TRAPUSR1; trap
#> list
#> again

## return in a trap leaves the function
f() { trap 'return 7' USR1; kill -USR1 $$; print never }; f; print after
#> after

## The EXIT trap sees the status, and can change it
(trap 'print $?' EXIT; exit 3); print $?; (trap 'exit 4' EXIT; :); print $?; (trap 'print error $?' EXIT; print ${x!})
trap 'print last' EXIT; (print sub); print $(print substitution); zshexit() { print hook }
#> 3
#> 3
#> 4
#> sub
#> substitution
#> last
#> hook
#! zsh: bad substitution

## EXIT in a function runs when it returns
trap 'print shell' EXIT; f() { local x=in; trap 'print left $x $?' EXIT; g; return 2 }; g() { print g }; x=out; f; print $?
h() { TRAPEXIT() { print function }; exit 5 }; h
#> g
#> left out 2
#> 2
#> function
#> shell
#? 5

## POSIX_TRAPS keeps EXIT for the shell
setopt posixtraps; f() { trap 'print exit' EXIT }; f; print after
#> after
#> exit

## LOCAL_TRAPS restores traps
trap 'print outer' USR1; f() { setopt localoptions localtraps; trap 'print inner' USR1; trap : USR2; kill -USR1 $$ }; f; kill -USR1 $$; trap
TRAPUSR1() { print function }; f; kill -USR1 $$
#> inner
#> outer
#> trap -- 'print outer' USR1
#> inner
#> function

## ZERR runs once for a failure that is not tested
trap 'print failed $?' ZERR; false; false || :; ! true; f() { (exit 2) }; f; { false }; if false; then :; fi; eval false; true | false; (false); :
#> failed 1
#> failed 2
#> failed 1
#> failed 1
#> failed 1
#> failed 1
#> failed 1

## ZERR runs before ERR_EXIT
trap 'print failed' ZERR; trap 'print exit' EXIT; set -e; false; print never
#> failed
#> exit
#? 1

## DEBUG runs before each command
trap 'print -r "$LINENO: $ZSH_DEBUG_CMD"' DEBUG
print a &&   print b
if true; then x=1; fi; trap - DEBUG
#> 3: print a && print b
#> a
#> b
#> 4: if true
#> then
#> ‹09›x=1‹20›
#> fi
#> 4: true
#> 4: x=1‹20›
#> 4: trap - DEBUG

## DEBUG can run afterwards, or skip a command
trap '[[ $ZSH_DEBUG_CMD = *skip* ]] && setopt errexit' DEBUG; print skip; print run; trap - DEBUG
unsetopt debugbeforecmd; trap 'print after' DEBUG; print a; trap - DEBUG
#> run
#> after
#> a
#> after

## A subshell keeps trap functions, and not the traps of signals
trap : INT ZERR; trap '' HUP; TRAPUSR1() { : }; (trap)
#> TRAPUSR1 () {
#> ‹09›:
#> }
#> trap -- : ZERR

## A trap interrupts wait
trap 'print caught' TERM; sleep 5 & job=$!; (sleep 0.2; kill -TERM $$) & wait $job; print $?; kill $job
#> caught
#> 143

## kill -l names signals
kill -l 1 2 9 15 130 143 INT term SIGHUP; kill -l nosuch; print $?
#> HUP
#> INT
#> KILL
#> TERM
#> INT
#> TERM
#> 2
#> 15
#> 1
#> 1
#! kill: unknown signal: SIGnosuch

## kill reads its signal in several ways
trap 'print got' TERM HUP; kill $$; kill -s hup $$; kill -n 1 $$; kill -SIGTERM $$; kill -15 -- $$; kill -0 $$; print $?
#> got
#> got
#> got
#> got
#> got
#> 0

## Errors of kill
kill; kill -NOSUCH $$; kill -s; kill -n x $$; kill -9x $$; kill - $$; kill %1; kill -0 word 2147483646; print $?
#> 2
#! kill: not enough arguments
#! kill: unknown signal: SIGNOSUCH
#! kill: type kill -l for a list of signals
#! kill: -s: argument expected
#! kill: invalid signal number: x
#! kill: invalid signal number: -9x
#! kill: -: signal name expected
#! kill: %1: no such job
#! kill: illegal pid: word
#! kill: kill 2147483646 failed: no such process

## A trap function interrupts only by an explicit return
TRAPZERR() { print z; false }; TRAPUSR1() { [[ a = b ]] }; false; kill -USR1 $$; print on $?
#> z
#> on 0

## A trap runs inside kill, before its status is set
trap 'print t $?' USR1; false; kill -USR1 $$ && print a; f() { trap 'return 3' USR1; kill -USR1 $$; print no }; f; print $?
#> t 1
#> a
#> 0

## A trap runs before the rest of a chain
trap 'print t' USR1; sh -c "kill -USR1 $$" && print a
#> t
#> a

## A failing trap function during kill leaves kill's status
TRAPTERM() { return 143 }; { kill $$; print no } always { print $? }
#> 0
#? 1

## TRAPEXIT runs at the end of substitutions, but not of other forks
TRAPEXIT() { print X }; print -r "<$(print a)>"; (print b); nosuch; { : } | cat
#> <a
#> X>
#> b
#> X
#! zsh: command not found: nosuch

## A stage of a pipeline keeps the traps
trap 'print a' TERM; trap | cat; (trap) | cat
#> trap -- 'print a' TERM

## An empty trap function is not inherited as ignoring
TRAPUSR1() { }; sh -c 'kill -USR1 $$; echo alive'; print $(( $? > 128 ))
#> 1

## The shell outlives QUIT
kill -QUIT $$; print alive
#> alive

## Only a trap function preserves pipestatus
trap 'print Z' ZERR; true | false; print $pipestatus; TRAPZERR() { print F }; true | false; print $pipestatus
#> Z
#> 0
#> F
#> 0 1

## Each hook sees the same pipestatus
chpwd() { print $pipestatus }; g() { print $pipestatus }; chpwd_functions=(g); true | false; cd /
#> 0 1
#> 0 1

## A function does not see the EXIT trap of its caller
trap 'print m' EXIT; f() { trap; setopt posixtraps; trap 'print f' EXIT }; f; print a
#> a
#> m

## A signal during its own trap waits for the end of it
n=0; trap '(( n++ < 2 )) && kill -USR1 $$; print $n' USR1; kill -USR1 $$; print end
#> 1
#> 2
#> 3
#> end

## The code of a trap is parsed when it is set
trap e EXIT; alias e='print late'
#! zsh: command not found: e

## An error in a trap leaves status 1
trap ': *.no' USR1; sh -c "kill -USR1 $$"; print $?
#> 1
#! zsh: no matches found: *.no

## Hooks are subject to ZERR and ERR_EXIT
trap 'print Z' ZERR; chpwd() { false; print a }; cd /; set -e; cd /; print no
#> Z
#> a
#> Z
#? 1

## exit in precmd ends the shell [interactive]
unsetopt promptsp; precmd() { exit 3 }
print no
#! zsh: command not found: #
#? 3

## An error in preexec does not hold back the line [interactive]
unsetopt promptsp; preexec() { print -r -- $2; : $((1/0)) }
cat <<E
a
E
#> cat <<<'a'
#> a
#! zsh: command not found: #
#! preexec: division by zero

## DEBUG runs once for the command that changes its order
trap 'print D' DEBUG; unsetopt debugbeforecmd; :
#> D
#> D

## A trap runs while the shell waits to open a named pipe
mkfifo pipe
for waits in 'read x <pipe' 'print a >pipe' 'exec 3<pipe'; do
  ( trap ': >trapped; exit' USR1; : >ready; eval $waits; print went on ) 2>/dev/null &
  until [[ -e ready ]] { sleep 0.05 }
  until sleep 0.2; [[ -e trapped ]]; do kill -USR1 $! 2>/dev/null; done
  wait; rm ready trapped; print -r -- $waits
done
#> read x <pipe
#> print a >pipe
#> exec 3<pipe

## A disabled function is no trap until it is enabled
TRAPUSR1() { print caught }; TRAPEXIT() { print bye }
disable -f TRAPUSR1 TRAPEXIT; trap; print listed
enable -f TRAPUSR1; trap; sh -c 'kill -USR1 $PPID'; print end
#> listed
#> TRAPUSR1 () {
#> ‹09›print caught
#> }
#> caught
#> end

## eval counts lines in a function that a trap calls, but not in the trap's own code
f() { eval $':\nprint $funcstack $LINENO' }
trap 'eval ":
print \$funcstack \$LINENO"; f' ZERR
false; :
#> (eval) 5
#> (eval) f 2

## After a compound command, the DEBUG trap has the line on which that began
f() {
  setopt localoptions localtraps nodebugbeforecmd; trap 'lines+=($LINENO)' DEBUG
  if true; then
    :
  fi
  : &&
  :
}
f; print $lines
#> 1 2 3 2 6
