## Names ignore case and underscores, and take no
setopt Extended_Glob NO_EQUALS nonomatch; unsetopt no_null_glob; setopt
#> noequals
#> extendedglob
#> nohashdirs
#> nonomatch
#> nullglob
#> norcs
#> shinstdin

## Every option is listed under the name that is off by default
set -o | cksum; set +o | cksum; unsetopt | cksum; set -o | head -3; set +o | head -3
#> 923069750 4807
#> 1357407291 3584
#> 2056739921 2262
#> noaliases             off
#> aliasfuncdef          off
#> allexport             off
#> set +o noaliases
#> set +o aliasfuncdef
#> set +o allexport

## KSH_OPTION_PRINT lists them all
setopt kshoptionprint; setopt | grep ksh; unsetopt | head -1
#> ksharrays             off
#> kshautoload           off
#> kshglob               off
#> kshoptionprint        on
#> kshtypeset            off
#> kshzerosubscript      off
#> noaliases             off

## The names of other shells
setopt dotglob nobraceexpand nohashall nohistappend nohistexpand nolog mailwarn physical promptvars; setopt
setopt trackall; [[ -o hashcmds ]] && print on
#> noappendhistory
#> nobanghist
#> chaselinks
#> globdots
#> nohashcmds
#> nohashdirs
#> histnofunctions
#> ignorebraces
#> mailwarning
#> promptsubst
#> norcs
#> shinstdin
#> on

## Single letters
for letter in {0..9} {B..Y} a g h k l u w y; do (set -$letter; a=$(setopt); set +$letter; print -rl -- $a $(setopt) | sort | uniq -u); done
#> correct
#> printexitvalue
#> nobadpattern
#> nonomatch
#> globdots
#> nonotify
#> nobgnice
#> ignoreeof
#> markdirs
#> noautolist
#> nobeep
#> noclobber
#> pushdtohome
#> pushdsilent
#> noglob
#> nullglob
#> rmstarsilent
#> ignorebraces
#> autocd
#> nobanghist
#> sunkeyboardhack
#> singlelinezle
#> autopushd
#> correctall
#> rcexpandparam
#> pathdirs
#> longlistjobs
#> recexact
#> cdablevars
#> mailwarning
#> nopromptcr
#> autoresume
#> nolisttypes
#> menucomplete
#> allexport
#> histignorespace
#> histignoredups
#> interactivecomments
#> login
#> nounset
#> chaselinks
#> shwordsplit

## Single letters under SH_OPTION_LETTERS
setopt shoptionletters; print $-; set -CTXf +b; print $-; setopt
#> bs
#> CTXfs
#> noclobber
#> noglob
#> nohashdirs
#> markdirs
#> nonotify
#> norcs
#> shinstdin
#> shoptionletters
#> trapsasync

## setopt takes letters and -o
setopt -u +o glob; print $-; unsetopt -u +F; print $-; setopt - cbases; setopt
#> 569FXfsu
#> 569FXfs
#> cbases
#> noglob
#> nohashdirs
#> norcs
#> shinstdin

## setopt goes on after a mistake
setopt foo cbases bar; print $?; setopt -q; setopt -o; setopt -o foo; setopt -i; setopt
#> 1
#> cbases
#> nohashdirs
#> norcs
#> shinstdin
#! setopt: no such option: foo
#! setopt: no such option: bar
#! setopt: bad option: -q
#! setopt: string expected after -o
#! setopt: no such option: foo
#! setopt: can't change option: -i

## set does not
(set -o foo; print not reached); (set -q); (set -o zle); (set -i); (set -b); (set -A 1a b); :
#! set: no such option: foo
#! set: bad option: -q
#! set: can't change option: zle
#! set: can't change option: -i
#! set: bad option: -b
#! zsh: not an identifier: 1a

## Patterns of options
setopt -m 'pushd*' 'EXTENDED_G*' zz; unsetopt -m 'pushds*'; setopt; setopt -m '['; print $?
#> extendedglob
#> nohashdirs
#> pushdignoredups
#> pushdminus
#> pushdtohome
#> norcs
#> shinstdin
#> 1
#! setopt: bad pattern: [

