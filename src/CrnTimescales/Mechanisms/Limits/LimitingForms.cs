using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>Which of a law's limits are listed.</summary>
internal enum LimitsListed
{
    /// <summary>Each in which one term of every sum is the largest.</summary>
    All,

    /// <summary>Each that the concentrations reach, with the constants as they are.</summary>
    OfConcentrations,

    /// <summary>Each concentration low and high.</summary>
    LowAndHigh,

    /// <summary>Each step slow.</summary>
    SlowSteps,
}

/// <summary>An order as concentrations become low, and high. Null where no steady state was found there.</summary>
internal sealed record OrderRange(Rational? Low, Rational? High);

/// <summary>The limit that the file's starting values are in, and its relative difference from the law there.</summary>
internal sealed record LimitAtValues(LawForm? Limit, double Error);

/// <summary>The target's law with its orders, and the limits of it that are worth listing.</summary>
internal sealed class LimitingForms
{
    /// <summary>The ratio that counts as ≫.</summary>
    public const int Margin = 10;

    private const int MostInAll = 6;
    private const int MostListed = 8;
    private const int LongestSearched = 60;

    private readonly RateLaw law;
    private readonly LawAsymptotics limits;
    private readonly RateControl control;
    private readonly LawPrinter printer;

    private LimitingForms(RateLaw law, LawPrinter printer)
    {
        (this.law, this.printer, limits, control) = (law, printer, new(law), new(law));
        Whole = Describe(null);
        OrderRange Range(IEnumerable<int> symbols)
        {
            var ends = limits
                .LowAndHigh([symbols])
                .Select(one => limits.MayBeSteady(one) ? limits.Under(one) : null)
                .ToList();
            return new(-ends[0]?.Degree, ends[1]?.Degree);
        }

        Ranges = new(
            limits
                .Species.Where(v => Whole.Orders.GetValueOrDefault(v) is null)
                .Select(v => KeyValuePair.Create(v, Range([v])))
        );
        OverallRange = Whole.Overall is null && !limits.Species.IsEmpty ? Range(limits.Species) : null;
        MayChangeSign = law.Mechanism.Variables.ManifestSign(law.Rate.Numerator) == 0;
        (Listed, var scalings) = Chosen();
        Limits = [.. scalings.Select(Describe)];
        AtValues = limits.HasClosedForm ? Locate() : null;
    }

    /// <summary>The law itself.</summary>
    public LawForm Whole { get; }

    /// <summary>For each concentration whose order is not constant, by variable.</summary>
    public OrderedDictionary<int, OrderRange> Ranges { get; }

    /// <summary>Null if the overall order is constant.</summary>
    public OrderRange? OverallRange { get; }

    /// <summary>Whether the rate has terms of both signs. Where it passes through 0, an order means nothing.</summary>
    public bool MayChangeSign { get; }

    public ImmutableArray<LawForm> Limits { get; }

    public LimitsListed Listed { get; }

    /// <summary>Null if the file's values give no rate, or no limit is listed.</summary>
    public LimitAtValues? AtValues { get; }

    /// <summary>Null if the rate is zero, or the work is more than is allowed.</summary>
    public static LimitingForms? Of(RateLaw law, LawPrinter printer) =>
        law.Rate.IsZero
            ? null
            : law.Mechanism.Budget.Try(Allowance.LimitingForms, () => new LimitingForms(law, printer)).Value;

    /// <summary>The law in a limit in which it has a leading term, whether that is listed or not.</summary>
    public LawForm Describe(SymbolScaling? scaling) => new(law, limits, control, printer, scaling);

    private (LimitsListed, List<SymbolScaling>) Chosen()
    {
        var single = Distinct(limits.LowAndHigh(limits.Amounts.Select(v => new[] { v })), int.MaxValue);
        if (law.Rate.Size <= LongestSearched)
        {
            // Where one concentration reaches a vertex, that is the plainest way to say it.
            var plain = single.Concat(limits.LowAndHigh([Ranges.Keys])).ToList();
            var byAmounts = Distinct(limits.Vertices(limits.Amounts), MostListed + 1)
                .Select(vertex => plain.Find(one => IsSame(one, vertex)) ?? vertex)
                .OrderBy(one => plain.Contains(one) ? plain.IndexOf(one) : plain.Count)
                .ToList();

            // For a catalyst, the limits of the concentrations are the ones that a course gives.
            var most =
                byAmounts.Count == 0 ? MostListed
                : law.Mechanism.Pools.IsEmpty ? MostInAll
                : Math.Min(byAmounts.Count, MostInAll);
            var all = Distinct(byAmounts.Concat(limits.Vertices(limits.Symbols)), most + 1);
            if (all.Count <= most)
            {
                return (LimitsListed.All, all);
            }

            if (byAmounts.Count is > 0 and <= MostInAll)
            {
                return (LimitsListed.OfConcentrations, byAmounts);
            }
        }

        var slow = control.Constants.Select(constants => new SymbolScaling(law.Mechanism.Variables, constants, -1));
        return single.Count > 0
            ? (LimitsListed.LowAndHigh, single)
            : (LimitsListed.SlowSteps, Distinct(slow, int.MaxValue));
    }

    private bool IsSame(SymbolScaling a, SymbolScaling b) =>
        limits.Under(a) is { } first && limits.Under(b) is { } second && IsSame(first, second);

    private static bool IsSame(LeadingForm a, LeadingForm b) => a.Conditions.SequenceEqual(b.Conditions);

    /// <summary>Those that drop some term, and leave a steady state.</summary>
    private List<SymbolScaling> Distinct(IEnumerable<SymbolScaling> scalings, int most)
    {
        var forms = new List<LeadingForm>();
        bool IsNew(SymbolScaling scaling)
        {
            if (limits.Under(scaling) is not { Conditions: [_, ..] } form || forms.Exists(one => IsSame(one, form)))
            {
                return false;
            }

            forms.Add(form);
            return true;
        }

        return [.. scalings.Where(one => limits.MayBeSteady(one) && IsNew(one)).Take(most)];
    }

    private LimitAtValues? Locate()
    {
        var (mechanism, variables) = (law.Mechanism, law.Mechanism.Variables);
        var needed = law.State.Conditions.Needed;
        double Start(int v) =>
            mechanism.Pools.FirstOrDefault(pool => mechanism.TotalOf(pool) == v) is { } pool
                ? mechanism.Field.Scaled(mechanism.LawOf(pool).Expression).Evaluate(Start)
                : mechanism.Field.ValueOf(v) ?? double.NaN;
        var symbols = limits.Symbols.Union(variables.Plain(needed.SelectMany(one => one.Variables)));
        var point = new Point(variables, symbols.Select(v => KeyValuePair.Create(v, Start(v))));
        var rate = point.Of(law.Rate);
        if (Limits.IsEmpty || !double.IsNormal(rate) || !needed.All(one => point.Of(one) > 0))
        {
            return null;
        }

        return Limits
                .Where(limit =>
                    limit.Dominances.All(one => Math.Abs(point.Of(one.Large)) > Margin * point.Of(one.Small))
                )
                .Select(limit => new LimitAtValues(limit, Math.Abs((point.Of(limit.Value) / rate) - 1)))
                .Where(one => double.IsFinite(one.Error))
                .MinBy(one => one.Error)
            ?? new(null, double.NaN);
    }
}
