## The features of each module
for m in terminfo termcap langinfo system files zleparameter zselect mapfile zprof param/private complete computil
do ( zmodload zsh/$m; print -r -- $m: $(zmodload -lF zsh/$m) / $(zmodload) ); done
#> terminfo: +b:echoti +p:terminfo / zsh/main zsh/terminfo
#> termcap: +b:echotc +p:termcap / zsh/main zsh/termcap
#> langinfo: +p:langinfo / zsh/langinfo zsh/main
#> system: +b:syserror +b:sysread +b:syswrite +b:sysopen +b:sysseek +b:zsystem +f:systell +p:errnos +p:sysparams / zsh/main zsh/system
#> files: +b:chgrp +b:chmod +b:chown +b:ln +b:mkdir +b:mv +b:rm +b:rmdir +b:sync +b:zf_chgrp +b:zf_chmod +b:zf_chown +b:zf_ln +b:zf_mkdir +b:zf_mv +b:zf_rm +b:zf_rmdir +b:zf_sync / zsh/files zsh/main
#> zleparameter: +p:keymaps +p:widgets / zsh/main zsh/zle zsh/zleparameter
#> zselect: +b:zselect / zsh/main zsh/zselect
#> mapfile: +p:mapfile / zsh/main zsh/mapfile
#> zprof: +b:zprof / zsh/main zsh/zprof
#> param/private: +b:private / zsh/main zsh/param/private
#> complete: +b:compadd +b:compset +c:after +c:between +c:prefix +c:suffix / zsh/complete zsh/main zsh/zle
#> computil: +b:comparguments +b:compdescribe +b:compfiles +b:compgroups +b:compquote +b:comptags +b:comptry +b:compvalues / zsh/complete zsh/computil zsh/main zsh/zle

## The types of the parameters
print ${+langinfo} ${+errnos} ${+sysparams} ${+mapfile}; zmodload zsh/{langinfo,system,mapfile}
for p in terminfo termcap langinfo errnos sysparams mapfile; print $p ${(tP)p}
#> 0 0 0 0
#> terminfo association-readonly-hide-hideval-special
#> termcap association-readonly-hide-hideval-special
#> langinfo association-hide-hideval-special
#> errnos array-readonly-hide-hideval-special
#> sysparams association-readonly-hide-hideval-special
#> mapfile association-hide-hideval-special

## terminfo has flags, numbers and sequences
TERM=vt100; print -r ${(V)terminfo[cup]} $terminfo[bw] $terminfo[am] $terminfo[it] ${(V)terminfo[kcuu1]} $terminfo[OTbs]
print ${+terminfo[colors]} ${+terminfo[setaf]} ${+terminfo[zz]} ${+terminfo[auto_right_margin]} ${+terminfo[md]}
TERM=xterm; print -r -- "[$terminfo[colors]] [${(V)terminfo[bold]}] [${(V)terminfo[kUP5]}]"
print -r ${(V)terminfo[kf5]} ${(V)terminfo[kf12]} ${(V)termcap[k5]} ${(V)termcap[F2]} ${(V)$(echoti kf5)}
#> ^[[%i%p1%d;%p2%dH$<5> no yes 8 ^[OA yes
#> 0 0 0 0 0
#> [8] [^[[1m] [^[[1;5A]
#> ^[[15~ ^[[24~ ^[[15~ ^[[24~ ^[[15~

## terminfo as a whole
TERM=dumb; print ${(kV)terminfo}; print ${(kV)terminfo[(R)yes]}
#> bw am xsb xhp xenl eo gn hc km hs in da db mir msgr os eslok xt hz ul xon nxon mc5i chts nrrmc npc ndscr ccc bce hls xhpa crxm daisy xvpa sam cpix lpix OTbs OTns OTnc OTMT OTNL OTpt OTxr cols lines bel cr cud1 ind
#> am

## termcap has the same under other names
TERM=vt100; print -r ${(V)termcap[md]} $termcap[bw] $termcap[am] $termcap[it] ${+termcap[Co]} ${+termcap[bold]}
TERM=xterm; print -r $termcap[Co] ${(V)termcap[me]} ${(V)termcap[ku]}
#> ^[[1m$<2> no yes 8 0 0
#> 8 ^[[0m ^[OA

