# What the shell waits for, and what it does with signals meanwhile.
# No result depends on a sleep: `await CODE` polls until the code succeeds, and `pause` only gives a wrong order its chance.
await() { repeat 1500 { eval $1 && return; sleep 0.01 }; print -u2 timed out: $1 }
pause() { sleep 0.05 }
# `held` is a process that goes on until `release` is called, which waits for its end.
held() { await '[[ -e go ]]'; : >gone }
release() { [[ -e gone ]] && print waited || print went on; : >go; await '[[ -e gone ]]'; rm go gone }

## The shell waits for >(…) as an argument
seq 5000 | tee >(pause; wc -l >count) >(sort -rn | sed -n 1p >top) >/dev/null; print $(<count) $(<top)
: >(pause; print builtin); print 1
/bin/echo -n '' >(pause; print program) >/dev/null; print 2
f() { print in }; f >(cat; pause; print function); print 3
x=>(pause; print assignment); print 4
for i in >(cat; pause; print loop); print body; print 5
( : >(pause; print subshell) ); print 6
: >(pause; exit 3); print $? $pipestatus
#> 5000 5000
#> builtin
#> 1
#> program
#> 2
#> in
#> function
#> 3
#> assignment
#> 4
#> body
#> loop
#> 5
#> subshell
#> 6
#> 0 0

## It waits for either kind in a redirection of its own
: > >(pause; print output); print 1
exec 3>&1; read x < <(print a; pause; print -u3 input); print 2
while read x; do break; done < <(print a; pause; print -u3 loop); print 3
read x < <(yes); print $x
#> output
#> 1
#> input
#> 2
#> loop
#> 3
#> y

## It does not wait for a redirection of a program, one that stays, or <(…) as an argument
/bin/echo a > >(held); release
/bin/echo a > >(held) >file; release
: <(held); release
: {fd}> >(cat; held); exec {fd}>&-; release
exec 3< <(held); release
( /bin/echo a ) > >(held); release
#> went on
#> went on
#> went on
#> went on
#> went on
#> went on

## A job does not keep open the pipe that it was redirected from
x=$(held >/dev/null &); release
x=$({ held; : } | cat >/dev/null &); release
{ ( held; : ) >/dev/null & } | cat; release
{ held </dev/null & } < <(yes); release; wait
{ held >/dev/null & } > >(cat); release; wait
#> went on
#> went on
#> went on
#> went on
#> went on

## Leaving from the last stage does not wait for the others
( held | exit 3 ); print $?; release
( { print a; held } | while read line; do exit 4; done ); print $?; release
( set -e; held | { false } ); print $?; release
( held | exec true ); print $?; release
( held 2>&- | { : ${unset?} } ) 2>/dev/null; print $?; release
eval 'held | print *.none' 2>/dev/null; print $?; release
( { exit 5 } > >(held) ); print $?; release
#> 3
#> went on
#> 4
#> went on
#> 1
#> went on
#> 0
#> went on
#> 1
#> went on
#> 1
#> went on
#> 5
#> went on

## In a function, exit first waits for the other stages
( f() { { pause; : >ended } | exit 3 }; f ); print $? *(N)
( setopt pipefail; f() { false | exit 0 }; f ); print $?
#> 3 ended
#> 0

## The last program of a fork takes its place, also inside a compound command
program='sh -c "echo \$\$ >pid"'
for code in '{ :; @ }' '{ : && @ } >/dev/null' 'if false; then :; else @; fi' '( { @ } )' '{ ( @ ) }' '( :; ( @ ) )' \
  'case a in a) :;& b) @;; c) :;; esac' 'for i j in 1 2 3; @' '{ trap "" USR1; @ }' \
  'if @; then :; fi' 'case a in a) @;| esac' 'repeat 1 @' '{ ! @ }' '{ trap : EXIT; @ }' '{ @ =(:) }' '{ @ || : }'; do
  eval "${code/@/$program} &"; wait
  [[ $! = $(<pid) ]] && print -r same: $code || print -r other: $code
done
( for i in 1 2 3; /bin/echo $i )
( ( trap 'print bye $ZSH_SUBSHELL' EXIT; exit 3 ) ); print $?
#> same: { :; @ }
#> same: { : && @ } >/dev/null
#> same: if false; then :; else @; fi
#> same: ( { @ } )
#> same: { ( @ ) }
#> same: ( :; ( @ ) )
#> same: case a in a) :;& b) @;; c) :;; esac
#> same: for i j in 1 2 3; @
#> same: { trap "" USR1; @ }
#> other: if @; then :; fi
#> other: case a in a) @;| esac
#> other: repeat 1 @
#> other: { ! @ }
#> other: { trap : EXIT; @ }
#> other: { @ =(:) }
#> other: { @ || : }
#> 1
#> 2
#> 3
#> bye 2
#> 3

## Jobs are reaped while the shell reads
sleep 20 & job=$!; x=$(kill $job; await '! kill -0 $job 2>/dev/null'; print gone); print $x; wait $job; print $?
sleep 20 & job=$!; read x < <(pause; kill $job; await '! kill -0 $job 2>/dev/null'; print gone); print $x
held & read -u1 x; print $?; release; wait
#> gone
#> 143
#> gone
#> 1
#> went on

