## Naming an existing parameter prints it, unless TYPESET_SILENT is set
a=1 b=(1 'x y' ''); typeset -A h=(k v 'a b' '')
typeset a b h new
typeset -g a
setopt typesetsilent; typeset a
#> a=1
#> b=( 1 'x y' '' )
#> h=( ['a b']='' [k]=v )

## A change of type converts a single value and empties a list
a=1+2; typeset -i a; typeset -p a
typeset -F2 a; typeset -p a
typeset -E a; typeset -p a
typeset +E a; typeset -p a
typeset -a a; typeset -p a
a=(1 2); typeset -i a; typeset -p a
typeset -A a; typeset -p a
a=(k v); typeset -a a; typeset -p a
a=(1 2); typeset +a a; typeset -p a
#> typeset -i a=3
#> typeset -F a=3.00
#> typeset -E a=3.0e+00
#> typeset a=3.0e+00
#> typeset -a a=(  )
#> typeset -i a=0
#> typeset -A a=( )
#> typeset -a a=(  )
#> typeset a=''

## A change of type keeps only export and read-only
typeset -xuL4 a=b; typeset -i a; typeset -p a
typeset -xU b=(1); typeset -A b; typeset -p b
typeset -xt c=1; typeset c=(1); typeset -p c
integer d; typeset d=(1); typeset -p d
typeset -ir e=1; typeset -F e; typeset -p e
#> export -i a=0
#> typeset -Ax b=( )
#> typeset -ax c=( 1 )
#> typeset -a d=( 1 )
#> typeset -Fr e=1.0000000000

## A plain assignment of another shape makes a new parameter
typeset -A h; h=a; typeset -p h
typeset -xL3 s; s=(a b); typeset -p s
typeset -Ux a=(a b); a=x; typeset -p a
typeset -xZ3 -i n; n=(1); typeset -p n
typeset -U q; q=(a a); typeset -p q
#> typeset h=a
#> typeset -a s=( a b )
#> typeset a=x
#> typeset -a n=( 1 )
#> typeset -aU q=( a )

## The value must suit the type
(a=(1 2); typeset a=x; print not reached)
(typeset -i n=(1))
(typeset -a a=x)
(typeset -A h=x)
(builtin typeset -a 'a=(x y)')
(typeset -A h=(a))
(f() { local -a e; local e=1 }; f)
#! typeset: a: inconsistent type for assignment
#! typeset: n: inconsistent type for assignment
#! typeset: a: inconsistent type for assignment
#! typeset: h: inconsistent type for assignment
#! typeset: a: inconsistent type for assignment
#! zsh: bad set of key/value pairs for associative array
#! f:local: e: inconsistent type for assignment
#? 1

## Names are checked
(typeset 1a=2; print not reached)
(typeset a-b)
(typeset 1=2)
(typeset '')
(builtin typeset b+=1)
typeset é=1; print $é
#> 1
#! typeset: not an identifier: 1a
#! typeset: not valid in this context: a-b
#! typeset: not an identifier: 1
#! typeset: not valid in this context:‹20›
#! typeset: not valid in this context: b+

## Each name has its own flags
typeset -Q a; export -g a; local -f a; local -g a; local -m a; integer -a a
readonly -r a; export -x a; float -i a; export +x a; export -f a; print $?
#> 1
#! typeset: bad option: -Q
#! export: bad option: -g
#! local: bad option: -f
#! local: bad option: -g
#! local: bad option: -m
#! integer: bad option: -a
#! readonly: bad option: -r
#! export: bad option: -x
#! float: bad option: -i
#! export: bad option: +x
#! export: invalid option(s)

