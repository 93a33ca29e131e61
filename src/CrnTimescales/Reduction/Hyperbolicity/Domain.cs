using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Hyperbolicity;

/// <summary>
/// The part of a branch on which every constant, and every species that is not zero throughout, is positive.
/// It proves signs there, and finds points there.
/// </summary>
internal sealed class Domain
{
    private const int MostViews = 12;
    private const int MostPolyaFactors = 3;
    private const int LargestPolyaPolynomial = 60;

    private readonly VariableTable variables;
    private readonly List<(int Variable, RationalFunction Value)> positive;
    private readonly Dictionary<Polynomial, int> signs = [];
    private List<Chart>? views;
    private List<List<Point>>? rounds;

    /// <param name="space">The branch's coordinates.</param>
    /// <param name="species">Each species' variable, with its value on the branch.</param>
    public Domain(Space space, IEnumerable<(int Variable, RationalFunction Value)> species)
    {
        (Space, variables) = (space, space.Variables);
        positive =
        [
            .. species.Where(s =>
                variables[s.Variable].IsPositive && !s.Value.IsZero && variables.ManifestSign(s.Value) <= 0
            ),
        ];
    }

    public Space Space { get; }

    /// <summary>Whether some species is proved negative all along the branch.</summary>
    public bool IsEmpty =>
        positive.Exists(species => variables.ManifestSign(species.Value) < 0)
        || (
            positive.Count > 0
            && Rounds.Count == 0
            && Views.Exists(view => positive.Exists(s => variables.ManifestSign(view.Restrict(s.Value)) < 0))
        );

    public bool HasPoints => (positive.Count == 0 && Space.Constraints.IsEmpty) || Rounds.Count > 0;

    /// <summary>
    /// What must be positive for the species to be, without the factors that plainly are. That a part is less than its
    /// total goes without saying.
    /// </summary>
    public ImmutableArray<RationalFunction> Conditions
    {
        get
        {
            var everywhere = new Domain(new Space(variables, Space.Coordinates, []), []);
            bool IsOfATotal(RationalFunction f) =>
                f.Variables.Any(v => variables[v].Role == Role.Total) && !f.Variables.Any(variables.IsConstant);
            var open = positive.Select(species => everywhere.OpenPart(species.Value)).Distinct();
            return [.. open.Where(f => !f.IsConstant && !IsOfATotal(f))];
        }
    }

    /// <summary>Points of the domain, in groups that share their parameters.</summary>
    public List<List<Point>> Rounds => rounds ??= [.. Sample(null).Take(30)];

    /// <summary>
    /// Points whose numbers are near 1 where there are such, so that exponentials stay within the range of a double.
    /// </summary>
    public IEnumerable<Point> ModeratePoints =>
        Sampler.Points(Space, 0.3).Take(40).Where(Holds).Concat(Sample(null).SelectMany(round => round));

    /// <summary>A view ignores the constraints: a sign that holds without them holds with them.</summary>
    private List<Chart> Views =>
        views ??= variables
            .Budget.Try(
                Allowance.SignProof,
                () =>
                    Reparametrise(Chart.Identity(new Space(variables, Space.Coordinates, []))).Take(MostViews).ToList()
            )
            .Or([]);

    public IEnumerable<List<Point>> Sample(IReadOnlyDictionary<int, double>? values) =>
        Sampler.InRounds(Space, 1.5, values).Select(round => round.FindAll(Holds)).Where(round => round.Count > 0);

    /// <summary>The sign that f is proved to have all over the domain, or 0.</summary>
    public int Sign(RationalFunction f) =>
        f.IsZero ? 0
        : variables.ManifestSign(f) is not 0 and var manifest ? manifest
        : variables
            .Budget.Try(Allowance.SignProof, () => SignOfProduct(f, Sign) is not 0 and var sign ? sign : SignInViews(f))
            .Or(0);

    /// <summary>The sign that f is proved to have wherever it is not zero, as -x^2 has, or 0.</summary>
    public int WeakSign(RationalFunction f) =>
        Sign(f) is not 0 and var strict ? strict
        : OpenPart(f) is { IsConstant: true } open ? open.Coefficient.Sign
        : 0;

