using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>A constant as it is reported.</summary>
/// <param name="Key">Its name in JSON and in the API, without the ligand's.</param>
/// <param name="Symbol">What stands for it in the report.</param>
/// <param name="Formula">What that is.</param>
/// <param name="Value">With the file's values, if it has them.</param>
/// <param name="Dimension">Its unit.</param>
internal sealed record WrittenConstant(string Key, Expr Symbol, Expr Formula, double? Value, Dimension? Dimension)
{
    /// <summary>The species that it belongs to.</summary>
    public string? Ligand { get; init; }

    public static Dictionary<string, string> Texts(IEnumerable<WrittenConstant> constants) =>
        constants.ToDictionary(one => one.KeyWith(name => name), one => one.Formula.ToString());

    public string KeyWith(Func<string, string> spell) => Ligand is null ? Key : $"{Key}_{spell(Ligand)}";
}

/// <summary>The kinetics of one enzyme or other catalyst, with the formulas as they are written.</summary>
internal sealed class CatalystDescription
{
    private const int LargestCondition = 12;

    public CatalystDescription(Mechanism mechanism, EnzymeKinetics kinetics, LawPrinter printer, Point values)
    {
        var (variables, initial) = (mechanism.Variables, kinetics.Initial);
        Kinetics = kinetics;
        var scale = Math.Pow(mechanism.Network.Eps.ToDouble(), kinetics.Order.ToDouble());
        WrittenConstant Written(KineticConstant constant)
        {
            var dimension = constant.Role switch
            {
                ConstantRole.Limit or ConstantRole.ReverseLimit => Dimension.OfRate,
                ConstantRole.Turnover => Dimension.OfConstant(1),
                ConstantRole.Equilibrium => new(
                    kinetics.MassActionRatio!.Numerator.TotalDegree - kinetics.MassActionRatio.Denominator.TotalDegree,
                    0
                ),
                _ => Dimension.OfConcentration,
            };
            var value = values.Of(constant.Named.Value) * (dimension.Time.IsZero ? 1 : scale);
            var (symbol, formula) = printer.Defined(constant.Named);
            return new(constant.Key, symbol, formula, double.IsFinite(value) ? value : null, dimension)
            {
                Ligand = constant.Ligand is { } v ? variables.Name(v) : null,
            };
        }

        Constants = [.. kinetics.Constants.Select(Written)];
        if (kinetics.Constants.FindIndex(one => one.Role == ConstantRole.Turnover) is >= 0 and var turnover)
        {
            var (kcat, limit) = (Constants[turnover], kinetics.Constants[turnover].Named.Value);
            Constants.AddRange(
                from one in kinetics.Constants.Zip(Constants.ToList())
                where one.First is { Role: ConstantRole.Michaelis, Named.Value.IsZero: false }
                select new WrittenConstant(
                    "specificity",
                    kcat.Symbol / one.Second.Symbol,
                    printer.InConstants(limit / one.First.Named.Value),
                    kcat.Value / one.Second.Value,
                    Dimension.OfConstant(2)
                )
                {
                    Ligand = one.Second.Ligand,
                }
            );
        }

        // Where constants depend on each other the earlier ones are used, so the steps' own Ki come before the others.
        var own = kinetics
            .Constants.Where(one => one.Role != ConstantRole.Turnover && !one.Named.Value.IsZero)
            .OrderBy(one => (one.Role, one.Role == ConstantRole.Binding ? one.Named.Value.Size : 0))
            .ToList();
        if (kinetics.ClelandTerms() is var (above, below))
        {
            ClelandForm = printer.Quotient(above, below, own.Select(one => one.Named));
        }

        if (own.Find(one => one.Role == ConstantRole.Equilibrium) is { } equilibrium)
        {
            var measurable = own.Where(one => one.Role is not (ConstantRole.Equilibrium or ConstantRole.Inhibition));
            Equilibrium = (
                printer.Defined(equilibrium.Named).Symbol,
                printer.InConstants(kinetics.MassActionRatio!),
                printer.AsProductOf(equilibrium.Named.Value, measurable.Select(one => one.Named))
            );
        }

        Curves = [.. initial.Substrates.Select(s => SubstrateCurve.Of(variables, printer, initial.Alone, s))];
        foreach (var ligand in initial.Others)
        {
            if (Inhibition.Of(variables, initial, ligand).ToList() is [var first, ..] all)
            {
                var square =
                    first.Effect == LigandEffect.HasOptimum
                        ? Inhibition.SquaredOptimum(initial.With(ligand), ligand)
                        : null;
                Ligands.Add(
                    (
                        all,
                        square is null ? null : Expr.Sqrt(printer.Short(square)),
                        first.Condition is { Size: <= LargestCondition } condition
                            ? printer.InConstants(condition)
                            : null
                    )
                );
            }
        }
    }

    public EnzymeKinetics Kinetics { get; }

    public List<WrittenConstant> Constants { get; }

    public Expr? ClelandForm { get; }

    /// <summary>Keq, the concentrations' quotient that it equals at rest, and its Haldane relation.</summary>
    public (Expr Symbol, Expr Quotient, Expr? Haldane)? Equilibrium { get; }

    public ImmutableArray<SubstrateCurve> Curves { get; }

    /// <summary>
    /// For each ligand that is no substrate: what it does, its best concentration, and where it inhibits.
    /// </summary>
    public List<(List<Inhibition> Patterns, Expr? Optimum, Expr? Condition)> Ligands { get; } = [];
}