## -p prints commands, and -p1 one element on each line
typeset -A h=('a b' 1 z '' '' 2 ']' 3 b 4) e; typeset -a a=(1 'x y' '') f
typeset -p h e a f
typeset -p1 h e a f
typeset -p2 h; print $?
typeset -p missing 'a[1]' 1; print $?
b=1; typeset -pi b=2; print $b
typeset -p status ARGC options; print $?
#> typeset -A h=( ['']=2 [']']=3 ['a b']=1 [b]=4 [z]='' )
#> typeset -A e=( )
#> typeset -a a=( 1 'x y' '' )
#> typeset -a f=(  )
#> typeset -A h=(
#>   ['']=2
#>   [']']=3
#>   ['a b']=1
#>   [b]=4
#>   [z]=''
#> )
#> typeset -A e=()
#> typeset -a a=(
#>   1
#>   'x y'
#>   ''
#> )
#> typeset -a f=()
#> 1
#> 1
#> typeset b=1
#> 1
#> 0
#! typeset: bad argument to -p: 2
#! typeset: no such variable: missing
#! typeset: no such variable: a[1]
#! typeset: no such variable: 1

## -p words the command for the scope that it is printed in
g() { typeset -p a b c d e }
f() { local a=1; local -x b=1; local -xa c=(1); typeset -g d=1; export e=1; typeset -p a b c d e; g }
f
#> typeset a=1
#> typeset -x b=1
#> typeset -ax c=( 1 )
#> typeset -g d=1
#> export e=1
#> typeset -g a=1
#> export -x b=1
#> typeset -g -ax c=( 1 )
#> typeset -g d=1
#> export e=1

## Values are quoted so that they read back
a=$'x\ny' b="it's" c='~' d='a=b' e=é f=$'\xff'
typeset -p a b c d e f
#> typeset a=$'x\ny'
#> typeset b='it'\''s'
#> typeset c='~'
#> typeset d='a=b'
#> typeset e=é
#> typeset f=$'\M-\C-?'

## Integer bases
typeset -i 16 b=255; print $b; typeset -p b; typeset b
typeset -i b; print $b
typeset -i8 b; print $b
typeset +i b; typeset -p b
typeset -i 1 a; typeset -i37 a; typeset -i0 a; typeset -i2x a; print $? $+a
#> 16#FF
#> typeset -i16 b=255
#> b=255
#> 16#FF
#> 8#377
#> typeset b='8#377'
#> 1 0
#! typeset: invalid base (must be 2 to 36 inclusive): 1
#! typeset: invalid base (must be 2 to 36 inclusive): 37
#! typeset: invalid base (must be 2 to 36 inclusive): 0
#! typeset: bad base value: 2x

## The first assignment gives an integer its base
typeset -i j; j=16#ff; typeset -p j
typeset -i k=0x10; print $k
#> typeset -i16 j=255
#> 16#10

## Floats
float a=1; typeset -p a
float -F3 a; print $a
typeset -E3 c=1234; print $c
typeset -F c; typeset -p c
integer -x b=2.7; typeset -p b
typeset -F 0 z; print $z
typeset -F2x a; print $?
#> typeset -E a=1.000000000e+00
#> 1.000
#> 1.23e+03
#> typeset -F c=1234.000
#> export -i b=2
#> 0.0000000000
#> 1
#! typeset: bad precision value: 2x

## Justification
typeset -Z6 a=' 12' b=-12 c=ab d=1234567 e='  ' f='1 '
typeset -Z8 -i g=-12; typeset -Z8 -i16 h=-255; typeset -Z8 -F2 i=-1.5
typeset -LZ5 j=' 0012' k=0012; typeset -R3 l='ab  ' m=abcde n=é; typeset -L3 o=$'\t ab' p=éèàù
print -r "<$a><$b><$c><$d><$e><$f><$g><$h><$i><$j><$k><$l><$m><$n><$o><$p>"
setopt cbases; print $h
typeset -p a j; print ${(t)a} ${(t)j} ${(t)l}
typeset -L3x q; print $?
#> < 00012><   -12><    ab><234567><      ><00001 ><-0000012><-16#00FF><-0001.50>< 0012><12   ><b  ><cde><  é><ab ><éèà>
#> -0x000FF
#> typeset -Z6 a=' 12'
#> typeset -L5 -Z5 j=' 0012'
#> scalar-right_zeros scalar-left-right_zeros scalar-right_blanks
#> 1
#! typeset: bad width value: 3x

