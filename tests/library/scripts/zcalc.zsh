autoload -Uz zcalc
zcalc -e '2+3*4' 'sqrt(2)' '$1/4.' 'x=7' 'x**2' 'PI' '[#16] 255'
zcalc -f -e '1/4'
zcalc -#2 -e 10
