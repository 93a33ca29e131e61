using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

internal enum ConstantRole
{
    Limit,
    Turnover,
    Michaelis,
    ReverseLimit,
    ReverseMichaelis,

    /// <summary>Cleland's Kia, of a substrate or a product.</summary>
    Binding,
    Inhibition,
    SubstrateInhibition,
    Equilibrium,
}

/// <summary>One of Cleland's constants.</summary>
/// <param name="Key">Its name without the ligand's and the enzyme's.</param>
/// <param name="Named">Its name in formulas, and its value.</param>
/// <param name="Role">What it is.</param>
/// <param name="Ligand">The variable of the species that it belongs to.</param>
internal sealed record KineticConstant(string Key, NamedConstant Named, ConstantRole Role, int? Ligand);

/// <summary>The constants of a catalyst's law, read off its coefficients as Cleland defines them.</summary>
internal sealed class EnzymeKinetics
{
    private const int MostTerms = 40;

    private readonly Mechanism mechanism;
    private readonly string suffix;

    private EnzymeKinetics(Mechanism mechanism, Catalyst catalyst, InitialRate initial, string suffix)
    {
        (this.mechanism, Catalyst, Initial, this.suffix) = (mechanism, catalyst, initial, suffix);
        Reverse = initial.IsReversible
            ? InitialRate.Of(mechanism, -initial.Whole, v => IsSubstrate(mechanism, catalyst, v))
            : null;
        Saturation = Saturation.Of(initial.Alone, initial.Substrates);
        var modifiers = initial.Absent.Except(Products).Where(v => initial.With(v).Contains(v)).ToList();
        AddLimits();
        if (Saturation is not null)
        {
            AddBindings(initial.Without(initial.Whole, initial.Absent.Except(Products)) ?? initial.Whole);
            modifiers.ForEach(ligand => AddInhibitor(ligand, modifiers.Count == 1 && IsSimple));
        }

        AddEquilibrium();
    }

    public Catalyst Catalyst { get; }

    public InitialRate Initial { get; }

    public InitialRate? Reverse { get; }

    public Saturation? Saturation { get; }

    /// <summary>1 if the rate is the measured species' d/dt, and -1 if it is that at which it is used up.</summary>
    public int Sign { get; private init; }

    /// <summary>The power of eps that the rate has.</summary>
    public Rational Order { get; private init; }

    public List<KineticConstant> Constants { get; } = [];

    /// <summary>The quotient of concentrations that equals Keq where the rate vanishes.</summary>
    public RationalFunction? MassActionRatio { get; private set; }

    /// <summary>Those that drive the reverse reaction.</summary>
    public List<int> Products => Reverse?.Substrates.Except(Initial.Substrates).ToList() ?? [];

    /// <summary>The constants that make the law itself more familiar.</summary>
    public IEnumerable<NamedConstant> Familiar =>
        Catalyst.Kind != CatalystKind.Enzyme || (Products.Count > 0 && Products.Count + Initial.Substrates.Count > 2)
            ? []
            : Constants
                .Where(one => one.Role is not (ConstantRole.Limit or ConstantRole.ReverseLimit))
                .Select(one => one.Named)
                .Where(one => !one.Value.IsZero && !mechanism.Concentrations.Any(one.Value.Contains));

    private bool IsSimple => Initial.Substrates.Count == 1 && Products.Count == 0;

    /// <summary>Null unless the rate is proportional to the total, and rational in the ligands.</summary>
    /// <param name="mechanism">The network.</param>
    /// <param name="catalyst">One of its pools.</param>
    /// <param name="suffix">What tells its constants from those of other pools.</param>
    public static EnzymeKinetics? Of(Mechanism mechanism, Catalyst catalyst, string suffix)
    {
        if (catalyst.Measured is not { } measured)
        {
            return null;
        }

        var (leading, total) = (catalyst.RateOf(measured), mechanism.TotalOf(catalyst.Pool));
        var rate = catalyst.AtStart(leading.Value);
        var sign =
            mechanism.Variables.ManifestSign(rate) is not 0 and var known ? known
            : catalyst.IsMade(measured) ? 1
            : -1;
        return
            !mechanism.Variables.DependsOn(rate / mechanism.Ring.Variable(total), total)
            && InitialRate.Of(mechanism, (Rational)sign * rate, v => IsSubstrate(mechanism, catalyst, v)) is { } initial
            ? new(mechanism, catalyst, initial, suffix) { Sign = sign, Order = leading.Order }
            : null;
    }

