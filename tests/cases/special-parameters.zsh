## The types of the special parameters
for name in '!' '#' '$' '*' - 0 '?' @ ARGC CDPATH EGID EUID FIGNORE FUNCNEST GID HISTCHARS HISTCMD HISTSIZE IFS \
  KEYBOARD_HACK KEYTIMEOUT LINENO LISTMAX MAILCHECK MAILPATH MODULE_PATH NULLCMD OLDPWD OPTARG OPTIND PPID PROMPT \
  PS1 PS2 PS3 PS4 PSVAR PWD RANDOM READNULLCMD SAVEHIST SECONDS SHLVL SPROMPT TIMEFMT TMPPREFIX TRY_BLOCK_ERROR \
  TRY_BLOCK_INTERRUPT TTY TTYIDLE UID USERNAME WORDCHARS ZSH_EVAL_CONTEXT ZSH_NAME ZSH_SUBSHELL ZSH_VERSION _ \
  argv cdpath fignore fpath histchars mailpath manpath module_path path pipestatus prompt psvar signals status \
  zsh_eval_context CPUTYPE HOST MACHTYPE OSTYPE VENDOR ZSH_ARGZERO ZSH_PATCHLEVEL; do
  print -rn -- "$name=$parameters[$name] "
done; print
#> !=integer-readonly-special #=integer-readonly-special $=integer-readonly-special *=array-readonly-special -=scalar-readonly-special 0=scalar-special ?=integer-readonly-special @=array-readonly-special ARGC=integer-readonly-special CDPATH=scalar-tied-special EGID=integer-special EUID=integer-special FIGNORE=scalar-tied-special FUNCNEST=integer-special GID=integer-special HISTCHARS=scalar-special HISTCMD=integer-readonly-special HISTSIZE=integer-special IFS=scalar-special KEYBOARD_HACK=scalar-special KEYTIMEOUT=integer LINENO=integer-readonly-special LISTMAX=integer MAILCHECK=integer MAILPATH=scalar-tied-special MODULE_PATH=scalar-tied-special NULLCMD=scalar-special OLDPWD=scalar-export OPTARG=scalar-special OPTIND=integer-special PPID=integer-readonly-special PROMPT=scalar-special PS1=scalar-special PS2=scalar-special PS3=scalar-special PS4=scalar-special PSVAR=scalar-tied-special PWD=scalar-export RANDOM=integer-special READNULLCMD=scalar-special SAVEHIST=integer-special SECONDS=integer-special SHLVL=integer-export-special SPROMPT=scalar-special TIMEFMT=scalar TMPPREFIX=scalar TRY_BLOCK_ERROR=integer-special TRY_BLOCK_INTERRUPT=integer-special TTY=scalar TTYIDLE=integer-readonly-special UID=integer-special USERNAME=scalar-special WORDCHARS=scalar-special ZSH_EVAL_CONTEXT=scalar-readonly-tied-special ZSH_NAME=scalar ZSH_SUBSHELL=integer-readonly-special ZSH_VERSION=scalar _=scalar-special argv=array-special cdpath=array-tied-special fignore=array-tied-special fpath=array-tied-special histchars=scalar-special mailpath=array-tied-special manpath=array-tied-special module_path=array-tied-special path=array-tied-special pipestatus=array-special prompt=scalar-special psvar=array-tied-special signals=array status=integer-readonly-special zsh_eval_context=array-readonly-tied-special CPUTYPE=scalar HOST=scalar MACHTYPE=scalar OSTYPE=scalar VENDOR=scalar ZSH_ARGZERO=scalar ZSH_PATCHLEVEL=scalar‹20›

## Their first values
typeset -p FUNCNEST HISTCHARS HISTSIZE IFS KEYTIMEOUT LISTMAX NULLCMD OPTIND PS1 PS2 PS3 PS4 SAVEHIST SPROMPT \
  TIMEFMT TRY_BLOCK_ERROR WORDCHARS ZSH_VERSION CDPATH psvar
