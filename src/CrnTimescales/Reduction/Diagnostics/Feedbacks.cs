using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>
/// Variables that act on each other in a loop, by the product of those entries of a Jacobian. Its rate is the root of
/// the product's size. Unlike a single entry off the diagonal, that does not depend on the variables' units.
/// </summary>
internal sealed record Feedback(RationalFunction Product, int Length);

/// <summary>
/// Finds the loops that are faster than the rates known so far, at some of the points. No eigenvalue of a matrix
/// exceeds a fixed multiple of its fastest loop, a diagonal entry being a loop of one.
/// </summary>
internal sealed class Feedbacks(IReadOnlyList<Point> points, IEnumerable<RationalFunction> known)
{
    private const int MostPaths = 2000;
    private const int MostLoops = 12;

    /// <summary>A rate within this factor of the sum of the known ones adds no condition.</summary>
    private const double Margin = 4;

    private readonly double[] bounds = [.. points.Select(point => known.Sum(rate => Math.Abs(point.Of(rate))))];
    private int paths;
    private int loops;

    /// <summary>False if there were too many loops to go through.</summary>
    public bool IsComplete => paths <= MostPaths && loops <= MostLoops;

    public List<Feedback> In(Matrix rates, int shortest)
    {
        var all = Enumerable.Range(0, rates.RowCount).ToList();
        var sizes = all.ConvertAll(i => all.ConvertAll(j => new Lazy<double[]>(() => Sizes(rates[i, j]))));
        var found = new List<Feedback>();

        // The shortest loops come first, and each is met once, from its first variable.
        var open = new Queue<List<int>>(all.Select(first => new List<int> { first }));
        while (open.TryDequeue(out var path) && IsComplete)
        {
            var links = path.Zip([.. path.Skip(1), path[0]]).ToList();
            if (
                path.Count >= shortest
                && !rates[path[^1], path[0]].IsZero
                && Adds(links.ConvertAll(l => sizes[l.First][l.Second].Value))
            )
            {
                found.Add(
                    new(links.Select(link => rates[link.First, link.Second]).Aggregate((a, b) => a * b), path.Count)
                );
            }

            paths++;
            all.FindAll(next => next > path[0] && !path.Contains(next) && !rates[path[^1], next].IsZero)
                .ForEach(next => open.Enqueue([.. path, next]));
        }

        return found;
    }

    private double[] Sizes(RationalFunction entry)
    {
        entry.Ring.Budget.Spend((long)entry.Size * points.Count);
        return [.. points.Select(point => Math.Abs(point.Of(entry)))];
    }

    private bool Adds(List<double[]> links)
    {
        var rates = bounds
            .Select((_, k) => Math.Pow(links.Aggregate(1.0, (product, link) => product * link[k]), 1.0 / links.Count))
            .ToList();
        if (points.Count > 0 && !rates.Where((rate, k) => rate > Margin * bounds[k]).Any())
        {
            return false;
        }

        loops++;
        foreach (var (k, rate) in rates.Index())
        {
            bounds[k] += rate;
        }

        return true;
    }
}
