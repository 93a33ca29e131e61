using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Json;

namespace CrnTimescales;

/// <summary>The kinetics of one enzyme or other catalyst. Formulas are infix text in the user's names.</summary>
public sealed class CatalystResult
{
    internal CatalystResult(Mechanism mechanism, CatalystDescription description)
    {
        var catalyst = description.Kinetics.Catalyst;
        (Name, Of) = (catalyst.Name, mechanism.NameOf(catalyst.Measured!.Value));
        Constants = WrittenConstant.Texts(description.Constants);
        ClelandForm = description.ClelandForm?.ToString();
        Haldane = description.Equilibrium?.Haldane?.ToString();
        Ligands =
        [
            .. description
                .Ligands.SelectMany(one => one.Patterns)
                .Select(one => new LigandPattern(
                    mechanism.Variables.Name(one.Ligand),
                    mechanism.Variables.Name(one.Substrate),
                    one.Effect.Kebab(),
                    one.Kind.Kebab(),
                    one.IsPartial
                )),
        ];
    }

    /// <summary>Its free form.</summary>
    public string Name { get; }

    /// <summary>The species by which its rate is measured.</summary>
    public string Of { get; }

    /// <summary>
    /// Those of <c>Vmax</c>, <c>kcat</c>, <c>Km_S</c>, <c>Ki_I</c>, <c>Keq</c> and the like that it has.
    /// </summary>
    public IReadOnlyDictionary<string, string> Constants { get; }

    /// <summary>Its rate in those constants; null if that has another form, or is long.</summary>
    public string? ClelandForm { get; }

    /// <summary>The equilibrium constant in the other constants, for a reversible enzyme.</summary>
    public string? Haldane { get; }

    /// <summary>What each inhibitor, activator and product does, against each substrate.</summary>
    public IReadOnlyList<LigandPattern> Ligands { get; }
}

/// <summary>What a ligand does to a catalyst's rate in one substrate.</summary>
/// <param name="Ligand">The inhibitor, activator or product.</param>
/// <param name="Against">The substrate.</param>
/// <param name="Effect"><c>inhibits</c>, <c>activates</c>, <c>has-optimum</c> or <c>undecided</c>.</param>
/// <param name="Kind">
/// <c>competitive</c>, <c>uncompetitive</c>, <c>noncompetitive</c> (the pure kind), <c>mixed</c> or <c>nonlinear</c>.
/// </param>
/// <param name="IsPartial">Whether some rate is left however much of the ligand there is.</param>
public sealed record LigandPattern(string Ligand, string Against, string Effect, string Kind, bool IsPartial);

/// <summary>Two products of rate constants that detailed balance needs to be equal.</summary>
/// <param name="Forward">That of one way round a closed cycle.</param>
/// <param name="Backward">That of the other way.</param>
/// <param name="HoldsIdentically">Whether they are equal whatever the values.</param>
/// <param name="Ratio">The first over the second, if the file has the values.</param>
public sealed record BalanceCondition(string Forward, string Backward, bool HoldsIdentically, double? Ratio);
