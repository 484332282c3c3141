autoload -Uz zmv
mkdir sub; touch a.txt 'b c.txt' sub/d.txt IMG_1.JPG IMG_22.JPG
zmv -n '(*).txt' '$1.md'
zmv -n -w '**/*.txt' '$1${(U)2}.bak'
zmv -n -W 'IMG_*.JPG' 'photo-*.jpg'
zmv -n -Q '(*)(.)' '${1// /_}'
zmv -v 'IMG_(<->).JPG' '${(l:3::0:)1}.jpg'
zmv -C -W '*.txt' 'sub/*.copy'
zmv '*.txt' same; print $?
zmv '*.none' x; print $?
print -rl -- **/*
