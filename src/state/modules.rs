//! The modules that are built in, and which of their features are switched on.

use std::{
    cell::Cell,
    collections::{BTreeMap, BTreeSet},
    sync::LazyLock,
};

use bstr::BString;

use super::{State, profile::Profile};

pub struct Module {
    pub name: &'static str,
    /// Separated by spaces: `b:` a builtin, `p:` a parameter, `f:` an arithmetic function, `C:` a condition.
    features: &'static str,
    /// A native shell loads it when one of its features is first used.
    pub(super) autoloads: bool,
}

pub const MODULES: [Module; 24] = [
    Module { name: "zsh/compctl", features: "b:compcall b:compctl", autoloads: true },
    Module {
        name: "zsh/complete",
        features: "b:compadd b:compset c:after c:between c:prefix c:suffix",
        autoloads: true,
    },
    Module { name: "zsh/complist", features: "", autoloads: false },
    Module {
        name: "zsh/computil",
        features: "b:comparguments b:compdescribe b:compfiles b:compgroups b:compquote b:comptags b:comptry \
            b:compvalues",
        autoloads: true,
    },
    Module {
        name: "zsh/datetime",
        features: "b:strftime p:EPOCHSECONDS p:EPOCHREALTIME p:epochtime",
        autoloads: false,
    },
    Module {
        name: "zsh/files",
        features: "b:chgrp b:chmod b:chown b:ln b:mkdir b:mv b:rm b:rmdir b:sync b:zf_chgrp b:zf_chmod b:zf_chown \
            b:zf_ln b:zf_mkdir b:zf_mv b:zf_rm b:zf_rmdir b:zf_sync",
        autoloads: false,
    },
    Module { name: "zsh/langinfo", features: "p:langinfo", autoloads: false },
    Module { name: "zsh/main", features: "", autoloads: false },
    Module { name: "zsh/mapfile", features: "p:mapfile", autoloads: false },
    Module {
        name: "zsh/mathfunc",
        features: "f:abs f:acos f:acosh f:asin f:asinh f:atan f:atanh f:cbrt f:ceil f:copysign f:cos f:cosh f:erf \
            f:erfc f:exp f:expm1 f:fabs f:float f:floor f:fmod f:gamma f:hypot f:ilogb f:int f:j0 f:j1 f:jn \
            f:ldexp f:lgamma f:log f:log10 f:log1p f:log2 f:logb f:nextafter f:rand48 f:rint f:scalb f:signgam \
            f:sin f:sinh f:sqrt f:tan f:tanh f:y0 f:y1 f:yn",
        autoloads: false,
    },
    Module { name: "zsh/param/private", features: "b:private", autoloads: true },
    Module {
        name: "zsh/parameter",
        features: "p:aliases p:builtins p:commands p:dirstack p:dis_aliases p:dis_builtins p:dis_functions \
            p:dis_functions_source p:dis_galiases p:dis_patchars p:dis_reswords p:dis_saliases p:funcfiletrace \
            p:funcsourcetrace p:funcstack p:functions p:functions_source p:functrace p:galiases p:history \
            p:historywords p:jobdirs p:jobstates p:jobtexts p:modules p:nameddirs p:options p:parameters \
            p:patchars p:reswords p:saliases p:userdirs p:usergroups",
        autoloads: true,
    },
    Module { name: "zsh/regex", features: "C:regex-match", autoloads: false },
    Module { name: "zsh/rlimits", features: "b:limit b:ulimit b:unlimit", autoloads: true },
    Module { name: "zsh/sched", features: "b:sched p:zsh_scheduled_events", autoloads: true },
    Module { name: "zsh/stat", features: "b:stat b:zstat", autoloads: false },
    Module {
        name: "zsh/system",
        features: "b:syserror b:sysread b:syswrite b:sysopen b:sysseek b:zsystem f:systell p:errnos p:sysparams",
        autoloads: false,
    },
    Module { name: "zsh/termcap", features: "b:echotc p:termcap", autoloads: true },
    Module { name: "zsh/terminfo", features: "b:echoti p:terminfo", autoloads: true },
    Module { name: "zsh/zle", features: "b:bindkey b:vared b:zle", autoloads: true },
    Module { name: "zsh/zleparameter", features: "p:keymaps p:widgets", autoloads: true },
    Module { name: "zsh/zprof", features: "b:zprof", autoloads: false },
    Module { name: "zsh/zselect", features: "b:zselect", autoloads: false },
    Module { name: "zsh/zutil", features: "b:zformat b:zparseopts b:zregexparse b:zstyle", autoloads: true },
];

