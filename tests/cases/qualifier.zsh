export LC_ALL=C.UTF-8
setopt extended_glob
umask 022
mkdir -p full/sub void
printf %10s > small; printf %1024s > kilo; printf %1025s > over; : > zero > full/inner > full/sub/leaf
mkfifo fifo; ln -s full dirlink; ln -s small link; ln -s gone broken

## Types of file
print -r -- *(/) : *(.) : *(@) : *(p) : *(=N) : *(%N) : *(F) : *(/^F)
print -r -- /dev/null(%) /dev/null(%c) /dev/null(%bN)
#> full void : kilo over small zero : broken dirlink link : fifo : : : full : void
#> /dev/null /dev/null

## A minus follows links, and a broken link stands for itself
print -r -- *(-/) : *(-@) : *(-.) : *(--@)
#> dirlink full void : broken : kilo link over small zero : broken dirlink link

## A caret negates what follows, up to a comma
print -r -- *(^.) : *(^.^@) : *(^/@.,/F)
#> broken dirlink fifo full link void : broken dirlink link : fifo full

## Empty alternatives
print -r -- z*(/,) *(,p) *(p,,@)
#> zero fifo broken dirlink fifo link

## Permission letters
mkdir m; cd m
for mode in 400 200 100 040 020 010 004 002 001 4000 2000; do : > $mode; chmod $mode $mode; done
mkdir sticky; chmod 1700 sticky
for letter in r w x A I E R W X s S t '*'; do eval "print -r -- ${(q)letter} *($letter)"; done
print -r -- *(W,X)
#> r 400 sticky
#> w 200 sticky
#> x 100 sticky
#> A 040
#> I 020
#> E 010
#> R 004
#> W 002
#> X 001
#> s 4000
#> S 2000
#> t sticky
#> * 001 010 100
#> 001 002

## Modes
mkdir m; cd m
for mode in 644 600 700 705 755 664 4755; do : > $mode; chmod $mode $mode; done
print -r -- *(f644) : *(f=755) : *(f0755) : *(f70?) : *(f+110) : *(f-100) : *(f44)
print -r -- *(f:gu+w,o-x:) : *(f[u=rw,g=r]) : *(f{u=7}) : *(f:u+s:) : *(f:a+r:) : *(f:u+x,755:)
#> 644 : 4755 755 : 755 : 700 705 : 4755 755 : 600 644 664 : 644
#> 664 : 644 : 700 705 755 : 4755 : 4755 644 664 755 : 4755 755

## Sizes round up to their unit
print -r -- *(.L0) : *(.L+10) : *(.L-11) : *(.Lk1) : *(.Lk-1) : *(.LK+1) : *(.Lp2) : *(.Lm1) : *(.Lm-1) : *(.Lg1)
#> zero : kilo over : small zero : kilo small : zero : over : kilo : kilo over small : zero : kilo over small

## Ages round down to their unit
zmodload zsh/datetime
mkdir t; cd t
for name seconds in now 0 hours 19800 days 216000 months 5400000; do
  touch -t $(strftime %Y%m%d%H%M.%S $(( EPOCHSECONDS - seconds ))) $name
done
print -r -- *(m0) : *(m2) : *(md+2) : *(mh5) : *(mh+5) : *(mh-5) : *(mm-10) : *(ms+600) : *(mw+0) : *(mM2)
print -r -- *(ah-6) : *(c-1)
print -r -- *(om) : *(Om) : *(oa[1])
#> hours now : days : months : hours : days months : now : now : days hours months : months : months
#> hours now : days hours months now
#> now hours days months : months days hours now : now

## Links, owners and devices
ln small twin
print -r -- *(.l2) : *(.l+1) : *(.l-2) : *(.^l1)
print -r -- z*(U) z*(G) z*(u$EUID) z*(g$EGID) z*(N^U) z*(u:$USERNAME:) z*(u[$USERNAME])
zmodload zsh/stat
print -r -- z*(d$(zstat +device zero)) z*(N^d$(zstat +device zero))
#> small twin : small twin : kilo over zero : small twin
#> zero zero zero zero zero zero
#> zero

