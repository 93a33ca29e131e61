using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Verification;

/// <summary>
/// <see cref="ConjugacyCheck"/> for series in parts. It reads the formulas as they will be written, and so checks their
/// naming too.
/// </summary>
internal sealed class CompactCheck(CompactSeries series)
{
    private readonly Space space = series.Level.Space;
    private readonly TestPoints points = new(
        series.Level.Graded,
        [.. series.Level.ChartsFromFirst],
        series.Level.Expanded?.Species(0) ?? series.Level.Choice.Branch.Species
    );

    public CheckMethod Run() => points.Run(Holds, Holds);

    private static T Sum<T>(int count, Func<int, T> term)
        where T : struct, IScalar<T> => Enumerable.Range(0, count).Select(term).Aggregate(default(T), (a, b) => a + b);

    private bool? Holds<T>(Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var faults = Defects(valueOf).Where(defect => !defect.IsNegligible).ToList();
        return faults.TrueForAll(defect => defect.IsDefined) ? faults.Count == 0 : null;
    }

    private IEnumerable<T> Defects<T>(Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var (count, size) = (series.Species.Length, series.Species[0].Length);
        var value = Evaluator(valueOf, _ => default, 0);
        var drift = series.Flow.Select(flow => Evaluator(valueOf, c => value(flow[c]), 1)).ToList();
        T Transport(Func<int, Expr> f, int order) => Sum(order, j => drift[order - j](f(j)));
        T Embedding(int s, int i) => i < count ? value(series.Species[i][s]) : default;

        var (field, printer) = (points.NetworksField(count, Embedding, valueOf), new Printer(series.Level.Graded));
        var manifold =
            from i in Enumerable.Range(0, count)
            from s in Enumerable.Range(0, size)
            select Transport(j => series.Species[j][s], i) - field[s][i];
        var constraints =
            from constraint in space.Constraints
            from along in drift
            select along(printer.Plain(constraint.Equation));

        // DF·N is read off F(phi + eps^K·N) - F(phi), whose terms beyond the linear one start at eps^2K.
        var (fibres, orders) = (series.Fibres, series.Fibres.Length);
        ImmutableArray<Jet<T>> FieldAt(Func<int, int, T> shift) =>
            points.NetworksField(
                2 * orders,
                (s, i) =>
                    i < orders ? Embedding(s, i)
                    : i < 2 * orders ? shift(s, i - orders)
                    : default,
                valueOf
            );
        var (still, directions) = orders == 0 ? ([], 0) : (FieldAt((_, _) => default), fibres[0].Rates.Length);
        var bundle =
            from column in Enumerable.Range(0, directions)
            let moved = FieldAt((s, i) => value(fibres[i].Basis[s][column]))
            from i in Enumerable.Range(0, orders)
            from s in Enumerable.Range(0, size)
            let stretch = Sum(
                i + 1,
                j => Sum(directions, k => value(fibres[j].Basis[s][k]) * value(fibres[i - j].Rates[k][column]))
            )
            select stretch
                + Transport(j => fibres[j].Basis[s][column], i)
                - moved[s][orders + i]
                + still[s][orders + i];
        return manifold.Concat(constraints).Concat(bundle);
    }

    /// <summary>A formula's value at the point (0), or its derivative there along a velocity (1).</summary>
    private Func<Expr, T> Evaluator<T>(Func<int, T> valueOf, Func<int, T> velocity, int derivative)
        where T : struct, IScalar<T>
    {
        var known = new Dictionary<Expr, Jet<T>>();
        Jet<T> Variable(int v) =>
            new(0, [valueOf(v), space.Coordinates.IndexOf(v) is >= 0 and var c ? velocity(c) : default]);
        Jet<T> Named(string name) =>
            known.GetValueOrDefault(Expr.Symbol(name)) ?? Variable(space.Variables.Find(name)!.Value);

        // A pole shifts a jet to other powers, and is no value.
        Jet<T> Of(Expr formula) =>
            known.GetValueOrDefault(formula)
            ?? (
                known[formula] = Jet<T>.Evaluate([formula], 2, Named)[0] is { End: >= 2 } jet
                    ? jet
                    : Jet<T>.Of(2, _ => T.From(1) / default(T))
            );
        foreach (var part in series.Parts)
        {
            known[Expr.Symbol(part.Name)] = Of(part.Value);
        }

        return formula => Of(formula)[derivative];
    }
}