## The first assignment gives the width
typeset -L x; x=abc; x=abcdef; typeset -p x
typeset -Z y=12; typeset -p y
typeset -R z; z=; z=ab; typeset -p z
typeset -iL i=123; typeset -p i
w=abc; typeset -Z w; typeset -p w; print "<$w>"
#> typeset -L3 x=abcdef
#> typeset -Z2 y=12
#> typeset -R2 z=ab
#> typeset -iL3 i=123
#> typeset -Z w=abc
#> <abc>

## Later flags replace earlier ones of their kind
typeset -L 3 -u e=abcdef; typeset -p e
typeset -R e; typeset -p e
typeset +R e; typeset -p e
typeset -l e; typeset -p e
typeset -L e; typeset -p e
#> typeset -L3 -u e=abcdef
#> typeset -R3 -u e=abcdef
#> typeset -u e=abcdef
#> typeset -l e=abcdef
#> typeset -L3 -l e=abcdef

## Flags that contradict each other cancel
typeset -iF a; typeset -aA b; typeset -ia c; typeset -EF d; typeset -LRZ3 e; typeset -ul f; typeset -RZ4 g
typeset -p a b c d e f g
#> typeset a=''
#> typeset -A b=( )
#> typeset -i c=0
#> typeset -F d=0.0000000000
#> typeset e=''
#> typeset f=''
#> typeset g=''

## The environment gets case and base but not justification
typeset -xZ6 a=12; typeset -xu b=a; typeset -xF2 c=1; typeset -xi16 d=255; typeset -xa e=(1)
env | grep -E '^[a-e]=' | sort
#> a=12
#> b=A
#> c=1.00
#> d=16#FF

## Every attribute in (t), in -p and in a listing
f() { typeset -RlrtxUhH +g x; print ${(t)x}; typeset -p x; typeset +m x }; f
#> scalar-local-right_blanks-lower-readonly-tag-export-unique-hide-hideval
#> typeset -RlrtxU x
#> local right justified lowercase readonly tagged exported unique x

## Unique arrays
typeset -U a=(b a b); print $a
a+=(a c); a[1]=c; print $a
b=(1 1 2); typeset -U b; print $b
typeset +U b; b+=1; print $b
#> b a
#> c a
#> 1 2
#> 1 2 1

## Read-only parameters
readonly a=1
(a=2; print not reached)
(typeset a=2)
(unset a)
(readonly a=3)
f() { local a=3; print $a }; f
typeset +r a=2; print $a
readonly b=(1); (b[1]=2); (b+=(2))
typeset -Ar h=(k v); (h[k]=w)
#> 3
#> 2
#! zsh: read-only variable: a
#! zsh: read-only variable: a
#! zsh: read-only variable: a
#! zsh: read-only variable: a
#! zsh: read-only variable: b
#! zsh: read-only variable: b
#! zsh: read-only variable: h
#? 1

## POSIX_BUILTINS marks unset parameters and never lifts read-only
setopt posixbuiltins
readonly a; export b; print $+a $+b
readonly -p; export -p | grep -w b
(a=1)
c=1; readonly c; (typeset +r c)
f() { readonly d=1 }; f; print $d
#> 0 0
#> readonly a
#> export b
#> 1
#! zsh: read-only variable: a
#! zsh: read-only variable: c

## TYPESET_TO_UNSET declares without a value
setopt typesettounset
typeset -i a; typeset -a b; typeset -A h; typeset s
print $+a $+b $+h $+s ${(t)a} ${s-unset}
typeset -p a b h s
a=1+1 b+=x h[k]=v; typeset -p a b h
#> 0 0 0 0 integer unset
#> typeset -i a
#> typeset -a b
#> typeset -A h
#> typeset s
#> typeset -i a=2
#> typeset -a b=( x )
#> typeset -A h=( [k]=v )

