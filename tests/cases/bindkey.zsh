## The keymaps and their names
bindkey -l; bindkey -lL; bindkey -lL main .safe
#> .safe
#> command
#> emacs
#> isearch
#> main
#> vicmd
#> viins
#> viopp
#> visual
#> bindkey -N command
#> bindkey -N emacs
#> bindkey -N isearch
#> bindkey -A emacs main
#> bindkey -N vicmd
#> bindkey -N viins
#> bindkey -N viopp
#> bindkey -N visual
#> bindkey -A emacs main

## The emacs keymap
bindkey -L
#> bindkey "^@" set-mark-command
#> bindkey "^A" beginning-of-line
#> bindkey "^B" backward-char
#> bindkey "^D" delete-char-or-list
#> bindkey "^E" end-of-line
#> bindkey "^F" forward-char
#> bindkey "^G" send-break
#> bindkey "^H" backward-delete-char
#> bindkey "^I" expand-or-complete
#> bindkey "^J" accept-line
#> bindkey "^K" kill-line
#> bindkey "^L" clear-screen
#> bindkey "^M" accept-line
#> bindkey "^N" down-line-or-history
#> bindkey "^O" accept-line-and-down-history
#> bindkey "^P" up-line-or-history
#> bindkey "^Q" push-line
#> bindkey "^R" history-incremental-search-backward
#> bindkey "^S" history-incremental-search-forward
#> bindkey "^T" transpose-chars
#> bindkey "^U" kill-whole-line
#> bindkey "^V" quoted-insert
#> bindkey "^W" backward-kill-word
#> bindkey "^X^B" vi-match-bracket
#> bindkey "^X^F" vi-find-next-char
#> bindkey "^X^J" vi-join
#> bindkey "^X^K" kill-buffer
#> bindkey "^X^N" infer-next-history
#> bindkey "^X^O" overwrite-mode
#> bindkey "^X^U" undo
#> bindkey "^X^V" vi-cmd-mode
#> bindkey "^X^X" exchange-point-and-mark
#> bindkey "^X*" expand-word
#> bindkey "^X=" what-cursor-position
#> bindkey "^XG" list-expand
#> bindkey "^Xg" list-expand
#> bindkey "^Xr" history-incremental-search-backward
#> bindkey "^Xs" history-incremental-search-forward
#> bindkey "^Xu" undo
#> bindkey "^Y" yank
#> bindkey "^[^D" list-choices
#> bindkey "^[^G" send-break
#> bindkey "^[^H" backward-kill-word
#> bindkey "^[^I" self-insert-unmeta
#> bindkey "^[^J" self-insert-unmeta
#> bindkey "^[^L" clear-screen
#> bindkey "^[^M" self-insert-unmeta
#> bindkey "^[^_" copy-prev-word
#> bindkey "^[ " expand-history
#> bindkey "^[!" expand-history
#> bindkey "^[\"" quote-region
#> bindkey "^[\$" spell-word
#> bindkey "^['" quote-line
#> bindkey "^[-" neg-argument
#> bindkey "^[." insert-last-word
#> bindkey "^[0" digit-argument
#> bindkey "^[1" digit-argument
#> bindkey "^[2" digit-argument
#> bindkey "^[3" digit-argument
#> bindkey "^[4" digit-argument
#> bindkey "^[5" digit-argument
#> bindkey "^[6" digit-argument
#> bindkey "^[7" digit-argument
#> bindkey "^[8" digit-argument
#> bindkey "^[9" digit-argument
#> bindkey "^[<" beginning-of-buffer-or-history
#> bindkey "^[>" end-of-buffer-or-history
#> bindkey "^[?" which-command
#> bindkey "^[A" accept-and-hold
#> bindkey "^[B" backward-word
#> bindkey "^[C" capitalize-word
#> bindkey "^[D" kill-word
#> bindkey "^[F" forward-word
#> bindkey "^[G" get-line
#> bindkey "^[H" run-help
#> bindkey "^[L" down-case-word
#> bindkey "^[N" history-search-forward
#> bindkey "^[OA" up-line-or-history
#> bindkey "^[OB" down-line-or-history
#> bindkey "^[OC" forward-char
#> bindkey "^[OD" backward-char
#> bindkey "^[P" history-search-backward
#> bindkey "^[Q" push-line
#> bindkey "^[S" spell-word
#> bindkey "^[T" transpose-words
#> bindkey "^[U" up-case-word
#> bindkey "^[W" copy-region-as-kill
#> bindkey "^[[200~" bracketed-paste
#> bindkey "^[[A" up-line-or-history
#> bindkey "^[[B" down-line-or-history
#> bindkey "^[[C" forward-char
#> bindkey "^[[D" backward-char
#> bindkey "^[_" insert-last-word
#> bindkey "^[a" accept-and-hold
#> bindkey "^[b" backward-word
#> bindkey "^[c" capitalize-word
#> bindkey "^[d" kill-word
#> bindkey "^[f" forward-word
#> bindkey "^[g" get-line
#> bindkey "^[h" run-help
#> bindkey "^[l" down-case-word
#> bindkey "^[n" history-search-forward
#> bindkey "^[p" history-search-backward
#> bindkey "^[q" push-line
#> bindkey "^[s" spell-word
#> bindkey "^[t" transpose-words
#> bindkey "^[u" up-case-word
#> bindkey "^[w" copy-region-as-kill
#> bindkey "^[x" execute-named-cmd
#> bindkey "^[y" yank-pop
#> bindkey "^[z" execute-last-named-cmd
#> bindkey "^[|" vi-goto-column
#> bindkey "^[^?" backward-kill-word
#> bindkey "^_" undo
#> bindkey -R " "-"~" self-insert
#> bindkey "^?" backward-delete-char
#> bindkey -R "\M-^@"-"\M-^?" self-insert

