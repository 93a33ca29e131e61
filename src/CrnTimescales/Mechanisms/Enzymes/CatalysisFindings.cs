using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>The share of a surface's sites that each form holds, by the forms' names.</summary>
internal sealed record SurfaceShares(Catalyst Surface, Expr Total, OrderedDictionary<string, Expr> Shares);

/// <summary>What is known of a mechanism's enzymes, surfaces and closed cycles.</summary>
internal sealed class CatalysisFindings
{
    private readonly RateLaw law;
    private readonly Mechanism mechanism;
    private readonly List<Catalyst> catalysts;
    private readonly List<EnzymeKinetics> kinetics = [];

    /// <summary>Finds the constants. The printer needs them, so their formulas wait for <see cref="Write"/>.</summary>
    public CatalysisFindings(RateLaw law)
    {
        (this.law, mechanism) = (law, law.Mechanism);
        catalysts =
        [
            .. mechanism
                .Pools.Select(pool => new Catalyst(law, pool))
                .OrderBy(one => (one.Measured != law.Target, !one.IsMade(law.Target))),
        ];
        var described = catalysts.FindAll(one => one.Kind != CatalystKind.Surface && one.Measured is not null);
        foreach (var catalyst in described)
        {
            var found = Try(() =>
                EnzymeKinetics.Of(mechanism, catalyst, described.Count > 1 ? "_" + catalyst.Name : "")
            );
            if (found.Value is { } one)
            {
                kinetics.Add(one);
            }
            else if (catalyst.Kind == CatalystKind.Enzyme)
            {
                Undescribed.Add((catalyst, found.IsFinished));
            }
        }
    }

    /// <summary>First the one that makes the species which was asked for.</summary>
    public List<CatalystDescription> Catalysts { get; } = [];

    /// <summary>Enzymes without constants: because the law has another form, or else because it is too long.</summary>
    public List<(Catalyst Catalyst, bool HasOtherForm)> Undescribed { get; } = [];

    public List<SurfaceShares> Surfaces { get; } = [];

    /// <summary>Those of all surfaces. A species that lies on two kinds of site has its share of the first.</summary>
    public IEnumerable<KeyValuePair<string, Expr>> Coverages =>
        Surfaces.SelectMany(one => one.Shares).DistinctBy(one => one.Key);

    public List<(Inactivation Loss, List<WrittenConstant> Constants)> Leaks { get; } = [];

    public List<ClosedCycle> Cycles { get; } = [];

    /// <summary>Those of the first catalyst and of its leak.</summary>
    public IEnumerable<WrittenConstant> Constants =>
        Catalysts.Take(1).SelectMany(one => one.Constants).Concat(Leaks.Take(1).SelectMany(one => one.Constants));

    /// <summary>The enzymes' constants, each with what stands for it in the report.</summary>
    public IEnumerable<(RationalFunction Value, Expr Symbol)> Named =>
        from catalyst in Catalysts
        from constant in catalyst.Kinetics.Constants
        let ligand = constant.Ligand is { } variable ? mechanism.Variables.Name(variable) : null
        from written in catalyst.Constants
        where written.Key == constant.Key && written.Ligand == ligand
        select (constant.Named.Value, written.Symbol);

    /// <summary>
    /// A printer that knows the enzymes' constants. Without a Km, it names those of the single complexes.
    /// </summary>
    public LawPrinter NewPrinter()
    {
        List<int> Forms(IEnumerable<Catalyst> all) =>
            [.. all.Where(one => one.Kind == CatalystKind.Enzyme).SelectMany(one => one.Pool.Forms)];
        bool HasKm(EnzymeKinetics one) =>
            one.Constants.Exists(constant =>
                constant.Role == ConstantRole.Michaelis && !mechanism.Concentrations.Any(constant.Named.Value.Contains)
            );
        var without = catalysts.Except(kinetics.Where(HasKm).Select(one => one.Catalyst));
        return new(
            law,
            StepConstants.OfComplexes(mechanism, Forms(without)).Concat(kinetics.SelectMany(one => one.Familiar)),
            Forms(catalysts)
        );
    }