## Some options cannot be changed
setopt interactive zle; unsetopt shinstdin; setopt singlecommand restricted; unsetopt restricted; print $?
#> 1
#! setopt: can't change option: interactive
#! setopt: can't change option: zle
#! unsetopt: can't change option: shinstdin
#! setopt: can't change option: singlecommand
#! unsetopt: can't change option: restricted

## EMACS and VI exclude each other
setopt emacs; setopt vi; setopt
#> nohashdirs
#> norcs
#> shinstdin
#> vi

## set and the positional parameters
set a b; set -; print $#; set - c; print $@; set --; print $#
set a; set -u; print $#; set + b; print $@; set ''; print $#
set -ocbases -uo nullglob x; print $- $@
set -s c a b; print $@; set +s c a b; print $@; set z y; set -s; print $@
#> 0
#> c
#> 0
#> 1
#> b
#> 1
#> 569GXfsu x
#> a b c
#> c b a
#> z y

## A lone dash outside zsh's own mode
emulate sh; set a b; set -; echo $#; set - c; echo $@
#> 2
#> c

## set -A
a=(1 2 3); set +A a x; print $a; set -A a; typeset -p a
set -sA a z y; print $a; set -A a -- -x; print -r -- $a; set -Aa q; print $a
typeset -A h; set -A h a b; set +A h c d; typeset -p h
setopt ksharrays; set -A a -u -- foo; print ${a[@]} $-
#> x 2 3
#> typeset -a a=(  )
#> y z
#> -- -x
#> q
#> typeset -A h=( [c]=d )
#> foo 569Xfsu

## set lists parameters
zz=1 zy=(a 'b c'); typeset -A zx=(k v)
set | grep '^z[xyz]'; set + | grep '^z[xyz]'; set -A | grep '^z[xyz]'; set +A | grep '^z[xyz]'
#> zx=( [k]=v )
#> zy=( a 'b c' )
#> zz=1
#> zx
#> zy
#> zz
#> zy=( a 'b c' )
#> zy

## shift
set a b c d e; shift; print $@; shift -p; print $@; shift 1+1; print $@; shift 2; print $? $@
shift -1; shift 0; print $?
a=(1 2 3) b=(4 5 6) n=2 s=x; shift a b; print $a $b; shift -p n a; print $#a; shift a b; print $? $b; shift 1 s; print $s
(shift 1/0)
#> b c d e
#> b c d
#> d
#> 1 d
#> 0
#> 2 3 5 6
#> 0
#> 1 6
#> x
#! shift: shift count must be <= $#
#! shift: argument to shift must be non-negative
#! shift: shift count must be <= $#
#! zsh: division by zero
#? 1

## emulate names the emulation
emulate; emulate bash; emulate; emulate rksh; emulate; emulate csh; emulate; emulate other; emulate
#> zsh
#> sh
#> ksh
#> csh
#> zsh

## What each emulation sets
for shell in zsh sh ksh csh; do emulate -l $shell | cksum; emulate -lR $shell | cksum; done
emulate -lL zsh | grep local
#> 610241726 1071
#> 2468621042 2379
#> 388496537 1051
#> 1645033601 2359
#> 415363598 1049
#> 968886739 2351
#> 3573156613 1075
#> 4284108275 2383
#> nolocalloops
#> localoptions
#> localpatterns
#> localtraps

## Options are listed against the defaults of the emulation
emulate sh; setopt
#> banghist
#> nohashdirs
#> nointeractivecomments
#> notify
#> promptpercent
#> nopromptsubst
#> norcs
#> normstarsilent
#> shinstdin

## -R resets the other options too
setopt cbases extendedglob; emulate zsh; setopt; emulate -R zsh; setopt
#> cbases
#> nohashdirs
#> norcs
#> shinstdin
#> shinstdin

## -L lasts until the function returns
f() { emulate -L ksh; setopt cbases; disable -p '*'; emulate }; f; emulate; setopt; disable -p
#> ksh
#> zsh
#> nohashdirs
#> norcs
#> shinstdin

## Flags after the name
emulate zsh -o cbases +o equals -y; setopt
#> cbases
#> noequals
#> nohashdirs
#> norcs
#> shinstdin
#> shwordsplit