print $signals[1,4] $signals[-2,-1] $HISTCMD $TTYIDLE
#> typeset -i10 FUNCNEST=500
#> typeset HISTCHARS='!^#'
#> typeset -i10 HISTSIZE=30
#> typeset IFS=$' \t\n\C-@'
#> typeset -i KEYTIMEOUT=40
#> typeset -i LISTMAX=100
#> typeset NULLCMD=cat
#> typeset -i10 OPTIND=1
#> typeset PS1=''
#> typeset PS2=''
#> typeset PS3='?# '
#> typeset PS4='+%N:%i> '
#> typeset -i10 SAVEHIST=0
#> typeset SPROMPT='zsh: correct '\''%R'\'' to '\''%r'\'' [nyae]? '
#> typeset TIMEFMT='%J  %U user %S system %P cpu %*E total'
#> typeset -i10 TRY_BLOCK_ERROR=-1
#> typeset WORDCHARS='*?_-.[]~=/&;!#$%^(){}<>'
#> typeset ZSH_VERSION=5.9
#> typeset -T CDPATH cdpath=(  )
#> typeset -aT PSVAR psvar=(  )
#> EXIT HUP INT QUIT ZERR DEBUG 0 -1

## An interactive shell has prompts [interactive]
typeset -p PS2; print $PROMPT2
#> export PS2=''
#>

## Some are special but unset at first
for name in ERRNO LC_TIME RPS1 RPROMPT2 POSTEDIT TERMINFO ZLE_RPROMPT_INDENT; do
  print -n ${(P)+name}; eval $name=0; print '' ${(Pt)name}
done
#> 0 integer-special
#> 0 scalar-special
#> 0 scalar-special
#> 0 scalar-special
#> 0 scalar-special
#> 0 scalar-special
#> 0 integer-special

## Some are read-only
for name in status ARGC PPID LINENO HISTCMD ZSH_SUBSHELL ZSH_EVAL_CONTEXT TTYIDLE; (eval $name=1)
(unset status); (f() { local status=1 }; f); (typeset +r status)
#! zsh: read-only variable: status
#! zsh: read-only variable: ARGC
#! zsh: read-only variable: PPID
#! zsh: read-only variable: LINENO
#! zsh: read-only variable: HISTCMD
#! zsh: read-only variable: ZSH_SUBSHELL
#! zsh: read-only variable: ZSH_EVAL_CONTEXT
#! zsh: read-only variable: TTYIDLE
#! zsh: read-only variable: status
#! f: read-only variable: status
#! typeset: status: can't change type of a special parameter
#? 1

## They keep their type
(PATH=(a b)); (RANDOM=(1)); (typeset -a PATH); (typeset -i HOME); (typeset path=/a)
(f() { local -i HOME }; f); (f() { local PATH=(a) }; f)
path=a:b; print $#path
#> 1
#! zsh: PATH: attempt to assign array value to non-array
#! zsh: RANDOM: attempt to assign array value to non-array
#! typeset: PATH: can't change type of a special parameter
#! typeset: HOME: can't change type of a special parameter
#! typeset: path: inconsistent type for assignment
#! f:local: HOME: can't change type of a special parameter
#! f:local: PATH: can't change type of a special parameter

## $PATH and $path move together
PATH=/a::/b; print -l $path
path+=/c; print $PATH
PATH=; typeset -p path
unset PATH; print $+path $+PATH
path=(a b); typeset -p PATH path
#> /a
#> /b
#> /a::/b:/c
#> typeset -aT PATH path=( '' )
#> 0 0
#> export -T PATH path=( a b )
#> typeset -aT PATH path=( a b )

## Uniqueness belongs to the name that is assigned
typeset -U path; PATH=/a:/a; print $PATH; path=(/a /a); print $PATH
typeset -U MANPATH; MANPATH=a:a; print $manpath
#> /a:/a
#> /a
#> a

