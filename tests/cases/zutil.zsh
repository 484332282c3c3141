p() { print -r -- ${(j:,:)@} }

## zstyle lists styles by name and patterns by specificity
zstyle ':a:*' s 1 'b c'; zstyle -e :a:b s 'reply=(x)'; zstyle '*' s; zstyle ':a:b*' s ''; zstyle ':a:*:*' s 2; zstyle - x 'a b' "it's"
zstyle; zstyle -L; zstyle -L ':a:b*'; zstyle -L '*' 'a b'; zstyle -L '*' none; p $?
#> 'a b'
#>         x 'it'\''s'
#> s
#>         :a:*:* 2
#> (eval)  :a:b 'reply=(x)'
#>         :a:b* ''
#>         :a:* 1 'b c'
#>         *
#> zstyle x 'a b' 'it'\''s'
#> zstyle ':a:*:*' s 2
#> zstyle -e :a:b s 'reply=(x)'
#> zstyle ':a:b*' s ''
#> zstyle ':a:*' s 1 'b c'
#> zstyle '*' s
#> zstyle -e :a:b s 'reply=(x)'
#> zstyle ':a:b*' s ''
#> zstyle x 'a b' 'it'\''s'
#> 1

## zstyle takes the most specific pattern
zstyle ':a:*' s general; zstyle ':a:*:c' s specific; zstyle ':*:b:c' s later
zstyle -s :a:b:c s v; p $v; zstyle -s :a:b s v; p $v; zstyle -s :b s v; p $? "$v"
#> specific
#> general
#> 1,

## zstyle retrieves and deletes definitions
zstyle ':a:*' s 1 2; zstyle :b t 2; zstyle :b a 3
zstyle -g x; p $x; zstyle -g x :b; p $x; zstyle -g x ':a:*' s; p $x; zstyle -g x :b none; p $?
zstyle -d :b t; zstyle -L; zstyle -d :b; zstyle -L; zstyle -d; zstyle -L
#> :b,:a:*
#> a,t
#> 1,2
#> 1
#> zstyle :b a 3
#> zstyle ':a:*' s 1 2
#> zstyle ':a:*' s 1 2

## zstyle tests values
zstyle c on on; zstyle c two yes no; zstyle c empty
for style in on two empty unset; do
  zstyle -t c $style; r=($?); zstyle -T c $style; r+=($?); zstyle -t c $style x no; r+=($?); zstyle -m c $style 'n*'; r+=($?)
  zstyle -b c $style v; r+=($? $v); zstyle -s c $style v +; r+=($? $v); zstyle -a c $style a; p $r $? $#a
done
typeset -A h; zstyle -a c two h; p ${(kv)h}
#> 0,0,1,1,0,yes,0,on,0,1
#> 0,0,0,0,1,no,0,yes+no,0,2
#> 1,0,1,1,1,no,1,0,0
#> 2,0,2,1,1,no,1,1,0
#> yes,no

## zstyle -e runs code at each look-up
setopt extendedglob
zstyle -e '(#b)a(*)' s 'reply=($match $((++n)))'; zstyle -e c s :
zstyle -s abc s v; zstyle -s ade s v; p $v $match ${+reply}; zstyle -s c s v; p $?
#> de 2,0
#> 1

## zstyle rejects wrong usage
zstyle a; zstyle -x a b; zstyle -s a b c d e; zstyle -ab c; zstyle '(' a b; zstyle -g; p $?
#> 1
#! zstyle: not enough arguments
#! zstyle: invalid option: -x
#! zstyle: too many arguments
#! zstyle: invalid argument: -ab
#! zstyle: invalid pattern: (
#! zstyle: not enough arguments

## zformat fills in and pads
zformat -f r '%a %5a| %-5a| %.1a %5.1b| %% %) %z %5z %' a:xy b:; p $r
#> xy xy   |    xy| x      | % ) %z %5z %

## zformat chooses by number, or with -F by length
zformat -f r '%(a.y.n) %2(a.y.n) %(2a.y.n) %-1(b.%a.%)) %(z.y.n) %(a.%(b.1.2).%(b.3.4))' a:1+1 b:-1; p $r
zformat -F r '%(a.y.n) %(b.y.n) %(z.y.n) %1(a.y.n) %2(a.y.n) %-2(a.y.n) %-1(a.y.n)' a:xy b:; p $r
#> n y y 1+1 y 4
#> y n n y n y n

