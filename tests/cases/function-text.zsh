show() { functions[f]=$1; functions f }

## Short forms are shown as long ones
show 'for a b (1 2) c; for a; d; for ((i=0; i<3 ;)) e; while ((a)) b; until a; do b; done; repeat 2 c; select a (1) b'
#> f () {
#> ‹09›for a b in 1 2
#> ‹09›do
#> ‹09›‹09›c
#> ‹09›done
#> ‹09›for a
#> ‹09›do
#> ‹09›‹09›d
#> ‹09›done
#> ‹09›for ((i=0; i<3 ; )) do
#> ‹09›‹09›e
#> ‹09›done
#> ‹09›while ((a))
#> ‹09›do
#> ‹09›‹09›b
#> ‹09›done
#> ‹09›until a
#> ‹09›do
#> ‹09›‹09›b
#> ‹09›done
#> ‹09›repeat 2
#> ‹09›do
#> ‹09›‹09›c
#> ‹09›done
#> ‹09›select a in 1
#> ‹09›do
#> ‹09›b
#> ‹09›done
#> }

## Branches of if
show 'if (a) b; if [[ a ]] { b } elif c; d; then e; else f; fi'
#> f () {
#> ‹09›if (
#> ‹09›‹09›‹09›a
#> ‹09›‹09›)
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> ‹09›if [[ -n a ]]
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›elif c
#> ‹09›‹09›d
#> ‹09›then
#> ‹09›‹09›e
#> ‹09›else
#> ‹09›‹09›f
#> ‹09›fi
#> }

## Arms of case
show 'case x in a|b) c; d;; ( e | f ) { g };& |h) ;| esac; case x in esac'
#> f () {
#> ‹09›case x in
#> ‹09›‹09›(a | b) c
#> ‹09›‹09›‹09›d ;;
#> ‹09›‹09›(e|f) {
#> ‹09›‹09›‹09›‹09›g
#> ‹09›‹09›‹09›} ;&
#> ‹09›‹09›( | h)  ;|
#> ‹09›esac
#> ‹09›case x in
#> ‹09›esac
#> }

## Groups, empty ones too
show '{ a } always { b } >c; ( d ); { }; ( )'
#> f () {
#> ‹09›{
#> ‹09›‹09›a
#> ‹09›} always {
#> ‹09›‹09›b
#> ‹09›} > c
#> ‹09›(
#> ‹09›‹09›d
#> ‹09›)
#> ‹09›{
#> ‹09›‹09›
#> ‹09›}
#> ‹09›(
#> ‹09›‹09›
#> ‹09›)
#> }

## Nested and anonymous functions
show 'g h() a >b; function i { c } 2>d; () { e } f >g; j() { }'
#> f () {
#> ‹09›g h () {
#> ‹09›‹09›a > b
#> ‹09›}
#> ‹09›i () {
#> ‹09›‹09›c
#> ‹09›} 2> d
#> ‹09›() {
#> ‹09›‹09›e
#> ‹09›} f > g
#> ‹09›j () {
#> ‹09›‹09›
#> ‹09›}
#> }

## Lists and pipelines
show 'a & b &! ! c |& d && coproc e || time f | g; time; nocorrect h'
#> f () {
#> ‹09›a &
#> ‹09›b &|
#> ‹09›! c 2>&1 | d && coproc e || time f | g
#> ‹09›time
#> ‹09›h
#> }

## Assignments are followed by a space
show 'a=1 b[2]+=(3 [4]=5) c; d=; typeset -x e=(1) f >g; local h'
#> f () {
#> ‹09›a=1 b[2]+=(3 [4]=5) c
#> ‹09›d=‹20›
#> ‹09›typeset -x e=(1) f  > g
#> ‹09›local h
#> }

## Redirections go last and lose their default numbers
show '0<a b 1>c 2>>d 3<>e >!f &>g >&h >>&i &>>|j <<<k 2>&1 <&- {l}>m; >n'
#> f () {
#> ‹09›b < a > c 2>> d 3<> e >| f &> g >&h &>> i &>>| j <<< k 2>&1 <&- {l}> m
#> ‹09› > n
#> }

## Here-documents follow their line
show $'cat <<A <<-"B" | b\nx $y\nA\n\tz\n\tB\nc'
#> f () {
#> ‹09›cat <<A <<"B" | b
#> x $y
#> A
#> z
#> B
#> ‹09›c
#> }

## Tests get parentheses where operators mix
show '[[ a || b && ! c ]]; [[ ! ( a && (b && c) ) ]]; [[ a<b || a == b || a -nt b || a =~ b || a -foo b || -foo a b ]]'
#> f () {
#> ‹09›[[ -n a || ( -n b && ! -n c ) ]]
#> ‹09›[[ ! ( -n a && -n b && -n c ) ]]
#> ‹09›[[ a < b || a == b || a -nt b || a =~ b || a -foo b || -foo a b ]]
#> }

## Words stay as written
show $'a "b\\\nc" \'d\' $\'\\n\' `e  f` $(g   h) \\i ${j:-k} $((1 +  2)); ((  l ))'
#> f () {
#> ‹09›a "bc" 'd' $'\n' `e  f` $(g   h) \i ${j:-k} $((1 +  2))
#> ‹09›((  l ))
#> }

## The functions parameter holds the body
f() { a; b }; g() { a } >c; h() { }
print -r -- "[$functions[f]]" "[$functions[g]]" "[$functions[h]]"; functions h
#> [‹09›a
#> ‹09›b] [{
#> ‹09›a
#> } > c] [‹09›]
#> h () {
#> ‹09›
#> }

## On one line, as hooks and job listings see code [interactive]
preexec() { print -r -- "$2" }
if false; then :; elif false; then :; else :; fi
for a in 1; :; for ((;0;)) :
{ :; : } always { : }; ( : ) >f; { }; f() { a } >g; () { : } b
case x in a|b) :;; d) :; :;& esac
: <<A <<'B'
"$x"
A
'y'
B
#> if false; then; :; elif false; then; :; else; :; fi
#> for a in 1; do; :; done; for ((; 0; )) do; :; done
#> {; :; :; } always {; :; }; ( :; ) > f; { ; }; f () { ... } > g; () { ... }
#> case x in (a | b) : ;; (d) :; : ;& esac
#> : <<<"\"$x\"" <<<''\''y'\'''
