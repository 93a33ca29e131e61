using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>
/// A vector field F0 + eps·F1 + … to be reduced: the network's own, or the flow of a level over its leading power of
/// eps.
/// </summary>
internal sealed class Field(Space space, Func<int, ImmutableArray<RationalFunction>> term)
{
    private readonly List<ImmutableArray<RationalFunction>> terms = [];
    private Matrix? jacobian;

    public Space Space { get; } = space;

    public VariableTable Variables => Space.Variables;

    /// <summary>The power of eps by which the flow in the fast time was divided.</summary>
    public int Offset { get; init; }

    /// <summary>Each species at eps = 0, as a function on the space.</summary>
    public required ImmutableArray<RationalFunction> Species { get; init; }

    /// <summary>Polynomials on whose zeros the field or its expansion has no meaning.</summary>
    public required ImmutableArray<Polynomial> Singularities { get; init; }

    /// <summary>The stoichiometric columns of F0, if it has any.</summary>
    public ImmutableArray<ImmutableArray<RationalFunction>> Columns { get; init; } = [];

    /// <summary>Simpler functions with the same zeros as F0, away from its singularities, if any are known.</summary>
    public ImmutableArray<RationalFunction>? Balances { get; init; }

    public Matrix Jacobian => jacobian ??= Space.Jacobian(this[0]);

    /// <summary>F_order, in the free coordinates.</summary>
    public ImmutableArray<RationalFunction> this[int order]
    {
        get
        {
            while (terms.Count <= order)
            {
                terms.Add(term(terms.Count));
            }

            return terms[order];
        }
    }

    /// <summary>Whether F0 leaves this coordinate where it is.</summary>
    public bool IsSlow(int variable) => Space.Free.IndexOf(variable) is >= 0 and var place && this[0][place].IsZero;

    public static IEnumerable<Polynomial> PolesOf(VariableTable variables, RationalFunction f) =>
        AllPolesOf(variables, f).Where(pole => !variables.IsConstant(pole));

    /// <summary>
    /// The polynomials on whose zeros a function is not smooth, those in the constants and eps alone too.
    /// </summary>
    public static IEnumerable<Polynomial> AllPolesOf(VariableTable variables, RationalFunction f) =>
        variables
            .AtomsIn(f.Variables)
            .Select(v => variables[v].Atom!)
            .SelectMany(atom =>
                atom.Argument.DenominatorFactors.Select(d => d.Base)
                    .Concat(atom.IsSingularAtZero ? [atom.Argument.Numerator] : [])
            )
            .Concat(f.DenominatorFactors.Select(d => d.Base));
}
