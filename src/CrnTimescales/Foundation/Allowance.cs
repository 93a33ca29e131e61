namespace CrnTimescales.Foundation;

/// <summary>
/// The work that one job may do, as a share of the whole. The unit is one product of two terms, or whatever else takes
/// about 3 ns. The whole is about a minute.
/// </summary>
/// <param name="Units">The work under the default size limit.</param>
/// <param name="Grows">Whether it follows the size that the user permits, as those of what was asked for do.</param>
internal readonly record struct Allowance(long Units, bool Grows = false)
{
    private const long Whole = 20_000_000_000;

    // The exact analysis.
    public static Allowance Series => Growing(1);
    public static Allowance Flow => Growing(1e-1);
    public static Allowance Branches => Growing(5e-3);
    public static Allowance CompactSeries => Growing(2.5e-1);
    public static Allowance ShortFlow => Growing(1e-3);
    public static Allowance ImplicitForm => Fixed(1e-3);
    public static Allowance AfterInterruption => Fixed(5e-3);
    public static Allowance RankTest => Fixed(1.5e-2);
    public static Allowance ScaleChange => Growing(1e-2);
    public static Allowance DominantBalances => Growing(1e-2);
    public static Allowance HigherTerms => Fixed(3e-3);
    public static Allowance HiddenCauses => Fixed(1.5e-3);
    public static Allowance Stability => Fixed(1e-3);
    public static Allowance EquilibriumProof => Fixed(5e-4);
    public static Allowance SteadyStates => Growing(1e-2);
    public static Allowance Elimination => Growing(5e-2);
    public static Allowance Combinations => Growing(1e-3);
    public static Allowance Folds => Fixed(1e-3);
    public static Allowance Description => Fixed(2.5e-4);
    public static Allowance Remark => Fixed(1.5e-4);
    public static Allowance SignProof => Fixed(1e-4);
    public static Allowance Detail => Fixed(5e-5);
    public static Allowance Condition => Fixed(1.5e-5);

    // Rate laws.
    public static Allowance SteadyState => Growing(2.5e-2);
    public static Allowance LawPrinting => Fixed(2.5e-3);
    public static Allowance EnzymeConstants => Fixed(1e-2);
    public static Allowance LimitingForms => Growing(2e-2);
    public static Allowance RateControl => Growing(1.5e-3);
    public static Allowance Marking => Growing(5e-2);
    public static Allowance OtherLaw => Growing(2.5e-3);
    public static Allowance LawRuns => Fixed(2.5e-2);
    public static Allowance LawPictures => Fixed(5e-2);

    // Conservation laws.
    public static Allowance SparseLaws => Fixed(5e-6);
    public static Allowance Moieties => Fixed(1e-4);
    public static Allowance LongLaws => Fixed(5e-5);
    public static Allowance DenseLaws => Fixed(1e-1);

    // The search for splits without numbers.
    public static Allowance SymbolicSearch => Growing(1.5e-2);
    public static Allowance Advice => Fixed(5e-4);
    public static Allowance OneSplit => Fixed(1.5e-4);
    public static Allowance Regimes => Growing(2.5e-1);
    public static Allowance OneRegime => Growing(2.5e-3);
    public static Allowance RegimeRuns => Growing(2.5e-1);

    // The map of two small parameters.
    public static Allowance Map => Growing(5e-1);

    // Reduced runs.
    public static Allowance NeededFormulas => Fixed(1e-1);
    public static Allowance MeasuredFormulas => Fixed(1e-4);
    public static Allowance OptionalFormulas => Fixed(2.5e-5);
    public static Allowance LookingAhead => Growing(1.5e-4);

    // The search for splits with numbers.
    public static Allowance ActiveLaws => Fixed(1.5e-5);
    public static Allowance Estimates => Fixed(1.0 / 12);
    public static Allowance FirstBeam => Fixed(1.0 / 30);
    public static Allowance LaterBeam => Fixed(1.0 / 120);
    public static Allowance FibreFit => Fixed(1.0 / 600);
    public static Allowance RunFits => Fixed(1.0 / 45);
    public static Allowance SpeciesTrials => Fixed(1.0 / 12);
    public static Allowance ReactionTrials => Fixed(1.0 / 60);
    public static Allowance FurtherCandidates => Fixed(1.0 / 20);
    public static Allowance FoldingTrials => Fixed(1.0 / 12);
    public static Allowance ExtraSteps => Fixed(1.0 / 300);
    public static Allowance RoughTrial => Fixed(1.0 / 30);
    public static Allowance ExactTrial => Fixed(1.0 / 10);

    // Ranges of values.
    public static Allowance WorstPoint => Fixed(1.0 / 20);
    public static Allowance OneDesign => Fixed(1.0 / 100);
    public static Allowance OnePoint => Fixed(1.0 / 300);
    public static Allowance BeforeLastSearch => Fixed(1.0 / 10);
    public static Allowance ShorterSplits => Fixed(1.0 / 30);

    // Dropping what some targets do not need.
    public static Allowance Dropping => Growing(1.0 / 20);
    public static Allowance DroppingFromGas => Growing(2);
    public static Allowance SteadySearch => Growing(5);

    // Timescales from numbers.
    public static Allowance ManySamples => Fixed(1e-2);
    public static Allowance FewSamples => Fixed(1.6e-1);
    public static Allowance LadderSnapshots => Fixed(7.5e-2);
    public static Allowance ModeFormulas => Growing(4e-2);
    public static Allowance OneModeFormula => Growing(1e-3);
    public static Allowance LadderInAnalysis => Growing(1e-1);

    // The search for all orders with numbers.
    public static Allowance OneGrading => Growing(1.5e-3);
    public static Allowance Gradings => Growing(4e-3);

    // Exports.
    public static Allowance StepwiseFormulas => Growing(5e-2);
    public static Allowance ClosedForms => Fixed(7.5e-2);
    public static Allowance FormulasOfASearch => Growing(6e-2);
    public static Allowance FittingAStart => Fixed(1e-2);
    public static Allowance TrialRuns => Fixed(3.75e-2);
    public static Allowance ExactExportAtOnce => Growing(1.5e-4);
    public static Allowance BriefFormulas => Growing(5e-3);
    public static Allowance ExactExportAsLastResort => Growing(5e-3);
    public static Allowance ExactExportAlone => Growing(1e-1);

    // Reports.
    public static Allowance Derivation => Growing(1e-1);
    public static Allowance Printing => Fixed(1.5e-4);
    public static Allowance Shortening => Fixed(1e-4);

    public static Allowance operator *(double times, Allowance allowance) =>
        allowance with
        {
            Units = (long)(times * allowance.Units),
        };

    public static Allowance operator /(Allowance allowance, long parts) =>
        allowance with
        {
            Units = allowance.Units / parts,
        };

    private static Allowance Fixed(double share) => new((long)Math.Round(share * Whole));

    private static Allowance Growing(double share) => Fixed(share) with { Grows = true };
}