## Elements
typeset 'a[2]=x' 'b[1]'; typeset a[3]=y; typeset a[1]=(p q); typeset -p a b
typeset -A h; typeset 'h[k]=v'
f() { typeset -g 'h[j]=w'; local -a l; local l[2]=x; typeset -p l }; f; typeset -p h
(f() { local a[1]=z }; f)
(typeset -r 'h[k]=1')
(typeset -i 'a[1]=2')
(typeset -a 'b[1]=2')
#> typeset -a a=( p q x y )
#> typeset -a b=( '' )
#> typeset -a l=( '' x )
#> typeset -A h=( [j]=w [k]=v )
#! f:local: a[1]: can't create local array elements
#! typeset: h[k]: can't create readonly array elements
#! typeset: a[1]: inconsistent array element or slice assignment
#! typeset: b[1]: inconsistent type for assignment
#? 1

## Which forms are local
f() { local a=1; typeset -g b=1; typeset -x c=1; local -x d=1; export e=1; readonly r=1; integer i; declare -x +g j=1 }
f; print $+a $+b $+c $+d $+e $+r $+i $+j
unsetopt globalexport; f() { typeset -x k=1; export l=1 }; f; print $+k $+l
#> 0 1 1 0 1 0 0 0
#> 0 1

## Scope is dynamic, and an unset local stays local
a=outer
g() { print $a; a=changed }
f() { local a=inner; g; print $a; unset a; print ${a-unset}; g; typeset -p a }
f; print $a
#> inner
#> changed
#> unset
#>
#> typeset a=changed
#> outer

## Declaring a local again prints or changes it
f() { local a=1; local a; local -i a; local a=2+2; print $a; export a; typeset -p a }; f; print $+a
#> a=1
#> 4
#> typeset -ix a=4
#> 0

## A local hides an exported parameter from the environment
export X=1
f() { local X=2; env | grep -c '^X='; local -x X; env | grep '^X=' }; f; env | grep '^X='
#> 0
#> X=2
#> X=1

## Tied parameters
typeset -T A a=(1 2) ,; print $A; typeset -p A a
A=x,,y; print -l $a
a+=z; print $A
typeset -T A a +; print $A
a=word; typeset -p a
A=; typeset -p a
(A=(1 2))
unset a; print $+A $+a
#> 1,2
#> typeset -T A a=( 1 2 ) ,
#> typeset -aT A a=( 1 2 ) ,
#> x
#> y
#> x,,y,z
#> x++y+z
#> typeset -aT A a=( word ) +
#> typeset -aT A a=( '' ) +
#> 0 0
#! zsh: A: attempt to assign array value to non-array

## Tying keeps a scalar's value and its export
export X=a:b; typeset -T X x; typeset -p X x
typeset -xTU Y=a:a y; typeset -p Y y
y+=(b a); env | grep '^Y='
typeset -T B b ''; b=(x y); typeset -p B; print ${(V)B}
X=1; typeset -i X; print $+x
#> export -T X x=( a b )
#> typeset -aT X x=( a b )
#> export -UT Y y=( a )
#> typeset -aUT Y y=( a )
#> Y=a:b
#> typeset -T B b=( x y ) ''
#> x^@y
#> 0

## Tied parameters in functions
typeset -T A a=(1 2)
f() { local A=x:y; print $a; a=(3); print $A }; f; print $A
g() { typeset -T A=7:8 a; print $a; typeset -rT C=1 c; print ${(t)c} }; g; print $A $+C
#> 1 2
#> x:y
#> 3
#> 7 8
#> array-local-readonly-tied
#> 3 0

## Errors of -T
typeset -T B; typeset -T a b c d; typeset -T D d=x; typeset -T D=(x) d; typeset -Tm A a
typeset -T PATH foo; typeset -T foo path; typeset -T PATH path +; typeset -T PATH path; print $?
typeset -T X x; typeset -T X z
(typeset -T B B); (typeset -T C=1 c=(2)); (typeset -T 'E[1]' e); (typeset -T 1a b); (typeset +T X)
(readonly R=1; typeset -T R r); :
#> 0
#! typeset: -T requires names of scalar and array
#! typeset: too many arguments for -T
#! typeset: second argument of tie must be array: d
#! typeset: first argument of tie must be scalar: D
#! typeset: incompatible options for -T
#! typeset: PATH special parameter can only be tied to special parameter path
#! typeset: path special parameter can only be tied to special parameter PATH
#! typeset: cannot change the join character of special tied parameters
#! typeset: can't tie already tied scalar: X
#! typeset: can't tie a variable to itself: B
#! typeset: only one tied parameter can have value: C
#! typeset: can't tie array elements: E[1]
#! typeset: not an identifier: 1a
#! typeset: use unset to remove tied variables
#! zsh: read-only variable: R

