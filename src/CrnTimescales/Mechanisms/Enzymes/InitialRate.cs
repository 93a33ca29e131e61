using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>
/// A catalyst's rate in one direction, with the part that each ligand plays in it, by their variables.
/// </summary>
internal sealed class InitialRate
{
    private readonly VariableTable variables;

    private InitialRate(
        VariableTable variables,
        RationalFunction whole,
        RationalFunction forward,
        List<int> substrates,
        List<int> others
    )
    {
        (this.variables, Whole, Forward, Substrates, Others) = (variables, whole, forward, substrates, others);
        Alone = forward;
        foreach (var ligand in others)
        {
            if (
                Without(Alone, [ligand]) is { IsZero: false } rest
                && substrates.TrueForAll(s => rest.Numerator.LowestDegree(s) > 0)
            )
            {
                Alone = rest;
                Absent.Add(ligand);
            }
        }
    }

    /// <summary>The net rate.</summary>
    public RationalFunction Whole { get; }

    /// <summary>The same without the terms of the reverse reaction above the line.</summary>
    public RationalFunction Forward { get; }

    /// <summary>The rate without the <see cref="Absent"/> ligands.</summary>
    public RationalFunction Alone { get; }

    /// <summary>What is turned over, and without which there is no rate.</summary>
    public List<int> Substrates { get; }

    /// <summary>Products, inhibitors and activators.</summary>
    public List<int> Others { get; }

    /// <summary>Those of the others without which there still is a law in the substrates.</summary>
    public List<int> Absent { get; } = [];

    public bool IsReversible => !Forward.Equals(Whole);

    /// <summary>
    /// Null unless it is rational in the ligands, and runs forwards when only the substrates are there.
    /// </summary>
    public static InitialRate? Of(Mechanism mechanism, RationalFunction rate, Func<int, bool> isSubstrate)
    {
        var variables = mechanism.Variables;
        var ligands = mechanism.Concentrations.Where(v => variables.DependsOn(rate, v)).ToList();
        var positive = Polynomial.FromTerms(
            rate.Ring,
            rate.Numerator.Terms.Where(term => term.Coefficient.Sign == rate.Coefficient.Sign)
        );
        if (
            positive.IsZero
            || ligands.Exists(v => variables.IsInsideAtom(rate.Variables, v))
            || rate.Variables.Any(mechanism.IsUnknown)
        )
        {
            return null;
        }

        var forward =
            positive.TermCount == rate.Numerator.TermCount
                ? rate
                : new RationalFunction(rate.Coefficient, rate.Ring.OnePolynomial, rate.DenominatorFactors) * positive;
        var substrates = ligands.FindAll(v => positive.LowestDegree(v) > 0 && isSubstrate(v));
        var found = new InitialRate(variables, rate, forward, substrates, [.. ligands.Except(substrates)]);
        return
            substrates.Count > 0
            && variables.ManifestSign(forward) > 0
            && found.Alone.Equals(found.Without(rate, found.Absent))
            ? found
            : null;
    }

    /// <summary>Null where the function then has no value.</summary>
    public RationalFunction? Without(RationalFunction f, IEnumerable<int> ligands) =>
        variables.TrySubstitute(f, ligands.ToDictionary(v => v, _ => variables.Ring.Zero));

    /// <summary>The forward rate with one more ligand than <see cref="Alone"/> has.</summary>
    public RationalFunction With(int ligand) => Without(Forward, Absent.Except([ligand])) ?? Forward;
}
