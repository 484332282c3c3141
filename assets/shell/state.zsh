# Prints the state of the shell for src/import/snapshot.rs. Its arguments are $? and the positional parameters.
#
# It only ever runs in a subshell, so it may change what it has already read. It starts under the options of the user.
# This file has no single quotes: src/import/script.rs puts each line between them.
__zstep_state() {
  builtin local -a __zstep_options __zstep_builtins __zstep_patterns
  __zstep_options=("${(@kv)options[@]}")
  __zstep_builtins=("${(@k)dis_builtins[@]}")
  __zstep_patterns=("${dis_patchars[@]}")
  builtin enable emulate fc print printf trap typeset zmodload
  builtin trap - DEBUG ZERR PIPE
  builtin printf "\\0zstep-state @VERSION@ "
  builtin emulate
  builtin emulate -R zsh +o aliases
  # Values may hold any byte, so a field and a record end with a mark that is made up each time.
  builtin local __zstep_nonce=$RANDOM$RANDOM __zstep_name __zstep_type
  builtin local __zstep_f=${(#):-0}${__zstep_nonce}, __zstep_r=${(#):-0}${__zstep_nonce}.
  builtin print -r -- $__zstep_nonce

  __zstep_put arguments "$@"
  __zstep_put options "${__zstep_options[@]}"
  __zstep_put dis_builtins "${__zstep_builtins[@]}"
  __zstep_put dis_patchars "${__zstep_patterns[@]}"
  __zstep_put line "$PREBUFFER$LBUFFER" "$RBUFFER"
  __zstep_put keymap "$KEYMAP"
  __zstep_put dis_reswords "${dis_reswords[@]}"
  __zstep_put dirstack "${dirstack[@]}"
  for __zstep_name in {,dis_}{,g,s}aliases {,dis_}functions functions_source nameddirs history; do
    builtin print -rn -- $__zstep_name$__zstep_f
    builtin print -rn -- "${(kvPpj:$__zstep_f:)__zstep_name}"
    builtin print -rn -- $__zstep_r
  done
  __zstep_list autoloads autoload
  __zstep_list traced functions +t
  __zstep_list traced_alone functions +T
  __zstep_events

  __zstep_put builtins "${(@k)builtins}"
  __zstep_put module_parameters "${(@k)parameters[(R)(undefined|*-hide-*special)]}"
  __zstep_list modules zmodload -LF
  __zstep_list modules zmodload -L
  __zstep_list commands functions -M
  builtin zmodload -e zsh/zutil && __zstep_list commands zstyle -L
  builtin zmodload -e zsh/compctl && __zstep_list commands compctl -L
  if builtin zmodload -e zsh/zle; then
    __zstep_list commands zle -lL
    __zstep_list keymaps bindkey -lL
    for __zstep_name in ${keymaps:#.safe}; do
      __zstep_list bindings bindkey -LM $__zstep_name
    done
  fi

  for __zstep_name __zstep_type in "${(@kv)parameters}"; do
    # The tables of modules, such as $commands and $mapfile, are views of something else.
    [[ $__zstep_name == (__zstep_*|[^[:alpha:]_]) || $__zstep_type == (undefined|*-hide-*special) ]] && continue
    builtin print -rn -- parameter$__zstep_f$__zstep_name$__zstep_f$__zstep_type$__zstep_f
    # Only a listing tells widths, bases and ties, and only a bare parameter gives the value that is stored.
    if [[ $__zstep_type == (integer|float|*-(left|right|lower|upper|tied))* && $__zstep_type != *-special ]]; then
      builtin typeset -p -- $__zstep_name
      [[ $__zstep_type == *-(left|right|lower|upper)* ]] && builtin typeset -g +r +L +R +Z +l +u -- $__zstep_name
    fi
    case $__zstep_type in
      (integer*) __zstep_put "" $(( $__zstep_name )) ;;
      (float*) __zstep_put "" $(( $__zstep_name )) "${(P)__zstep_name}" ;;
      (scalar*) __zstep_put "" "${(P)__zstep_name}" ;;
      (*) __zstep_put "" "${(@kvP)__zstep_name}" ;;
    esac
  done
  __zstep_put end
}

# Only a listing tells which events were typed here, and which in other shells. To list a whole long history is slow,
# and those of other shells all come after what was read at the start.
__zstep_events() {
  __zstep_list typed_events fc -lI 1
  builtin set -- "$(builtin fc -lI 1) $HISTCMD end"
  builtin local -i __zstep_first=${${(s: :)1}[1]}
  [[ ${(j: :)__zstep_options} == *"sharehistory on"* ]] && (( __zstep_first -= 5000 ))
  __zstep_list recent_events fc -l $(( __zstep_first < 1 ? 1 : __zstep_first ))
}

__zstep_put() {
  builtin print -rn -- "${(pj:$__zstep_f:)@}$__zstep_r"
}

# A record that holds what a builtin prints.
__zstep_list() {
  builtin print -rn -- $1$__zstep_f
  builtin "${@:2}"
  builtin print -rn -- $__zstep_r
}

builtin zmodload zsh/parameter