## Patterns with -m
a1=1 a2=(1); integer a3; export a4=1; typeset -H a5=1
typeset -m 'a?'; typeset +m 'a?'; typeset -pm 'a?'
typeset -xm 'a[12]'; typeset +m 'a?'; typeset +xm 'a?'
typeset -m 'a[13]'=7; print $a1 $a3
f() { typeset +g -m a1; print "<$a1>" }; f
typeset -m 'zz*'; print $?; typeset -m '['; print $?
#> a1=1
#> a2=( 1 )
#> a3=0
#> a4=1
#> a5=1
#> a1
#> array a2
#> integer a3
#> a4
#> a5
#> typeset a1=1
#> typeset -a a2=( 1 )
#> typeset -i a3=0
#> export a4=1
#> typeset a5
#> a1
#> array exported a2
#> integer a3
#> a4
#> a5
#> a1
#> a2
#> a4
#> 7 7
#> <>
#> 0
#> 1
#! typeset: bad pattern : [

## -H hides a value from listings
typeset -H a=1; typeset -p a; typeset a; typeset | grep -x a; print $a
#> typeset a
#> a=1
#> a
#> 1

## Listing by attribute
typeset -U u=(1); typeset -t t=1; typeset -L3 l=a; typeset -F f; typeset -E e; typeset -A h=(a b)
typeset -U; typeset +U; typeset -t +; typeset -L; typeset -tU; typeset -pt; typeset -F; float; typeset -A
typeset -Z4 z=1; typeset -u up; typeset -i16 x; typeset -T S s
typeset | grep -E ' (u|t|l|f|e|z|up|x|h|S|s)='
readonly q=1; readonly | grep '^q'; readonly -p; typeset -a | grep -E '^[uh]='
#> u=( 1 )
#> u
#> t
#> l=a
#> t=1
#> u=( 1 )
#> typeset -t t=1
#> f=0.0000000000
#> e=0.000000000e+00
#> h=( [a]=b )
#> tied s S=''
#> float e=0.000000000e+00
#> float f=0.0000000000
#> association h=( [a]=b )
#> left justified 3 l=a
#> array tied S s=(  )
#> tagged t=1
#> array unique u=( 1 )
#> uppercase up=''
#> integer 16 x=0
#> zero filled 4 z=1
#> q=1
#> typeset -r q=1
#> u=( 1 )

## typeset -f hands over to functions
f() { print a }; g() { : }
typeset -f f; typeset +f; typeset -f +; declare -fm 'g*'
typeset -fu h; typeset -f h; typeset -f missing; print $?
#> f () {
#> ‹09›print a
#> }
#> f
#> g
#> f
#> g
#> g () {
#> ‹09›:
#> }
#> h () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> 1

## An assignment is not split or globbed, and hides the status of its substitution
v='a b*'; typeset a=$v b=($=v[1,3]) c=$(exit 3); print $?; typeset -p a b
builtin typeset d=$(print two words); typeset -p d words
typeset {x,y}=1; n=z=2; typeset $n; print $x $y $z
#> 0
#> typeset a='a b*'
#> typeset -a b=( a b )
#> typeset d=two
#> typeset words=''
#> 1 1 2