## A local special parameter stays special, and starts empty
PATH=/bin:/usr/bin
f() { local PATH; print ${(t)PATH} ${(t)path} $#path; path=(/x); print $PATH }; f; print $path
g() { local path=(/usr/bin $path); env | grep '^PATH=' }; g; print $PATH
h() { local IFS=: a=(x y); print "$a" }; h; a=(x y); print "$a"
k() { local HISTSIZE OPTIND IFS UID; print $HISTSIZE $OPTIND "<$IFS>" $(( UID == EUID )) }; k; print $OPTIND
l() { local fpath=(/f); print $FPATH }; old=$FPATH; l; [[ $FPATH == $old ]] && print restored
#> scalar-local-tied-special array-tied-special 1
#> /x
#> /bin /usr/bin
#> PATH=/usr/bin:/bin:/usr/bin
#> /bin:/usr/bin
#> x:y
#> x y
#> 30 0 <> 1
#> 1
#> /f
#> restored

## -h makes a local parameter ordinary
PATH=/bin:/usr/bin
f() { local -h path=(x) IFS=:; a=(a b); print ${(t)path} $PATH "$a"; ls -d / }; f
typeset -h PATH; g() { local PATH=x; print $path; }; g
k() { local +h PATH=y; print $path }; k
l() { local options commands; print ${(t)options} }; l
#> array-local-hide /bin:/usr/bin a b
#> /
#> /bin /usr/bin
#> y
#> scalar-local

## Unsetting one does not make it ordinary
unset RANDOM IFS; print $+RANDOM $+IFS "${(t)IFS}"
RANDOM=1 IFS=a; print ${(t)RANDOM} ${(t)IFS}
#> 0 0‹20›
#> integer-special scalar-special

## The same seed gives the same numbers
RANDOM=7; a="$RANDOM $RANDOM"; RANDOM=7; b=$(print $RANDOM $RANDOM); [[ $a == $b && $a == "$RANDOM $RANDOM" ]] && print same
#> same

## $SECONDS counts from what it is given, and may be a float
SECONDS=1000; print $(( SECONDS / 100 ))
f() { local -F SECONDS=300; print ${(t)SECONDS} ${SECONDS[1]} }; f; print ${(t)SECONDS} $(( SECONDS / 100 ))
typeset -F SECONDS; print ${(t)SECONDS}; (typeset -a SECONDS)
#> 10
#> float-local-special 3
#> integer-special 10
#> float-special
#! typeset: SECONDS: can't change type of a special parameter
#? 1

## Positional parameters
set a b; 4=d; print -r "$#" "${(q)@}"
argv[2]=(x y); print $* $ARGC
argv=z; print $@
f() { local argv=(q); print $1 }; f 1; print $1
unset argv; print $# $+argv; set x; print $1
#> 4 a b '' d
#> a x y d 5
#> z
#> q
#> z
#> 0 0
#> x

## $0
0=name; print $0
f() { local 0=x; print $0 }; f
setopt posixargzero; [[ $0 == $ZSH_ARGZERO ]] && print same; (0=other)
#> name
#> x
#> same
#! zsh: read-only variable: 0
#? 1

## Names for one value
PS1=x; print $prompt $PROMPT
PROMPT4=y; print $PS4
f() { local PROMPT=z; print $PS1 }; f; print $PS1
HISTCHARS=@; print $histchars
#> x x
#> y
#> z
#> x
#> @

## Values that are checked
histchars=abcd; print $histchars
histchars=é; print $histchars
HISTSIZE=0 SAVEHIST=-1; print $HISTSIZE $SAVEHIST
KEYBOARD_HACK=ab; print $KEYBOARD_HACK
setopt sunkeyboardhack; print $KEYBOARD_HACK
#> abc
#> abc
#> 1 0
#> a
#> `
#! zsh: HISTCHARS can only contain ASCII characters
#! zsh: Only one KEYBOARD_HACK character can be defined

## The locale follows its parameters
v=é; unset LC_ALL LC_CTYPE; LANG=C; print $#v
LC_CTYPE=C.UTF-8; print $#v
LC_ALL=C; print $#v
unset LC_ALL; print $#v
f() { local LC_ALL=C; print $#v }; f; print $#v
g() { print $#v }; LC_ALL=C g; g
#> 2
#> 1
#> 2
#> 1
#> 2
#> 1
#> 2
#> 1

## An assignment before a command is undone, for special parameters too
f() { print $path "$*" }
PATH=/bin:/usr/bin; PATH=/x IFS=: f a b; f a b
#> /x a:b
#> /bin /usr/bin a b

## The identity of the shell
[[ $UID == $(id -ru) && $EUID == $(id -u) && $GID == $(id -rg) && $EGID == $(id -g) && $USERNAME == $(id -run) ]] && print same
UID=$UID; USERNAME=no-such-user; print $?
#> same
#> 0

## A restricted shell protects some parameters
setopt restricted
(PATH=x); (unset SHELL HISTSIZE); (f() { local IFS }; f); (path+=x); OTHER=1; print $?
#> 0
#! zsh: PATH: restricted
#! unset: SHELL: restricted
#! f:local: IFS: restricted
#! zsh: path: restricted

## Associative arrays list in the order of their hash table
typeset -A h=(é 1 ü 2 日本 3 a 4 b 5 r 6 à 7 $'a\0' 8); print -r ${(kV)h}
h[a]=9 h[r]=1; print -r ${(kV)h}
unset 'h[a]'; h[a]=1; print -r ${(kV)h}
h=(a 1 r 2 a 3); print ${(kv)h}
for i in {1..140}; h[k$i]=1; print ${(k)h}
#> à é ü r a 日本 b a^@
#> à é ü r a 日本 b a^@
#> à é ü a r 日本 b a^@
#> r 2 a 3
#> k50 k51 k52 k53 k54 k55 k56 k57 k58 k59 k60 k61 k62 k63 k64 k65 k66 k67 k68 k69 k1 k100 k2 k101 k3 k102 k4 k103 k5 k104 k6 k105 k7 k106 k8 k107 k9 k108 k109 k70 k71 k72 k73 k74 k75 k76 k77 k78 k79 k110 k111 k112 k113 k114 k115 k116 k117 k118 k119 a k80 k81 k82 k83 k84 k85 k86 k87 k88 k89 k120 k121 k122 k123 r k124 k125 k126 k127 k128 k129 k90 k91 k92 k93 k94 k95 k96 k97 k10 k98 k11 k99 k12 k13 k130 k14 k131 k15 k132 k16 k133 k17 k134 k135 k18 k136 k19 k137 k138 k139 k20 k21 k22 k140 k23 k24 k25 k26 k27 k28 k29 k30 k31 k32 k33 k34 k35 k36 k37 k38 k39 k40 k41 k42 k43 k44 k45 k46 k47 k48 k49

## An empty tied array is still empty after a temporary value
typeset -T A a; A=1:2 eval 'print $a'; print $#a
#> 1 2
#> 0

## An array assigned to a position fills up the arguments
unset argv; 3=(a b); print $#
#> 4

## A local $0 ends with its function
f() { local 0=x; print $0 }; f; print $0; unsetopt functionargzero; f; print $0
#> x
#> zsh
#> x
#> zsh

## POSIX_ARGZERO does not follow $ZSH_ARGZERO
ZSH_ARGZERO=x; setopt posixargzero; f() { print $0 }; f
#> zsh

## $_ is the last word of the last command, before globbing
true a b; print $_; x=1; print "[$_]"; f() { print $_; : in }; f z; print $_; () { print $_ } q r; print $_
: a; for i in 1; do print "[$_]"; done; : b; [[ x ]]; print $_; touch c d; : *; print -r -- $_; typeset -i n m=3; print $_
#> b
#> []
#> z
#> z
#> r
#> r
#> []
#> b
#> *
#> n

## What changes $pipestatus
false | true; x=1; print $pipestatus; false | true; [[ -z a ]]; print $pipestatus; ! true; print $pipestatus $?
false | true; f() { print $pipestatus; true | false | true }; f; print $pipestatus; { false | true }; print $pipestatus
#> 1 0
#> 1 0
#> 0 1
#> 1 0
#> 0
#> 0

## Arithmetic on parameters that are unset or arrays
a=(1); (( a++ )); b=(1); (( b = 4 )); typeset -A h; (( h++ )); (( x[2]++, y += 1.5 )); typeset -p a b h x y
set -u; (( n++ )); print $? $n; (( m += 2 )); print $? ${+m}
#> typeset -a a=( 2 )
#> typeset -i b=4
#> typeset -A h=( )
#> typeset -a x=( '' 1 )
#> typeset -F y=1.5000000000
#> 2 1
#> 2 0
#! zsh: n: parameter not set
#! zsh: m: parameter not set

## KEYBOARD_HACK is one ASCII character, and $HISTCHARS outlives $histchars
KEYBOARD_HACK=ab; KEYBOARD_HACK=$'\xff'; print $KEYBOARD_HACK; histchars=ab; unset histchars; print $HISTCHARS
#> a
#> !^#
#! zsh: Only one KEYBOARD_HACK character can be defined
#! zsh: KEYBOARD_HACK can only contain ASCII characters

## Only portable names reach the environment
export é=1; printenv é; print $? $é
#> 1 1

## PS2 names what is open [interactive]
unsetopt promptsp; PS2='%_> '
if true
then for i in 1
do print "a
b" $(
: ) |
cat
done
else
fi
f() {
case a in
a) x=(
) ;; esac &&
[[ a &&
b ]]
}
#> a
#> b
#! if> then for> then for dquote> then for cmdsubst> then for pipe> then for> then> else> function> function case> function case array> function cmdand> function cmdand cond> function> ‹no newline›

## %_ names the constructs that are running
{ print -P %_ } always { print -P %_ }; ( print -P '[%_]' ); if :; then for i in 1; print -P %_; fi
#> cursh
#> always
#> []
#> then for

## Mail is announced before a prompt [interactive]
unsetopt promptsp; mkdir box; print x >m >box/n; touch -m -d 2100-01-01 m box/n; MAIL=m MAILCHECK=-1
mailpath=('m?In $_:t, $((1+1))' box none)
unset mailpath; touch -a -d 2101-01-01 m
setopt mailwarning
MAILCHECK=0
#! You have new mail.
#! In m, 2
#! You have new mail.
#! The mail in m has been read.

## getopts goes on counting after unset OPTIND
unset OPTIND OPTARG; set -- -a -b x; while getopts ab: o; do print $o ${+OPTIND} ${+OPTARG}; done; OPTIND=1; getopts a o; print $o $OPTIND
#> a 0 0
#> b 0 0
#> a 1

## Without $WORDCHARS its default applies, and an accent is always part of a word
WORDCHARS=; [[ - = [[:WORD:]] ]]; print $?; unset WORDCHARS; [[ - = [[:WORD:]] ]]; print $?; [[ $'\u301' = [[:WORD:]] ]]; print $?
#> 1
#> 0
#> 0

## $FUNCNEST still applies after unset
FUNCNEST=2; unset FUNCNEST; f() { print -n $1; f $(($1 + 1)) }; f 1
#> 12‹no newline›
#! f: maximum nested function level reached; increase FUNCNEST?
#? 1

## A substitution counts its lines from that of its command
f() {
  cat - <(print $LINENO) <<END
$LINENO
$(print $LINENO) `print $LINENO` $(:
print $LINENO)
END
  print "a
$(print $LINENO; nosuch)"
  local code='$(print $LINENO)'; print ${(e)code}
}
f
#> 1
#> 1 1 2
#> 1
#> a
#> 6
#> 8
#! f:6: command not found: nosuch
