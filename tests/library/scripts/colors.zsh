autoload -Uz colors; colors
print -r -- ${(q)fg[red]} ${(q)bg_bold[blue]} ${(q)reset_color} $color[green] $colour[31] ${(t)fg}
print -r -- ${(kqq)fg_no_bold}; print $#color