## zformat aligns pairs
zformat -a r ' - ' a:b 'long\:x:c:d' none 'without a right side:' :x; print -rl $r
#> a      - b
#> long:x - c:d
#> none
#> without a right side
#>        - x

## zformat rejects wrong usage
zformat -f r x ab; zformat -f r x 1:a; zformat -x a b; zformat -f r; zformat a b c; p $?
#> 1
#! zformat: invalid argument: ab
#! zformat: invalid argument: 1:a
#! zformat: invalid option: -x
#! zformat: not enough arguments
#! zformat: invalid argument: a

## zparseopts stores each kind of argument
set -- -a 1 -b -a 2 -c3 -c 4 -d -e x -f5 --long=6 -- z
zparseopts -D -a x -A h a: b c+: d:: e:: f:- -long:; p "$x[@]"; p "${(@kv)h}"; p $@
#> -a,2,-b,-c,3,-c,4,-d,-ex,-f5,--long,=6
#> -a,2,-b,,-c,34,-d,,-e,x,-f,5,--long,=6
#> z

## zparseopts reads clusters and escaped names
set -- -ba1 -ba 2 -+; zparseopts b+=x a+:=y '\+=z'; p $x / $y / $z
#> -b,-b,/,-a,1,-a,2,/,-+

## zparseopts stops at other words, unless -E is given
set -- -a x -b y - -a; zparseopts -D a=o b:=o; p $o / $@; zparseopts -D -E a=o b:=o; p $o / $@
#> -a,/,x,-b,y,-,-a
#> -b,y,/,x,-,-a

## zparseopts -F rejects unknown options
o=(kept); set -- -az; zparseopts -F a=o; set -- --foo; zparseopts -F a=o; set -- -c; zparseopts c:=o; p $? $o
#> 1,kept
#! zparseopts: bad option: -z
#! zparseopts: bad option: --foo
#! zparseopts: missing argument for option: -c

## zparseopts -K keeps defaults
set -- -a; x=(k) y=(l); typeset -A h=(q r -a z); zparseopts -K -A h a=x z=y; p $x / $y / "${(@kv)h}"
zparseopts a=x z=y; p $#y
#> -a,/,l,/,-a,,q,r
#> 0

## zparseopts -M maps options to one another
set -- -a -bx -c y -cz baz; zparseopts -A h -M a=o b+: c:=b; p $o / "${(@kv)h}"
zparseopts -M a=o b:=q c:=b; p $q ${+b}
#> -a,/,-a,,-b,xyz
#> -b,z,0

## Of overlapping specs the last wins
set -- --foobar; zparseopts -a x -foo: -foobar; p $x; zparseopts -a x - -foobar -foo:; p $x
#> --foobar
#> --foo,bar

## zparseopts rejects wrong specs
zparseopts; zparseopts a; zparseopts -a; zparseopts -a x; zparseopts -a x -a y a; zparseopts -a x a a; zparseopts -a x a:x
zparseopts -M a=b b=a; p $?
#> 1
#! zparseopts: not enough arguments
#! zparseopts: no default array defined: a
#! zparseopts: missing array name
#! zparseopts: missing option descriptions
#! zparseopts: default array given more than once
#! zparseopts: option defined more than once: a
#! zparseopts: invalid option description: a:x
#! zparseopts: cyclic option mapping: b=a

## zstyle -e parses its code at once, and survives an error in it
zstyle -e '*' s '('; p $?; zstyle -L
alias choose='reply=(1)'
zstyle -e '*' s choose; alias choose='reply=(2)'; zstyle -s a s r; p $r
zstyle -e '*' s 'reply=(a); : $(( 1/0 ))'; zstyle -s a s r; p $? $r
#> 1
#> 1
#> 1
#! zsh: parse error near `('
#! zsh: division by zero

## zparseopts -F names a long option whole, unless its dash is an option
set -- --foo; zparseopts -F -a r a; zparseopts -F -a r - -; set -- -a-b; zparseopts -F -a r a
#! zparseopts: bad option: --foo
#! zparseopts: bad option: -f
#! zparseopts: bad option: --b
#? 1

## A first -- does not end the flags of zparseopts or sched
set -- -a; zparseopts -- -D a=a; p $? $# $a; zparseopts --
sched -- -o 2000000000 x; p $zsh_scheduled_events
#> 0,0,-a
#> 2000000000:-o:x
#! zparseopts: not enough arguments