## The keymaps of vi
for map in viins vicmd viopp visual; bindkey -LM $map
#> bindkey -R -M viins "^A"-"^C" self-insert
#> bindkey -M viins "^D" list-choices
#> bindkey -R -M viins "^E"-"^F" self-insert
#> bindkey -M viins "^G" list-expand
#> bindkey -M viins "^H" vi-backward-delete-char
#> bindkey -M viins "^I" expand-or-complete
#> bindkey -M viins "^J" accept-line
#> bindkey -M viins "^K" self-insert
#> bindkey -M viins "^L" clear-screen
#> bindkey -M viins "^M" accept-line
#> bindkey -R -M viins "^N"-"^P" self-insert
#> bindkey -M viins "^Q" vi-quoted-insert
#> bindkey -M viins "^R" redisplay
#> bindkey -R -M viins "^S"-"^T" self-insert
#> bindkey -M viins "^U" vi-kill-line
#> bindkey -M viins "^V" vi-quoted-insert
#> bindkey -M viins "^W" vi-backward-kill-word
#> bindkey -R -M viins "^Y"-"^Z" self-insert
#> bindkey -M viins "^[" vi-cmd-mode
#> bindkey -M viins "^[OA" up-line-or-history
#> bindkey -M viins "^[OB" down-line-or-history
#> bindkey -M viins "^[OC" vi-forward-char
#> bindkey -M viins "^[OD" vi-backward-char
#> bindkey -M viins "^[[200~" bracketed-paste
#> bindkey -M viins "^[[A" up-line-or-history
#> bindkey -M viins "^[[B" down-line-or-history
#> bindkey -M viins "^[[C" vi-forward-char
#> bindkey -M viins "^[[D" vi-backward-char
#> bindkey -R -M viins "^\\\\"-"~" self-insert
#> bindkey -M viins "^?" vi-backward-delete-char
#> bindkey -R -M viins "\M-^@"-"\M-^?" self-insert
#> bindkey -a "^D" list-choices
#> bindkey -a "^G" list-expand
#> bindkey -a "^H" vi-backward-char
#> bindkey -a "^J" accept-line
#> bindkey -a "^L" clear-screen
#> bindkey -a "^M" accept-line
#> bindkey -a "^N" down-history
#> bindkey -a "^P" up-history
#> bindkey -a "^R" redo
#> bindkey -a "^[" beep
#> bindkey -a "^[OA" up-line-or-history
#> bindkey -a "^[OB" down-line-or-history
#> bindkey -a "^[OC" vi-forward-char
#> bindkey -a "^[OD" vi-backward-char
#> bindkey -a "^[[200~" bracketed-paste
#> bindkey -a "^[[A" up-line-or-history
#> bindkey -a "^[[B" down-line-or-history
#> bindkey -a "^[[C" vi-forward-char
#> bindkey -a "^[[D" vi-backward-char
#> bindkey -a " " vi-forward-char
#> bindkey -a "\"" vi-set-buffer
#> bindkey -a "#" pound-insert
#> bindkey -a "\$" vi-end-of-line
#> bindkey -a "%" vi-match-bracket
#> bindkey -a "'" vi-goto-mark-line
#> bindkey -a "+" vi-down-line-or-history
#> bindkey -a "," vi-rev-repeat-find
#> bindkey -a -- "-" vi-up-line-or-history
#> bindkey -a "." vi-repeat-change
#> bindkey -a "/" vi-history-search-backward
#> bindkey -a "0" vi-digit-or-beginning-of-line
#> bindkey -R -a "1"-"9" digit-argument
#> bindkey -a ":" execute-named-cmd
#> bindkey -a ";" vi-repeat-find
#> bindkey -a "<" vi-unindent
#> bindkey -a "=" list-choices
#> bindkey -a ">" vi-indent
#> bindkey -a "?" vi-history-search-forward
#> bindkey -a "A" vi-add-eol
#> bindkey -a "B" vi-backward-blank-word
#> bindkey -a "C" vi-change-eol
#> bindkey -a "D" vi-kill-eol
#> bindkey -a "E" vi-forward-blank-word-end
#> bindkey -a "F" vi-find-prev-char
#> bindkey -a "G" vi-fetch-history
#> bindkey -a "I" vi-insert-bol
#> bindkey -a "J" vi-join
#> bindkey -a "N" vi-rev-repeat-search
#> bindkey -a "O" vi-open-line-above
#> bindkey -a "P" vi-put-before
#> bindkey -a "R" vi-replace
#> bindkey -a "S" vi-change-whole-line
#> bindkey -a "T" vi-find-prev-char-skip
#> bindkey -a "V" visual-line-mode
#> bindkey -a "W" vi-forward-blank-word
#> bindkey -a "X" vi-backward-delete-char
#> bindkey -a "Y" vi-yank-whole-line
#> bindkey -a "\^" vi-first-non-blank
#> bindkey -a "\`" vi-goto-mark
#> bindkey -a "a" vi-add-next
#> bindkey -a "b" vi-backward-word
#> bindkey -a "c" vi-change
#> bindkey -a "d" vi-delete
#> bindkey -a "e" vi-forward-word-end
#> bindkey -a "f" vi-find-next-char
#> bindkey -a "gE" vi-backward-blank-word-end
#> bindkey -a "gU" vi-up-case
#> bindkey -s -a "gUU" "gUgU"
#> bindkey -a "ga" what-cursor-position
#> bindkey -a "ge" vi-backward-word-end
#> bindkey -a "gg" beginning-of-buffer-or-history
#> bindkey -a "gu" vi-down-case
#> bindkey -s -a "guu" "gugu"
#> bindkey -a "g~" vi-oper-swap-case
#> bindkey -s -a "g~~" "g~g~"
#> bindkey -a "h" vi-backward-char
#> bindkey -a "i" vi-insert
#> bindkey -a "j" down-line-or-history
#> bindkey -a "k" up-line-or-history
#> bindkey -a "l" vi-forward-char
#> bindkey -a "m" vi-set-mark
#> bindkey -a "n" vi-repeat-search
#> bindkey -a "o" vi-open-line-below
#> bindkey -a "p" vi-put-after
#> bindkey -a "r" vi-replace-chars
#> bindkey -a "s" vi-substitute
#> bindkey -a "t" vi-find-next-char-skip
#> bindkey -a "u" undo
#> bindkey -a "v" visual-mode
#> bindkey -a "w" vi-forward-word
#> bindkey -a "x" vi-delete-char
#> bindkey -a "y" vi-yank
#> bindkey -a "|" vi-goto-column
#> bindkey -a "~" vi-swap-case
#> bindkey -a "^?" vi-backward-char
#> bindkey -M viopp "^[" vi-cmd-mode
#> bindkey -M viopp "^[OA" up-line
#> bindkey -M viopp "^[OB" down-line
#> bindkey -M viopp "^[[A" up-line
#> bindkey -M viopp "^[[B" down-line
#> bindkey -M viopp "aW" select-a-blank-word
#> bindkey -M viopp "aa" select-a-shell-word
#> bindkey -M viopp "aw" select-a-word
#> bindkey -M viopp "iW" select-in-blank-word
#> bindkey -M viopp "ia" select-in-shell-word
#> bindkey -M viopp "iw" select-in-word
#> bindkey -M viopp "j" down-line
#> bindkey -M viopp "k" up-line
#> bindkey -M visual "^[" deactivate-region
#> bindkey -M visual "^[OA" up-line
#> bindkey -M visual "^[OB" down-line
#> bindkey -M visual "^[[A" up-line
#> bindkey -M visual "^[[B" down-line
#> bindkey -M visual "U" vi-up-case
#> bindkey -M visual "aW" select-a-blank-word
#> bindkey -M visual "aa" select-a-shell-word
#> bindkey -M visual "aw" select-a-word
#> bindkey -M visual "iW" select-in-blank-word
#> bindkey -M visual "ia" select-in-shell-word
#> bindkey -M visual "iw" select-in-word
#> bindkey -M visual "j" down-line
#> bindkey -M visual "k" up-line
#> bindkey -M visual "o" exchange-point-and-mark
#> bindkey -M visual "p" put-replace-selection
#> bindkey -M visual "u" vi-down-case
#> bindkey -M visual "x" vi-delete
#> bindkey -M visual "~" vi-oper-swap-case