## unset
a1=1 a2=2 b=1 c=(1 2 3); typeset -A h=(a 1 b 2)
unset -v b missing 'c[2]' 'h[a]'; print $? $+b; typeset -p c h
unset -m 'a?'; print $? $+a1 $+a2
unset -m 'zz*'; print $?; unset -m '['; unset; unset -n a
f() { : }; unset -f f; unset -f f; print $?
(unset 1a); (unset a-b); (unset 'a[1'); (unset ''); (unset '?'); unset 1; print $?
#> 0 0
#> typeset -a c=( 1 '' 3 )
#> typeset -A h=( [b]=2 )
#> 0 0 0
#> 1
#> 1
#> 0
#! unset: bad pattern : [
#! unset: not enough arguments
#! unset: bad option: -n
#! unset: no such hash table element: f
#! unset: 1a: invalid parameter name
#! unset: a-b: invalid parameter name
#! unset: a[1: invalid parameter name
#! unset: : invalid parameter name
#! unset: ?: invalid parameter name

## ALL_EXPORT
z=1; setopt allexport
a=1; b=(1); typeset c=1; integer d; z=2
f() { local e=1; typeset -p e }; f; typeset -p a b c d z
#> typeset -x e=1
#> export a=1
#> typeset -ax b=( 1 )
#> export c=1
#> export -i d=0
#> export z=2

## WARN_CREATE_GLOBAL
setopt warncreateglobal; old=1
f() { a=1; b=(1); (( c=1 )); typeset -g d=1; read e <<<1; for g in 1; :; : ${h:=1}; set -A i 1; j=1 true; export l=1; old=2 }
f
#! f: scalar parameter a created globally in function f
#! f: array parameter b created globally in function f
#! f: numeric parameter c created globally in function f
#! f: scalar parameter e created globally in function f
#! f: scalar parameter g created globally in function f
#! f: scalar parameter h created globally in function f
#! f: array parameter i created globally in function f

## WARN_NESTED_VAR
setopt warnnestedvar; a=1 b=(1); integer c; typeset -A h
g() { l=1 }
f() { a=2; b=(2); ((c=2)); b[1]=3; a+=1; h[a]=1; h=(); typeset -g a=3; local l; g; PATH=$PATH; b+=(1) }
f
#! f: scalar parameter a set in enclosing scope in function f
#! f: array parameter b set in enclosing scope in function f
#! f: numeric parameter c set in enclosing scope in function f
#! f: scalar parameter a set in enclosing scope in function f
#! f: array parameter h set in enclosing scope in function f
#! g: scalar parameter l set in enclosing scope in function g
#! f: array parameter b set in enclosing scope in function f

## readonly takes no -T
readonly -T LIST list

## -k and -z print nothing, nor does a parameter without a value
x=1; typeset -z x; typeset -k x; setopt typesettounset; f() { local y; local y }; f; print done
#> done

## Values are expanded after the redirections
f() { local x=$(print noisy >&2; print v) 2>/dev/null; print $x }; f; typeset y=$(cat) <<<in; print $y
typeset z=$(print ran >&2) >no/file; print $? ${+z}
#> v
#> in
#> 1 0
#! zsh: no such file or directory: no/file

## A number in the next word belongs to the first letter that takes one, and the other letters are lost
typeset -LZ 3 k=001; typeset -Fx 2 m=1; typeset -ri 2 o=1; typeset -iL8 g; typeset -p k m o g
#> typeset -L3 k=001
#> typeset -F m=1.00
#> typeset -i2 -r o=1
#> typeset -iL8 g=0

## A number gets its width from the text that is assigned
typeset -iZ a=; integer -R b; (( b = 123 )); typeset -L c; (( c = 100 )); typeset -iZ d=1+2; typeset -p a b c d
#> typeset -iZ a=0
#> typeset -iR b=123
#> typeset -L3 c=100
#> typeset -iZ3 d=3

## A float that is not finite
float a=1e400 b=-1e400; print $a; typeset -p a b
#> Inf
#> typeset -E a=inf
#> typeset -E b=-inf

## Any flag sends an empty exported parameter to the environment
export x; printenv x; print $?; typeset -u x; printenv x; print $?
#> 1
#>
#> 0

## A read-only parameter cannot be unset through its partner
typeset -T A a; readonly A; a=(2); print $A; unset a; print no
#> 2
#! zsh: read-only variable: A
#? 1

## A tied array is read-only before it gets its value
readonly -T A=x:y a; print $a ${(t)A} ${(t)a}; readonly -T B b=(x); print no
#> x y scalar-readonly-tied array-readonly-tied
#! zsh: read-only variable: b
#? 1

