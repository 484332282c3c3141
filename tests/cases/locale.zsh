width() { print ${#${:-é}} }

## The locale stays when the parameter that chose it goes
f() { local LC_ALL= LC_CTYPE=nosuch; width }; f
unset LC_ALL; width; LC_COLLATE=C; width
LC_CTYPE=C; width; unset LC_CTYPE; width
#> 1
#> 1
#> 1
#> 2
#> 2

## LANG takes over from the others, and its end brings back the C locale
LANG=C; width; unset LC_ALL; width; unset LANG
f() { local LANG=C.UTF-8; width }; f; width
#> 1
#> 2
#> 1
#> 2