## -c is temporary, and sticks to the functions defined in it
emulate sh -uc 'echo $-; f() { emulate; echo $1; }; false'; print $? $-; emulate
f 'a   b'; emulate
#> bsu
#> 1 569Xfs
#> zsh
#> sh
#> a b
#> zsh

## Sticky functions do not reset the options between each other
emulate sh -c 'inner() { setopt cshnullglob; }; outer() { inner; [[ -o cshnullglob ]] && echo on; }'
outer; [[ -o cshnullglob ]] || print off
#> on
#> off

## emulate enables patterns again
disable -p '*'; emulate zsh -c 'disable -p'; disable -p; emulate zsh; disable -p
#> '*'

## Errors of emulate
emulate -L; emulate -R; emulate -l sh -c x; emulate -L sh -c :; emulate -q
(emulate sh foo); (emulate sh -c); (emulate sh -o); (emulate sh -o foo); (emulate sh -q); (emulate sh -c : a)
(emulate sh -o vi; echo $?); (emulate sh -i)
#> 0
#! emulate: not enough arguments
#! emulate: not enough arguments
#! emulate: too many arguments for -l
#! emulate: option -L incompatible with -c
#! emulate: bad option: -q
#! emulate: unknown argument foo
#! emulate: string expected after -c
#! emulate: string expected after -o
#! emulate: no such option: foo
#! emulate: bad option: -q
#! emulate: unknown argument a
#! emulate: can't change option: vi
#! emulate: can't change option: -i

## PROMPT_CR alone prints nothing without a terminal [interactive]
setopt promptcr
print -n partial
unsetopt promptcr
#> partial‹no newline›

## PROMPT_SP marks a partial line, and needs PROMPT_CR [interactive]
COLUMNS=6 PROMPT_EOL_MARK=@; setopt promptsp
setopt promptcr
unsetopt promptsp promptcr
#! @    ‹0d› ‹0d›‹no newline›

## HASH_LIST_ALL decides whether $commands lists what was never run
mkdir bin; touch bin/tool; chmod +x bin/tool; path=($PWD/bin)
unsetopt hashlistall; print $#commands; setopt hashlistall; print ${(k)commands}
#> 0
#> tool

## CHECK_JOBS and CHECK_RUNNING_JOBS do not hold up a shell without job control
setopt checkjobs checkrunningjobs autocontinue; unsetopt notify
true & wait; exit 3
#? 3

## SHARE_HISTORY does not change the format of fc -W [interactive]
setopt sharehistory; SAVEHIST=9
fc -W saved; cat saved
#> setopt sharehistory; SAVEHIST=9
#> fc -W saved; cat saved

## A sticky emulation applies over the options of the caller
emulate sh -c 'f() { print ${options[cbases]} ${options[shwordsplit]} ${options[extendedglob]}; }'
emulate -R sh -o nullglob -c 'g() { f; print ${options[cbases]} ${options[nullglob]}; }'; setopt cbases extendedglob; f; g
#> on on off
#> off on off
#> off on

## The letters after emulate are those of the emulation before it
emulate sh -F; echo $-; emulate zsh -f; echo $-; emulate zsh -b -c :; emulate sh; emulate zsh -b -c 'print $-'
#> bfs
#> 569FXfs
#> 569Xfs
#! emulate: unknown argument -c

## setopt skips a first --, and a dash among letters ends them
setopt -- -4; setopt -G- -y; print $-
#> 4569GXfs
#! setopt: no such option: -y

## onecmd is another name for SINGLE_COMMAND, which only the command line can set
[[ -o onecmd ]]; print $?; setopt onecmd; print $? $options[singlecommand]
#> 1
#> 1 off
#! setopt: can't change option: onecmd

## NO_EXEC still finds a bad substitution in a simple command
(setopt noexec; print $((1/0)) *.none ${u:?}; x=${a b}; { print ${a b} }; false || print ${a b}); print $?
(setopt noexec; true && print "${a b}"); print $?
(setopt noexec; print >${v:z}); print $?
#> 0
#> 1
#> 1
#! zsh: bad substitution
#! zsh: unrecognized modifier `z'
