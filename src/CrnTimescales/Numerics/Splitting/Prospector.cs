namespace CrnTimescales.Numerics.Splitting;

/// <summary>A split worth a run, with its forecast error, raised for the doubt that a higher order brings.</summary>
internal sealed record Prospect(Fibres Fibres, int Refinements, int Order, double Error)
{
    public int[] Fast => Fibres.Fast;
}

/// <summary>Grows sets of fast species by their forecast errors alone: by a beam search, or for a large model many species at a time.</summary>
internal sealed class Prospector(Linearisation run, Motion motion, SearchOptions options, NumericModel model)
{
    private const int MostRefinements = 2;
    private const int WidestBeam = 8;

    // The forecast may be this many times too gloomy.
    private const double Slack = 4;

    // A series gains less than the linearisation says: this share of each order's error is taken to survive into the next.
    private const double Survival = 0.08;

    private readonly Dictionary<string, double> scores = [];
    private readonly int[] ranking = SpeedRanking.Of(run);
    private long work;

    public List<Prospect> Found { get; } = [];

    private long Cost => run.Samples.Length * (MostRefinements + 1L) * (600 + (run.Size * run.Size * (30L + (run.Size / 2))));

    /// <summary>Looks for larger sets that hold the given one, with about this much work.</summary>
    public void Grow(int[] root, long allowance)
    {
        var (end, forecastsPerSpecies) = (work + allowance, allowance / Cost / Math.Max(1, run.Size - root.Length));
        if (forecastsPerSpecies < 2)
        {
            GrowInChunks(root, end);
            return;
        }

        var width = (int)Math.Clamp(2 * forecastsPerSpecies / run.Size, 1, WidestBeam);
        List<(int[] Fast, List<int> Next)> beam = [(root, [.. ranking.Except(root)])];
        while (beam.Count > 0 && work < end)
        {
            var children = beam.SelectMany(parent => Children(parent.Fast, parent.Next, forecastsPerSpecies / width, end)).ToList();
            beam = [.. children.DistinctBy(child => Key(child.Fast)).OrderBy(child => Score(child.Fast)).Take(width)];
        }
    }

    private static string Key(int[] fast) => string.Join(' ', fast);

    /// <summary>The sets with one more species, each with the order in which to try the rest: those that have just failed come last.</summary>
    private IEnumerable<(int[] Fast, List<int> Next)> Children(int[] fast, List<int> next, long branches, long end)
    {
        var judged = new List<(int Species, int[] Fast, double Score)>();
        foreach (var species in next.TakeWhile(_ => work < end && (judged.Count < branches || !judged.Exists(child => child.Score <= options.Tolerance))))
        {
            int[] grown = [.. fast.Append(species).Order()];
            judged.Add((species, grown, Score(grown)));
        }

        var good = judged.Where(child => child.Score <= Slack * options.Tolerance).OrderBy(child => child.Score).ToList();
        var likely = good.TakeWhile(child => child.Score <= options.Tolerance).Select(child => child.Species);
        List<int> order = [.. likely.Concat(next.Skip(judged.Count)).Union(judged.OrderBy(child => child.Score).Select(child => child.Species))];
        return good.Select(child => (child.Fast, order.FindAll(species => species != child.Species)));
    }

    private void GrowInChunks(int[] fast, long end)
    {
        var waiting = ranking.Except(fast).ToList();
        for (var chunk = Math.Max(1, waiting.Count / (fast.Length == 0 ? 4 : 16)); waiting.Count > 0 && work < end;)
        {
            int[] grown = [.. waiting.Take(chunk).Aggregate(fast, (set, species) => Fibres.Classical([.. set, species], motion, run)?.Fast ?? set).Order()];
            var fits = Score(grown) <= options.Tolerance / 2;
            waiting.RemoveRange(0, fits ? Math.Min(chunk, waiting.Count) : chunk == 1 ? 1 : 0);
            (fast, chunk) = fits ? (grown, chunk + (chunk == 1 ? 1 : 0)) : (fast, Math.Max(1, chunk / 3));
        }
    }

    /// <summary>The least forecast error of a set, over its fibres and orders.</summary>
    private double Score(int[] fast)
    {
        if (scores.TryGetValue(Key(fast), out var best))
        {
            return best;
        }

        model.Budget.Check();
        best = double.PositiveInfinity;
        var fibres = fast.Length > 0 && fast.Length < motion.Dimension ? Fibres.Classical(fast, motion, run) : null;
        fibres = fibres is not null && options.Admits?.Invoke([.. fast.Select(place => model.Names[motion.Species[place]])]) == false ? null : fibres;
        for (var refinements = 0; fibres is not null; fibres = ++refinements <= MostRefinements ? fibres.Refined(run) : null)
        {
            work += Cost / (MostRefinements + 1);
            var previous = 0.0;
            foreach (var (index, forecast) in (Forecast.Errors(run, fibres, options.HighestOrder) ?? []).Index())
            {
                var error = previous = forecast + (Survival * previous);
                best = Math.Min(best, error);
                if (error <= Slack * options.Tolerance)
                {
                    Found.Add(new(fibres, refinements, index + 1, error));
                }
            }
        }

        return scores[Key(fast)] = best;
    }
}
