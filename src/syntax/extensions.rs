//! Every extension of GHC, with what is done about it, and which of them a module has on.

use crate::source::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// It changes what some code means, and the stages ask for it.
    Obeyed,
    /// It admits more programs or fewer, and those that GHC accepts mean the same with it and without.
    Harmless,
    /// What it adds is an error or an assumption where it is used.
    RefusedWhereUsed,
    /// No code of the module is read.
    Refused,
}

const TABLE: [(Treatment, &str); 4] = [
    (
        Treatment::Obeyed,
        "CPP DataKinds DeriveAnyClass DuplicateRecordFields FieldSelectors GADTs GHC2021 GHC2024 Haskell2010 Haskell98 \
         ImplicitPrelude MagicHash MonoLocalBinds MonomorphismRestriction NumDecimals OverloadedLabels OverloadedLists \
         OverloadedRecordDot OverloadedStrings PatternSignatures PatternSynonyms RebindableSyntax ScopedTypeVariables \
         StarIsType Strict TemplateHaskellQuotes TypeData TypeFamilies TypeFamilyDependencies TypeInType UnboxedSums \
         UnboxedTuples UnliftedDatatypes UnliftedNewtypes",
    ),
    (
        Treatment::Harmless,
        "AllowAmbiguousTypes AutoDeriveTypeable BangPatterns BinaryLiterals BlockArguments CApiFFI CUSKs \
         ConstrainedClassMethods ConstraintKinds DatatypeContexts DeepSubsumption DefaultSignatures DeriveDataTypeable \
         DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable DerivingStrategies DerivingVia \
         DisambiguateRecordFields DoAndIfThenElse EmptyCase EmptyDataDecls EmptyDataDeriving ExistentialQuantification \
         ExplicitForAll ExplicitNamespaces ExtendedDefaultRules FlexibleContexts FlexibleInstances \
         ForeignFunctionInterface FunctionalDependencies GADTSyntax GHCForeignImportPrim GeneralisedNewtypeDeriving \
         GeneralizedNewtypeDeriving HexFloatLiterals ImplicitStagePersistence ImportQualifiedPost ImpredicativeTypes \
         IncoherentInstances InstanceSigs InterruptibleFFI JavaScriptFFI KindSignatures LambdaCase LiberalTypeSynonyms \
         LinearTypes ListTuplePuns MonadFailDesugaring MonoPatBinds MultiParamTypeClasses MultiWayIf NamedFieldPuns \
         NondecreasingIndentation NullaryTypeClasses NumericUnderscores OverlappingInstances PackageImports \
         ParallelListComp PartialTypeSignatures PatternGuards PolyKinds PolymorphicComponents PostfixOperators \
         QualifiedDo QuantifiedConstraints Rank2Types RankNTypes RecordPuns RecordWildCards RelaxedPolyRec \
         RoleAnnotations Safe StandaloneDeriving StandaloneKindSignatures StrictData TraditionalRecordSyntax \
         Trustworthy TupleSections TypeApplications TypeOperators TypeSynonymInstances UndecidableInstances \
         UndecidableSuperClasses UnicodeSyntax UnliftedFFITypes Unsafe ViewPatterns",
    ),
    (
        Treatment::RefusedWhereUsed,
        "ApplicativeDo Arrows DoRec ExplicitLevelImports ExtendedLiterals ImplicitParams LexicalNegation \
         MonadComprehensions MultilineStrings NPlusKPatterns NamedDefaults NamedWildCards NegativeLiterals OrPatterns \
         OverloadedRecordUpdate QuasiQuotes RecursiveDo RequiredTypeArguments StaticPointers TemplateHaskell \
         TransformListComp TypeAbstractions",
    ),
    (
        Treatment::Refused,
        "AlternativeLayoutRule AlternativeLayoutRuleTransitional NoListTuplePuns ParallelArrays RelaxedLayout",
    ),
];

/// None for a name that GHC does not have. To turn off what is refused is harmless.
pub fn treatment(name: &str) -> Option<Treatment> {
    let listed = |name: &str| TABLE.iter().find(|row| row.1.split_whitespace().any(|it| it == name)).map(|row| row.0);
    let turned_off = || listed(name.strip_prefix("No")?).map(|_| Treatment::Harmless);
    listed(name).or_else(turned_off)
}

/// The first extension that keeps a module's code from being read.
pub fn refused(extensions: &[Name]) -> Option<&Name> {
    extensions.iter().find(|name| treatment(name).is_none_or(|it| it == Treatment::Refused))
}

/// What an extension switches on besides, or with `No` off, as far as any stage asks.
fn implied(extension: &str) -> &'static [&'static str] {
    match extension {
        "DoRec" => &["RecursiveDo"],
        "GADTs" | "TypeFamilies" | "TypeFamilyDependencies" => &["MonoLocalBinds"],
        "PatternSignatures" => &["ScopedTypeVariables"],
        "RebindableSyntax" => &["NoImplicitPrelude"],
        "TemplateHaskell" => &["TemplateHaskellQuotes"],
        "TypeInType" | "UnliftedDatatypes" => &["DataKinds"],
        "UnboxedTuples" => &["UnboxedSums"],
        _ => &[],
    }
}

/// Whether an extension is on after these switches. The last edition gives the defaults, wherever it stands.
pub fn is_on(extensions: &[Name], name: &str) -> bool {
    let sets =
        |switch: &str| (switch == name).then_some(true).or((switch.strip_prefix("No") == Some(name)).then_some(false));
    let decides = |switch: &Name| sets(switch).or_else(|| implied(switch).iter().find_map(|it| sets(it)));
    extensions.iter().rev().find_map(decides).unwrap_or_else(|| {
        let edition = || extensions.iter().rfind(|it| it.starts_with("Haskell") || it.starts_with("GHC20"));
        match name {
            "FieldSelectors" | "ImplicitPrelude" | "MonomorphismRestriction" | "StarIsType" => true,
            "ScopedTypeVariables" => edition().is_none_or(|edition| edition.starts_with("GHC")),
            "DataKinds" | "MonoLocalBinds" => edition().is_some_and(|edition| edition == "GHC2024"),
            _ => false,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_every_extension_of_the_installed_ghc_once() {
        let mut names: Vec<_> = TABLE.iter().flat_map(|row| row.1.split_whitespace()).collect();
        let count = names.len();
        names.sort_unstable();
        names.dedup();
        assert_eq!(names.len(), count);
        let Ok(ghc) = std::process::Command::new("ghc").arg("--supported-extensions").output() else {
            return assert!(std::env::var_os("CI").is_none(), "CI has GHC");
        };
        let listed = String::from_utf8_lossy(&ghc.stdout);
        assert!(listed.lines().count() > 100);
        assert_eq!(listed.lines().filter(|name| treatment(name).is_none()).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn later_switches_win_over_implications_and_editions() {
        let on = |switches: &str, name| is_on(&switches.split(' ').map(Name::from).collect::<Vec<_>>(), name);
        assert!(on("GADTs", "MonoLocalBinds") && !on("GADTs NoMonoLocalBinds", "MonoLocalBinds"));
        assert!(on("NoMonoLocalBinds GADTs", "MonoLocalBinds") && on("GADTs NoGADTs", "MonoLocalBinds"));
        assert!(on("Safe", "ScopedTypeVariables") && !on("Haskell2010", "ScopedTypeVariables"));
        assert!(on("ScopedTypeVariables Haskell98", "ScopedTypeVariables"));
        assert!(
            !on("RebindableSyntax", "ImplicitPrelude") && on("RebindableSyntax ImplicitPrelude", "ImplicitPrelude")
        );
    }
}