    /// <summary>
    /// A function with the sign of f wherever f is not zero, made of those factors of f whose sign is open.
    /// </summary>
    public RationalFunction OpenPart(RationalFunction f) =>
        variables
            .Budget.Try(
                Allowance.SignProof,
                () =>
                    f.Factors()
                        .Where(factor => factor.Exponent % 2 != 0)
                        .Select(factor => factor.Base)
                        .Aggregate(
                            Space.Ring.Constant(f.Coefficient.Sign),
                            (product, factor) =>
                                Math.Sign(Sign(factor) + variables.WeakSign(factor)) is not 0 and var sign
                                    ? (Rational)sign * product
                                    : product * factor
                        )
            )
            .Or(f);

    public int Sign(Polynomial irreducible)
    {
        if (!signs.TryGetValue(irreducible, out var sign))
        {
            signs[irreducible] = 0;
            sign = SignOfPolynomial(irreducible);
            sign = sign != 0 ? sign : FromASpecies(irreducible);
            signs[irreducible] = sign = sign != 0 ? sign : SignInViews(irreducible);
        }

        return sign;
    }

    private static int SignOfProduct(RationalFunction f, Func<Polynomial, int> sign)
    {
        var product = f.Coefficient.Sign;
        foreach (var (basis, exponent) in f.Factors().TakeWhile(_ => product != 0))
        {
            product *= exponent % 2 == 0 ? Math.Abs(sign(basis)) : sign(basis);
        }

        return product;
    }

    private bool Holds(Point point) => positive.TrueForAll(species => point.Of(species.Value) > 0);

    private int SignInViews(RationalFunction f)
    {
        var forms = Views.Select(view => view.Restrict(f));
        if (!Space.Constraints.IsEmpty)
        {
            forms = forms.Prepend(f * (Space.Remainder(f.Numerator) / f.Numerator));
        }

        return forms
            .Select(form =>
                variables.ManifestSign(form) is not 0 and var sign ? sign : SignOfProduct(form, SignOfPolynomial)
            )
            .FirstOrDefault(sign => sign != 0);
    }

    /// <summary>A positive species fixes the sign of its one factor that is not plainly signed.</summary>
    private int FromASpecies(Polynomial irreducible) =>
        positive
            .Select(species =>
                variables.ManifestSign(species.Value / irreducible) is not 0 and var sign
                    ? sign
                    : variables.ManifestSign(species.Value * irreducible)
            )
            .FirstOrDefault(sign => sign != 0);

    private int SignOfPolynomial(Polynomial polynomial)
    {
        if (
            variables.ManifestSign(polynomial) is var manifest
            && (manifest != 0 || polynomial.TermCount is 1 or > LargestPolyaPolynomial)
        )
        {
            return manifest;
        }

        // A quadratic with a negative discriminant has the sign of its leading coefficient.
        foreach (var variable in polynomial.Variables)
        {
            if (
                polynomial.Coefficients(variable) is [var c, var b, var a]
                && variables.ManifestSign((RationalFunction)(b * b) - (Rational)4 * (RationalFunction)(a * c)) < 0
            )
            {
                return variables.ManifestSign(a);
            }
        }

        // Pólya: a positive polynomial often shows it after a few multiplications by the sum of its variables.
        var summands = polynomial.Variables.Where(v => variables[v].IsPositive).Select(Space.Ring.Variable).ToList();
        var sum = RationalFunction.Sum(Space.Ring, summands.Append(Space.Ring.One)).Numerator;
        for (
            var i = 0;
            i < MostPolyaFactors && summands.Count is > 0 and <= 4 && variables.ManifestSign(polynomial) == 0;
            i++
        )
        {
            polynomial *= sum;
        }

        return variables.ManifestSign(polynomial);
    }

    /// <summary>
    /// Charts in which a species whose sign was hidden, as in total - S, has become a coordinate. The most thorough
    /// come first.
    /// </summary>
    private IEnumerable<Chart> Reparametrise(Chart view)
    {
        var hidden = positive
            .Select(s => (s.Variable, Value: view.Restrict(s.Value)))
            .Where(s => variables.ManifestSign(s.Value) == 0 && !Space.Coordinates.Contains(s.Variable))
            .OrderBy(s => s.Value.Size)
            .Take(2);
        var exchanges =
            from species in hidden
            from leaving in view
                .Space.Free.Where(Space.Coordinates.Contains)
                .OrderBy(v => variables[v].Role != Role.Total)
            select view.Exchange(leaving, species.Variable, species.Value);
        return exchanges.OfType<Chart>().SelectMany(next => Reparametrise(next).Append(next));
    }
}
