# Shows what the arguments define, without the three definitions that are always there.
defines() {
  (
    compctl "$@" || print status $?
    local stock=('compctl -C -c -tn' 'compctl -D -f -tn' 'compctl -T') all=("${(@f)$(compctl -L)}")
    print -rl -- "${(@)all:|stock}"
  ) 2>&1
}

## At first there are only the three special definitions
compctl; compctl -L; compctl +
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST
#> compctl -C -c -tn
#> compctl -D -f -tn
#> compctl -T
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST

## Simple flags are listed in a fixed order
for letter in f c F B d e a R G o v N A I O Z E n b j r z u / m w p U Q q 1 2 de eF RG da 12 21; defines -$letter x
defines -fcFBdeaovNAIOZEnbjrzu/mwpUQq1 x
defines -Rfcu x
#> compctl -f x
#> compctl -c x
#> compctl -F x
#> compctl -B x
#> compctl -d x
#> compctl x
#> compctl -a x
#> compctl -R x
#> compctl -G x
#> compctl -o x
#> compctl -v x
#> compctl -N x
#> compctl -A x
#> compctl -I x
#> compctl -O x
#> compctl -Z x
#> compctl -E x
#> compctl -n x
#> compctl -b x
#> compctl -j x
#> compctl -r x
#> compctl -z x
#> compctl -u x
#> compctl -/ x
#> compctl -m x
#> compctl -w x
#> compctl -p x
#> compctl -U x
#> compctl -Q x
#> compctl -q x
#> compctl -1 x
#> compctl -2 x
#> compctl -de x
#> compctl -F x
#> compctl -a x
#> compctl -ad x
#> compctl -2 x
#> compctl -1 x
#> compctl -afcqovbAIFpEjrzBudeNOZUnQmw/1 x
#> compctl -fcRu x

## Flags with arguments are listed in a fixed order, and the last of a kind counts
defines -k '(a b)' -g '*.c' -s '$x' -K fn -P p -S s -W /tmp -H 3 'a*' -X ex -y yy -t+ -J grp -M m:a=b -l c -h d x
defines -Y 'e x' -V grp -1 x
defines -k a -kb -S '' -P "it's" -s $'a\nb' x
defines -X a -Y b x; defines -Y a -X b x; defines -V a -J b x
defines -H -3 '*' x; defines -H3 a x; defines -H a b x
for next in n - x +; defines -f -t$next x
#> compctl -t+ -M 'm:a=b' -J grp -k '(a b)' -K fn -X ex -y yy -P p -S s -g '*.c' -s '$x' -l c -h d -W /tmp -H 3 'a*' x
#> compctl -1 -V grp -Y 'e x' x
#> compctl -k b -P 'it'\''s' -S '' -s $'a\nb' x
#> compctl - -Y b x
#> compctl -X b x
#> compctl -V b x
#> compctl -H 0 '' x
#> compctl -H 3 a x
#> compctl -H 0 b x
#> compctl -f -tn x
#> compctl -f -t- x
#> compctl -f -tx x
#> compctl -f -t+ x

## A missing argument is an error
for letter in k K g s P S W X Y l h t J V H x; defines -$letter
defines -f -M
#> defines:compctl:2: variable name expected after -k
#> status 1
#>
#> defines:compctl:2: function name expected after -K
#> status 1
#>
#> defines:compctl:2: glob pattern expected after -g
#> status 1
#>
#> defines:compctl:2: command string expected after -s
#> status 1
#>
#> defines:compctl:2: string expected after -P
#> status 1
#>
#> defines:compctl:2: string expected after -S
#> status 1
#>
#> defines:compctl:2: path expected after -W
#> status 1
#>
#> defines:compctl:2: string expected after -X
#> status 1
#>
#> defines:compctl:2: string expected after -Y
#> status 1
#>
#> defines:compctl:2: command name expected after -l
#> status 1
#>
#> defines:compctl:2: command name expected after -h
#> status 1
#>
#> defines:compctl:2: retry specification expected after -t
#> status 1
#>
#> defines:compctl:2: group name expected after -J
#> status 1
#>
#> defines:compctl:2: group name expected after -V
#> status 1
#>
#> defines:compctl:2: number expected after -H
#> status 1
#>
#> defines:compctl:2: condition expected after -x
#> status 1
#>
#> defines:compctl:2: matching specification expected after -M
#> status 1
#>

