using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>What a ligand changes in the straight line of 1/v against 1/S.</summary>
internal enum InhibitionKind
{
    /// <summary>The slope alone.</summary>
    Competitive,

    /// <summary>The intercept alone.</summary>
    Uncompetitive,

    /// <summary>Both, by the same factor.</summary>
    Noncompetitive,

    /// <summary>Both, by different factors.</summary>
    Mixed,

    /// <summary>There is no straight line.</summary>
    Nonlinear,
}

internal enum LigandEffect
{
    Inhibits,
    Activates,

    /// <summary>The rate vanishes both without it and with much of it.</summary>
    HasOptimum,

    /// <summary>The signs of the law's terms do not tell.</summary>
    Undecided,
}

/// <summary>
/// What one ligand does to the rate in one substrate, at any concentrations of the other substrates. Both are given by
/// their variables.
/// </summary>
internal sealed record Inhibition(int Ligand, int Substrate, LigandEffect Effect, InhibitionKind Kind)
{
    /// <summary>Whether some rate is left however much of the ligand there is.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Whether there is no rate without it.</summary>
    public bool IsEssential { get; init; }

    /// <summary>
    /// Where the effect is undecided: what is positive just where more of the ligand lowers the rate.
    /// </summary>
    public RationalFunction? Condition { get; init; }

    /// <summary>For each substrate. None if the ligand has no effect by itself.</summary>
    public static IEnumerable<Inhibition> Of(VariableTable variables, InitialRate initial, int ligand)
    {
        var rate = initial.With(ligand);
        if (!rate.Contains(ligand))
        {
            return [];
        }

        var (above, below) = (rate.Numerator, rate.Denominator);
        var fall = (above * below.Derivative(ligand)) - (above.Derivative(ligand) * below);
        var (isEssential, vanishes) = (above.LowestDegree(ligand) > 0, above.Degree(ligand) < below.Degree(ligand));
        var effect = variables.ManifestSign(fall) switch
        {
            > 0 => LigandEffect.Inhibits,
            < 0 => LigandEffect.Activates,
            _ => isEssential && vanishes ? LigandEffect.HasOptimum : LigandEffect.Undecided,
        };
        var condition =
            effect != LigandEffect.Undecided
                ? null
                : fall.Factor()
                    .Factors.Where(one => variables.ManifestSign(one.Base) > 0)
                    .Aggregate((RationalFunction)fall, (rest, one) => rest / one.Base.Pow(one.Exponent));
        return initial.Substrates.Select(s => new Inhibition(ligand, s, effect, KindOf(rate, ligand, s))
        {
            IsPartial = above.Degree(ligand) == below.Degree(ligand),
            IsEssential = isEssential,
            Condition = condition,
        });
    }

    /// <summary>
    /// The square of the concentration at which a·x/(b + c·x + d·x^2) is greatest. Null for a rate of another form.
    /// </summary>
    public static RationalFunction? SquaredOptimum(RationalFunction rate, int ligand) =>
        rate.Numerator.Coefficients(ligand) is [{ IsZero: true }, _]
        && rate.Denominator.Coefficients(ligand) is [var b, _, var d]
            ? (RationalFunction)b / d
            : null;

    private static InhibitionKind KindOf(RationalFunction rate, int ligand, int substrate)
    {
        if (
            rate.Numerator.Coefficients(substrate) is not [{ IsZero: true }, var a]
            || rate.Denominator.Coefficients(substrate) is not [var slope, var intercept]
        )
        {
            return InhibitionKind.Nonlinear;
        }

        bool IsFixed(Polynomial p, Polynomial q) => (p.Derivative(ligand) * q).Equals(p * q.Derivative(ligand));
        return IsFixed(intercept, a) ? InhibitionKind.Competitive
            : IsFixed(slope, a) ? InhibitionKind.Uncompetitive
            : IsFixed(slope, intercept) ? InhibitionKind.Noncompetitive
            : InhibitionKind.Mixed;
    }
}
