scan() {
  local letters=$1 o; shift
  while getopts $letters o "$@"; do echo -n "$o,$OPTARG,$OPTIND "; done; echo "end $OPTIND"
}

## Clusters, values and plus signs
scan ab:c -a -b x -cbfoo +a y -a; scan a: -a -a
#> a,,1 b,x,4 c,,4 b,foo,5 +a,,5 end 6
#> a,-a,3 end 3

## What ends the options
scan ab -ab -- -a; scan a - -a; scan a -a ''; scan a +
#> a,,1 b,,1 end 3
#> end 1
#> a,,1 end 2
#> end 1

## Mistakes are reported
scan a -x +x; scan b: -b; scan a: -:
#> ?,,1 ?,,2 end 3
#> ?,,1 end 2
#> ?,,1 end 2
#! scan:2: bad option: -x
#! scan:2: bad option: +x
#! scan:2: argument expected after -b option
#! scan:2: bad option: -:

## A leading colon reports them in the parameters
scan :a -x +x; scan :b: -b
#> ?,x,1 ?,+x,2 end 3
#> :,b,1 end 2

## The positional parameters are the default, and a function has its own place
set -- -ab -c; inner() { getopts x o -x; echo $o }
getopts abc o; echo $o; inner; getopts abc o; echo $o; OPTIND=0; getopts abc o; echo $o
#> a
#> x
#> b
#> a

## Under POSIX_BUILTINS a mistake skips its word, and functions share the place
setopt posixbuiltins; scan a -xa; echo $OPTIND; OPTIND=1; scan a: -a
#> ?,,2 end 2
#> 2
#> ?,,2 end 2
#! scan:2: bad option: -x
#! scan:2: argument expected after -a option

## Too few arguments
getopts a
#! getopts: not enough arguments
#? 1

## It keeps its place while OPTIND is unset
unset OPTIND; scan ab:c -a -b x -c; scan ab -b -a; set -- -a -b; getopts ab o; scan c -c; getopts ab o; print $o ${+OPTIND}
#> a,, b,x, c,, end‹20›
#> b,, a,, end‹20›
#> c,, end‹20›
#> b 0
