using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>
/// Evaluates functions of one space on a curve in eps. Whatever is not rational, an atom or a dependent coordinate,
/// gets its series from the chain rule: i·a_i is the sum over the free coordinates x and over l of l·x_l·(∂a/∂x)_(i-l).
/// </summary>
internal sealed class Composition
{
    private readonly Space source;
    private readonly IReadOnlyDictionary<int, RationalFunction> start;
    private readonly ImmutableArray<Series> curve;
    private readonly Dictionary<RationalFunction, Series> composed = [];

    /// <param name="source">The space of the functions.</param>
    /// <param name="start">The value at eps = 0 of each coordinate, and of each constant that is replaced.</param>
    /// <param name="curve">Makes the series of each free coordinate, by its place, on this tape.</param>
    public Composition(
        Space source,
        IReadOnlyDictionary<int, RationalFunction> start,
        Func<int, int, RationalFunction> curve
    )
    {
        (this.source, this.start) = (source, start);
        Tape = new SeriesTape(source.Ring, Input);
        this.curve = [.. source.Free.Select((_, place) => Tape.Record(order => curve(place, order)))];
    }

    public SeriesTape Tape { get; }

    public Series Of(RationalFunction f) =>
        composed.TryGetValue(f, out var series) ? series : composed[f] = Tape.Compose(f);

    /// <summary>Coefficient i of the sum of eps^j·term(j) on the curve.</summary>
    public RationalFunction Coefficient(Func<int, RationalFunction> term, int order) =>
        RationalFunction.Sum(
            source.Ring,
            Enumerable
                .Range(0, order + 1)
                .Select(j => (Term: term(j), Order: order - j))
                .Where(t => !t.Term.IsZero)
                .Select(t => Of(t.Term)[t.Order])
        );

    private Series? Input(int variable)
    {
        var place = source.Free.IndexOf(variable);
        if (place >= 0)
        {
            return curve[place];
        }

        if (!start.ContainsKey(variable) && !source.Variables[variable].Inside.Any(start.ContainsKey))
        {
            return null;
        }

        var self = source.Ring.Variable(variable);
        var slopes = source.Free.Select(x => source.Derivative(self, x)).ToList();
        return Tape.Record(order =>
            order == 0
                ? source.Variables.Substitute(self, start)
                : new Rational(1, order)
                    * RationalFunction.SumOfProducts(
                        source.Ring,
                        from x in Enumerable.Range(0, slopes.Count)
                        where !slopes[x].IsZero
                        from l in Enumerable.Range(1, order)
                        where !curve[x][l].IsZero
                        select ((Rational)l * curve[x][l], Of(slopes[x])[order - l])
                    )
        );
    }
}