## The small keymaps
for map in isearch command .safe; bindkey -M $map
#> "^G" send-break
#> "^J" accept-line
#> "^M" accept-line
#> "^@"-"^I" .self-insert
#> "^J" .accept-line
#> "^K"-"^L" .self-insert
#> "^M" .accept-line
#> "^N"-"\M-^?" .self-insert

## A listing reads back
bindkey -s '^Xa' 'a "$b" `c` \\ ^ é'; bindkey -- -x yank; bindkey 'é' 'my widget'
before=$(bindkey -L); bindkey -N empty; bindkey -A empty main; eval $before
[[ $before = "$(bindkey -L)" ]] && print same
#> same

## One key, or those after a prefix
bindkey '^A'; bindkey '^Xz'; bindkey -L '^X'; bindkey ''; bindkey -p '^[['; bindkey -LM emacs '^A'; bindkey -aL a
bindkey -p
#> "^A" beginning-of-line
#> "^Xz" undefined-key
#> bindkey "^X" undefined-key
#> "" undefined-key
#> "^[[200~" bracketed-paste
#> "^[[A" up-line-or-history
#> "^[[B" down-line-or-history
#> "^[[C" forward-char
#> "^[[D" backward-char
#> bindkey -M emacs "^A" beginning-of-line
#> bindkey -a "a" vi-add-next
#! bindkey: option -p requires a prefix string
#? 1