/// What each module needs, until `zmodload -d` says otherwise.
const DEPENDENCIES: [(&str, &[&str]); 6] = [
    ("zsh/compctl", &["zsh/complete", "zsh/zle"]),
    ("zsh/complete", &["zsh/zle"]),
    ("zsh/complist", &["zsh/complete", "zsh/zle"]),
    ("zsh/computil", &["zsh/complete", "zsh/zle"]),
    ("zsh/zleparameter", &["zsh/zle"]),
    ("zsh/zutil", &["zsh/complete"]),
];

impl Module {
    pub fn named(name: &str) -> Option<&'static Self> {
        MODULES.iter().find(|module| module.name == name)
    }

    pub fn features(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.features.split_ascii_whitespace()
    }
}

/// The module that a builtin belongs to, and its feature. This is asked for every builtin that runs.
fn module_of_builtin(name: &str) -> Option<(&'static str, &'static str)> {
    static OWNERS: LazyLock<foldhash::HashMap<&str, (&str, &str)>> = LazyLock::new(|| {
        let all = MODULES.iter().flat_map(|module| module.features().map(|feature| (module.name, feature)));
        all.filter_map(|owner| Some((owner.1.strip_prefix("b:")?, owner))).collect()
    });
    OWNERS.get(name).copied()
}

pub struct Modules {
    /// In cells, because reading a parameter can load its module.
    loaded: [Cell<bool>; MODULES.len()],
    switched_off: BTreeSet<&'static str>,
    /// Where `zmodload` has changed whether a feature loads its module when it is first used.
    autoload_changes: BTreeMap<&'static str, bool>,
    pub aliases: BTreeMap<String, String>,
    pub dependencies: BTreeMap<String, Vec<String>>,
    pub profile: Profile,
    /// `$sysparams[procsubstpid]`
    pub last_substituted_process: i32,
    /// The files that a preview has kept `$mapfile` from writing (true) or removing, and has yet to list.
    pub held_writes: Vec<(BString, bool)>,
}

impl Default for Modules {
    fn default() -> Self {
        let owned =
            |(name, needed): (&str, &[&str])| (name.into(), needed.iter().map(|&it| it.into()).collect());
        Self {
            loaded: Default::default(),
            switched_off: BTreeSet::new(),
            autoload_changes: BTreeMap::new(),
            aliases: BTreeMap::new(),
            dependencies: DEPENDENCIES.map(owned).into(),
            profile: Profile::default(),
            last_substituted_process: 0,
            held_writes: Vec::new(),
        }
    }
}

impl Modules {
    fn flag(&self, name: &str) -> Option<&Cell<bool>> {
        MODULES.iter().position(|module| module.name == name).map(|index| &self.loaded[index])
    }

    /// Whether a module is loaded.
    pub fn contains(&self, name: &str) -> bool {
        name == "zsh/main" || self.flag(name).is_some_and(Cell::get)
    }

    /// Notes that a module has been loaded by the use of one of its features.
    pub fn autoload(&self, name: &str) {
        if self.flag(name).is_some_and(|flag| !flag.replace(true)) {
            let needed =
                self.dependencies.get(name).into_iter().flatten().filter_map(|name| Module::named(name));
            needed.filter(|module| module.autoloads).for_each(|module| self.autoload(module.name));
        }
    }

