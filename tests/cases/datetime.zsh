zmodload zsh/datetime
# zsh words the messages of this one builtin as if it were called from a function, so here it is.
strftime() { builtin strftime "$@" }

## The conversions of C
strftime '%Y-%m-%d %H:%M:%S %a %b %e %j %Z %z %s %%' 97445; strftime -n %Y -1; echo
#> 1970-01-02 03:04:05 Fri Jan  2 002 UTC +0000 97445 %
#> 1969

## The conversions that zsh adds
strftime '%f %K %L %. %1. %6. %N %-d %-m %-H %-l' 97445 12345678; strftime '%L %.' 0 999999999
#> 2 3 3 012 0 012346 012345678 2 1 3 3
#> 12 999

## The time zone is the exported TZ
TZ=XYZ-3 strftime '%H %Z' 0; strftime '%H %Z' 0
#> 03 XYZ
#> 00 UTC

## Reading a time
strftime -r %Y-%m-%d 2020-01-02; strftime -r %Y 2020x; strftime -r %Y x; strftime -rq %Y x; echo $?
#> 1577923200
#> 1577836800
#> 1
#! strftime:strftime: warning: input string not completely matched
#! strftime:strftime: format not matched

## Storing the result
strftime -s a %Y 0; strftime -rs b %Y 2000; typeset -p a b
#> typeset a=1970
#> typeset -i b=946684800

## Without a time it is now
(( $(strftime %s) - EPOCHSECONDS <= 0 && $(strftime %s) - EPOCHSECONDS > -20 )); echo $?
#> 0

## Errors
strftime; strftime a b; strftime a 1 1000000000; strftime a 1 2 3; strftime -r %Y; strftime -s 1x a 1
strftime %Y 99999999999999999; strftime %Y 99999999999999999999
#! strftime:strftime: not enough arguments
#! strftime:strftime: b: invalid decimal number
#! strftime:strftime: 1000000000: invalid nanosecond value
#! strftime:strftime: too many arguments
#! strftime:strftime: timestring expected
#! strftime:strftime: not an identifier: 1x
#! strftime:strftime: 99999999999999999: unable to convert to time
#! strftime:strftime: 99999999999999999999: numerical result out of range
#? 1

## strftime takes TZ even if it is not exported, and a prompt does not
zmodload zsh/datetime; unset TZ
TZ=JST-9 strftime %H 0
TZ=XYZ+3; strftime '%H %Z' 0; strftime -r '%Y-%m-%d %H' '1970-01-02 00'
[[ ${(%):-%D{%Z}} == *XYZ* ]]; print $?
#> 09
#> 21 XYZ
#> 97200
#> 1

## typeset -p lists its parameters
typeset -p EPOCHSECONDS EPOCHREALTIME epochtime funcstack
#> typeset -ir EPOCHSECONDS
#> typeset -Fr EPOCHREALTIME
#> typeset -ar epochtime

## Fractions of a second take the flag - and no other
strftime '%-N %-. %-6. %03.' 0 5000000
#> 005000000 005 005000 005
