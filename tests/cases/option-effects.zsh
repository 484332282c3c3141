## PATH_DIRS searches for a name with a slash
mkdir -p b/s; print 'echo hi' >b/s/p; chmod +x b/s/p; path=(~/b $path); s/p; setopt pathdirs; s/p; ./s/p; whence s/p
#> hi
#> ‹scratch›/b/s/p
#! zsh: no such file or directory: s/p
#! zsh: no such file or directory: ./s/p

## LOCAL_PATTERNS restores disabled patterns
f() { setopt localpatterns; disable -p '*'; print * }; : >a; f; print *; disable -p
#> *
#> a

## CSH_JUNKIE_QUOTES wants a backslash before a newline in quotes
setopt cshjunkiequotes
print 'a\
b'
print "a
b"
print c
#> a
#> b
#> c
#! zsh: unmatched "
#! zsh: unmatched "

## TRAPS_ASYNC runs a trap while a program runs
setopt trapsasync; trap 'print t; : >go' USR1; sh -c 'kill -USR1 $PPID; while [ ! -e go ]; do sleep 0.05; done; echo c'; print d
#> t
#> c
#> d

## BG_NICE lowers the priority of background jobs
base=$(nice); lowered() { print $(( $(nice) > base || base == 19 && $1 )) }
lowered 1 & wait; unsetopt bgnice; lowered 0 & wait
#> 1
#> 0

## PRINT_EIGHT_BIT shows bytes as they are
setopt printeightbit; LC_ALL=C; print -r ${(V):-$'\xe9'}; $'\xe9'; unsetopt printeightbit; print -r ${(V):-$'\xe9'}; $'\xe9'
#> ‹e9›
#> \M-i
#! zsh: command not found: ‹e9›
#! zsh: command not found: \M-i
#? 127

## PRIVILEGED shows among the letters
setopt privileged; print $- $?; unsetopt privileged; print $- $?
#> 569Xfps 0
#> 569Xfs 0

## GLOBAL_RCS and RCS have the letters d and f
set -d; print $- $options[globalrcs]; setopt globalrcs rcs; print $-
#> 569Xdfs off
#> 569Xs

## LONG_LIST_JOBS does not change jobs
setopt longlistjobs; sleep 3 & jobs >l; kill %1; sed "s/$!/N/" l
#> [1]  + running    sleep 3

## MONITOR needs a terminal
setopt monitor; print $? $options[monitor]; sleep 3 & jobs >l; kill %1; cat l
#> 1 off
#> [1]  + running    sleep 3
#! setopt: can't change option: monitor

## POSIX_JOBS hides the jobs from a subshell
sleep 3 & setopt posixjobs; (jobs); kill %1

## POSIX_STRINGS ends a string at NUL
setopt posixstrings; x=$'a\0b'c; print $#x
#> 2

## KSH_TYPESET keeps the value of an assignment whole
setopt kshtypeset; builtin typeset x=$(print a b); print $x; disable -r typeset
typeset y=$(print a b); print $y
#> a b
#> a b

## POSIX_BUILTINS does not make a bad flag fatal
setopt posixbuiltins; export -q; print $?
#> 1
#! export: bad option: -q

## LOGIN allows logout
logout; setopt login; print $-; logout 3; print no
#! logout: not login shell
#? 1

## ALL_EXPORT applies to every way of assigning
setopt allexport; x=1; a=(1); f() { local l=1; printenv l }; f; for i in 2; :; read r <<<3; ((n=4)); : ${d=5}; printenv x i r n d
#> 1
#> 1
#> 2
#> 3
#> 4
#> 5

