# `again` starts the shell under test; `on_terminal` gives it a terminal, and so job control.
self=(/proc/$$/exe(:A)); [[ $ZSH_PATCHLEVEL = zstep* ]] && self+=(run)
again() { ARGV0=zsh $self "$@" }
on_terminal() {
  local shell="exec ${(j: :)${(q)self[@]}} -fi +Z +o promptsp +o promptcr"
  print -rl -- "$@" | PS1= script -E never -qec $shell /dev/null | tr -d '\r' | sed 's/[0-9][0-9][0-9]*/N/g'
}

## -c takes $0 and the arguments after the command
again -fc 'print $0 $# $2; exit 3' name a b; print $?; again -fc; print $?
#> name 2 b
#> 3
#> 1
#! zsh: string expected after -c

## -s reads standard input, and a script is the first argument otherwise
print 'print $# $1' | again -fs a b; print 'print $0 $ZSH_SCRIPT $@' >s; again -f s c d; again -f nosuch; print $?
#> 2 a
#> s s c d
#> 127
#! zsh: can't open input file: nosuch

## Options by letter and by name, and the end of the flags
again -f -o extendedglob +o nomatch --rc-quotes -ec 'print $options[extendedglob] $options[nomatch] $options[rcquotes] $options[errexit]'
print 'print -- $1' >./-s; again -f -- -s -x; again -fb -s -y; again -o nosuch; print $?; again -fj; print $?
#> on off on on
#> -x
#> -y
#> 1
#> 1
#! zsh: no such option: nosuch
#! zsh: bad option: -j

## -n checks, -x traces and -v echoes
print 'print a' >s; again -fn s; again -fx s 2>&1 | tail -2; again -fv s 2>&1 | tail -2; print 'if' >>s; again -fn s; print $?
#> +s:1> print a
#> a
#> print a
#> a
#> 1
#! s:3: parse error near `\n'

## --emulate starts as another shell
again --emulate sh -c 'emulate; a=(x y); echo $a'; again --emulate ksh -c emulate
#> sh
#> x
#> ksh

## PATH_SCRIPT looks for the script along the path
mkdir bin; print 'print found $0' >bin/tool; path+=($PWD/bin); again -f tool; print $?; again -f -o pathscript tool
#> 127
#> found tool
#! zsh: can't open input file: tool

## The startup files, in their order
for f in zshenv zprofile zshrc zlogin zlogout; print "print $f" >.$f
again -dc :; print .; again -dlc :; print .; again -dlic exit; print .; again -flic exit
#> zshenv
#> .
#> zshenv
#> zprofile
#> zlogin
#> .
#> zshenv
#> zprofile
#> zshrc
#> zlogin
#> zlogout
#> .

## ZDOTDIR moves the startup files, and NO_RCS ends them
mkdir dot; print 'ZDOTDIR=$HOME/dot' >.zshenv; print 'print moved; unsetopt rcs' >dot/.zshrc; print 'print no' >dot/.zlogin; again -dlic :
#> moved

## A syntax error names its line
print -l 'print a' '' 'fi' 'print b' >s; again -f s; print $?
#> a
#> 1
#! s:3: parse error near `fi'

## CHECK_JOBS and CHECK_RUNNING_JOBS refuse the first exit, and HUP ends the jobs
on_terminal 'sleep 30 &' exit exit
on_terminal 'unsetopt checkrunningjobs; sleep 30 &' exit
on_terminal 'unsetopt checkjobs hup; nohup sleep 30 >/dev/null 2>&1 & print $! >job' exit; kill $(<job) 2>/dev/null; :
#> [1] N
#> zsh: you have running jobs.
#> zsh: warning: 1 jobs SIGHUPed
#> [1] N
#> zsh: warning: 1 jobs SIGHUPed
#> [1] N

## AUTO_CONTINUE resumes a job that is disowned
stopped='sh -c "kill -STOP \$\$; : >went" & until [[ $jobstates[1] = suspended* ]]; do sleep 0.05; done'
on_terminal 'unsetopt notify' "$stopped; disown; [[ -e went ]]; print \$?; kill -KILL \$!" exit | grep -v '^\['
on_terminal 'unsetopt notify; setopt autocontinue' "$stopped; disown; until [[ -e went ]]; do sleep 0.05; done; print went" exit | grep -v '^\['
#> disown: warning: job is suspended, use `kill -CONT -N' to resume
#> 1
#> went

## NOTIFY reports a job at once, and not at the next prompt
ended='(until [[ -e go ]]; do sleep 0.05; done; exit 3) & : >go; while [[ $jobstates[1] = running* ]]; do sleep 0.05; done; rm go; print after'
on_terminal $ended exit; on_terminal 'unsetopt notify' $ended exit
#> [1] N
#> [1]  + exit 3     ( until [[ -e go ]]; do; sleep 0.N; done; exit 3; )
#> after
#> [1] N
#> after
#> [1]  + exit 3     ( until [[ -e go ]]; do; sleep 0.N; done; exit 3; )

## ZSH_EXECUTION_STRING and ZSH_SCRIPT tell where the code came from
code='print ${+ZSH_EXECUTION_STRING} ${+ZSH_SCRIPT} ${#ZSH_EXECUTION_STRING}'; print $code >s; again -fc $code; again -f s; again -f <s
#> 1 0 70
#> 0 1 0
#> 0 0 0