## -e and -v choose the main keymap
bindkey -v; bindkey -lL main; bindkey '^A'; bindkey -e '^A' yank; bindkey -lL main; bindkey '^A'
#> bindkey -A viins main
#> "^A" self-insert
#> bindkey -A emacs main
#> "^A" yank

## The options VI and EMACS choose it too
setopt vi; bindkey -lL main; unsetopt vi; bindkey -lL main; set -o emacs; bindkey -lL main
#> bindkey -A viins main
#> bindkey -A viins main
#> bindkey -A emacs main

## An exported editor chooses it at first use
(EDITOR=vim; bindkey -lL main); (export EDITOR=nvim; bindkey -lL main); (export VISUAL=nano EDITOR=vi; bindkey -lL main)
(bindkey -lL main; export VISUAL=vi; bindkey -lL main; bindkey -d; bindkey -lL main)
#> bindkey -A emacs main
#> bindkey -A viins main
#> bindkey -A viins main
#> bindkey -A emacs main
#> bindkey -A emacs main
#> bindkey -A viins main

## Keymaps are made, linked and deleted
bindkey -N x; bindkey -A x b; bindkey -lL x b; bindkey -D x; bindkey -lL b
bindkey -N copy vicmd; bindkey -M copy x yank; bindkey -M copy x; bindkey -a x
bindkey -A emacs q; bindkey -D emacs; bindkey -lL q main; bindkey -e; bindkey -d; bindkey -l
#> bindkey -N x
#> bindkey -A x b
#> bindkey -N b
#> "x" yank
#> "x" vi-delete-char
#> bindkey -N q
#> bindkey -A q main
#> .safe
#> command
#> emacs
#> isearch
#> main
#> vicmd
#> viins
#> viopp
#> visual
#! bindkey: no such keymap `emacs'