    /// <summary>
    /// The law's terms above and below the line, over the coefficient of the substrates' product. Null if it is long,
    /// or has another form than Cleland's.
    /// </summary>
    public (List<(RationalFunction, Polynomial)> Above, List<(RationalFunction, Polynomial)> Below)? ClelandTerms()
    {
        var (rate, all) = (Initial.Whole, Saturation.Product(mechanism.Ring, Initial.Substrates));
        bool IsShown(int v) => Initial.Substrates.Contains(v) || Initial.Absent.Contains(v);
        var (above, below) = (rate.Numerator.Collect(IsShown), rate.Denominator.Collect(IsShown));
        if (
            Saturation is null
            || below.Count > MostTerms
            || above.Count > 2
            || !above.ContainsKey(all)
            || !below.TryGetValue(all, out var unit)
        )
        {
            return null;
        }

        return above.Keys.Any(one => Initial.Substrates.Exists(s => one.Degree(s) > 1))
            ? null
            : (
                [
                    .. above
                        .OrderBy(one => !one.Key.Equals(all))
                        .Select(one => (rate.Coefficient * (RationalFunction)one.Value / unit, one.Key)),
                ],
                [
                    .. below
                        .OrderBy(one => one.Key.TotalDegree)
                        .Select(one => ((RationalFunction)one.Value / unit, one.Key)),
                ]
            );
    }

    // The solvent is turned over in a hydrolysis, but nobody saturates with it.
    private static bool IsSubstrate(Mechanism mechanism, Catalyst catalyst, int ligand) =>
        mechanism.Variables.Name(ligand) is var name
        && !(name == "H2O" && mechanism.Variables[ligand].IsHeldFixed)
        && catalyst.IsTurnedOver(name);

    /// <summary>For each term with the ligand, the concentration at which it equals the same term without it.</summary>
    private static List<(Polynomial Term, RationalFunction Value)> Ratios(
        Polynomial below,
        IEnumerable<int> ligands,
        int ligand
    )
    {
        var terms = below.Collect(v => v == ligand || ligands.Contains(v));
        var x = Saturation.Product(below.Ring, [ligand]);
        return terms.Count > MostTerms
            ? []
            :
            [
                .. terms
                    .Where(one => !one.Key.Contains(ligand) && terms.ContainsKey(one.Key * x))
                    .OrderBy(one => one.Key.TotalDegree)
                    .Select(one => (one.Key, (RationalFunction)one.Value / terms[one.Key * x])),
            ];
    }

    private void Add(string stem, ConstantRole role, RationalFunction value, int? ligand = null, bool isOnly = false)
    {
        var key = ligand is { } v ? $"{stem}_{mechanism.Variables.Name(v)}" : stem;
        var source = role switch
        {
            ConstantRole.Limit or ConstantRole.Michaelis => ConstantRole.Turnover,
            ConstantRole.ReverseMichaelis => ConstantRole.ReverseLimit,
            _ => (ConstantRole?)null,
        };
        var isApparent = mechanism.Concentrations.Any(value.Contains);
        var name =
            isOnly && isApparent ? stem + "_app"
            : isOnly && !mechanism.Network.Names().Contains(stem) ? stem
            : key;
        var named = new NamedConstant(name + suffix, value) { Uses = Constants.Find(one => one.Role == source)?.Named };
        Constants.Add(new(stem, named, role, ligand));
    }

