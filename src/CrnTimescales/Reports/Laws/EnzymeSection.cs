using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The constants of an enzyme or another catalyst, and the shape of its rate in each substrate.</summary>
internal sealed class EnzymeSection(RateLawFindings findings, CatalystDescription description)
{
    private readonly EnzymeKinetics kinetics = description.Kinetics;
    private readonly InitialRate initial = description.Kinetics.Initial;

    private bool IsEnzyme => kinetics.Catalyst.Kind == CatalystKind.Enzyme;

    /// <summary>Every section on catalysis.</summary>
    public static ImmutableArray<Block> All(RateLawFindings findings) =>
        [
            .. findings.Catalysis.Catalysts.SelectMany(one => new EnzymeSection(findings, one).Blocks()),
            .. findings.Catalysis.Undescribed.Select(one =>
                one.HasOtherForm
                    ? Paragraph.Of(
                        $"No Vmax or Km is given for {new Chemical(one.Catalyst.Name)}: its law was not found to be "
                            + $"its total times a rational function that vanishes without a substrate."
                    )
                    : Paragraph.Of($"The law of {new Chemical(one.Catalyst.Name)} is too long to find its Vmax and Km.")
            ),
            .. PoolSections.Surfaces(findings),
            .. PoolSections.Leaks(findings),
            .. PoolSections.DetailedBalance(findings),
        ];

    /// <summary>Each constant with its formula.</summary>
    public static Equations Defined(IEnumerable<WrittenConstant> constants) =>
        new([
            .. constants
                .Where(one => !one.Symbol.Equals(one.Formula))
                .Select(one => new Equation(one.Symbol, one.Formula)),
        ]);

    /// <summary>"With the file's values, Km = 2 mM and …", or null.</summary>
    public static Prose? Values(IEnumerable<WrittenConstant> constants, RateLawFindings findings)
    {
        var known = constants.Where(one => one is { Value: not null, Formula.IsNumber: false }).ToList();
        var marks = findings.Mechanism.Field.HasSmallParameter ? ", and each slow constant times its power of eps" : "";
        Prose Stated(WrittenConstant one) =>
            Prose.Of(
                $"{one.Symbol} = {Figures.Short(one.Value!.Value) + findings.Given.ShownUnits.Suffix(one.Dimension)}"
            );
        return known.Count == 0 ? null : Prose.Of($"With the file's values{marks}, {Prose.List(known, Stated)}.");
    }

    /// <summary>The constants, what they mean, and the law in them.</summary>
    public ImmutableArray<Block> Constants(bool hasValues = true) =>
        Block.Present([
            Paragraph.Join(Measured(), description.Constants.Count == 0 ? null : "Its constants are"),
            Defined(description.Constants),
            Paragraph.Join(Meaning(), hasValues ? Values(description.Constants, findings) : null),
            .. description.ClelandForm is { } form
                ? Block.Under(
                    new Paragraph(IsEnzyme ? "In Cleland's form, the law is" : "In these constants, the law is"),
                    new Equations([new(new Notation("v"), form)])
                )
                : [],
        ]);

    /// <summary>How the rate answers to each substrate and each other ligand.</summary>
    public Bullets Effects() => Bullets.Of([.. Curves(), .. InhibitionWording.Of(findings.Mechanism, description)]);

    private ImmutableArray<Block> Blocks()
    {
        var name = new Chemical(kinetics.Catalyst.Name);
        return Block.Under(
            new Heading(1, IsEnzyme ? Prose.Of($"The enzyme {name}") : Prose.Of($"The catalyst {name}")),
            [.. Constants(), Effects(), .. Haldane()]
        );
    }

    private Prose Names(IEnumerable<int> ligands) => Prose.Chemicals(ligands.Select(findings.Mechanism.Variables.Name));

    private Prose Measured()
    {
        var catalyst = kinetics.Catalyst;
        var species = new Chemical(findings.Mechanism.NameOf(catalyst.Measured!.Value));
        var start = catalyst.Pool.Sinks.IsEmpty ? "" : ", before any of it is lost";
        return Prose.Of(
            $"Let $v$ be the rate at which it {(kinetics.Sign > 0 ? "makes" : "uses up")} {species}{start}."
        );
    }

