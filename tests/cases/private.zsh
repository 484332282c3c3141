## A function that is called sees the outer parameter
inner() { print $x; x=set }; outer() { private x=1; print ${(t)x}; inner; print $x; () { print $x } }
x=global; outer; print $x
#> scalar-local-hide-special
#> global
#> 1
#> set
#> set

## Without an outer one it is unset there, and can only be made local
inner() { print ${+x} ${(t)x}; unset x; private x=3; print $x }; outer() { private x=1; inner; print $x }; outer
inner() { local x=2; () { print $x } }; outer
inner() { x=2; print not reached }; outer
#> 0
#> 3
#> 1
#> 2
#> 1
#! inner: x: can't change parameter attribute
#? 1

## A parameter that exists cannot become private
f() { local x=0; private x y=1; print $? $x $y; private y=2; print $y; private IFS; private -h SECONDS=a; print $SECONDS }; f
#> 1 0 1
#> 1
#> a
#! f:private: can't change scope of existing param: x
#! f:private: can't change scope of existing param: y
#! f:private: can't change scope of existing param: IFS

## The type of a private parameter stays
f() { private -i n=3+4; print $n ${(t)n}; private -a a; a=word; print ${(t)a} $a; typeset -p n }; f
f() { private x=1; typeset -i x; print not reached }; (f)
f() { private y; y=(1 2); print not reached }; f
#> 7 integer-local-hide-special
#> array-local-hide-special word
#! f:typeset: x: can't change type of a special parameter
#! f: y: attempt to assign array value to non-array
#? 1

## Loading the module adds a reserved word and a flag
f() { local -P a=(1 2); print ${(t)a} $a }; f; whence -w private
zmodload zsh/param/private; f; whence -w private; print $reswords
g() { private b=(3 4) c=$(print 5 6); print $b / $c; private -g d }; g
#>
#> private: builtin
#> array-local-hide-special 1 2
#> private: reserved
#> if export declare function else float end do typeset then integer { select readonly coproc } ! case [[ repeat done for while time esac private until local fi nocorrect foreach elif
#> 3 4 / 5 6
#! f:local: bad option: -P
#! g:private: bad option: -g
#? 1

## Outside a function it is an ordinary declaration
private t=1; print ${(t)t}; () { print $t }
#> scalar
#> 1
