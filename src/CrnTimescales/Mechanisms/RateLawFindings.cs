using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Derivations;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Mechanisms.Marking;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Identifiability;

namespace CrnTimescales.Mechanisms;

/// <summary>What <c>crn rate-law</c> is asked.</summary>
internal sealed record RateLawRequest
{
    public string? Of { get; init; }

    public bool IsLongChain { get; init; }

    /// <summary>Whether the report holds the derivation.</summary>
    public bool Explain { get; init; }

    public bool Exercise { get; init; }

    public double? Until { get; init; }

    /// <summary>Is given the findings as soon as they hold what a report opens with.</summary>
    public Action<RateLawFindings>? OnLaw { get; init; }
}

/// <summary>All that <c>crn rate-law</c> finds, with its formulas as they are written.</summary>
internal sealed class RateLawFindings
{
    public RateLawFindings(Network network, RateLawRequest request, Budget budget)
    {
        Given = network;
        budget.Report("solving for the steady state");
        Law = RateLaw.Of(network, request.Of, request.IsLongChain, budget);
        var (state, mechanism) = (Law.State, Law.Mechanism);
        Catalysis = new(Law);
        Printer = Catalysis.NewPrinter();

        // The law is written first, so that the other formulas follow its form.
        Rate = Printer.Short(Law.Rate);
        Equilibria = [.. Law.Equilibria()];
        Overall = OverallReactions.Of(Law);
        var standsAlone = !state.Constraints.Any() && !Law.IsLongChain;
        if (standsAlone)
        {
            request.OnLaw?.Invoke(this);
        }

        state.Solution.Draw();
        Catalysis.Write(Printer);
        Rates = new(mechanism.Held.Select(i => KeyValuePair.Create(i, Printer.Short(state.RateOf(i).Value))));
        Concentrations = new(
            mechanism
                .Unknowns.Where(i => !state.Solution.Left.Contains(mechanism.VariableOf(i)))
                .Select(i => KeyValuePair.Create(i, Printer.Short(state.Concentration(i))))
        );
        Multiples = Law.Multiples();
        Orders = mechanism.Held.ToDictionary(i => i, i => Law.OrdersOf(state.RateOf(i).Value));
        Constraints =
        [
            .. state.Constraints.Select(one => Printer.InConstants(one)).Select(one => one.Coefficient.Sign * one),
        ];
        Conditions = [.. state.Conditions.Needed.Select(Printer.InConstants)];
        UnprovedConditions = [.. state.Conditions.Unproved.Select(Printer.InConstants)];
        ChainLength = Law.ChainLength is { } length ? Printer.Short(length) : null;
        if (!standsAlone)
        {
            request.OnLaw?.Invoke(this);
        }

        Forms = LimitingForms.Of(Law, Printer);
        (Explosions, ProductRatios) = (ExplosionLimit.Of(Law, Printer), ProductRatio.Of(Law, Printer));
        Combinations = new CombinationFinder(
            mechanism.Field,
            [Law.Rate],
            [.. state.Constraints.Select(one => (RationalFunction)one)]
        ).Find(Catalysis.Named, Printer.Short);
        Approximations = new(Law);
        Values = LawValues.Of(Law, Approximations, Printer, request.Until);
        Contrast = request.Explain ? new(mechanism, Approximations, Printer) : null;
        IsExplained = request.Explain;
        if (request.Explain || request.Exercise)
        {
            Derivation = LawDerivation.Of(Law, Printer, Rate);
        }
    }

    /// <summary>The network as the user gave it, with its values and sizes.</summary>
    public Network Given { get; }

    public RateLaw Law { get; }

    public Mechanism Mechanism => Law.Mechanism;

    public LawPrinter Printer { get; }

    public CatalysisFindings Catalysis { get; }

    /// <summary>The target's d/dt.</summary>
    public Expr Rate { get; }

    /// <summary>By the place of each species that is held.</summary>
    public OrderedDictionary<int, Expr> Rates { get; }

    /// <summary>By the place of each unknown that has a closed form.</summary>
    public OrderedDictionary<int, Expr> Concentrations { get; }

    /// <summary>For each of <see cref="Rates"/>, its orders by variable.</summary>
    public Dictionary<int, OrderedDictionary<int, Rational?>> Orders { get; }

    /// <inheritdoc cref="RateLaw.Multiples"/>
    public Dictionary<int, (int Of, Rational Times)> Multiples { get; }

    /// <inheritdoc cref="RateLaw.Equilibria"/>
    public ImmutableArray<Reaction> Equilibria { get; }

    public ImmutableArray<OverallReaction> Overall { get; }

    public ImmutableArray<Expr> Constraints { get; } = [];

    public ImmutableArray<Expr> Conditions { get; }

    public ImmutableArray<Expr> UnprovedConditions { get; }

    public Expr? ChainLength { get; }

    /// <inheritdoc cref="LimitingForms.Of"/>
    public LimitingForms? Forms { get; }

    public ImmutableArray<ExplosionLimit> Explosions { get; }

    public ImmutableArray<ProductRatio> ProductRatios { get; }

    /// <summary>Of the constants, in the target's rate. Null if that is too large.</summary>
    public Combinations? Combinations { get; }

    /// <inheritdoc cref="RateLawRequest.Explain"/>
    public bool IsExplained { get; }

    /// <summary>Null unless it or an exercise was asked for.</summary>
    public Outcome<LawDerivation>? Derivation { get; }

    public Approximations Approximations { get; }

    /// <summary>Null for a file without values.</summary>
    public Outcome<LawValues>? Values { get; }

    /// <summary>Only for an explanation.</summary>
    public LawContrast? Contrast { get; }

    /// <summary>The user's definitions, and then the printer's.</summary>
    public IEnumerable<Definition> Definitions => Mechanism.Network.Graded.Definitions.Concat(Printer.Names);

    /// <summary>Null until an answer has been marked.</summary>
    public MarkedAnswer? Check { get; private set; }

    /// <summary>Marks an answer, which may use the names that the rest of the report has made.</summary>
    /// <param name="readings">The ways to understand it, the likeliest first.</param>
    /// <param name="multiple">That of the target's d/dt which it gives; null for the rate of the reaction.</param>
    public MarkedAnswer Mark(ImmutableArray<Expr> readings, Rational? multiple) =>
        Check = new Marker(Law, Printer, Forms).Of(
            readings,
            multiple is { } given ? [given] : Marker.RatesOfReaction(Law, Overall),
            [.. Definitions]
        );
}
