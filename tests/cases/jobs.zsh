# Background jobs without a terminal, resource limits and the file creation mask.

## wait gives the status of a job or process
(exit 3) & wait $!; print $?; { sleep 0.2; exit 4 } & wait %1; print $?; (exit 5) & early=$!; sleep 0.2; wait $early; print $?
false & print $?; wait; print $?
#> 3
#> 4
#> 5
#> 0
#> 0

## Only the last pipeline of a list goes to the background
x=1 && x=2 & wait; print $x
#! zsh: parse error near `&'
#? 1

## Errors of wait
wait 2147483646; print $?; wait %3; print $?; wait %name; print $?; wait %%; print $?
#> 127
#> 127
#> 127
#> 127
#! wait: pid 2147483646 is not a child of this shell
#! wait: %3: no such job
#! wait: job not found: name
#! wait: no current job

## jobs lists what is running
sleep 5 & sleep 6 | cat & jobs; jobs %-; jobs %sleep; jobs '%?5'; jobs -s; jobs -r %1; jobs %9; print $?; kill %1 %2; wait; jobs
#> [1]  - running    sleep 5
#> [2]  + running    sleep 6 |‹20›
#>        running    cat
#> [1]  - running    sleep 5
#> [2]  + running    sleep 6 |‹20›
#>        running    cat
#> [1]  - running    sleep 5
#> [1]  - running    sleep 5
#> 127
#! jobs: %9: no such job

## A job that is killed has the signal's status
sleep 5 & kill $!; wait $!; print $?
#> 143

## disown forgets a job
sleep 5 & job=$!; disown; jobs; disown; kill $job; sleep 5 &! jobs; kill $!
#! disown: no current job

## A background job ignores INT
sh -c 'kill -INT $$; echo alive' & wait
#> alive

## fg and bg need job control
fg; bg; print $?; suspend x; ttyctl; ttyctl -f; ttyctl; ttyctl -u; ttyctl
#> 1
#> tty is not frozen
#> tty is frozen
#> tty is not frozen
#! fg: no job control in this shell.
#! bg: no job control in this shell.
#! suspend: too many arguments

## limit sets limits for children, and with -s for the shell
limit cputime 1:30 filesize 3m descriptors 50; limit cpu; limit files; limit desc; sh -c 'ulimit -n'; limit cpu 2h; limit cpu
limit -h desc 40; limit desc; limit desc 60; limit -s desc 30; ulimit -n; unlimit desc; limit desc
#> cputime         0:01:30
#> filesize        3MB
#> descriptors     50
#> 50
#> cputime         2:00:00
#> descriptors     40
#> 30
#> descriptors     40
#! limit: limit exceeds hard limit

## Errors of limit
limit nosuch; limit c; limit cpu 1x; limit desc 5x; unlimit nosuch; print $?
#> 1
#! limit: no such resource: nosuch
#! limit: ambiguous resource specification: c
#! limit: unknown scaling factor: x
#! unlimit: no such resource: nosuch

## ulimit sets and shows limits
ulimit -n 60; ulimit -n; ulimit -Hn 50; ulimit -Sn; ulimit -c 0 -f 100; ulimit; ulimit -cf; ulimit -n 20; ulimit -n hard; ulimit -n
#> 60
#> 50
#> 100
#> -f: file size (blocks)              100
#> -c: core file size (blocks)         0
#> 50

## Errors of ulimit
ulimit -z; ulimit -n x; ulimit -N; ulimit -a 1; ulimit -; print $?
#> 1
#! ulimit: bad option: -z
#! ulimit: invalid number: x
#! ulimit: number required after -N
#! ulimit: no arguments allowed after -a
#! ulimit: missing option letter

## umask takes octal and symbolic masks
umask 22; umask; umask -S; umask 777; umask; umask u=rwx,g=rx,o=; umask; umask a+w; umask; umask -- -w; umask; umask 77; : >f; print f(f600)
#> 022
#> u=rwx,g=rx,o=rx
#> 0777
#> 027
#> 005
#> 0227
#> f

## Errors of umask
umask 9; umask u=q; umask z; umask u; umask 1 2; print $?
#> 1
#! umask: bad umask
#! umask: bad symbolic mode permission: q
#! umask: bad symbolic mode operator: z
#! umask: bad umask
#! umask: too many arguments

## times prints two lines
times | wc -l; times x
#> 2
#! times: too many arguments
#? 1

## sched keeps commands in order of time
export TZ=UTC; sched 2000000000 later; sched -o 100 -x  y; sched; sched -1; sched; sched -5; sched x y; sched +1; sched -0; sched -x
#>   1 Thu Jan  1  0:01:40 -o -- -x y
#>   2 Wed May 18  3:33:20 later
#>   1 Wed May 18  3:33:20 later
#! sched: not that many entries
#! sched: bad time specifier
#! sched: not enough arguments
#! sched: usage for delete: sched -<item#>.
#! sched: bad option: -x
#? 1

## sched runs what is due before a prompt [interactive]
sched +0 print due
print next
#> due
#> next
#! zsh: command not found: #

## %1 & succeeds even where bg fails
%1 &
print $?
#> 0
#! bg: no job control in this shell.

## The ? of a word that starts with %? is no wildcard
: >%afoo >%\?fx
print %?foo %?f* "%"?foo ${~:-%?b}
[[ %a = %? ]]; print $?
sleep 30 &
kill %?eep; wait $!; print $?
#> %?foo %?fx %?foo %?b
#> 0
#> 143

## A foreground command holds a job number
n() { print ${(on)${(k)jobstates}}; for job in ${(k)jobstates}; kill %$job; wait }
f() { sleep 30 & }
sleep 30 & n
f; n
{ { f } }; n
for i in 1 2; do f; done; n
if true; then if true; then f; fi; fi; n
() { sleep 30 & }; n
{ () { sleep 30 & } }; n
for i in 1; do () { sleep 30 & }; done; n
! () { sleep 30 & }; n
() { sleep 30 & } >/dev/null; n
eval f; n
{ eval f }; n
true | f; n
f; sleep 30 & n
#> 1
#> 2
#> 2
#> 2 3
#> 3
#> 1
#> 1
#> 1
#> 2
#> 2
#> 2
#> 3
#> 2
#> 1 2

## kill ignores the number of the command that it is in
f() { sleep 30 & kill %1; print $?; wait %1; print $?; jobs; kill %2; wait %2; print $? }; f
#> 0
#> 127
#> [2]  + running    sleep 30
#> 143
#! f:wait: %1: no such job

## A subshell's jobs start at 2, and none is current
( sleep 30 & jobs; kill %%; wait %1; print $?; kill %2; wait %2; print $? )
#> [2]    running    sleep 30
#> 0
#> 143
#! kill: no current job

## kill needs the name of a signal
kill -s '' 1; kill - 1
#! kill: -: signal name expected
#! kill: -: signal name expected
#? 1

## wait goes on to the next job after a trapped signal
trap 'print trapped; : >seen' USR1
sleep 20 & slow=$!
(sleep 1; kill -USR1 $$; until [[ -e seen ]] { sleep 0.1 }; sleep 0.2; print last) &
wait; print $?; kill $slow
#> trapped
#> last
#> 0

## In a subshell, kill %% accepts the parent's current job and sends nothing
sleep 20 &
(kill %%; print $?); print $(kill %+; print $?); kill -0 $! && kill $!; wait $!; print $?
#> 0
#> 0
#> 143
