//! What a plain `zstep` gets of the live shell.

use bstr::ByteSlice;

use crate::home::{Home, INIT, arguments, plugins, text};

/// After `setup`, the code `probe` prints the same in a preview as in zsh itself.
fn agrees(setup: &str, probe: &str) {
    let Some(home) = Home::with_zsh() else { return };
    home.write("probe.zsh", probe);
    let explain = r#"zstep explain --format json ': "$(. ./probe.zsh)"' >report"#;
    let output =
        home.zsh(&format!("{INIT}\n{setup}\n{explain}\nprint -rn -- \"$(. ./probe.zsh)\" >expected"));
    assert_eq!(text(&output.stderr), "");
    let (expected, actual) = (home.read("expected"), arguments(&home.read("report")).concat());
    assert!(!expected.is_empty());
    assert!(expected == actual, "zsh:\n{}\nzstep:\n{}", expected.as_bstr(), actual.as_bstr());
}

#[test]
fn parameters_keep_their_types_and_attributes() {
    agrees(
        r#"s=$'a\0\xff\x83\n'; e=; a=('' 'x y' $'\0'); one=(''); none=(); export x=1; typeset -r r=3
typeset -L5 l=abcdefgh; typeset -R4 ri=a; typeset -Z4 z=12; typeset -LZ3 lz=007; typeset -ur u=abc; typeset -l lo=ABC
typeset -i16 h=255; typeset -iZ5 zi=-3; typeset -F2 f=1.23456; typeset -E4 g=1e100; typeset -F whole=3
typeset -xUT A b=(x y) +; typeset -T C c=(1 2); typeset -T D d=(1 2) ' '; typeset -H hv=3; typeset -U path
IFS=$' \t\n\0,'; WORDCHARS=_; unset READNULLCMD; path+=(/nowhere); é=1"#,
        r#"for n in s e a one none x r l ri z lz u lo h zi f g whole A b C c D d hv path IFS WORDCHARS READNULLCMD é; do
  print -r -- $n ${(tP)n} "${(@qqP)n}"
done
print $((f * 1000)); typeset +L l; print $l; b+=(x z); c+=(3); d+=(3); print -r -- $A $C $D"#,
    );
}

#[test]
fn the_listings_are_those_of_the_source_shell() {
    let plugins = plugins().unwrap_or_default();
    agrees(
        &format!(
            r#"zmodload zsh/datetime zsh/stat; autoload -Uz compinit colors; compinit -u -D; colors
{plugins}
typeset -T NONE none; typeset -T ONE one=(''); typeset -i8 octal=9; typeset -A table; float f=1.5; export NOTHING
alias -g G='| grep'; alias -s txt=less; setopt extendedglob autocd"#
        ),
        r#"unfunction -m '*zstep*'; print $#cdpath $#fignore $#none $#one; alias; alias -s; functions; setopt
print -rl -- ${${(f)"$(typeset -p)"}:#* (RANDOM|SECONDS|ZSH_ARGZERO|ZSH_SCRIPT|__zstep_caller)(|=*)}"#,
    );
}

#[test]
fn associations_keep_their_order() {
    agrees(
        r#"typeset -A small big shrunk none; small=(b 1 a '' '' 3 $'\0\xff' 4)
for i in {1..200}; do big[k$((i * 7 % 201))]=$i; shrunk[k$i]=$i; done
for i in {1..180}; unset "shrunk[k$i]""#,
        r#"small[new]=1 shrunk[new]=1; print -rl -- "${(@kv)small}" "${(k)big}" "${(k)shrunk}" ${(t)none} $#none"#,
    );
}

#[test]
fn aliases_directories_and_what_is_disabled() {
    agrees(
        r#"alias ll='ls -l' off=x; alias -g G='| grep'; alias -s txt=less; disable -a off; unalias run-help
mkdir -p a b; hash -d proj=~/a; pushd -q a; pushd -q ../b; pushd -q ~
disable -r repeat; disable -p '^'; disable umask"#,
        "alias -L; alias -sL; disable -a; disable -r; disable -p; disable; dirs; print ~proj ~- ~2",
    );
}

#[test]
fn functions_of_every_kind() {
    agrees(
        r#"alias inner='print baked'
f() { inner "$@"; print $(print sub) }
alias inner='print later' print='print aliased'
unalias print
out() { print hidden } >/dev/null; empty() { }; 'odd name'() { print odd }; off() { : }; disable -f off
doc() { read -r line <<END; print $line
}$1
END
}
mkdir lib; print 'print loaded $1' >lib/stub; print 'ksh() { print ksh }' >lib/ksh
autoload -Uz ~/lib/stub; fpath=(~/lib); autoload -k ksh
twice() { (( 2 * $1 )) }; functions -M double 1 1 twice
zmodload zsh/mathfunc; zmodload -F zsh/stat b:zstat; zstyle ':a:*' colour red 'dark blue'"#,
        r#"print -l ${(ko)functions:#(zstep*|__zstep*)} | while read -r name; do [[ $name == *zstep* ]] || functions -- $name; done
f x; out; empty; 'odd name'; doc y; stub z; ksh; print $((double(sqrt(4)))) ${(k)dis_functions} $+builtins[stat]; zstyle -L"#,
    );
}