    public void Write(LawPrinter printer)
    {
        var values = Values();
        foreach (var one in kinetics)
        {
            if (Try(() => new CatalystDescription(mechanism, one, printer, values)).Value is { } description)
            {
                Catalysts.Add(description);
            }
            else
            {
                Undescribed.Add((one.Catalyst, false));
            }
        }

        Surfaces.AddRange(
            Try(() =>
                    catalysts
                        .Where(one => one.Kind == CatalystKind.Surface)
                        .Select(one => CoveragesOf(one, printer))
                        .ToList()
                )
                .Or([])
        );
        Leaks.AddRange(
            Try(() => Inactivation.All(law).ConvertAll(loss => (loss, ConstantsOf(loss, printer, values)))).Or([])
        );
        Cycles.AddRange(Try(() => ClosedCycle.All(mechanism, values)).Or([]));
    }

    private Outcome<T> Try<T>(Func<T> job) => mechanism.Budget.Try(Allowance.EnzymeConstants, job);

    private SurfaceShares CoveragesOf(Catalyst surface, LawPrinter printer)
    {
        var total = mechanism.Ring.Variable(mechanism.TotalOf(surface.Pool));
        return new(
            surface,
            printer.InConstants(total),
            new(
                surface
                    .Pool.Forms.OrderBy(i => i != surface.Free)
                    .Select(i =>
                        KeyValuePair.Create(
                            mechanism.NameOf(i),
                            printer.Short(
                                surface.Pool.Weights[i] * mechanism.VolumeOf(i) * law.State.Concentration(i) / total
                            )
                        )
                    )
            )
        );
    }

    private List<WrittenConstant> ConstantsOf(Inactivation loss, LawPrinter printer, Point values)
    {
        WrittenConstant Written(string key, string name, RationalFunction f, Rational order, Dimension dimension)
        {
            var value = values.Of(f) * Math.Pow(mechanism.Network.Eps.ToDouble(), order.ToDouble());
            var (symbol, formula) = printer.Defined(new(name, f) { IsInSteps = true });
            return new(key, symbol, formula, double.IsFinite(value) ? value : null, dimension);
        }

        List<WrittenConstant> constants = [];
        var observed = loss.Rate;
        if (loss.Partition is var (_, ratio, order))
        {
            constants.Add(Written("partitionRatio", "r", ratio, order, Dimension.None));
        }

        if (loss.Hyperbola is var (_, limit, half))
        {
            constants.Add(Written("kinact", "kinact", limit, loss.Order, Dimension.OfConstant(1)));
            constants.Add(Written("KI", "KI", half, 0, Dimension.OfConcentration));
        }

        constants.Add(Written("kobs", "kobs", observed, loss.Order, Dimension.OfConstant(1)));
        return constants;
    }

    /// <summary>The file's values at the start. A concentration that it does not give has none.</summary>
    private Point Values()
    {
        var (field, variables) = (mechanism.Field, mechanism.Variables);
        var given = mechanism.Network.Parameters.Select(one => variables.Find(one.Name)!.Value).Concat(field.Species);
        var start = new Point(variables, given.ToDictionary(v => v, v => field.ValueOf(v) ?? double.NaN));
        var amounts = mechanism
            .Pools.Select(pool =>
                (Variable: mechanism.TotalOf(pool), Value: start.Of(field.Scaled(mechanism.LawOf(pool).Expression)))
            )
            .Concat(field.Species.Select(v => (Variable: v, Value: start[v])));
        return start.With([
            .. amounts.Select(one => (one.Variable, one.Value > 0 ? one.Value : double.NaN)),
            (variables.Eps, mechanism.Network.Eps.ToDouble()),
        ]);
    }
}
