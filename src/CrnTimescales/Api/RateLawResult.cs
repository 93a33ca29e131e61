using CrnTimescales.Expressions;
using CrnTimescales.Language.Answers;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Reports.Laws;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Pictures;
using CrnTimescales.Results.Laws;

namespace CrnTimescales;

/// <summary>
/// What to ask of a rate law. The intermediates are those of the file or of <see cref="NetworkChanges"/>; without
/// any, they are picked.
/// </summary>
public sealed class RateLawOptions : WorkOptions
{
    /// <summary>The species whose rate is wanted; null for the main product.</summary>
    public string? Of { get; init; }

    /// <summary>Keeps only the leading term as initiation and termination become slow.</summary>
    public bool LongChain { get; init; }

    /// <summary>Adds the derivation to the report, with every line checked. JSON has no place for it.</summary>
    public bool Explain { get; init; }

    /// <summary>Also writes <see cref="RateLawResult.Exercise"/>.</summary>
    public bool Exercise { get; init; }

    /// <summary>A student's answer to mark, as typed, such as <c>d[P]/dt = k1k2[A]/k-1</c>; or null.</summary>
    public string? Check { get; init; }

    /// <summary>
    /// The end of the run against which the law is measured. Null lets it go on until it has settled.
    /// </summary>
    public double? Until { get; init; }

    /// <summary>Adds pictures to the report. Of the formats, only HTML shows them.</summary>
    public bool Pictures { get; init; }

    /// <summary>
    /// Gets the opening of the report as soon as it is known: the law, and what it assumes. It has no JSON.
    /// </summary>
    public IProgress<Report>? Preview { get; init; }
}

/// <summary>The classical steady state of a mechanism. Formulas are infix text in the user's names.</summary>
public sealed class RateLawResult
{
    private readonly RateLawFindings findings;

    internal RateLawResult(ReactionNetwork given, RateLawOptions options, Job job)
    {
        var answer = options.Check is { } text ? TypedAnswer.Of(text) : null;
        Require.Positive(options.Until);
        var request = new RateLawRequest
        {
            Of = AnswerCheck.Target(given.Model, options.Of, answer),
            IsLongChain = options.LongChain,
            Explain = options.Explain,
            Exercise = options.Exercise,
            Until = options.Until,
            OnLaw = soFar => options.Preview?.Report(Report.ForPeople(RateLawDocument.Preview(soFar, given.Name))),
        };
        var found = findings = new(
            Numerics.EventCourse.Between(given.Model, job.Budget).Graded.Sizes.AsMarks(),
            request,
            job.Budget
        );
        var mechanism = found.Mechanism;
        Check = answer is null ? null : new(found, answer);
        Law = found.Forms is { } forms ? new(forms.Whole, mechanism) : null;
        Limits = [.. found.Forms?.Limits.Select(limit => new RateForm(limit, mechanism)) ?? []];
        LimitAtValues = found.Forms?.AtValues?.Limit is { } reached
            ? Limits[found.Forms.Limits.IndexOf(reached)]
            : null;
        ExplosionLimits = [.. found.Explosions.Select(limit => new ExplosionCondition(limit))];
        ProductRatios = [.. found.ProductRatios.Select(ratio => new Selectivity(ratio))];
        Dictionary<string, string> Texts(IEnumerable<KeyValuePair<int, Expr>> bySpecies) =>
            bySpecies.ToDictionary(one => mechanism.NameOf(one.Key), one => one.Value.ToString());
        (Rates, Intermediates) = (Texts(found.Rates), Texts(found.Concentrations));
        Definitions = found.Definitions.ToDictionary(one => one.Name, one => one.Value.ToString());
        Totals = mechanism
            .Pools.Select(mechanism.LawOf)
            .ToDictionary(law => law.Name, law => law.Expression.ToString());
        Constraints = [.. found.Constraints.Select(one => one.ToString())];
        Conditions = [.. found.Conditions.Select(one => one.ToString())];
        Combinations = found.Combinations is { } combinations ? new(combinations) : null;
        ChainLength = found.ChainLength?.ToString();
        Orders = found
            .Orders[found.Law.Target]
            .ToDictionary(one => mechanism.Variables.Name(one.Key), one => one.Value?.ToDouble());
        Values = found.Values?.Value is { } values ? new(mechanism, values) : null;
        var pictures = options.Pictures ? LawPictureData.Of(found) : null;
        Notices = job.Notices;
        Report = new(
            () =>
                RateLawDocument
                    .Of(found, given.Name)
                    .WithPictures(found, pictures)
                    .WithThirdBodies(given.Model, isInstant: true)
                    .Named(given.Model),
            output => RateLawJson.Write(output, found),
            found
        )
        {
            Module = new(
                found.Mechanism.Network,
                given.Name,
                (output, symbols) => RateLawJson.Write(output, found, symbols)
            ),
        };
        Exercise = options.Exercise ? new(found, given.Name) : null;
    }