## Odd forms of the flags
again -fsc 'print $- $0 $@' a b; again '-f  ' -c 'print $-'; again '-f i'; again -f -x-f; again -f +-glob -c 'print $-'; again -ft <<<$'print a\nprint b'
again --emulate sh -eb -c 'echo $-'; again --emulate sh --emulate ksh -c emulate; again -f --emulate sh; again -f -o vi -o emacs -Lc 'print $options[vi] $KEYBOARD_HACK'
#> 569Xfs zsh a b
#> 569Xf
#> 569FXf
#> a
#> be
#> ksh
#> off `
#! zsh: bad option string: '-f i'
#! zsh: bad option string: '-x-f'
#! zsh: --emulate: must precede other options

## A script becomes $0 after the startup files
print 'print $0 $ZSH_ARGZERO' >.zshenv >s; unset ZDOTDIR; again -o nofunctionargzero s
#> zsh s
#> s s

## exec reads no .zlogout
print 'print out' >.zlogout; again -dlic 'exec true'; again -dlic 'print next'
#> next
#> out

## Integers in the environment are read as in C, and only portable names are
env SHLVL=0x10 HISTSIZE=010 KEYTIMEOUT=5x é=2 $self -fc 'print $SHLVL $HISTSIZE $KEYTIMEOUT ${+é}; printenv é'
again --emulate sh -c 'echo ${(t)LISTMAX}'
#> 17 8 5 0
#> 2
#> scalar

## TMOUT ends an idle shell, or runs its trap
idle() {
  print -r -- "$2" >.zshrc; mkfifo in; sleep 28 >in &
  TERM=$1 script -qec "exec ${(j: :)${(q)self[@]}} -di" /dev/null <in >screen; print $? $(grep -c 'zsh: timeout' screen); kill $!; rm in
}
idle dumb TMOUT=1; idle vt100 TMOUT=1; idle vt100 'TMOUT=1; TRAPALRM() { (( ++n < 2 )) || exit 3 }'
#> 14 1
#> 14 1
#> 3 0

## exit in a sched event ends a shell whose line editor is waiting
print 'sched +2 exit 3; TMOUT=20' >.zshrc; mkfifo in; sleep 28 >in &
TERM=vt100 script -qec "exec ${(j: :)${(q)self[@]}} -di" /dev/null <in >screen; print $? $(grep -c timeout screen); kill $!
#> 3 0

## Ctrl-C at the question before rm * removes nothing, and the next line runs
mkdir d; touch d/a screen
{
  print 'precmd() { : >ready }; rm d/*'
  until grep -q '\[yn]' screen; do sleep 0.05; done
  until [[ -e ready ]] { printf '\3'; repeat 100 { sleep 0.05; [[ -e ready ]] && break } }
  print -l ': >ran' exit
} | script -qec "exec ${(j: :)${(q)self[@]}} -fi +Z" /dev/null >screen
print d/* ran(N)
#> d/a ran

## The name of the process chooses the emulation, a restricted shell and a login shell
for name in sh ksh /bin/csh rzsh rsh -zsh; ARGV0=$name $self -f +o rcs -c 'echo $0 $ZSH_NAME $(emulate) $-'
#> sh sh sh f
#> ksh ksh ksh f
#> /bin/csh csh csh 69Xfu
#> rzsh rzsh zsh 569Xfr
#> rsh rsh sh fr
#> -zsh zsh zsh 569Xfl

## KEYBOARD_HACK drops a stray key from a typed line
on_terminal 'setopt sunkeyboardhack' 'print a`' 'print `print b`' 'KEYBOARD_HACK=x' 'print cxx' exit
#> a
#> b
#> cx

## PRIVILEGED reads none of the user's startup files
print 'print read' >.zshenv; again -c 'print a'; again -o privileged -c 'print b'
#> read
#> a
#> b

## LONG_LIST_JOBS adds the process id to a notice, and MONITOR is needed for one
ended='(until [[ -e go ]]; do sleep 0.05; done) & : >go; wait; rm go'
on_terminal "setopt longlistjobs; $ended" exit | cut -c-16; on_terminal "unsetopt monitor; $ended; print quiet" exit
#> [1] N
#> [1]  + N done  ‹20›
#> quiet

## POSIX_JOBS hides the jobs from a subshell that has job control
on_terminal 'unsetopt checkjobs hup; nohup sleep 30 >/dev/null 2>&1 & print $! >job' 'jobs | grep -c .' 'setopt posixjobs; jobs | grep -c .' exit
kill $(<job)
#> [1] N
#> 1
#> 0

## The last program of -c takes the shell's place
again -fc 'zshexit() { print z }; printenv SHLVL'; again -fc 'zshexit() { print z }; printenv SHLVL; :'; again -fc 'trap "print x" EXIT; printenv SHLVL'
#> 1
#> 2
#> z
#> 2
#> x

## After an error, -c runs the hook but not the EXIT trap
again -fc 'trap "print x" EXIT; zshexit() { print z }; : *.no'; again -fc 'trap "print x" EXIT; : ${u?}'
#> z
#> x
#! zsh:1: no matches found: *.no
#! zsh:1: u: parameter not set
#? 1

## A shell that starts as another has no repeat
for shell in sh ksh csh zsh; again --emulate $shell -fc 'type repeat'
#> repeat not found
#> repeat not found
#> repeat not found
#> repeat is a reserved word

## The last program of -c takes the shell's place from inside a compound command
again -fc 'echo $$ >outer; if true; then { sh -c "echo \$\$ >inner" } fi'; cmp outer inner && print same
#> same