## terminfo is read-only
TERM=vt100; : $terminfo[am]; terminfo[am]=no
#! zsh: read-only variable: terminfo
#? 1

## langinfo
zmodload zsh/langinfo; print -r $langinfo[CODESET] $langinfo[DAY_2] $langinfo[D_FMT] ${+langinfo[NO]}; print ${(k)langinfo}
LC_ALL=C; [[ $langinfo[CODESET] = UTF-8 ]]; print $?
langinfo[CODESET]=x
#> UTF-8 Monday %m/%d/%y 0
#> CODESET D_T_FMT D_FMT T_FMT RADIXCHAR THOUSEP YESEXPR NOEXPR CRNCYSTR ABDAY_1 ABDAY_2 ABDAY_3 ABDAY_4 ABDAY_5 ABDAY_6 ABDAY_7 DAY_1 DAY_2 DAY_3 DAY_4 DAY_5 DAY_6 DAY_7 ABMON_1 ABMON_2 ABMON_3 ABMON_4 ABMON_5 ABMON_6 ABMON_7 ABMON_8 ABMON_9 ABMON_10 ABMON_11 ABMON_12 MON_1 MON_2 MON_3 MON_4 MON_5 MON_6 MON_7 MON_8 MON_9 MON_10 MON_11 MON_12 T_FMT_AMPM AM_STR PM_STR ERA ERA_D_FMT ERA_D_T_FMT ERA_T_FMT ALT_DIGITS
#> 1
#! zsh: read-only variable: CODESET
#? 1

## mapfile reads, writes and removes files
zmodload zsh/mapfile; mkdir d; : >empty
mapfile[m]=$'a\0b\n'; print -r ${(V)mapfile[m]} ${+mapfile[m]} ${+mapfile[no]} ${+mapfile[d]} ${+mapfile[empty]}
mapfile[m]+=c; print $#mapfile[m]; print ${(ok)mapfile} "[${(j::)mapfile}]"
unset 'mapfile[m]'; mapfile=(k v); mapfile[no/x]=1; print $? * $(<k)
#> a^@b\n 1 0 0 0
#> 5
#> d empty m []
#> 0 d empty k v

## A read-only mapfile changes no file
zmodload zsh/mapfile; print a >f; typeset -r mapfile; (mapfile[f]=b); (unset 'mapfile[f]') 2>/dev/null; print $mapfile[f]
#> a
#>
#! zsh: read-only variable: mapfile

## sysparams follows forks
zmodload zsh/system; print ${(k)sysparams} $sysparams[procsubstpid] $(( sysparams[pid] == $$ ))
( print $(( sysparams[pid] == $$ )) $(( sysparams[ppid] == $$ )) ); read pid < <(print $sysparams[pid])
print $(( pid == sysparams[procsubstpid] ))
#> pid ppid procsubstpid 0 1
#> 0 1
#> 1

## errnos
zmodload zsh/system; print $errnos[1,10] $errnos[(i)EEXIST]
#> EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD 17

## zprof counts calls
zmodload zsh/zprof; zprof; g() { : }; f() { g; g }; r() { (( $1 )) && r $(($1-1)) }; f; g; r 2
zprof | sed -E 's/ +[0-9]+\.[0-9]+%?/ T/g; s/^ *[0-9]+\)//; s/ \[[0-9]+\]$//' | sort -u
zprof -c; zprof | wc -l; zprof x
#> num  calls                time                       self            name
#> -----------------------------------------------------------------------------------
#>
#>        2/3 T T T T T             f
#>        2/3 T T T T T             g
#>        2/3 T T T T T             r
#>     1 T T T T T T  f
#>     3 T T T T T T  g
#>     3 T T T T T T  r
#> -----------------------------------------------------------------------------------
#> num  calls                time                       self            name
#> 2
#! zprof: too many arguments
#? 1

## zprof keeps its columns
zmodload zsh/zprof; f() { : }; g() { f }; g; zprof | awk '{ print length }'
#> 73
#> 83
#> 72
#> 72
#> 0
#> 83
#> 0
#> 72
#> 78
#> 0
#> 83
#> 0
#> 78
#> 72