    private void AddLimits()
    {
        if (Saturation is null)
        {
            return;
        }

        Add(
            "kcat",
            ConstantRole.Turnover,
            Saturation.Limit / mechanism.Ring.Variable(mechanism.TotalOf(Catalyst.Pool))
        );
        Add("Vmax", ConstantRole.Limit, Saturation.Limit);
        var backwards = Reverse is null ? null : Saturation.Of(Reverse.Alone, Reverse.Substrates);
        if (backwards is { IsReached: true })
        {
            Add("Vr", ConstantRole.ReverseLimit, backwards.Limit);
        }

        foreach (var (substrate, value) in Saturation.Michaelis)
        {
            Add("Km", ConstantRole.Michaelis, value, substrate, IsSimple);
        }

        foreach (var (product, value) in backwards is { IsReached: true } ? backwards.Michaelis : [])
        {
            if (Products.Contains(product))
            {
                Add("Km", ConstantRole.ReverseMichaelis, value, product);
            }
        }
    }

    private void AddBindings(RationalFunction rate)
    {
        List<int> reactants = [.. Initial.Substrates, .. Products];
        foreach (var ligand in reactants.Where(v => rate.Numerator.Degree(v) == 1))
        {
            var known = Constants.Where(one => one.Ligand == ligand).Select(one => one.Named.Value);

            // Without the reverse reaction, only a step's own dissociation constant has a meaning.
            // With it, Cleland takes the term of all that stand on the other side, if there is one.
            var opposite = Saturation.Product(rate.Ring, Products.Contains(ligand) ? Initial.Substrates : Products);
            var simplest = Ratios(rate.Denominator, reactants, ligand)
                .Where(one => !known.Contains(one.Value) && (Products.Count > 0 || one.Value.Size <= 2))
                .OrderBy(one => (!one.Term.Equals(opposite), one.Value.Size, one.Value.Variables.Length))
                .Select(one => one.Value)
                .FirstOrDefault();
            if (simplest is not null && reactants.Count > 1 && (Products.Count == 0 || reactants.Count > 2))
            {
                Add("Ki", ConstantRole.Binding, simplest, ligand);
            }

            var below = Initial.Alone.Denominator;
            if (
                Saturation is { IsReached: false }
                && below.Coefficients(ligand) is [_, var linear, var square]
                && square.Collect(reactants.Contains).MinBy(one => one.Key.TotalDegree) is var (term, coefficient)
                && linear.Collect(reactants.Contains).TryGetValue(term, out var lower)
            )
            {
                Add("Ksi", ConstantRole.SubstrateInhibition, (RationalFunction)lower / coefficient, ligand, IsSimple);
            }
        }
    }

    private void AddInhibitor(int ligand, bool isOnly)
    {
        var rate = Initial.With(ligand);
        if (rate.Numerator.Contains(ligand) || rate.Denominator.Degree(ligand) != 1)
        {
            return;
        }

        var values = Ratios(rate.Denominator, Initial.Substrates, ligand).Select(one => one.Value).Distinct().ToList();
        var isLine = Initial.Substrates is [var only] && rate.Denominator.Degree(only) == 1;
        foreach (var (i, value) in values.Index())
        {
            var stem =
                values.Count == 1 ? "Ki"
                : !isLine ? FormattableString.Invariant($"Ki{i + 1}")
                : i == 0 ? "Kic"
                : "Kiu";
            Add(stem, ConstantRole.Inhibition, value, ligand, isOnly);
        }
    }

    /// <summary>Where one difference decides the rate's sign, and it has the form of the law of mass action.</summary>
    private void AddEquilibrium()
    {
        var variables = mechanism.Variables;
        if (
            Products.Count > 0
            && Initial.Whole.Numerator.Factor().Factors.Where(one => variables.ManifestSign(one.Base) == 0).ToList()
                is [var only]
            && only
                .Base.Collect(mechanism.Concentrations.Contains)
                .OrderBy(one => one.Key.Contains(Products[0]))
                .ToList()
                is [var forward, var backward]
            && -(RationalFunction)forward.Value / backward.Value is var constant
            && variables.ManifestSign(constant) > 0
        )
        {
            MassActionRatio = (RationalFunction)backward.Key / forward.Key;
            Add("Keq", ConstantRole.Equilibrium, constant);
        }
    }
}