    pub fn is_on(&self, module: &str, feature: &str) -> bool {
        self.contains(module) && !self.switched_off.contains(feature)
    }

    pub fn autoloads(&self, module: &str, feature: &str) -> bool {
        let by_default = || Module::named(module).is_some_and(|module| module.autoloads);
        self.autoload_changes.get(feature).copied().unwrap_or_else(by_default)
    }

    /// Whether the first use of a feature has yet to load its module.
    pub fn awaits(&self, module: &str, feature: &str) -> bool {
        !self.contains(module) && self.autoloads(module, feature)
    }

    /// Whether a feature such as `f:sqrt` can be used, which loads its module if it autoloads.
    pub fn use_feature(&self, module: &str, feature: &str) -> bool {
        if self.awaits(module, feature) {
            self.autoload(module);
        }
        self.is_on(module, feature)
    }

    /// False for a builtin of a module that neither has it switched on nor would load for it.
    pub fn offers_builtin(&self, name: &str) -> bool {
        module_of_builtin(name).is_none_or(|(module, feature)| self.is_on(module, feature))
            || self.awaits_builtin(name)
    }

    pub fn awaits_builtin(&self, name: &str) -> bool {
        module_of_builtin(name).is_some_and(|(module, feature)| self.awaits(module, feature))
    }

    pub(super) fn known_names(&self) -> impl Iterator<Item = &str> {
        MODULES.iter().map(|module| module.name).chain(self.aliases.keys().map(String::as_str))
    }

    /// The value in `$modules`.
    pub(super) fn standing_of(&self, name: &str) -> Option<String> {
        if let Some(target) = self.aliases.get(name) {
            return Some(format!("alias:{target}"));
        }
        if self.contains(name) {
            return Some("loaded".into());
        }
        Module::named(name)?
            .features()
            .any(|feature| self.autoloads(name, feature))
            .then(|| "autoloaded".into())
    }
}

impl State {
    /// Whether the builtin of this name may run: it is not disabled, and its module, if it has one, is loaded
    /// or is loaded now.
    pub fn use_builtin(&self, name: &str) -> bool {
        !self.disabled_builtins.contains(bstr::BStr::new(name))
            && module_of_builtin(name)
                .is_none_or(|(module, feature)| self.modules.use_feature(module, feature))
    }

    /// Loads a module with all its features off, unless it is loaded already.
    pub fn load_bare_module(&mut self, module: &Module) {
        if !self.modules.contains(module.name) {
            self.modules.switched_off.extend(module.features());
            self.modules.autoload(module.name);
            self.follow_loading(module, true);
        }
    }

    /// What a module does apart from its features.
    fn follow_loading(&mut self, module: &Module, is_loaded: bool) {
        match module.name {
            "zsh/complist" => self.offer_menu_selection(is_loaded),
            "zsh/zprof" => self.modules.profile = Profile::default(),
            _ => {}
        }
    }

    /// False if a parameter cannot be added because its name is taken.
    pub fn switch_feature(&mut self, feature: &'static str, on: bool) -> bool {
        let possible = feature.strip_prefix("p:").is_none_or(|name| self.offer_module_parameter(name, on));
        if on && possible {
            self.modules.switched_off.remove(feature);
        } else {
            self.modules.switched_off.insert(feature);
        }
        possible
    }

    pub fn unload_module(&mut self, module: &Module) {
        for feature in module.features() {
            self.switch_feature(feature, self.modules.autoloads(module.name, feature));
        }
        if self.modules.flag(module.name).is_some_and(|flag| flag.replace(false)) {
            self.follow_loading(module, false);
        }
    }

    /// Makes the first use of `feature` load its module, or no longer.
    pub fn set_autoload(&mut self, module: &Module, feature: &'static str, on: bool) {
        self.modules.autoload_changes.insert(feature, on);
        if !self.modules.contains(module.name) {
            self.unload_module(module);
        }
    }
}
