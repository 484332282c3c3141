## Widgets are listed briefly, or as commands
zle -N b; zle -N a f; zle -N -- -x; zle -N 'a b' 'c d'; zle -C c complete-word _f; zle -C d .list-choices d
zle -A a e; zle -A .yank y; zle -N yank
zle -l; zle -lL; zle -la | sed -n '1,2p;/^y$/p'
#> -x
#> a (f)
#> a b (c d)
#> b
#> c -C complete-word _f
#> d -C .list-choices d
#> e (f)
#> yank
#> zle -N -- -x
#> zle -N a f
#> zle -N 'a b' 'c d'
#> zle -N b
#> zle -C c complete-word _f
#> zle -C d .list-choices d
#> zle -N e f
#> zle -N yank
#> -x
#> .accept-and-hold
#> y

## Asking for widgets by name
zle -N a f; zle -C c complete-word _f; zle -A .yank y
zle -l a c; print $?; zle -lL a c y; print $?; zle -l y; print $?; zle -la y .undo; print $?; zle -laL a yank
#> 0
#> zle -N a f
#> zle -C c complete-word _f
#> 1
#> 1
#> 0
#> zle -N a f

## The parameter of widgets
zle -N a f; zle -C c .complete-word _f; zle -A c e; zle -A .yank y; zle -N yank; zle -D up-history
print -l $widgets[a] $widgets[c] $widgets[e] $widgets[y] $widgets[yank] $widgets[.yank] ${+widgets[up-history]}
print ${(t)widgets} $#widgets ${(ok)widgets[(R)user:*]}
widgets[a]=b
#> user:f
#> completion:.complete-word:_f
#> completion:.complete-word:_f
#> builtin
#> user:yank
#> builtin
#> 0
#> association-readonly-hide-hideval-special 390 a yank
#! zsh: read-only variable: widgets
#? 1

## A name that is only bound is listed, and has no value
bindkey x nothing; print ${+widgets[nothing]} ${(kv)widgets[(I)nothing]}; zle -la nothing
#> 0 nothing undefined

## A key of widgets is no arithmetic
print -s "two words"; print -s "three more words"; print -r -- "[$widgets[up-history]]"
#> [builtin]