## WARN_CREATE_GLOBAL applies to every way of assigning
setopt warncreateglobal; f() { x=1; ((y=1)); for z in 1; :; read w <<<1; : ${v=1}; a=(1); typeset -g q=1; set -A r 1; print -v p 1; [[ a = (#m)a ]]; [[ a =~ a ]]; getopts a o -a }; f
#! f: scalar parameter x created globally in function f
#! f: numeric parameter y created globally in function f
#! f: scalar parameter z created globally in function f
#! f: scalar parameter w created globally in function f
#! f: scalar parameter v created globally in function f
#! f: array parameter a created globally in function f
#! f: array parameter r created globally in function f
#! f: scalar parameter p created globally in function f
#! f: scalar parameter o created globally in function f

## RESTRICTED forbids cd and changes to the path
setopt restricted; cd /; PATH=x; print no
#! cd: restricted
#! zsh: PATH: restricted
#? 1

## RESTRICTED forbids paths, writing and exec
setopt restricted; /bin/ls; print a >f; exec ls; hash a=/b; unsetopt restricted; print $?; command -p ls
#! zsh: /bin/ls: restricted
#! zsh: writing redirection not allowed in restricted mode
#! exec: ls: restricted
#? 1

## EXTENDED_HISTORY writes times [interactive]
HISTFILE=h SAVEHIST=10; setopt extendedhistory
print a
fc -W; sed 's/[0-9]\{5,\}/N/' h
#> a
#> : N:0;HISTFILE=h SAVEHIST=10; setopt extendedhistory
#> : N:0;print a
#> : N:0;fc -W; sed 's/[0-9]\{5,\}/N/' h

## HIST_SAVE_NO_DUPS does not apply to fc -W [interactive]
HISTFILE=h SAVEHIST=10; setopt histsavenodups
: a
: b
: a
fc -W; cat h
#> HISTFILE=h SAVEHIST=10; setopt histsavenodups
#> \: a
#> \: b
#> \: a
#> fc -W; cat h

## HIST_SAVE_NO_DUPS applies to fc -P [interactive]
setopt histsavenodups noappendhistory; fc -p h 10 10
true a
true b
true a
fc -P; cat h
#> true b
#> true a
#> fc -P; cat h

## HIST_EXPIRE_DUPS_FIRST drops duplicates before older lines [interactive]
HISTSIZE=4 SAVEHIST=2; setopt histexpiredupsfirst
: a
: b
: b
: c
: d
fc -ln 1
#> : b
#> : c
#> : d

## APPEND_HISTORY keeps what others wrote [interactive]
print old >h; fc -p h 10 10
: a
fc -P; cat h
unsetopt appendhistory; fc -p h 10 10
print more >>h
fc -P; cat h
#> old
#> \: a
#> fc -P; cat h
#> old
#> \: a
#> fc -P; cat h
#> print more >>h
#> fc -P; cat h

## HIST_VERIFY does not run an expanded line [interactive]
setopt histverify
print a
!!
print b
#> a
#> b

## IGNORE_EOF asks for exit [interactive]
setopt ignoreeof
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.
#! zsh: use 'exit' to exit.

## AUTO_RESUME takes the start of a job for fg [interactive]
setopt autoresume; sleep 3 &
sle
kill %1
#! fg: no job control in this shell.

## REPORTTIME and REPORTMEMORY report each process of a job
TIMEFMT=took; REPORTTIME=100; sleep 0; REPORTTIME=0; sleep 0 | cat; :; x=$(sleep 0); unset REPORTTIME; REPORTMEMORY=0; sleep 0
#! took
#! took
#! took

## ERRNO follows system calls once it is set
print ${+ERRNO}; ERRNO=0; [[ -e nothing ]]; print $ERRNO
#> 0
#> 2

## XTRACE repeats the start of an assignment after a substitution
set -x; x=$(print a); y=1 z=$(print b) w=`print c`; a=($(print d))
#! +zsh:1> x=+zsh:1> print a
#! +zsh:1> x=a‹20›
#! +zsh:1> y=1 z=+zsh:1> print b
#! +zsh:1> y=1 z=b w=+zsh:1> print c
#! +zsh:1> y=1 z=b w=c‹20›
#! +zsh:1> a=+zsh:1> print d
#! +zsh:1> a=( d )‹20›

## XTRACE repeats the start of a condition after a substitution
set -x; [[ $(print a) = a && -n $(print b) ]]; [[ a == a || b ]]; [[ ! ( a < b ) ]]; [[ a =~ b ]]; [[ 1 -eq 1 ]]; [[ a != "*"* ]]; [[ x ]]; [[ -v a ]]; [[ a = a ]]
#! +zsh:1> [[+zsh:1> print a
#! +zsh:1> [[ a = a &&+zsh:1> print b
#! +zsh:1> [[ a = a && -n b ]]
#! +zsh:1> [[ a == a ]]
#! +zsh:1> [[ ! a < b ]]
#! +zsh:1> [[ a -regex-match b ]]
#! +zsh:1> [[ 1 -eq 1 ]]
#! +zsh:1> [[ a != \** ]]
#! +zsh:1> [[ -n x ]]
#! +zsh:1> [[ -v a ]]
#! +zsh:1> [[ a = a ]]

## XTRACE ends the line of an assignment that fails
set -x; x=$((1/0)) y=2
#! +zsh:1> x=zsh: division by zero
#!
#? 1

## The options of completion, editing and questions change nothing in a script
idle=(always_last_prompt always_to_end auto_list auto_menu auto_param_keys auto_param_slash auto_remove_slash bash_auto_list
  complete_aliases complete_in_word glob_complete list_ambiguous list_beep list_packed list_rows_first list_types menu_complete
  rec_exact beep combining_chars emacs flow_control overstrike sun_keyboard_hack transient_rprompt vi correct correct_all dvorak
  mail_warning rm_star_silent rm_star_wait hist_beep hist_fcntl_lock hist_find_no_dups hist_save_by_copy inc_append_history
  inc_append_history_time hash_dirs single_line_zle)
for o in $idle; do
  print -rn -- "$o $options[${o//_}]"
  for sign in - +; do (set ${sign}o $o; mkdir d; : >d/f; cd d; eval 'prnt 2>/dev/null; print -rn "" $? *; rm *'; cd ..; rmdir d; print -rn "" $options[${o//_}]); done; print
done
#> always_last_prompt on 127 f on 127 f off
#> always_to_end off 127 f on 127 f off
#> auto_list on 127 f on 127 f off
#> auto_menu on 127 f on 127 f off
#> auto_param_keys on 127 f on 127 f off
#> auto_param_slash on 127 f on 127 f off
#> auto_remove_slash on 127 f on 127 f off
#> bash_auto_list off 127 f on 127 f off
#> complete_aliases off 127 f on 127 f off
#> complete_in_word off 127 f on 127 f off
#> glob_complete off 127 f on 127 f off
#> list_ambiguous on 127 f on 127 f off
#> list_beep on 127 f on 127 f off
#> list_packed off 127 f on 127 f off
#> list_rows_first off 127 f on 127 f off
#> list_types on 127 f on 127 f off
#> menu_complete off 127 f on 127 f off
#> rec_exact off 127 f on 127 f off
#> beep on 127 f on 127 f off
#> combining_chars off 127 f on 127 f off
#> emacs off 127 f on 127 f off
#> flow_control on 127 f on 127 f off
#> overstrike off 127 f on 127 f off
#> sun_keyboard_hack off 127 f on 127 f off
#> transient_rprompt off 127 f on 127 f off
#> vi off 127 f on 127 f off
#> correct off 127 f on 127 f off
#> correct_all off 127 f on 127 f off
#> dvorak off 127 f on 127 f off
#> mail_warning off 127 f on 127 f off
#> rm_star_silent off 127 f on 127 f off
#> rm_star_wait off 127 f on 127 f off
#> hist_beep on 127 f on 127 f off
#> hist_fcntl_lock off 127 f on 127 f off
#> hist_find_no_dups off 127 f on 127 f off
#> hist_save_by_copy on 127 f on 127 f off
#> inc_append_history off 127 f on 127 f off
#> inc_append_history_time off 127 f on 127 f off
#> hash_dirs off 127 f on 127 f off
#> single_line_zle off 127 f on 127 f off

## REMATCH_PCRE is off, and then =~ is POSIX
print $options[rematchpcre]; [[ a1 =~ '^a[[:digit:]]$' ]]; print $?; [[ ad =~ 'a\d' ]]; print $?; setopt rematchpcre; [[ -o rematchpcre ]]; print $?
#> off
#> 0
#> 0
#> 0

## RESTRICTED allows writing to a process, and forbids jobs -Z
setopt restricted; { print a } > >(cat); print $?; jobs -Z x
#> a
#> 0
#! jobs: -Z is restricted
#? 1

## Without HASH_LIST_ALL, $commands has only what was run
unsetopt hashlistall; print $#commands; ls; print ${(k)commands} ${+commands[cat]}
#> 0
#> ls 0

## AUTO_NAME_DIRS forgets a local parameter [interactive]
unsetopt promptsp; setopt autonamedirs; cd /usr; f() { local e=/usr; print -P %~ }; f; print -P %~
#> ~e
#> /usr

## Without a terminal, rm * gets no answer, unless RM_STAR_SILENT is set [interactive]
unsetopt promptsp; mkdir d; touch a d/b d/c
rm -f d/*; print same line
print $? *(.) d/*
rm -f *(.); setopt rmstarsilent; rm -f d/*; print *(N.) d/*(N) gone
#> 1 a d/b d/c
#> gone
#! zsh: sure you want to delete all 2 files in ‹scratch›/d [yn]? ‹no newline›

## MAGIC_EQUAL_SUBST still expands under KSH_TYPESET
setopt magicequalsubst kshtypeset; HOME=/home; print -l -- --prefix=~/x a=b:~/y a=\~ a=$(print 1 2)
#> --prefix=/home/x
#> a=b:/home/y
#> a=~
#> a=1 2
