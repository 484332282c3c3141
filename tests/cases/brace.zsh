show() { printf '<%s>' "$@"; echo }

## Lists multiply from left to right, and nest
show a{b,c}{d,e} {a,{b,c}d}e
#> <abd><abe><acd><ace><ae><bde><cde>

## Empty choices stay arguments
e=; show {,} {a,} {$e,b}
#> <><><a><><><b>

## Braces that are no group stay text
show x{} {a}{b,c} {{a,b}} {a{b,c} a}{b,c} {a,b}{ {1..{2,3}} {1...3} {+1..3} {ab..c} {a..c..1} {..}
#> <x{}><{a}b><{a}c><{a}><{b}><{ab><{ac><a}b><a}c><a{><b{><{1..2}><{1..3}><{1...3}><{+1..3}><{ab..c}><{a..c..1}><{..}>

## Only unquoted braces and commas are syntax
v=a,b; show '{a,b}' \{a,b\} {a\,b} {'a,b',c} {$v} {$~v}
#> <{a,b}><{a,b}><{a,b}><a,b><c><{a,b}><{a,b}>

## The ends of a range may be quoted or substituted
n=3 r=1..2; show {1..$n} {$r} {'a'..'c'}
#> <1><2><3><1><2><a><b><c>

## Ranges of numbers
show {3..1} {-1..1} {1..9..3} {9..1..4} {1..9..-3} {9..1..-3} {1..1} {9223372036854775806..9223372036854775807}
#> <3><2><1><-1><0><1><1><4><7><9><5><1><7><4><1><3><6><9><1><9223372036854775806><9223372036854775807>

## The first number with a leading zero sets the width
show {08..10} {1..003} {01..003} {-01..1} {-1..1..01} {0..02}
#> <08><09><10><001><002><003><01><02><03><-01><000><001><-1><00><01><0><1><2>

## A broken range only loses its braces
show {1..} {..1} {1..3..} {1..3..0}
#> <1..><..1><1..3..><1..3..0>

## Ranges of characters
show {c..a} {é..ë} {Z..b} {8..\;} {\*..\,} {$'\x08'..$'\x0b'}
#> <c><b><a><é><ê><ë><Z><[><\><]><^><_><`><a><b><8><9><:><;><*><+><,><^H><\t><\n><^K>

## BRACE_CCL
setopt braceccl; show {cba0-2} {c-a} {-a} {a-c-e} {aa} {} {1..} {a{b,c}} {a,b}{cd} {1..2}
#> <0><1><2><a><b><c><-><a><c><-><a><a><b><c><d><e><a><{}><.><1><,><a><b><c><{><}><ac><ad><bc><bd><1><2>

## IGNORE_BRACES
setopt ignorebraces; show {a,b} {1..2}
#> <{a,b}><{1..2}>

## Arrays come before braces, and tildes and globs after
a=(1 2); HOME=/h; touch x.c; show {$a,b} {x$^a,b} {~,~/a} *.{c,h}(N)
#> <{1><2,b}><x1><b><x2><b></h></h/a><x.c>

## A scalar assignment has no brace expansion
v={a,b} a=({a,b}); show $v $a
#> <{a,b}><a><b>

## Unclosed braces may end the expansion
show {a,{b{c,d}z {a{b{c,d}z {x,y}{{{a,b}z {a{x}{b,{c,d}z; setopt braceccl; show {ab}{a,{bc}z
#> <{a,{bcz><{a,{bdz><{a{b{c,d}z><x{{{a,b}z><y{{{a,b}z><{a{x}{b,cz><{a{x}{b,dz>
#> <a{a,{bc}z><b{a,{bc}z>