## Other errors in flags
defines -i x; defines -f -- x; defines -f -tq x; defines -f -tn+ x
defines -CD -v; defines -f + -D x; defines -x 's[a]' -C -- x; defines -x 's[a]' -L -- x
defines -f + -T x
#> defines:compctl:2: bad option: -i
#> status 1
#>
#> defines:compctl:2: bad option: --
#> status 1
#>
#> defines:compctl:2: invalid retry specification character `q'
#> status 1
#>
#> defines:compctl:2: too many retry specification characters: `+'
#> status 1
#>
#> defines:compctl:2: can't set -D, -T, and -C simultaneously
#> status 1
#>
#> defines:compctl:2: misplaced default completion (-D) flag
#> status 1
#>
#> defines:compctl:2: misplaced command completion (-C) flag
#> status 1
#>
#> defines:compctl:2: illegal use of -L flag
#> status 1
#>
#> defines:compctl:2: misplaced first completion (-T) flag
#> status 1
#>

## The special definitions take no commands
defines -C -f x; defines -D -f + -H 0 ''; defines -T -v; defines -C; defines -D +; defines -D -D -v
#> defines:compctl:2: extraneous commands ignored
#> compctl -C -f
#> compctl -D -f + -H 0 ''
#> compctl -T -v
#> compctl -C
#> defines:compctl:2: recursive xor'd default completions not allowed
#> compctl -D
#> compctl -D -v

## Alternatives
defines -f + -v + x; defines -f -t+ + -v x; defines -f + -tn x; defines -f + - x; defines -f + + -v x
#> compctl -f + -v + x
#> compctl -f -t+ + -v x
#> compctl -f + -tn x
#> compctl -f + x
#> compctl -f + - +
#> compctl -f + - -v
#> compctl -f + x

## Patterns are listed newest first, and names in order
defines -f y x 'a*' 'b?' 'a b' 'c\*' '(a|b)' 'a#' "a'b" '<->'
compctl -f 'p*' 'q*' 'p*' 'a b'; compctl
#> compctl -f '<->'
#> compctl -f '(a|b)'
#> compctl -f 'b?'
#> compctl -f 'a*'
#> compctl -f 'a\ b'
#> compctl -f 'a\#'
#> compctl -f 'a\'\''b'
#> compctl -f 'c\*'
#> compctl -f x
#> compctl -f y
#> 'p*' -f
#> 'q*' -f
#> 'a\ b' -f
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST

## A name that looks like a flag is listed after a dash
defines -f - -x; defines -f +x y; defines - x; defines -- x; defines x
#> compctl -f - -x
#> compctl -f - +x
#> compctl -f y
#> compctl x
#> compctl x
#> compctl x

## A plus removes definitions
compctl -f a b 'p*' 'q*'; compctl + a 'p*' nosuch; print $?; compctl -L
#> 0
#> compctl -f 'q*'
#> compctl -f b
#> compctl -C -c -tn
#> compctl -D -f -tn
#> compctl -T

## Letters without commands select what is listed
compctl -f a; compctl -fv b; compctl -v c; compctl -k x d; compctl -f 'p*'; compctl -R e
compctl -f; print; compctl -Lv; print; compctl -a; print; compctl -k x
#> 'p*' -f
#> a -f
#> b -fv
#> DEFAULT -f -tn
#>
#> compctl -fv b
#> compctl -v c
#>
#> e -R
#>
#> 'p*' -f
#> a -f
#> b -fv
#> c -v
#> d -k x
#> e -R
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST

## -L lists what is named
compctl -f a 'p*'; compctl -L a 'p*' nosuch 2>/dev/null; print $?
compctl -L nosuch; compctl -LDT; compctl -L -C a; compctl -k other -L a
#> compctl -f a
#> compctl -f 'p*'
#> 1
#> compctl -D -f -tn
#> compctl -T
#> compctl -f a
#> compctl -C -c -tn
#> compctl -f a
#! compctl: no compctl defined for nosuch

