//! Every option of `man zshoptions`: when `emulate` resets it, and the emulations in which it is on.

use super::Emulation;

const ZSH: u8 = 1 << Emulation::Zsh as u8;
const SH: u8 = 1 << Emulation::Sh as u8;
const KSH: u8 = 1 << Emulation::Ksh as u8;
const CSH: u8 = 1 << Emulation::Csh as u8;
const EVERY: u8 = ZSH | SH | KSH | CSH;
const NONE: u8 = 0;

/// Which form of `emulate` resets an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    /// Plain `emulate`: the options that matter to portable scripts.
    Portable,
    /// `emulate -R`
    Full,
    /// It describes how the shell was started.
    Never,
}

macro_rules! options {
    ($($variant:ident $name:literal $reset:ident $default:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        pub enum Opt {
            $($variant,)*
        }

        impl Opt {
            /// In the order in which zsh lists them.
            pub const ALL: &[Opt] = &[$(Opt::$variant,)*];

            /// The name as the manual writes it, such as `EXTENDED_GLOB`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Opt::$variant => $name,)*
                }
            }

            pub const fn reset(self) -> Reset {
                match self {
                    $(Opt::$variant => Reset::$reset,)*
                }
            }

            pub const fn is_on_in(self, emulation: Emulation) -> bool {
                let emulations = match self {
                    $(Opt::$variant => $default,)*
                };
                emulations & (1 << emulation as u8) != 0
            }
        }
    };
}