## A special array cannot be the scalar of a pair
typeset -T path PATH; print no
#! typeset: path: can't change type of a special parameter
#? 1

## A number has no elements to unset
integer i=12; unset 'i[1]'; print no
#! unset: i: invalid element for unset
#? 1

## Without GLOBAL_EXPORT, -m makes parameters local
unsetopt globalexport; a1=1; f() { typeset -m 'a?'=5; typeset -pm 'a?' }; f; print $a1; typeset +m 'a?'
#> typeset a1=5
#> 1

## Scope warnings name the kind of the value, and spare elements and counters
setopt warnnestedvar; a= b=() c=1; integer m; typeset -A h
f() { a=1; b=(1); (( c = 1 )); b[2]=x; h[k]=v; a+=1; (( m++ )); m=2; typeset -g a=2; a=1 true; PATH=$PATH; (a=3) }; f
setopt warncreateglobal; g() { d[2]=x; (( e++ )); i=1 true; typeset -g j=1; (k=1); print -v n x }; g
#! f: scalar parameter a set in enclosing scope in function f
#! f: array parameter b set in enclosing scope in function f
#! f: numeric parameter c set in enclosing scope in function f
#! f: scalar parameter a set in enclosing scope in function f
#! f: scalar parameter m set in enclosing scope in function f
#! f: scalar parameter a set in enclosing scope in function f
#! g: scalar parameter d created globally in function g
#! g: numeric parameter e created globally in function g
#! g: scalar parameter n created globally in function g

## An exported pair reaches the environment with its first value
export -T A a; printenv A; print $?; a=(); printenv A; set -a; typeset -T B b; typeset -p B b; printenv B
#> 1
#>
#> export -T B b=(  )
#> typeset -axT B b=(  )
#? 1

## The array of a pair cannot be the scalar of another, and hides the value of both
typeset -T A a=(1); typeset -T a b; typeset -H a; typeset -p A
#> typeset -T A a
#! typeset: already tied as non-scalar: a

## The environment gets the case of ASCII letters only
export -u u=éa; print $u; printenv u
#> ÉA
#> éA

## -F wins over -E, with its precision
typeset -E3 -F f=1; print $f
#> 1.0000000000

## Listings show characters as they are without MULTIBYTE
unsetopt multibyte; e=é; typeset -p e; print -r ${(q+)e} ${(V)e} $#e
#> typeset e=é
#> é é 2

## A pair cannot be tied the other way round, and -H on its scalar hides nothing from -p
typeset -T A a=(1); typeset -T a A; print $?; typeset -H A; typeset -p A
#> 1
#> typeset -T A a=( 1 )
#! typeset: already tied as non-scalar: a

## Listings put what is outside ASCII first where char has a sign
[[ $CPUTYPE = (aarch64|arm*|ppc*|riscv*|s390*) && $OSTYPE != darwin* ]] && order='*zz*zé*' || order='*zé*zz*'
typeset -A table=(zé 1 zz 2); alias zé=1 zz=2; zé() :; zz() :; hash -d zé=/ zz=/; zé=1 zz=2
for code in 'typeset -p table' alias 'functions +' 'hash -d' 'typeset +'; [[ $(eval $code) = $~order ]] && print $code
#> typeset -p table
#> alias
#> functions +
#> hash -d
#> typeset +

## A new separator splits the scalar of a tied pair again
typeset -T L l=(a b+c); typeset -T L l +; print -l $l
l=(x+y); typeset -T L l +; print $#l
#> a
#> b
#> c
#> 1

## Spaces around = are a bad assignment
(false; export ZONE = west; print after); print $?
(export A=1 = west; print after); print $?
eval 'local a = b'; print $?
#> 0
#> 1
#> 1
#! zsh: bad assignment
#! export: not valid in this context:‹20›
#! zsh: bad assignment

## The reserved word works when the builtin is disabled
disable typeset
typeset u=1; print $u; \typeset v=2
#> 1
#! zsh: command not found: typeset
#? 127
