using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Identifiability;

/// <summary>
/// Functions of the constants that fix some laws: the ratios of the coefficients within each factor, and the number in
/// front. Those of a rational law in lowest terms are in turn fixed by it, up to the order of its factors.
/// </summary>
internal sealed class FlowCoefficients
{
    // Of so few coefficients, every ratio is offered, since one may be simpler than the others.
    private const int MostPaired = 8;

    private readonly VariableTable variables;
    private readonly Func<int, bool> varies;
    private readonly Dictionary<int, RationalFunction> rescaled = [];

    /// <param name="variables">The table.</param>
    /// <param name="varies">Whether a plain variable is one over which the laws are measured.</param>
    /// <param name="laws">The rates.</param>
    /// <param name="constraints">What vanishes, so that a constant factor of it does not count.</param>
    public FlowCoefficients(
        VariableTable variables,
        Func<int, bool> varies,
        IReadOnlyList<RationalFunction> laws,
        IReadOnlyList<RationalFunction> constraints
    )
    {
        (this.variables, this.varies) = (variables, varies);
        foreach (
            var v in variables.AtomsIn(laws.Concat(constraints).SelectMany(f => f.Variables)).Where(Varies).Order()
        )
        {
            var atom = variables[v].Atom!;
            var front = Fronts(atom.Argument).FirstOrDefault(f => variables.ManifestSign(f) != 0);

            // A constant comes out of a root. From here on, the atom stands for the root of what is left.
            if (atom.Kind == AtomKind.Root && front is not null)
            {
                rescaled[v] =
                    variables.Ring.Variable(v)
                    * variables.Power(front * variables.ManifestSign(front), new Rational(1, atom.RootDegree));
            }
            else
            {
                All.AddRange([.. Fronts(atom.Argument), .. atom.Exponent is { } power ? Fronts(power) : []]);
            }
        }

        foreach (var (i, f) in laws.Concat(constraints).Index().Where(one => !one.Item.IsZero))
        {
            var fronts = Fronts(f);
            All.AddRange(i < laws.Count ? fronts : []);
        }
    }

    public List<RationalFunction> All { get; } = [];

    private bool Varies(int variable) => variables.Plain([variable]).Any(varies);

    /// <summary>
    /// Notes the ratios. The number in front is given for the first term of each factor, and for the last.
    /// </summary>
    private RationalFunction[] Fronts(RationalFunction given)
    {
        var f = given.Variables.Any(rescaled.ContainsKey) ? given.TrySubstitute(rescaled)! : given;
        var factors =
            f.Size <= Printer.LargestFactored
                ? f.Factors()
                : f.DenominatorFactors.Select(one => one with { Exponent = -one.Exponent }).Append(new(f.Numerator, 1));
        var (first, last) = (variables.Ring.One, variables.Ring.One);
        foreach (var (factor, exponent) in factors)
        {
            int[] collected = [.. factor.Variables.Where(Varies)];
            List<RationalFunction> parts =
                collected.Length == 0
                    ? [factor]
                    : [.. factor.Collect(collected).Select(part => (RationalFunction)part.Coefficient)];
            List<RationalFunction> divisors = parts.Count <= MostPaired ? parts : [parts.MinBy(part => part.Size)!];
            All.AddRange(from below in divisors from above in parts select variables.ReduceRoots(above / below));
            (first, last) = (first * parts[0].Pow(exponent), last * parts[^1].Pow(exponent));
        }

        return [variables.ReduceRoots(first), variables.ReduceRoots(last)];
    }
}
