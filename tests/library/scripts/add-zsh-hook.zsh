autoload -Uz add-zsh-hook
moved() { print moved to $PWD:t }; leaving() { print leaving }
mkdir a b; add-zsh-hook chpwd moved; add-zsh-hook chpwd moved; add-zsh-hook zshexit leaving
cd a; add-zsh-hook -L chpwd; add-zsh-hook -d chpwd moved; cd ../b; print $+chpwd_functions
add-zsh-hook nosuch moved; print $?
