using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Roots;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Rest;

/// <summary>
/// The steady states of an algebraic flow, by exact elimination. Each root in it is one more unknown, with its equation.
/// The work is done in a ring of its own, which the analysis' names and known factors never see.
/// </summary>
internal sealed class ExactRests
{
    private const int HighestRoot = 12;

    private readonly ValuedFlow flow;
    private readonly Ring ring;
    private readonly Dictionary<int, RationalFunction> images = [];
    private readonly List<int> roots = [];
    private readonly List<RationalFunction> relations = [];

    /// <exception cref="UndecidedException">The flow is not algebraic.</exception>
    public ExactRests(ValuedFlow flow, Budget budget)
    {
        (this.flow, ring) = (flow, new(budget));
        var unknowns = flow.Space.Coordinates.ToDictionary(v => v, _ => ring.Add("x"));
        foreach (var (variable, unknown) in unknowns)
        {
            images[variable] = ring.Variable(unknown);
        }

        List<RationalFunction> Images(IEnumerable<RationalFunction> all) => [.. all.Select(Image)];
        Matrix Mapped(Matrix m) => new(ring, m.RowCount, m.ColumnCount, (i, j) => Image(m[i, j]));
        var (velocity, constraints) = (Images(flow.Velocity), Images(flow.Constraints));
        var vanishing = flow.Balances is { } balances ? Images(balances) : velocity[..flow.Space.Dimension];
        var (species, signed) = (Images(flow.Species), Images(flow.Signed));
        var (along, across) = (Mapped(flow.Along), flow.Across.Select(Mapped).ToList());
        signed.AddRange(roots.Select(ring.Variable));

        var positive = unknowns.Where(one => flow.Variables[one.Key].IsPositive).Select(one => one.Value);
        var system = new PolynomialSystem(ring, positive.Concat(roots).ToHashSet());
        var solutions = system.Solve(
            vanishing.Concat(constraints).Concat(relations).Select(f => f.Numerator),
            velocity
                .Concat(constraints)
                .Concat(relations)
                .Concat(species)
                .SelectMany(f => f.DenominatorFactors.Select(factor => factor.Base))
                .Distinct(),
            unknowns.Values.Concat(roots)
        );
        foreach (var points in solutions)
        {
            var real = points.RealPoints().FindAll(point => signed.TrueForAll(f => point.ValueOf(f)?.Sign >= 0));
            if (flow.Balances is not null)
            {
                real.RemoveAll(point => velocity.Exists(f => point.ValueOf(f)?.IsZero != true));
            }

            HasContinuum |= points.IsSample && real.Count > 0;
            Found.AddRange(
                from point in points.IsSample ? [] : real
                select new FlowRest(
                    [.. species.Select(f => Trusted(point.ValueOf(f)!.Value))],
                    Judge(along, flow.Sums.Length, points, point),
                    [.. across.Select(rates => Judge(rates, 0, points, point))]
                )
            );
        }

        IsComplete = !system.HasFreeVariable;
    }

    public List<FlowRest> Found { get; } = [];

    /// <summary>False if the equations have infinitely many solutions, which need not be real or positive.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether a sample of those is a steady state without negative values.</summary>
    public bool HasContinuum { get; }

    /// <summary>Without the digits that are rounding, so that equal values compare and print alike.</summary>
    private static double Trusted(Rational value) =>
        double.Parse(value.ToDouble().ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private Linearised Judge(Matrix jacobian, int conserved, ConjugatePoints points, RealPoint point)
    {
        var (size, entries) = (jacobian.RowCount, jacobian.Entries.Select(point.ValueOf).ToList());
        if (entries.Contains(null))
        {
            return new(RestKind.Degenerate, [], true);
        }

        var rough = Linearised.InNumbers(size, (i, j) => entries[(i * size) + j]!.Value.ToDouble(), conserved);
        Linearised Prove()
        {
            // A single eigenvalue is the trace.
            if (size - conserved == 1)
            {
                var trace = RationalFunction.Sum(ring, Enumerable.Range(0, size).Select(i => jacobian[i, i]));
                return rough.Proved([-point.ValueOf(trace)!.Value]);
            }

            var there = jacobian.Map(entry => points.At(entry)!);
            return rough.Proved(Linearised.Conditions(there, conserved, points.Reduced).ConvertAll(point.Root.ValueOf));
        }

        return ring.Budget.Try(Allowance.Stability, Prove).Or(rough);
    }

    private RationalFunction Image(RationalFunction f)
    {
        RationalFunction Of(Polynomial polynomial) =>
            RationalFunction.Sum(
                ring,
                [
                    .. polynomial.Terms.Select(term =>
                        term.Powers.Aggregate(
                            ring.Constant(term.Coefficient),
                            (product, power) => product * Image(power.Variable).Pow(power.Exponent)
                        )
                    ),
                ]
            );
        return f.DenominatorFactors.Aggregate(
            Of(f.Numerator) * f.Coefficient,
            (value, factor) => value * (ring.One / Of(factor.Base)).Pow(factor.Exponent)
        );
    }

    private RationalFunction Image(int variable) =>
        images.TryGetValue(variable, out var known)
            ? known
            : images[variable] = flow.Variables[variable] switch
            {
                { Atom: { Kind: AtomKind.Root, RootDegree: <= HighestRoot } atom } => Root(
                    atom.Argument,
                    atom.RootDegree
                ),
                { Role: Role.Parameter, RootOf: (_, <= HighestRoot and var degree) } => Root(
                    flow.Radicand(variable),
                    degree
                ),
                _ when flow.Variables.IsConstant(variable) => ring.Constant(flow.Rounded(flow.ConstantOf(variable))),
                _ => throw new UndecidedException(
                    "the flow holds functions other than polynomials and their low roots",
                    "write its laws with whole exponents"
                ),
            };

    private RationalFunction Root(RationalFunction radicand, int degree)
    {
        var (value, root) = (Image(radicand), ring.Add("r"));
        roots.Add(root);
        relations.Add(ring.Variable(root).Pow(degree) - value);
        return ring.Variable(root);
    }
}