## Only some widgets can be a model for completion
for w in ${(ok)widgets:#.*}; zle -C zz $w f 2>/dev/null && print $w
zle -C x yank f; zle -C x nosuch f; zle -C x menu-select f; zle -N complete-word; zle -C x complete-word f
#> complete-word
#> delete-char-or-list
#> expand-or-complete
#> expand-or-complete-prefix
#> list-choices
#> menu-complete
#> menu-expand-or-complete
#> reverse-menu-complete
#! zle: invalid widget `yank'
#! zle: invalid widget `nosuch'
#! zle: invalid widget `menu-select'

## The dotted names of standard widgets are protected
zle -N a; zle -N .yank; zle -C .yank complete-word f; zle -A a .yank; zle -D no a .yank; print $? ${+widgets[a]}
zle -N .mine; zle -D .mine; print $?; zle -A yank .other; zle -D .other; print $?
#> 1 0
#> 0
#> 0
#! zle: widget name `.yank' is protected
#! zle: widget name `.yank' is protected
#! zle: widget name `.yank' is protected
#! zle: no such widget `no'
#! zle: widget name `.yank' is protected

## Wrong numbers of arguments
zle -C x y; zle -A a; zle -A a b c; zle -N a b c; zle -D; zle -F 1 2 3; zle -FL 1 2; zle -M; zle -U a b; zle -I a
#! zle: not enough arguments for -C
#! zle: not enough arguments for -A
#! zle: too many arguments for -A
#! zle: too many arguments for -N
#! zle: not enough arguments for -D
#! zle: too many arguments for -F
#! zle: too many arguments for -FL
#! zle: not enough arguments for -M
#! zle: too many arguments for -U
#! zle: too many arguments for -I
#? 1

## Handlers of descriptors
zle -F 3 h; zle -Fw 5 w; zle -F 0 z; zle -F 3 k; zle -F; zle -FL 5; zle -FL 9; print $?
zle -F 9; print $?; zle -F x y; zle -F -1 y; zle -F 3; zle -FL
#> zle -F 3 k
#> zle -F -w 5 w
#> zle -F 0 z
#> zle -F -w 5 w
#> 1
#> 1
#> zle -F -w 5 w
#> zle -F 0 z
#! zle: No handler installed for fd 9
#! zle: Bad file descriptor number for -F: x
#! zle: Bad file descriptor number for -F: -1

## The transformation of termcap codes
zle -T tc f; zle -TL; zle -T x f; zle -Tr tc; zle -TL; zle -T tc; zle -Tr; zle -TL a b
#> zle -T tc f
#! zle: -T: no such transformation 'x'
#! zle: too few arguments for option -T
#! zle: too few arguments for option -T
#! zle: too many arguments for option -T
#? 1

## The parameter of keymaps
print $keymaps ${(t)keymaps}; bindkey -N foo; bindkey -N bar; print $keymaps; zmodload
#> visual viopp command .safe vicmd main isearch viins emacs array-readonly-hide-hideval-special
#> visual viopp foo command .safe vicmd bar main isearch viins emacs
#> zsh/main
#> zsh/zle
#> zsh/zleparameter

## zsh/complist brings two keymaps and a widget
zmodload zsh/complist; print $keymaps; bindkey -M menuselect; bindkey -M listscroll
bindkey -M menuselect '^N' down-history; print $? $widgets[menu-select]; zle -C m menu-select f; zle -lL; zmodload
zmodload -u zsh/complist; bindkey -l; zle -la menu-select
#> visual viopp listscroll command .safe vicmd main menuselect isearch viins emacs
#> "^I" complete-word
#> "^J" accept-line
#> "^M" accept-line
#> "^[OA" up-line-or-history
#> "^[OB" down-line-or-history
#> "^[OC" forward-char
#> "^[OD" backward-char
#> "^[[A" up-line-or-history
#> "^[[B" down-line-or-history
#> "^[[C" forward-char
#> "^[[D" backward-char
#> "^I" complete-word
#> "^J" accept-line
#> "^M" accept-line
#> "^[OB" down-line-or-history
#> "^[[B" down-line-or-history
#> " " complete-word
#> 0 builtin
#> zle -C m menu-select f
#> zsh/complete
#> zsh/complist
#> zsh/main
#> zsh/zle
#> zsh/zleparameter
#> .safe
#> command
#> emacs
#> isearch
#> main
#> vicmd
#> viins
#> viopp
#> visual
#? 1

## The builtins of completion functions fail outside one
for b in comp{add,arguments,call,describe,files,groups,quote,set,tags,try,values}; { $b; $b a b c d e }
#! compadd: can only be called from completion function
#! compadd: can only be called from completion function
#! comparguments: not enough arguments
#! comparguments: can only be called from completion function
#! compcall: can only be called from completion function
#! compcall: too many arguments
#! compdescribe: not enough arguments
#! compdescribe: can only be called from completion function
#! compfiles: not enough arguments
#! compfiles: can only be called from completion function
#! compgroups: not enough arguments
#! compgroups: can only be called from completion function
#! compquote: not enough arguments
#! compquote: can only be called from completion function
#! compset: not enough arguments
#! compset: too many arguments
#! comptags: not enough arguments
#! comptags: can only be called from completion function
#! comptry: can only be called from completion function
#! comptry: can only be called from completion function
#! compvalues: not enough arguments
#! compvalues: can only be called from completion function
#? 1

## Modules bring what they depend on
zstyle a b c; zmodload; zmodload -d; zmodload -u zsh/complete
#> zsh/complete
#> zsh/main
#> zsh/zle
#> zsh/zutil
#> zsh/compctl: zsh/complete zsh/zle
#> zsh/complete: zsh/zle
#> zsh/complist: zsh/complete zsh/zle
#> zsh/computil: zsh/complete zsh/zle
#> zsh/zleparameter: zsh/zle
#> zsh/zutil: zsh/complete
#! zmodload: module zsh/complete is in use by another module and cannot be unloaded
#? 1