## Extended completion
defines -u -x 's[+] c[-1,-f],s[-f+]' -g '~/Mail/*(:t)' - 's[-f],c[-1,-f]' -f -- mail
defines -x 's[a]' -f -- + -v -x 's[b]' -c -- x
defines -x 's[a]' -f + -v - 's[b]' - 's[c]' -tx -- x
defines -T -x 's[~] C[0,[^/]#]' -k friends -S/ -tn
defines -fx 's[a]' -f -- -v
compctl -f -x 's[a]' -v - 'p[1]' -c -- + -u x; compctl
#> compctl -u -x 's[+] c[-1,-f] , s[-f+]' -g '~/Mail/*(:t)' - 's[-f] , c[-1,-f]' -f -- mail
#> compctl -x 's[a]' -f -- + -v -x 's[b]' -c -- x
#> compctl -x 's[a]' -f + -v - 's[b]' - 's[c]' -tx -- x
#> compctl -T -x 's[~] C[0,[^/]#]' -tn -k friends -S / --
#> compctl -f -x 's[a]' -f -- - -v
#> x -f -x 's[a]' -v - 'p[1,1]' -c + -u
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST

## Conditions are listed in a normal form
for condition in 'p[2,3][4,-1]' 'p[1] m[2]' 'p[a]' 'w[1,a] W[2,b*][3,c]' 'n[1,@] N[-1,ab]' 'r[a,b,c] R[a*,]' \
  'q[s][d] S[x]' 'c[1,a,b]' 's[]' 's[a\]b] s[a,b] r[a\,b,c] s[[a]] s[a b]' "s[it's]" '' 's[a],' 's[a]s[b] ,  p[ 1 , 2 ]'
  defines -x $condition -f -- x
#> compctl -x 'p[2,3][4,-1]' -f -- x
#> compctl -x 'p[1,1] m[2,2]' -f -- x
#> compctl -x 'p[0,0]' -f -- x
#> compctl -x 'w[1,a] W[2,b*][3,c]' -f -- x
#> compctl -x 'n[1,@] N[-1,ab]' -f -- x
#> compctl -x 'r[a,b,c] R[a*,]' -f -- x
#> compctl -x 'q[s][d] S[x]' -f -- x
#> compctl -x 'c[1,a,b]' -f -- x
#> compctl -x 's[]' -f -- x
#> compctl -x 's[a\]b] s[a,b] r[a\,b,c] s[[a]] s[a b]' -f -- x
#> compctl -x 's[it'\''s]' -f -- x
#> defines:compctl:2: unknown condition code: -
#> status 1
#>
#> compctl -x 's[a] ,  ' -f -- x
#> compctl -x 's[a] s[b] , p[1,2]' -f -- x

## Errors in extended completion
for condition in 'z[a]' 's[a' s 'c[1]' 'n[@]' 's[a] [b]' ',s[a]' 's [a]'; defines -x $condition -f -- x
defines -x 's[a]' -f x; defines -x 's[a]' -f; defines -x 's[a]' -x 's[b]' -f -- x
#> defines:compctl:2: unknown condition code: z
#> status 1
#>
#> defines:compctl:2: error after condition code: [
#> status 1
#>
#> defines:compctl:2: expected condition after condition code: s
#> status 1
#>
#> defines:compctl:2: error in condition
#> status 1
#>
#> defines:compctl:2: error in condition
#> status 1
#>
#> defines:compctl:2: unknown condition code: [
#> status 1
#>
#> defines:compctl:2: unknown condition code: ,
#> status 1
#>
#> defines:compctl:2: expected condition after condition code: s
#> status 1
#>
#> defines:compctl:2: missing command names
#> status 1
#>
#> defines:compctl:2: missing command names
#> status 1
#>
#> defines:compctl:2: recursive extended completion not allowed
#> status 1
#>