## Odd names are quoted
bindkey -N -- -x; bindkey -N 'a b'; bindkey -lL -- -x 'a b'; bindkey -M 'a b' x 'y z'; bindkey -LM 'a b'; bindkey -M 'a b'
#> bindkey -N -- -x
#> bindkey -N 'a b'
#> bindkey -M 'a b' "x" 'y z'
#> "x" y z

## Keys are spelt with escapes
bindkey -N x
bindkey -M x -s a '\\ " $ ` \^ ! é \M-a \M-^a \M-\\ ^? \t \e \x41 \101 \C-a' q ''
bindkey -M x é b '\M-"' c ab d '\M-^' e '^\\' f '\M-^\\' g
bindkey -M x; bindkey -LM x
#> "^\\\\" f
#> "\M-^\\\\" g
#> "\M-\"" c
#> "\M-C\M-)" b
#> "a" "\\\ \" \$ \` \^ ! \M-C\M-) \M-a \M-^A \M-\\\ ^? ^I ^[ A A ^A"
#> "ab" d
#> "q" ""
#> "\M-\^" e
#> bindkey -M x "^\\\\" f
#> bindkey -M x "\M-^\\\\" g
#> bindkey -M x "\M-\"" c
#> bindkey -M x "\M-C\M-)" b
#> bindkey -s -M x "a" "\\\ \" \$ \` \^ ! \M-C\M-) \M-a \M-^A \M-\\\ ^? ^I ^[ A A ^A"
#> bindkey -M x "ab" d
#> bindkey -s -M x "q" ""
#> bindkey -M x "\M-\^" e

## Ranges
bindkey -N x; bindkey -M x -R a-c one df two; bindkey -M x -sR x-z y; bindkey -M x -rR b-b; bindkey -LM x
bindkey -R abc x z-a x a x
#> bindkey -M x "a" one
#> bindkey -M x "c" one
#> bindkey -R -M x "d"-"f" two
#> bindkey -R -s -M x "x"-"z" "y"
#! bindkey: malformed key range `abc'
#! bindkey: malformed key range `z-a'
#! bindkey: malformed key range `a'
#? 1

## Unbinding
bindkey -rpM viins '^['; bindkey -M viins '^['; bindkey -pM viins '^['
bindkey -r '^A' '^X'; bindkey '^A'; bindkey '^Xu'; bindkey '^Xu' undefined-key; bindkey -p '^X'
#> "^[" vi-cmd-mode
#> "^A" undefined-key
#> "^Xu" undo
#> "^X^B" vi-match-bracket
#> "^X^F" vi-find-next-char
#> "^X^J" vi-join
#> "^X^K" kill-buffer
#> "^X^N" infer-next-history
#> "^X^O" overwrite-mode
#> "^X^U" undo
#> "^X^V" vi-cmd-mode
#> "^X^X" exchange-point-and-mark
#> "^X*" expand-word
#> "^X=" what-cursor-position
#> "^XG" list-expand
#> "^Xg" list-expand
#> "^Xr" history-incremental-search-backward
#> "^Xs" history-incremental-search-forward

