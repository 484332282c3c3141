# `compiled FILE PATH...` writes the index of a .zwc file as zcompile does. Each PATH has up to 7 bytes.
word() { printf "\\x$(([##16] $1))\\0\\0\\0" }
compiled() {
  local file=$1 it; shift
  { printf '\7\6\5\4\0\0\0\0%s' ${version:-5.9}; repeat 37 printf '\0'
    for it; do word $((12 + 8 * $#)); repeat 3 word 0; word 8; word $((4 * ($#it - ${#it:t})))
      printf %s $it; repeat $((8 - $#it)) printf '\0'; done } >$file
}
marks() { local it; for it; print -r -- $it: ${${(f)"$(functions $it)"}[-2]#?} }
mkdir lib; fpath=(lib)

## -w marks the functions that a compiled file names
compiled all.zwc one dir/two; print 'print ran $0 $@' >lib/one
autoload -w all; marks one two; one a
autoload -wUz all.zwc; marks one two; autoload +X -w all; print $?; marks one two
#> one: builtin autoload -X
#> two: builtin autoload -X
#> ran one a
#> one: builtin autoload -XUz
#> two: builtin autoload -XUz
#> 1
#> one: print ran $0 $@
#> two: builtin autoload -X
#! zsh:13: two: function definition file not found

## -w refuses what is not a compiled file of this version
compiled good.zwc one; version=5.8 compiled old.zwc two; print text >text.zwc; head -c 60 good.zwc >cut.zwc; mkdir dir.zwc
for file in missing old text cut dir; do autoload -w $file; print $?; done
autoload -w text good; print $?; autoload -w good text; print $?; functions + one two
#> 1
#> 1
#> 1
#> 1
#> 1
#> 0
#> 1
#> one
#! autoload: can't open zwc file: missing.zwc
#! autoload: zwc file has wrong version (zsh-5.8): old.zwc
#! autoload: invalid zwc file: text.zwc
#! autoload: invalid zwc file: cut.zwc
#! autoload: invalid zwc file: dir.zwc
#! autoload: invalid zwc file: text.zwc
#! autoload: invalid zwc file: text.zwc
#? 1

## -d counts only when the function is first marked
autoload -d a; autoload b; autoload -d b; autoload -d /x/c /x/d; autoload +d d; marks a b c d
#> a: builtin autoload -Xc
#> b: builtin autoload -X
#> c: builtin autoload -Xc /x
#> d: builtin autoload -X /x

## A path replaces an earlier path, but not an earlier choice of $fpath
autoload /x/a; autoload /y/a; autoload b; autoload /y/b; marks a b
#> a: builtin autoload -X /y
#> b: builtin autoload -X

## +r and +R search at once too
: >lib/a; autoload +r a; fpath=(); a; print $?; (autoload +R b; print not reached)
#> 0
#! zsh: b: function definition file not found
#? 1

## Listing by marks
unfunction word compiled marks; f() { : }; functions -t f; autoload -k a; autoload -z b; autoload c
autoload +t; print; autoload +d; print; functions +k; print; functions -k | grep '()'
#> a
#> b
#> c
#> f
#>
#> a
#> b
#> c
#>
#> a
#>
#> a () {
#> b () {

## Flags that contradict one another
functions +u; functions +k -z; autoload -k +z a; f() { autoload -Xm }; f; functions +c; print $?
#> 1
#! functions: invalid option(s)
#! functions: invalid option(s)
#! autoload: invalid option(s)
#! f:autoload: invalid option(s)
#! functions: -c: requires two arguments

## -X outside a function
autoload -X; print $?; eval 'autoload -X a b'; eval 'autoload -X; print not reached'; print $?
#> 1
#> 1
#! autoload: invalid option(s)
#! autoload: -X: too many arguments
#! autoload: bad autoload

## +X reports a missing file as if from outside the function
f() { autoload +X a }; f; g() { f }; g
#! zsh: a: function definition file not found
#! f: a: function definition file not found
#? 1

## A bad pattern does not stop the others
fa() { : }; fb() { : }; functions -m '[' fa; print $?; disable -f fb; unfunction -m '[' 'f?'; print $?; disable -f
#> fa () {
#> ‹09›:
#> }
#> 1
#> 1
#! functions: bad pattern : [
#! unfunction: bad pattern : [

## $0 of a mathematical function is its name in arithmetic
f() { print $0 $funcstack; g; (( 7 )) }; g() { print $0 }; functions -M seven 0 0 f; print $(( seven() )); f
#> seven f
#> g
#> 7
#> f f
#> g

## Marking a function again
f() { : }; disable -f f; autoload f; autoload -d g g; marks f g; autoload -R +X h; print $?
#> f: builtin autoload -X
#> g: builtin autoload -X
#> 1
#! zsh:11: h: function definition file not found

## A path that ends in a slash is a name
autoload /x/; functions + /x/
#> /x/

## A function with a compiled file that is no older is parsed without the caller's options and aliases
print 'print *(N) $0' >lib/one; touch -t 200101010000 lib/one
base64 -d >lib.zwc <<END
BwYFBAB4AAA1LjkAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEwAAACsAAAAAAAAAIAAAAAcAAAAAAAAAb25lAEECAAAC
FAAAgwAAAGYAAAAAAAAAGQAAACuEAQAAAAAAcHJpbnQAh4hOigAABAUGBwJ4AAA1LjkAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAEwAAACsAAAAAAAAAIAAAAAcAAAAAb25lAAAAAkEAABQCAAAAgwAAAGYAAAAAAAAAGQABhCsAAAAAcHJpbnQAh4hOigAA
END
alias print='print alias'
(autoload one; one); (setopt shglob; autoload +X one; unsetopt shglob; one)
mv lib.zwc lib/one.zwc; (autoload one; one)
touch -t 200001010000 lib/one.zwc; (autoload one; one)
#> lib lib.zwc one
#> lib lib.zwc one
#> lib one
#> alias lib one