    /// <summary>The species that the report is about.</summary>
    public string Of => findings.Mechanism.NameOf(findings.Law.Target);

    /// <summary>The d/dt of each species that is neither an intermediate nor a carrier.</summary>
    public IReadOnlyDictionary<string, string> Rates { get; }

    /// <summary>The steady concentration of each intermediate and carrier that has a closed form.</summary>
    public IReadOnlyDictionary<string, string> Intermediates { get; }

    /// <summary>The names that the formulas may use, beside species, parameters and totals.</summary>
    public IReadOnlyDictionary<string, string> Definitions { get; }

    /// <summary>What the rate of <see cref="Of"/> can tell of the constants. Null if it is too large.</summary>
    public ConstantCombinations? Combinations { get; }

    /// <summary>The sum that each pool's total stands for.</summary>
    public IReadOnlyDictionary<string, string> Totals { get; }

    /// <summary>Expressions that vanish, and so give the intermediates without a closed form.</summary>
    public IReadOnlyList<string> Constraints { get; }

    /// <summary>Expressions that must be positive for the steady state to exist and attract.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>
    /// The order of the rate of <see cref="Of"/> in each species that it holds; null if not constant.
    /// </summary>
    public IReadOnlyDictionary<string, double?> Orders { get; }

    /// <summary>The rate of <see cref="Of"/> with its kinetics. Null if it is zero, or too large to examine.</summary>
    public RateForm? Law { get; }

    /// <summary>Its limiting forms: all of them, or of a law with many, those of the concentrations.</summary>
    public IReadOnlyList<RateForm> Limits { get; }

    /// <summary>The one of <see cref="Limits"/> whose conditions the starting values meet tenfold; or null.</summary>
    public RateForm? LimitAtValues { get; }

    /// <summary>Those of <see cref="Conditions"/> beyond which a branching chain explodes.</summary>
    public IReadOnlyList<ExplosionCondition> ExplosionLimits { get; }

    /// <summary>The main product against each that competes with it.</summary>
    public IReadOnlyList<Selectivity> ProductRatios { get; }

    /// <summary>Null without <see cref="RateLawOptions.Check"/>.</summary>
    public AnswerCheck? Check { get; }

    /// <summary>For long chains, the rate over that at which initiation makes radicals.</summary>
    public string? ChainLength { get; }

    /// <summary>A question and its solution, if <see cref="RateLawOptions.Exercise"/> asked for them.</summary>
    public RateLawExercise? Exercise { get; }

    /// <summary>
    /// The constants of the first of <see cref="Catalysts"/>. For a pool that leaks, also <c>partitionRatio</c>,
    /// <c>kinact</c>, <c>KI</c> and <c>kobs</c>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Constants =>
        field ??= WrittenConstant.Texts(findings.Catalysis.Constants);

    /// <summary>Each enzyme or other catalyst whose rate is proportional to its total.</summary>
    public IReadOnlyList<CatalystResult> Catalysts =>
        field ??= [.. findings.Catalysis.Catalysts.Select(one => new CatalystResult(findings.Mechanism, one))];

    /// <summary>The share of a surface's sites that each of its forms holds.</summary>
    public IReadOnlyDictionary<string, string> Coverages =>
        field ??= findings.Catalysis.Coverages.ToDictionary(one => one.Key, one => one.Value.ToString());

    /// <summary>One for each independent cycle of reversible steps with no net reaction.</summary>
    public IReadOnlyList<BalanceCondition> DetailedBalance =>
        field ??= findings.Catalysis.Cycles.ConvertAll(one => new BalanceCondition(
            one.Forward.ToString(),
            one.Backward.ToString(),
            one.Ratio.IsOne,
            one.Value
        ));

    /// <summary>The law with the file's values, and how good it is. Null unless the file has them all.</summary>
    public RateLawValues? Values { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn rate-law</c> writes.</summary>
    public Report Report { get; }
}