## A fork can wait for a job that ended before it began
(exit 3) & job=$!; await '! kill -0 $job 2>/dev/null'
(wait $job; print $?); print $(wait $job; print $?); wait $job; print $?
#> 3
#> 3
#> 3

## Signals that come during a foreground command each run their trap, in order
trap 'seen+=1' USR1; trap 'seen+=2' USR2; trap 'seen+=h' HUP
taken() { pause; ! grep -qs '^ShdPnd:.*[1-9a-f]' /proc/$$/status }
( for signal in USR2 USR1 USR1 HUP; do kill -$signal $$; await taken; done ); print $seen
#> 211h

## The CHLD trap runs once for each job, without waiting for the foreground
trap '(( ++count < 3 )) || : >all' CHLD
repeat 3 { await '[[ -e go ]]' & }
( : >go; await '[[ -e all ]]' ); print $count
#> 3

## The CHLD trap runs during wait
trap ': >first' CHLD
await '[[ -e go ]]' & { : >go; await '[[ -e first ]]'; exit 4 } & wait $!; print $?
#> 4

## exit in the CHLD trap does not wait for the foreground
( trap 'print trap; exit 3' CHLD; await '[[ -e begun ]]' & ( : >begun; held ); print no ); print $?; release
#> trap
#> 3
#> went on

## exit in a trap does not wait for a substitution or for other stages
pester() { await 'kill -USR1 $shell; [[ -e seen ]]' 2>/dev/null; held }
for code in 'x=$(pester)' 'pester | while read line; do :; done' 'read -t 25 x < <(pester)'; do
  ( sh -c 'echo $PPID' >pid; shell=$(<pid); trap 'trap "" USR1; : >seen; exit 3' USR1; eval "$code; print no" )
  print $?; release; rm seen
done
#> 3
#> went on
#> 3
#> went on
#> 3
#> went on

## After break or return in a trap, the command with the substitution still finishes
trap break USR1; for i in 1 2; do x=$(print a; kill -USR1 $$; pause; print b); print no; done; print $? $i $x
trap continue USR1; for i in 1 2; do print $i $(kill -USR1 $$; pause; print c); print no; done
trap 'return 3' USR1; f() { x=$(kill -USR1 $$; pause; print d); print no }; f; print $? $x
#> 0 1 a
#> b
#> 1 c
#> 2 c
#> 0 d

## break in a trap ends read and its loop
trap 'trap "" USR1; : >seen; break' USR1
for i in 1 2; do read x < <(pause; await 'kill -USR1 $$; [[ -e seen ]]'); print no; done; print $i
#> 1

## A trapped signal ends read -t
trap 'ran=yes' USR1; exec 3< <(await 'kill -USR1 $$; [[ -e go ]]'; print late; : >gone); read -t 25 -u3 x; result=$?; trap '' USR1
print $result $ran "[$x]"; release
#> 1 yes []
#> went on

## Without job control, process substitutions ignore INT and QUIT
cat <(sh -c 'kill -INT $$; kill -QUIT $$; echo alive')
: >(sh -c 'kill -INT $$; echo alive')
cat =(sh -c 'kill -INT $$; echo alive')
#> alive
#> alive

## HUP without a trap runs zshexit
zshexit() { print hook $? }
kill -HUP $$; print no
#> hook 1
#? 1

## HUP runs only the EXIT trap of the function that it finds, and no always block
trap 'print outer' EXIT; zshexit() { print hook }
f() { trap 'print inner' EXIT; { kill -HUP $$; print no } always { print always } }; f
#> inner
#> hook
#? 1

## HUP does not wait for the foreground
zshexit() { [[ -e gone ]] && print waited || print went on; : >seen }
( await 'kill -HUP $$; [[ -e seen ]]'; : >gone ) 2>/dev/null; print no
#> went on
#? 1

## HUP ends a shell that is writing to a full pipe
zshexit() { : >seen; print hook }
exec 3> >(await '[[ -e begun ]]'; pause; await 'kill -HUP $$; [[ -e seen ]]' 2>/dev/null)
text=${(l:1000000:)}; { : >begun; print -u3 $text; print no }
#> hook
#? 1

## A signal that comes twice during one command leaves only one function or loop
twice() { kill -USR1 $$; pause; kill -USR1 $$; pause }
trap return USR1; f() { ( twice ); print no }; f; print after
f() { x=$(twice); print no }; f; print after
trap break USR1; for i in 1 2; ( twice ); print $i
#> after
#> after
#> 1

## A job that the CHLD trap waits for does not run it again
trap '(( ++count < 5 )) && { pause & wait $! }; : >seen' CHLD
await '[[ -e go ]]' &
( : >go; await '[[ -e seen ]]' ); trap - CHLD; print $count
#> 1

## A trapped WINCH does not end read -t
trap : WINCH; exec 3< <(pause; kill -WINCH $$; pause; print line); read -t 25 -u3 x; print $? $x
#> 0 line

## A subshell in a subshell does not wait for its input
( ( read x ) < <(print a; held) ); release
#> went on

## A repeat that was dropped does not come back with the next signal
trap return USR1; f() { ( kill -USR1 $$; pause; kill -USR1 $$; pause ); print no }; f
trap '(( ++count ))' USR1; kill -USR1 $$; print $count
#> 1