#[test]
fn key_bindings_and_completions() {
    agrees(
        r#"bindkey -v; bindkey '^A' beginning-of-line; bindkey -r '^W'; bindkey -s -M emacs '^Xl' 'ls $x\n'
bindkey -N mine emacs; bindkey -M mine '\e[1;5C' forward-word; compctl -k '(start stop)' -x 'p[2]' -f -- service"#,
        "bindkey -lL; bindkey -L; bindkey -LM emacs; bindkey -LM mine; bindkey -La; compctl -L",
    );
}

#[test]
fn widgets_and_modules() {
    agrees(
        "zmodload zsh/complist zsh/system; zmodload -F zsh/files b:zf_mv; zmodload zsh/datetime
mine() { : }; zle -N mine; zle -N accept-line mine; zle -C pick menu-select _pick",
        "zle -lL; print $widgets[mine] ${(ko)keymaps} $errnos[1] $+EPOCHSECONDS; whence -w zf_mv zf_rm sysread
zmodload -e zsh/complist; print $?",
    );
}

#[test]
fn zshs_function_library_loads() {
    agrees(
        "autoload -Uz compinit promptinit vcs_info colors zmv; compinit -u -D; promptinit; prompt adam2; colors
zstyle ':vcs_info:*' enable git; vcs_info; autoload +X zmv _git _arguments",
        "print -r -- $#functions[zmv] $#_comps ${(k)fg} $PS1 $prompt_themes; functions compdef _arguments VCS_INFO_formats",
    );
}

#[test]
fn the_users_options_arrive_and_not_those_of_the_dump() {
    agrees(
        "setopt extendedglob ksharrays shwordsplit nonomatch rcquotes nomultios histignorespace nomultibyte",
        r#"for o in extendedglob ksharrays shwordsplit nomatch rcquotes multios histignorespace multibyte aliases localoptions
do [[ -o $o ]] && print $o; done; emulate"#,
    );
    agrees("emulate ksh", "emulate; [[ -o kshglob ]]; print $?");
}

#[test]
fn arguments_status_and_history() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.zsh(&format!(
        "{INIT}\nset -- a 'b c' ''; print -s first; print -rs $'two\\nrows é'; print -s current\n\
         (exit 7); zstep explain --format json ': $? \"$@\" !1 \"$history[2]\"'"
    ));
    assert_eq!(arguments(&output.stdout), ["7", "a", "b c", "", "first", "two\nrows é"].map(str::as_bytes));
}

