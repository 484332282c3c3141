p() { print -r -- ${(j:,:)@} }
: one two/x.c "th ree" 'fo ur'
: a b.c /d/e.f g

## Event designators [interactive]
p !!
p !-3:1 !?two?:1 !{-2:1}x
p a b; p !#:1
!p:0 again
p !?wo
#> :,a,b.c,/d/e.f,g
#> one,one,ax
#> a,b
#> a
#> again
#> :,one,two/x.c,th ree,fo ur
#! p : a b.c /d/e.f g
#! p one one ax
#! p a b; p a
#! p again
#! p : one two/x.c "th ree" 'fo ur'

## Word designators [interactive]
p !:0 !^ !$ !:2 - !* - !:2* - !:2- - !:-2 - !!1-$
#> :,a,g,b.c,-,a,b.c,/d/e.f,g,-,b.c,/d/e.f,g,-,b.c,/d/e.f,-,:,a,b.c,-,a,b.c,/d/e.f,g
#! p : a g b.c - a b.c /d/e.f g - b.c /d/e.f g - b.c /d/e.f - : a b.c - a b.c /d/e.f g

## A reference without an event takes that of the one before [interactive]
p !-2:1 !$
setopt cshjunkiehistory
p !?two?:1 !$
#> one,fo ur
#> one,cshjunkiehistory
#! p one 'fo ur'
#! p one cshjunkiehistory

## The word found by a search [interactive]
p !?x.?:% !%
p !?two?:1
p !-4:%
#> two/x.c,two/x.c
#> two/x.c
#! p two/x.c two/x.c
#! p two/x.c
#! zsh: ambiguous history reference
#? 1

## Missing events and words [interactive]
p !nothing
p !?nothing?
p !999
p !!:9
p !!:3-1
p !%
p !!:z
p !!:gx
#! zsh: event not found: nothing
#! zsh: no such event: nothing
#! zsh: no such event: 999
#! zsh: no such word in event
#! zsh: no such word in event
#! zsh: % with no previous word matched
#! zsh: illegal modifier: z
#! zsh: 's' or '&' modifier expected after 'g'
#? 1

## Arguments of a line that has none [interactive]
:
p !* x
#! zsh: no such word in event
#? 1

## Operators are words [interactive]
x=(1) : a>/dev/null 2>&1
p "!!:0" "!!:5" "!!:7"
#> x=(,>,2>&
#! p "x=(" ">" "2>&"

## Modifiers [interactive]
p !!:3:h !!:3:t !!:3:r !!:3:e !!:3:t:r:u !!:3:h2
p !?two?:3:q !?two?:4:q !?two?:4:x !?two?:3:Q
p !!:1:h
p !?two?:2:t2
#> /d,e.f,/d/e,f,E,/d
#> "th,ree",'fo ur','fo,ur',th,ree
#! p /d e.f /d/e f E /d
#! p '"th' 'ree"' ''\''fo ur'\''' ''\''fo' 'ur'\''' th ree
#! zsh: modifier failed: h
#! zsh: modifier failed: t
#? 1

## Substitutions [interactive]
p !!:2:s/b/&&/ !!:*:gs/./-/ !!:3:&
p !?b.?:s//Z/
p !!:s/none/x/
#> bb.c,a,b-c,/d/e-f,g,/d/e-f
#> p,bZc,a,b-c,/d/e-f,g,/d/e-f
#! p bb.c a b-c /d/e-f g /d/e-f
#! p p bZc a b-c /d/e-f g /d/e-f
#! zsh: substitution failed
#? 1

## Quick substitution [interactive]
p aa aa
^a^b
^a^c^:G d
^none^x
#> aa,aa
#> ba,aa
#> bc,cc,d
#! p ba aa
#! p bc cc d
#! zsh: substitution failed
#? 1

## The p modifier shows and remembers without running [interactive]
p !!:1:p
!!
#> a
#! p a
#! p a

## Where the history character is plain text [interactive]
p ! != '!!' \!! "\!x" $'!!' "$(p '!!')" a!; p ${!}
p "'!!:1'"
#> !,!=,!!,!!,!x,!!,!!,a!
#> 0
#> '!'
#! p "'!'"

## An exclamation mark and a double quote switch history off [interactive]
p !" !! "a"
#> !!,a

## Here-documents and comments are left alone [interactive]
cat <<A
!!
A
setopt interactivecomments
p a # !nothing
#> !!
#> a

## A reference on a later line of a command [interactive]
if true
then p !!:1
fi
#> a
#! if true
#! then p a
#! fi

## histchars and BANG_HIST [interactive]
histchars='@%#'
p @-2:1 !!
%a%b
unsetopt banghist
p @@
#> a,!!
#> b,!!
#> @@
#! p a !!
#! p b !!

## The history holds a line before its aliases [interactive]
alias l='p q'
l r
p !!
#> q,r
#> l,r
#! p l r

## HIST_IGNORE_SPACE keeps a line until the next [interactive]
setopt histignorespace
 p a
p !!:1 b
fc -ln -2
#> a
#> a,b
#> setopt histignorespace
#> p a b
#! p a b

## Duplicates [interactive]
setopt histignoredups
p a
p  a
fc -ln -2
setopt histignorealldups
p b
p a
fc -ln -4
#> a
#> a
#> setopt histignoredups
#> p  a
#> b
#> a
#> fc -ln -2
#> setopt histignorealldups
#> p b
#> p a

## HIST_NO_STORE and HIST_NO_FUNCTIONS [interactive]
setopt histnostore histnofunctions
f() { : }
history -n -1
fc -ln -1
#> setopt histnostore histnofunctions
#> setopt histnostore histnofunctions

## HIST_REDUCE_BLANKS and HIST_ALLOW_CLOBBER [interactive]
setopt histreduceblanks histallowclobber
p   a   'b  c'  >f  >>g 2>&1
fc -ln -1
#> p a 'b  c' >|f >>|g 2>&1

## HISTSIZE limits the list [interactive]
HISTSIZE=3
p a
p b
fc -ln 1
#> a
#> b
#> p a
#> p b

## An event keeps its blanks, and its line breaks are words [interactive]
  p a
p "!!"
for a in 1
do p $a; done
p "!!:5"
#> a
#>   p a
#> 1
#> do
#! p "  p a"
#! p "do"

## The words of added and loaded events [interactive]
print -s 'x "y z"' w
p !!:1
print 'x "y z" w' >f; fc -R f
p !!:3
setopt histlexwords; fc -R f
p !!:1
#> w
#> w
#> y z
#! p w
#! p w
#! p "y z"

## A line that zshaddhistory refuses is kept until the next [interactive]
zshaddhistory() { [[ $1 != p* ]] }
p a
p !!:1 b
fc -ln -1
#> a
#> a,b
#> zshaddhistory() { [[ $1 != p* ]] }
#! p a b

## An event from print -s replaces a line that was kept only until the next [interactive]
setopt histignorespace
 print -s added
zshaddhistory() { print -sr -- "${1%%$'\n'}"; return 1 }
: a
: b
fc -l 4
#>     4  setopt histignorespace
#>     5  added
#>     6  zshaddhistory() { print -sr -- "${1%%$'\n'}"; return 1 }
#>     7  : a
#>     8  : b
#>     9  fc -l 4