    private Prose? Meaning()
    {
        var without = initial.Absent.Count == 0 ? null : Prose.Of($" without {Names(initial.Absent)}");
        var kept = initial.Others.Except(initial.Absent).ToList();
        bool Has(ConstantRole role) => kinetics.Constants.Exists(one => one.Role == role);
        Expr Symbol(ConstantRole role) =>
            description.Constants[kinetics.Constants.FindIndex(one => one.Role == role)].Symbol;
        if (kinetics.Saturation is not { } saturation)
        {
            return null;
        }

        var (limit, turnover) = (Symbol(ConstantRole.Limit), Symbol(ConstantRole.Turnover));
        var halves = Prose.List(
            description.Constants.Zip(kinetics.Constants).Where(one => one.Second.Role == ConstantRole.Michaelis),
            one => one.First.Symbol
        );
        return Prose.Join(
            saturation.IsReached
                ? Prose.Of(
                    $"{limit} is the limit of $v$ at saturation{without}, and {turnover} the "
                        + $"turnover {(IsEnzyme ? "number" : "frequency")} there."
                )
                : Prose.Of(
                    $"{limit} and {halves} are only constants of the law's form: "
                        + $"the rate{without} never reaches {limit}."
                ),
            !saturation.IsReached || !Has(ConstantRole.Michaelis) ? null
                : initial.Substrates.Count == 1 ? Prose.Of($"{halves} is the concentration that gives half of {limit}.")
                : Prose.Of(
                    $"{halves} {English.Agree(saturation.Michaelis.Count, "gives", "each give")} "
                        + $"half of {limit} when the other substrates saturate."
                ),
            saturation.Michaelis.Values.Any(one => one.IsZero)
                ? "Where that is 0, any trace of the substrate is then enough."
                : null,
            Has(ConstantRole.ReverseLimit)
                ? Prose.Of($"{Symbol(ConstantRole.ReverseLimit)} is the limit of the reverse reaction.")
                : null,
            kept.Count == 0
                ? null
                : Prose.Of($"These are apparent constants, at a given concentration of {Names(kept)}.")
        );
    }

    private IEnumerable<Prose?> Curves()
    {
        var hyperbolic = description
            .Curves.Where(one => one.Shape == CurveShape.Hyperbolic)
            .Select(one => one.Substrate)
            .ToList();
        var rate = initial.Absent.Count == 0 ? "The rate" : Prose.Of($"Without {Names(initial.Absent)}, the rate");
        if (hyperbolic.Count > 0)
        {
            yield return Prose.Of(
                $"{rate} is a hyperbola in {(hyperbolic.Count > 1 ? "each of " : "")}{Prose.Symbols(hyperbolic)}: "
                    + $"Michaelis-Menten kinetics."
            );
        }

        foreach (var curve in description.Curves.Where(one => one.Shape != CurveShape.Hyperbolic))
        {
            var x = Expr.Symbol(curve.Substrate);
            yield return curve.Shape switch
            {
                CurveShape.Unbounded => Prose.Of($"{rate} grows without bound with {x}, so there is no Vmax."),
                CurveShape.Inhibited => Prose.Join(
                    Prose.Of($"*Substrate inhibition*. {rate} falls back to zero as {x} grows."),
                    curve.Optimum is { } best ? Prose.Of($"It is greatest at ${x} = {best}$.") : null
                ),
                _ => Prose.Join(
                    Prose.Of(
                        $"{rate} is of degree {curve.Degree} in {x}, so in general it is no "
                            + $"hyperbola{(initial.Substrates.Count == 1 ? " and has no Km" : "")}."
                    ),
                    Stated(curve.Sigmoid, "The curve starts out sigmoid", "The curve does not start out sigmoid"),
                    Stated(curve.Overshoot, "It passes through a maximum", "It rises throughout")
                ),
            };
        }
    }

    private static Prose? Stated(Criterion? criterion, string holds, string fails) =>
        criterion switch
        {
            null => null,
            { IsAlways: { } always } => (always ? holds : fails) + ".",
            _ => Prose.Of($"{holds} just where ${criterion.Larger} > {criterion.Smaller}$."),
        };

    public ImmutableArray<Block> Haldane() =>
        description.Equilibrium is not var (symbol, quotient, haldane)
            ? []
            : Block.Present(
                Paragraph.Join(
                    Prose.Of($"The rate vanishes where ${quotient} = {symbol}$."),
                    haldane is null ? null : "So the constants are not independent, but obey the Haldane relation"
                ),
                haldane is null ? null : new Equations([new(symbol, haldane)])
            );
}