#[test]
fn no_option_or_alias_disturbs_the_code() {
    let Some(home) = Home::with_zsh() else { return };
    // These end the test's own shell, or cannot be changed.
    let fixed = "exec|interactive|monitor|onecmd|privileged|restricted|shinstdin|singlecommand|stdin|zle|xtrace|verbose";
    let names = text(&home.zsh(&format!("print -l ${{${{(k)options}}:#({fixed})}}")).stdout);
    let hostile = "print() { : }; local() { : }; alias print=false if=false for=false builtin=false emulate=false local=false
alias -g end=x options=x functions=x zsh=x aliases=x";
    // Together and in halves: an option could undo another's harm.
    for (modulus, rest) in [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)] {
        let chosen = names.lines().skip(rest).step_by(modulus);
        let flips: String =
            chosen.map(|name| format!("{name} ${{${{options[{name}]/on/OFF}}/off/on}} ")).collect();
        let output = home.zsh(&format!(
            "a=(1 '2 3'); set -- \"it's\" ''; flips=({flips})\n{hostile}\n\\set -A \\options ${{(L)flips}}\n{INIT}\n{INIT}\n\
             \\zstep explain --format json ': \"${{a[@]}}\" \"$@\"'"
        ));
        assert_eq!(
            arguments(&output.stdout),
            ["1", "2 3", "it's", ""].map(str::as_bytes),
            "{}",
            text(&output.stderr)
        );
    }
}

#[test]
fn it_leaves_no_trace() {
    let Some(home) = Home::with_zsh() else { return };
    let names = r#"${(ko)functions} ${(ko)parameters[(I)*zstep*]} "$(setopt)""#;
    let output = home.zsh(&format!(
        "setopt allexport warncreateglobal; before=$(setopt)\n{INIT}\n{INIT}\nzstep explain --format json ': {names}'\n\
         [[ $before == $(setopt) && $(env) != *__zstep* ]]"
    ));
    assert!(output.status.success() && output.stderr.is_empty(), "{}", text(&output.stderr));
    assert!(!text(&arguments(&output.stdout).concat()).contains("zstep"));
}

#[test]
fn importing_runs_nothing_and_hooks_stay_quiet() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.zsh(&format!(
        r#"{INIT}
mark() {{ [[ $ZSH_PATCHLEVEL == zstep* || -n $inside ]] && print >>~/marks }}
chpwd() mark; zshexit() mark; TRAPZERR() mark; TRAPEXIT() mark; preexec_functions=(mark); zshaddhistory_functions=(mark)
v='$(inside=1 mark)'; zstyle -e :x y 'inside=1 mark'; TRAPDEBUG() {{ (( ZSH_SUBSHELL )) && print noise; : }}
zstep explain --format json --setup 'inside=1; cd /; false' ': $+functions[chpwd] $v'"#
    ));
    assert_eq!(arguments(&output.stdout), [&b"1"[..], b"$(inside=1 mark)"]);
    assert!(!home.path.join("marks").exists());
}

#[test]
fn a_function_that_cannot_be_imported_is_named() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.zsh(&format!(
        "{INIT}\nsetopt rcquotes\nbad() {{ print 'it''s' }}; good() {{ print fine }}\n\
         zstep explain --format json ': $(good)'; zstep explain bad >report"
    ));
    assert_eq!(arguments(&output.stdout), [b"fine"]);
    assert!(text(&output.stderr).contains("Cannot import the function bad:"));
    assert!(text(&home.read("report")).contains("cannot import the function bad: unmatched '"));
}

#[test]
fn input_output_and_status_work_and_run_stays_plain() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.zsh(&format!(
        r#"{INIT}
v=live; setopt extendedglob
print ': $v' | zstep explain --format json - >piped
zstep explain --clean --format json ': "$v"' >clean
zstep why '^code.zsh' code.zsh >/dev/null; print why $?
print typed | zstep run -fc 'read line; print $line "[$v]"; {{ : <&9 }} 2>/dev/null || exit 3'; print run $?"#
    ));
    assert_eq!(text(&output.stdout), "why 1\ntyped []\nrun 3\n");
    assert_eq!(
        (arguments(&home.read("piped")), arguments(&home.read("clean"))),
        (vec![b"live".to_vec()], vec![vec![]])
    );
}

#[test]
fn functions_of_another_version_are_refused() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.zsh("eval \"${$(zstep init zsh)/zstep-state 1/zstep-state 0}\"\nzstep explain :");
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).contains("another version of zstep"));
}