## Global match specifications
compctl -M '' 'm:{a-z}={A-Z}'; print $?; compctl -LM; compctl -L -M -C; compctl; compctl -M; compctl -LM
defines -M m:a=b -f x
#> 1
#> compctl -M '' 'm:{a-z}={A-Z}'
#> compctl -C -c -tn
#> compctl -M '' 'm:{a-z}={A-Z}'
#> COMMAND -c -tn
#> DEFAULT -f -tn
#> FIRST
#> MATCH '' 'm:{a-z}={A-Z}'
#> compctl -f -M 'm:a=b' x

## Errors in match specifications
for text in q:a=b m m: m:a m:= m:a= l:a 'l:a|' 'l:a|b' 'l:|=*' 'm:a=*' 'r:|.=** r:|=*' 'l:a||b=*' 'm:[a=b' 'm:{a=b' \
  x: x:a r:a=b r:a 'm:(a)=b' 'm:a*=b' 'l:|=*a'
  defines -M $text -f x
defines -M m:a=b bad
#> defines:compctl:2: unknown match specification character `q'
#> status 1
#>
#> defines:compctl:2: missing `:'
#> status 1
#>
#> defines:compctl:2: missing patterns
#> status 1
#>
#> defines:compctl:2: missing word pattern
#> status 1
#>
#> defines:compctl:2: need non-empty word or line pattern
#> status 1
#>
#> compctl -f -M 'm:a=' x
#> defines:compctl:2: missing line pattern
#> status 1
#>
#> defines:compctl:2: missing line pattern
#> status 1
#>
#> defines:compctl:2: missing word pattern
#> status 1
#>
#> compctl -f -M 'l:|=*' x
#> defines:compctl:2: need anchor for `*'
#> status 1
#>
#> compctl -f -M 'r:|.=** r:|=*' x
#> compctl -f -M 'l:a||b=*' x
#> defines:compctl:2: unterminated character class
#> status 1
#>
#> defines:compctl:2: unterminated character class
#> status 1
#>
#> compctl -f -M x: x
#> defines:compctl:2: unexpected pattern following x: specification
#> status 1
#>
#> defines:compctl:2: invalid pattern character `='
#> status 1
#>
#> defines:compctl:2: missing right anchor
#> status 1
#>
#> defines:compctl:2: invalid pattern character `('
#> status 1
#>
#> defines:compctl:2: invalid pattern character `*'
#> status 1
#>
#> defines:compctl:2: unknown match specification character `a'
#> status 1
#>
#> defines:compctl:2: missing `:'
#> status 1
#>

## A listing reads back as itself
compctl -u -x 's[+] c[-1,-f],r[a\,b,;]' -g '*(:t)' - 'q[s]' -fq -S "'" -- + -K fn -tn 'a b' 'c*' -odd
compctl -M '' 'r:|.=*'
before=$(compctl -L); compctl + 'a b' 'c*' -odd; eval $before; [[ $(compctl -L) = $before ]] && print -r $before
#> compctl -u -x 's[+] c[-1,-f] , r[a\,b,;]' -g '*(:t)' - 'q[s]' -fq -S \' -- + -tn -K fn 'c*'
#> compctl -u -x 's[+] c[-1,-f] , r[a\,b,;]' -g '*(:t)' - 'q[s]' -fq -S \' -- + -tn -K fn - -odd
#> compctl -u -x 's[+] c[-1,-f] , r[a\,b,;]' -g '*(:t)' - 'q[s]' -fq -S \' -- + -tn -K fn 'a\ b'
#> compctl -C -c -tn
#> compctl -D -f -tn
#> compctl -T
#> compctl -M '' 'r:|.=*'

## read -c and -l work only in a completion
read -c words; zmodload zsh/compctl; read -l line; read -cn index; print $?
zmodload -lF zsh/compctl
#> 1
#> +b:compcall
#> +b:compctl
#! read: no loaded module provides read for completion context
#! read: option valid only in functions called via compctl
#! read: option valid only in functions called via compctl

## The first use loads the module
zmodload -e zsh/compctl; print $?; compctl -f x; zmodload -e zsh/compctl; print $?
#> 1
#> 0