## -m binds the meta keys that are free
bindkey -N x; bindkey -M x '\M-a' yank; bindkey -M x -m; bindkey -M x
#> "\M-^D" list-choices
#> "\M-^G" send-break
#> "\M-^H" backward-kill-word
#> "\M-^I"-"\M-^J" self-insert-unmeta
#> "\M-^L" clear-screen
#> "\M-^M" self-insert-unmeta
#> "\M-^_" copy-prev-word
#> "\M- "-"\M-!" expand-history
#> "\M-\"" quote-region
#> "\M-\$" spell-word
#> "\M-'" quote-line
#> "\M--" neg-argument
#> "\M-." insert-last-word
#> "\M-0"-"\M-9" digit-argument
#> "\M-<" beginning-of-buffer-or-history
#> "\M->" end-of-buffer-or-history
#> "\M-?" which-command
#> "\M-A" accept-and-hold
#> "\M-B" backward-word
#> "\M-C" capitalize-word
#> "\M-D" kill-word
#> "\M-F" forward-word
#> "\M-G" get-line
#> "\M-H" run-help
#> "\M-L" down-case-word
#> "\M-N" history-search-forward
#> "\M-P" history-search-backward
#> "\M-Q" push-line
#> "\M-S" spell-word
#> "\M-T" transpose-words
#> "\M-U" up-case-word
#> "\M-W" copy-region-as-kill
#> "\M-_" insert-last-word
#> "\M-a" yank
#> "\M-b" backward-word
#> "\M-c" capitalize-word
#> "\M-d" kill-word
#> "\M-f" forward-word
#> "\M-g" get-line
#> "\M-h" run-help
#> "\M-l" down-case-word
#> "\M-n" history-search-forward
#> "\M-p" history-search-backward
#> "\M-q" push-line
#> "\M-s" spell-word
#> "\M-t" transpose-words
#> "\M-u" up-case-word
#> "\M-w" copy-region-as-kill
#> "\M-x" execute-named-cmd
#> "\M-y" yank-pop
#> "\M-z" execute-last-named-cmd
#> "\M-|" vi-goto-column
#> "\M-^?" backward-kill-word
#! bindkey: warning: `bindkey -m' disables multibyte support

## Wrong numbers of arguments
bindkey a b c; bindkey -s a; bindkey -r; bindkey -D; bindkey -A a; bindkey -A a b c; bindkey -N; bindkey -N a b c
bindkey -d x; bindkey -m x; bindkey '' a; bindkey -M; bindkey -x
#! bindkey: even number of arguments required
#! bindkey: not enough arguments for -s
#! bindkey: not enough arguments for -r
#! bindkey: not enough arguments for -D
#! bindkey: not enough arguments for -A
#! bindkey: too many arguments for -A
#! bindkey: not enough arguments for -N
#! bindkey: too many arguments for -N
#! bindkey: too many arguments for -d
#! bindkey: too many arguments for -m
#! bindkey: cannot bind to an empty key sequence
#! bindkey: argument expected: -M
#! bindkey: bad option: -x
#? 1

## Missing and protected keymaps
bindkey -N a no; bindkey -A no a; bindkey -D no .safe; bindkey -A emacs .safe; bindkey -N .safe
bindkey -M .safe a b; bindkey -M .safe -r a; bindkey -M .safe -m; bindkey -M no; bindkey -l no main; print $?
bindkey -D main; bindkey a
#> main
#> 1
#! bindkey: no such keymap `no'
#! bindkey: no such keymap `no'
#! bindkey: no such keymap `no'
#! bindkey: keymap name `.safe' is protected
#! bindkey: keymap name `.safe' is protected
#! bindkey: keymap name `.safe' is protected
#! bindkey: keymap `.safe' is protected
#! bindkey: keymap `.safe' is protected
#! bindkey: keymap `.safe' is protected
#! bindkey: no such keymap `no'
#! bindkey: no such keymap: `no'
#! bindkey: no such keymap `main'
#? 1

## Options that exclude each other
bindkey -lr; bindkey -ev; bindkey -le; bindkey -M emacs -d; bindkey -aM emacs
#! bindkey: incompatible operation selection options
#! bindkey: incompatible keymap selection options
#! bindkey: keymap cannot be selected with -l
#! bindkey: keymap cannot be selected with -d
#! bindkey: incompatible keymap selection options
#? 1

## The module loads
zmodload zsh/zle; print $?; zmodload -lF zsh/zle; whence -w bindkey vared zle
#> 0
#> +b:bindkey
#> +b:vared
#> +b:zle
#> bindkey: builtin
#> vared: builtin
#> zle: builtin