options! {
    Aliases "ALIASES" Portable EVERY,
    AliasFuncDef "ALIAS_FUNC_DEF" Portable SH | KSH,
    AllExport "ALL_EXPORT" Portable NONE,
    AlwaysLastPrompt "ALWAYS_LAST_PROMPT" Full EVERY,
    AlwaysToEnd "ALWAYS_TO_END" Full NONE,
    AppendCreate "APPEND_CREATE" Portable SH | KSH,
    AppendHistory "APPEND_HISTORY" Full EVERY,
    AutoCd "AUTO_CD" Portable NONE,
    AutoContinue "AUTO_CONTINUE" Full NONE,
    AutoList "AUTO_LIST" Full EVERY,
    AutoMenu "AUTO_MENU" Full EVERY,
    AutoNameDirs "AUTO_NAME_DIRS" Full NONE,
    AutoParamKeys "AUTO_PARAM_KEYS" Full EVERY,
    AutoParamSlash "AUTO_PARAM_SLASH" Full EVERY,
    AutoPushd "AUTO_PUSHD" Full NONE,
    AutoRemoveSlash "AUTO_REMOVE_SLASH" Full EVERY,
    AutoResume "AUTO_RESUME" Full NONE,
    BadPattern "BAD_PATTERN" Portable ZSH | CSH,
    BangHist "BANG_HIST" Full ZSH | CSH,
    BareGlobQual "BARE_GLOB_QUAL" Portable ZSH,
    BashAutoList "BASH_AUTO_LIST" Full NONE,
    BashRematch "BASH_REMATCH" Full NONE,
    Beep "BEEP" Full EVERY,
    BgNice "BG_NICE" Portable ZSH | CSH,
    BraceCcl "BRACE_CCL" Portable NONE,
    BsdEcho "BSD_ECHO" Portable SH,
    CaseGlob "CASE_GLOB" Full EVERY,
    CaseMatch "CASE_MATCH" Full EVERY,
    CasePaths "CASE_PATHS" Full NONE,
    CBases "C_BASES" Full NONE,
    CdableVars "CDABLE_VARS" Portable NONE,
    CdSilent "CD_SILENT" Full NONE,
    ChaseDots "CHASE_DOTS" Portable NONE,
    ChaseLinks "CHASE_LINKS" Portable NONE,
    CheckJobs "CHECK_JOBS" Portable ZSH,
    CheckRunningJobs "CHECK_RUNNING_JOBS" Portable ZSH,
    Clobber "CLOBBER" Portable EVERY,
    ClobberEmpty "CLOBBER_EMPTY" Full NONE,
    CombiningChars "COMBINING_CHARS" Full NONE,
    CompleteAliases "COMPLETE_ALIASES" Full NONE,
    CompleteInWord "COMPLETE_IN_WORD" Full NONE,
    ContinueOnError "CONTINUE_ON_ERROR" Full NONE,
    Correct "CORRECT" Full NONE,
    CorrectAll "CORRECT_ALL" Full NONE,
    CPrecedences "C_PRECEDENCES" Portable SH | KSH | CSH,
    CshJunkieHistory "CSH_JUNKIE_HISTORY" Portable CSH,
    CshJunkieLoops "CSH_JUNKIE_LOOPS" Portable CSH,
    CshJunkieQuotes "CSH_JUNKIE_QUOTES" Portable CSH,
    CshNullcmd "CSH_NULLCMD" Portable CSH,
    CshNullGlob "CSH_NULL_GLOB" Portable CSH,
    DebugBeforeCmd "DEBUG_BEFORE_CMD" Full EVERY,
    Dvorak "DVORAK" Full NONE,
    Emacs "EMACS" Full NONE,
    Equals "EQUALS" Portable ZSH,
    ErrExit "ERR_EXIT" Portable NONE,
    ErrReturn "ERR_RETURN" Portable NONE,
    EvalLineno "EVAL_LINENO" Portable ZSH,
    Exec "EXEC" Full EVERY,
    ExtendedGlob "EXTENDED_GLOB" Portable NONE,
    ExtendedHistory "EXTENDED_HISTORY" Full CSH,
    FlowControl "FLOW_CONTROL" Full EVERY,
    ForceFloat "FORCE_FLOAT" Full NONE,
    FunctionArgzero "FUNCTION_ARGZERO" Portable ZSH | CSH,
    Glob "GLOB" Portable EVERY,
    GlobalExport "GLOBAL_EXPORT" Portable ZSH,
    GlobalRcs "GLOBAL_RCS" Full EVERY,
    GlobAssign "GLOB_ASSIGN" Portable CSH,
    GlobComplete "GLOB_COMPLETE" Full NONE,
    GlobDots "GLOB_DOTS" Portable NONE,
    GlobStarShort "GLOB_STAR_SHORT" Portable NONE,
    GlobSubst "GLOB_SUBST" Portable SH | KSH | CSH,
    HashCmds "HASH_CMDS" Full EVERY,
    HashDirs "HASH_DIRS" Full EVERY,
    HashExecutablesOnly "HASH_EXECUTABLES_ONLY" Full NONE,
    HashListAll "HASH_LIST_ALL" Full EVERY,
    HistAllowClobber "HIST_ALLOW_CLOBBER" Full NONE,
    HistBeep "HIST_BEEP" Full EVERY,
    HistExpireDupsFirst "HIST_EXPIRE_DUPS_FIRST" Full NONE,
    HistFcntlLock "HIST_FCNTL_LOCK" Full NONE,
    HistFindNoDups "HIST_FIND_NO_DUPS" Full NONE,
    HistIgnoreAllDups "HIST_IGNORE_ALL_DUPS" Full NONE,
    HistIgnoreDups "HIST_IGNORE_DUPS" Full NONE,
    HistIgnoreSpace "HIST_IGNORE_SPACE" Full NONE,
    HistLexWords "HIST_LEX_WORDS" Full NONE,
    HistNoFunctions "HIST_NO_FUNCTIONS" Full NONE,
    HistNoStore "HIST_NO_STORE" Full NONE,
    HistReduceBlanks "HIST_REDUCE_BLANKS" Full NONE,
    HistSaveByCopy "HIST_SAVE_BY_COPY" Full EVERY,
    HistSaveNoDups "HIST_SAVE_NO_DUPS" Full NONE,
    HistSubstPattern "HIST_SUBST_PATTERN" Portable NONE,
    HistVerify "HIST_VERIFY" Full NONE,
    Hup "HUP" Portable ZSH,
    IgnoreBraces "IGNORE_BRACES" Portable SH,
    IgnoreCloseBraces "IGNORE_CLOSE_BRACES" Portable NONE,
    IgnoreEof "IGNORE_EOF" Full NONE,
    IncAppendHistory "INC_APPEND_HISTORY" Full NONE,
    IncAppendHistoryTime "INC_APPEND_HISTORY_TIME" Full NONE,
    Interactive "INTERACTIVE" Never NONE,
    InteractiveComments "INTERACTIVE_COMMENTS" Full SH | KSH,
    KshArrays "KSH_ARRAYS" Portable SH | KSH,
    KshAutoload "KSH_AUTOLOAD" Portable SH | KSH,
    KshGlob "KSH_GLOB" Portable KSH,
    KshOptionPrint "KSH_OPTION_PRINT" Portable KSH,
    KshTypeset "KSH_TYPESET" Full NONE,
    KshZeroSubscript "KSH_ZERO_SUBSCRIPT" Full NONE,
    ListAmbiguous "LIST_AMBIGUOUS" Full EVERY,
    ListBeep "LIST_BEEP" Full EVERY,
    ListPacked "LIST_PACKED" Full NONE,
    ListRowsFirst "LIST_ROWS_FIRST" Full NONE,
    ListTypes "LIST_TYPES" Full EVERY,
    LocalLoops "LOCAL_LOOPS" Portable NONE,
    LocalOptions "LOCAL_OPTIONS" Portable KSH,
    LocalPatterns "LOCAL_PATTERNS" Portable NONE,
    LocalTraps "LOCAL_TRAPS" Portable KSH,
    Login "LOGIN" Never NONE,
    LongListJobs "LONG_LIST_JOBS" Full NONE,
    MagicEqualSubst "MAGIC_EQUAL_SUBST" Portable NONE,
    MailWarning "MAIL_WARNING" Full NONE,
    MarkDirs "MARK_DIRS" Full NONE,
    MenuComplete "MENU_COMPLETE" Full NONE,
    Monitor "MONITOR" Never NONE,
    Multibyte "MULTIBYTE" Full EVERY,
    MultiFuncDef "MULTI_FUNC_DEF" Portable ZSH,
    Multios "MULTIOS" Portable ZSH,
    Nomatch "NOMATCH" Portable ZSH | CSH,
    Notify "NOTIFY" Full ZSH,
    NullGlob "NULL_GLOB" Portable NONE,
    NumericGlobSort "NUMERIC_GLOB_SORT" Portable NONE,
    OctalZeroes "OCTAL_ZEROES" Portable SH,
    Overstrike "OVERSTRIKE" Full NONE,
    PathDirs "PATH_DIRS" Portable NONE,
    PathScript "PATH_SCRIPT" Portable SH | KSH,
    PipeFail "PIPE_FAIL" Portable NONE,
    PosixAliases "POSIX_ALIASES" Portable SH | KSH,
    PosixArgzero "POSIX_ARGZERO" Portable NONE,
    PosixBuiltins "POSIX_BUILTINS" Portable SH | KSH,
    PosixCd "POSIX_CD" Portable SH | KSH,
    PosixIdentifiers "POSIX_IDENTIFIERS" Portable SH | KSH,
    PosixJobs "POSIX_JOBS" Portable SH | KSH,
    PosixStrings "POSIX_STRINGS" Portable SH | KSH,
    PosixTraps "POSIX_TRAPS" Portable SH | KSH,
    PrintEightBit "PRINT_EIGHT_BIT" Full NONE,
    PrintExitValue "PRINT_EXIT_VALUE" Full NONE,
    Privileged "PRIVILEGED" Never NONE,
    PromptBang "PROMPT_BANG" Full KSH,
    PromptCr "PROMPT_CR" Full EVERY,
    PromptPercent "PROMPT_PERCENT" Full ZSH | CSH,
    PromptSp "PROMPT_SP" Full EVERY,
    PromptSubst "PROMPT_SUBST" Full SH | KSH,
    PushdIgnoreDups "PUSHD_IGNORE_DUPS" Portable NONE,
    PushdMinus "PUSHD_MINUS" Portable NONE,
    PushdSilent "PUSHD_SILENT" Full NONE,
    PushdToHome "PUSHD_TO_HOME" Portable NONE,
    RcExpandParam "RC_EXPAND_PARAM" Portable NONE,
    RcQuotes "RC_QUOTES" Portable NONE,
    Rcs "RCS" Full EVERY,
    RecExact "REC_EXACT" Full NONE,
    RematchPcre "REMATCH_PCRE" Full NONE,
    Restricted "RESTRICTED" Never NONE,
    RmStarSilent "RM_STAR_SILENT" Full SH | KSH,
    RmStarWait "RM_STAR_WAIT" Full NONE,
    ShareHistory "SHARE_HISTORY" Full KSH,
    ShFileExpansion "SH_FILE_EXPANSION" Portable SH | KSH,
    ShGlob "SH_GLOB" Portable SH | KSH,
    ShinStdin "SHIN_STDIN" Never NONE,
    ShNullcmd "SH_NULLCMD" Portable SH | KSH,
    ShOptionLetters "SH_OPTION_LETTERS" Portable SH | KSH,
    ShortLoops "SHORT_LOOPS" Portable ZSH | CSH,
    ShortRepeat "SHORT_REPEAT" Portable NONE,
    ShWordSplit "SH_WORD_SPLIT" Portable SH | KSH,
    SingleCommand "SINGLE_COMMAND" Never NONE,
    SingleLineZle "SINGLE_LINE_ZLE" Full KSH,
    SourceTrace "SOURCE_TRACE" Full NONE,
    SunKeyboardHack "SUN_KEYBOARD_HACK" Full NONE,
    TransientRprompt "TRANSIENT_RPROMPT" Full NONE,
    TrapsAsync "TRAPS_ASYNC" Full NONE,
    TypesetSilent "TYPESET_SILENT" Portable SH | KSH,
    TypesetToUnset "TYPESET_TO_UNSET" Portable SH | KSH,
    Unset "UNSET" Portable ZSH | SH | KSH,
    Verbose "VERBOSE" Full NONE,
    Vi "VI" Full NONE,
    WarnCreateGlobal "WARN_CREATE_GLOBAL" Portable NONE,
    WarnNestedVar "WARN_NESTED_VAR" Portable NONE,
    Xtrace "XTRACE" Full NONE,
    Zle "ZLE" Never NONE,
}