## Shell code selects and renames
short() (( $#REPLY < 5 ))
print -r -- *(.+short) : *(.^+short) : *(e:'[[ $REPLY = *o ]]':)
print -r -- z*(e:'reply=(${REPLY}{2,1})':) z*(e['REPLY=x$REPLY']) z*(e{'reply=one'}) z*(e:'unset REPLY':)
print -r -- z*(e:'reply=()':N) v*(Me:'REPLY+=.':) z*(e:'REPLY=a':e:'REPLY+=b':)
print -r -- z*(e:'REPLY=$zsh_eval_context[-1]':)
true; print -r -- z*(e:false:N); print $REPLY
#> kilo over zero : small : fifo kilo zero
#> zero1 zero2 xzero one zero
#> void/. zerob
#> globqual
#>
#> zero

## An error in shell code ends the line
print -r -- z*(e:'print ${none?}':)
print not reached
#! zsh: none: parameter not set
#? 1

## Marks
chmod +x small
print -r -- *(M) : *(-M)
print -r -- *(T) : *(-T)
setopt mark_dirs; print -r -- v*(^M) v*(:s/o/0/)
#> broken dirlink fifo full/ kilo link over small void/ zero : broken dirlink/ fifo full/ kilo link over small void/ zero
#> broken@ dirlink@ fifo| full/ kilo  link@ over  small* void/ zero  : broken@ dirlink/ fifo| full/ kilo  link* over  small* void/ zero‹20›
#> void v0id/

## N, D and n set options for one glob
touch .dot v9 v10
print -r -- *dot(D) *none(N) v<->(n) v<->
setopt glob_dots null_glob
print -r -- *dot(^D)
print -r -- *none(^N)
#> .dot v9 v10 v10 v9
#>
#! zsh: no matches found: *none(^N)
#? 1

## Y stops early
found=(*(Y3)); print $#found
print -r -- **/leaf(Y1) k*(Y5) [kz]*(Y1^Y)
#> 3
#> full/sub/leaf kilo kilo zero

## Sorting
print -r -- *(.oL) : *(.OL) : *(.^oL) : *(.On) : *(.^On) : [kl]*(-OL)
ln over twin; print -r -- *(.Olon)
print -r -- **/*(.odon) : **/*(.Odon)
found=(*(oN)); print $#found
#> zero small kilo over : over kilo small zero : over kilo small zero : zero small over kilo : kilo over small zero : kilo link
#> over twin kilo small zero
#> full/sub/leaf full/inner kilo over small twin zero : kilo over small twin zero full/inner full/sub/leaf
#> 11

## Sorting by shell code
last() { REPLY=${REPLY[-1]} }
print -r -- *(.Oe:'REPLY=$#REPLY':on) : [kos]*(o+last,On) : *(.oe:last:On)
#> small kilo over zero : small kilo over : small zero kilo over

## Ranges
n=2
print -r -- *(.[1]) : *(.[-1]) : *(.[2,n+1]) : *(.OL[1,2]) : *(.[-2,-1]) : *(.[0,1]) : *(.[-9,1])
print -r -- *(.[9]) *(.[3,2]) *(.[0]) end
setopt ksh_arrays; print -r -- *(.[0]) *(.[1,2])
#> kilo : zero : over small : over kilo : small zero : kilo : kilo
#> end
#> kilo over small

## Words before and after each match
print -r -- [kz]*(P:-f:) : z*(P:a:^P:b:^P:c:)
#> -f kilo -f zero : a c zero b

## Modifiers come before sorting
print -r -- **/*(.:t) : full/*(:h) : *(.:s/z/a/) : zero(:u) : full/inner(:t:s/i/I/)
#> inner kilo leaf over small zero : full full : aero kilo over small : ZERO : Inner

## Explicit lists are chained
print -r -- *(#q.)(#qL+10) : *(#q/,@)(F) : z*(#q:s/z/h/)(#q.:s/h/n/) : *(#q[1])(#q[2])
#> kilo over : full : nero : broken

## Parentheses with a bar, a tilde or more parentheses are a group
print -r -- z(ero|x) z(*~x) z((ero)) z*(#i)
#> zero zero zero zero

## Without BARE_GLOB_QUAL only the explicit form counts
unsetopt bare_glob_qual
print -r -- z(ero) v*(#q/)
#> zero void

## Errors in qualifiers
for list in z L Lk+ m l Y d u u:x u:no-such-user: g:no-such-group: f f8 f:u+q: e e:x + P:x o ox oLoL '[1' '[1,2,3]' '[]'; do
  eval "print -r -- *($list)"
done
#! zsh: unknown file attribute: z
#! zsh: number expected
#! zsh: number expected
#! zsh: number expected
#! zsh: number expected
#! zsh: number expected
#! zsh: number expected
#! zsh: missing delimiter for 'u' glob qualifier
#! zsh: missing delimiter for 'u' glob qualifier
#! zsh: unknown username 'no-such-user'
#! zsh: unknown group
#! zsh: invalid mode specification
#! zsh: invalid mode specification
#! zsh: invalid mode specification
#! zsh: missing end of string
#! zsh: missing end of string
#! zsh: missing identifier after `+'
#! zsh: missing end of string
#! zsh: unknown sort specifier
#! zsh: unknown sort specifier
#! zsh: doubled sort specifier
#! zsh: invalid subscript
#! zsh: invalid subscript
#! zsh: bad math expression: empty string
#? 1

## Without sorting, a range counts from the other end
found=(*(oN)); [[ $(print *(oN[1,2])) = $found[-2,-1] ]]; print $?
#> 0