## zle lists the standard widgets
zle -l; zle -lL; print -r -- ${(o)${(f)"$(zle -la)"}:#.*}; print ${#${(f)"$(zle -la)"}}
zle -la yank .undo; print $?; zle -l yank; print $?; zle -la yank no; print $?
#> accept-and-hold accept-and-infer-next-history accept-and-menu-complete accept-line accept-line-and-down-history accept-search argument-base auto-suffix-remove auto-suffix-retain backward-char backward-delete-char backward-delete-word backward-kill-line backward-kill-word backward-word beep beginning-of-buffer-or-history beginning-of-history beginning-of-line beginning-of-line-hist bracketed-paste capitalize-word clear-screen complete-word copy-prev-shell-word copy-prev-word copy-region-as-kill deactivate-region delete-char delete-char-or-list delete-word describe-key-briefly digit-argument down-case-word down-history down-line down-line-or-history down-line-or-search emacs-backward-word emacs-forward-word end-of-buffer-or-history end-of-history end-of-line end-of-line-hist end-of-list exchange-point-and-mark execute-last-named-cmd execute-named-cmd expand-cmd-path expand-history expand-or-complete expand-or-complete-prefix expand-word forward-char forward-word get-line gosmacs-transpose-chars history-beginning-search-backward history-beginning-search-forward history-incremental-pattern-search-backward history-incremental-pattern-search-forward history-incremental-search-backward history-incremental-search-forward history-search-backward history-search-forward infer-next-history insert-last-word kill-buffer kill-line kill-region kill-whole-line kill-word list-choices list-expand magic-space menu-complete menu-expand-or-complete neg-argument overwrite-mode pound-insert push-input push-line push-line-or-edit put-replace-selection quote-line quote-region quoted-insert read-command recursive-edit redisplay redo reset-prompt reverse-menu-complete run-help select-a-blank-word select-a-shell-word select-a-word select-in-blank-word select-in-shell-word select-in-word self-insert self-insert-unmeta send-break set-local-history set-mark-command spell-word split-undo transpose-chars transpose-words undefined-key undo universal-argument up-case-word up-history up-line up-line-or-history up-line-or-search vi-add-eol vi-add-next vi-backward-blank-word vi-backward-blank-word-end vi-backward-char vi-backward-delete-char vi-backward-kill-word vi-backward-word vi-backward-word-end vi-beginning-of-line vi-caps-lock-panic vi-change vi-change-eol vi-change-whole-line vi-cmd-mode vi-delete vi-delete-char vi-digit-or-beginning-of-line vi-down-case vi-down-line-or-history vi-end-of-line vi-fetch-history vi-find-next-char vi-find-next-char-skip vi-find-prev-char vi-find-prev-char-skip vi-first-non-blank vi-forward-blank-word vi-forward-blank-word-end vi-forward-char vi-forward-word vi-forward-word-end vi-goto-column vi-goto-mark vi-goto-mark-line vi-history-search-backward vi-history-search-forward vi-indent vi-insert vi-insert-bol vi-join vi-kill-eol vi-kill-line vi-match-bracket vi-open-line-above vi-open-line-below vi-oper-swap-case vi-pound-insert vi-put-after vi-put-before vi-quoted-insert vi-repeat-change vi-repeat-find vi-repeat-search vi-replace vi-replace-chars vi-rev-repeat-find vi-rev-repeat-search vi-set-buffer vi-set-mark vi-substitute vi-swap-case vi-undo-change vi-unindent vi-up-case vi-up-line-or-history vi-yank vi-yank-eol vi-yank-whole-line visual-line-mode visual-mode what-cursor-position where-is which-command yank yank-pop
#> 386
#> 0
#> 1
#> 1

## zle outside a widget
zle; print $?; zle yank; zle -R; print $?; zle -I; print $?; zle -M x; zle -U x; zle -K x; zle -f x
zle -D x; zle -D .yank; zle -A a b; zle -N; zle -T; zle -lN; zle -x
#> 1
#> 1
#> 1
#! zle: widgets can only be called when ZLE is active
#! zle: can only be called from widget function
#! zle: can only be called from widget function
#! zle: can only be called from widget function
#! zle: can only set flags from a widget
#! zle: no such widget `x'
#! zle: widget name `.yank' is protected
#! zle: no such widget `a'
#! zle: not enough arguments for -N
#! zle: too few arguments for option -T
#! zle: incompatible operation selection options
#! zle: bad option: -x
#? 1

## vared without a terminal
vared; vared a b; vared x; vared 'x[1]'; x=1; vared x; vared -a x; vared -aA x; vared -t /dev/null x; vared -c 1a
#! vared: not enough arguments
#! vared: too many arguments
#! vared: no such variable: x
#! vared: no such variable: x[1]
#! vared: can't access terminal
#! vared: -a ignored
#! vared: can't access terminal
#! vared: specify only one of -a and -A
#! vared: /dev/null: not a terminal
#! vared: not an identifier: `1a'
#? 1
