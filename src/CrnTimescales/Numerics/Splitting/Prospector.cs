using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>A split worth a run, with its forecast error, raised for the doubt that a higher order brings.</summary>
internal sealed record Prospect(Fibres Fibres, int Refinements, int Order, double Error)
{
    public int[] Fast => Fibres.Fast;
}

/// <summary>Grows sets of fast species by their forecast errors alone: by a beam search, or for a large model many species at a time.</summary>
internal sealed class Prospector(Linearisation run, MovingSubspace motion, SearchOptions options, NumericModel model, FormulaTrials? formulas)
{
    /// <summary>The forecast may be this many times too gloomy.</summary>
    public const double Slack = 4;

    private const int MostRefinements = 2;
    private const int WidestBeam = 8;

    // Each order takes one more difference of the samples.
    private const int HighestForecast = 5;

    // A series gains less than the linearisation says: this share of each correction's error is taken to survive into
    // the next.
    private const double Survival = 0.08;

    private readonly Dictionary<string, List<Prospect>> judged = [];

    public int[] Ranking { get; } = SpeedRanking.Of(run);

    /// <summary>In units of about a nanosecond.</summary>
    public long Work { get; private set; }

    public List<Prospect> Found { get; } = [];

    private long Cost => run.Samples.Length * (MostRefinements + 1L) * (600 + (run.Size * run.Size * (30L + (run.Size / 2))));

    /// <summary>Looks for larger sets that hold the given one, with about this much work.</summary>
    public void Grow(int[] root, long allowance)
    {
        var (end, forecastsPerSpecies) = (Work + allowance, allowance / Cost / Math.Max(1, run.Size - root.Length));
        if (forecastsPerSpecies < 2)
        {
            GrowInChunks(root, end);
            return;
        }

        var width = (int)Math.Clamp(2 * forecastsPerSpecies / run.Size, 1, WidestBeam);
        List<(int[] Fast, List<int> Next)> beam = [(root, [.. Ranking.Except(root)])];
        while (beam.Count > 0 && Work < end)
        {
            var children = beam.SelectMany(parent => Children(parent.Fast, parent.Next, forecastsPerSpecies / width, end)).ToList();
            beam = [.. children.DistinctBy(child => Key(child.Fast)).OrderBy(child => Score(child.Fast)).Take(width)];
        }
    }

    /// <summary>The forecasts for a set of fast species, in rising order of species: one for each kind of fibres and each order, best first.</summary>
    public List<Prospect> Prospects(int[] fast)
    {
        if (judged.TryGetValue(Key(fast), out var all))
        {
            return all;
        }

        var fibres = fast.Length > 0 && fast.Length < motion.Dimension ? Fibres.Classical(fast, motion, run) : null;
        fibres = fibres is not null && formulas?.Admits([.. fast.Select(place => model.Names[motion.Species[place]])]) == false ? null : fibres;
        all = [];
        for (var refinements = 0; fibres is not null; fibres = ++refinements <= MostRefinements ? fibres.Refined(run) : null)
        {
            all.AddRange(Judge(fibres, refinements));
        }

        Found.AddRange(all.Where(prospect => prospect.Error <= Slack * options.Tolerance));
        return judged[Key(fast)] = [.. all.OrderBy(prospect => prospect.Error)];
    }

    /// <summary>The forecasts once the fibres have been fitted, with about this much work, best first.</summary>
    public IEnumerable<Prospect> Fit(Prospect start, long allowance)
    {
        double Least(Fibres fibres) => Judge(fibres, 0).Select(prospect => prospect.Error).DefaultIfEmpty(double.PositiveInfinity).Min();
        var fitted = FibreFitting.Fit(start.Fibres, Least, options.Tolerance / 2, allowance * (MostRefinements + 1) / Cost);
        return Judge(fitted, MostRefinements + 1).OrderBy(prospect => prospect.Error);
    }

    /// <summary>The best forecast for each set of this size so far, however poor.</summary>
    public List<Prospect> Judged(int size) => [.. judged.Values.SelectMany(all => all.Take(1)).Where(prospect => prospect.Fast.Length == size)];

    private static string Key(int[] fast) => string.Join(' ', fast);

    /// <summary>The sets with one more species, each with the order in which to try the rest: those that have just failed come last.</summary>
    private IEnumerable<(int[] Fast, List<int> Next)> Children(int[] fast, List<int> next, long branches, long end)
    {
        var seen = new List<(int Species, int[] Fast, double Score)>();
        foreach (var species in next.TakeWhile(_ => Work < end && (seen.Count < branches || !seen.Exists(child => child.Score <= options.Tolerance))))
        {
            int[] grown = [.. fast.Append(species).Order()];
            seen.Add((species, grown, Score(grown)));
        }

        var good = seen.Where(child => child.Score <= Slack * options.Tolerance).OrderBy(child => child.Score).ToList();
        var likely = good.TakeWhile(child => child.Score <= options.Tolerance).Select(child => child.Species);
        List<int> order = [.. likely.Concat(next.Skip(seen.Count)).Union(seen.OrderBy(child => child.Score).Select(child => child.Species))];
        return good.Select(child => (child.Fast, order.FindAll(species => species != child.Species)));
    }

    private void GrowInChunks(int[] fast, long end)
    {
        var waiting = Ranking.Except(fast).ToList();
        for (var chunk = Math.Max(1, waiting.Count / (fast.Length == 0 ? 4 : 16)); waiting.Count > 0 && Work < end;)
        {
            int[] grown =
            [
                .. waiting.Take(chunk).Aggregate(fast, (set, species) => Fibres.Classical([.. set, species], motion, run)?.Fast ?? set).Order(),
            ];
            var fits = Score(grown) <= options.Tolerance / 2;
            waiting.RemoveRange(
                0,
                fits ? Math.Min(chunk, waiting.Count)
                    : chunk == 1 ? 1
                    : 0
            );
            (fast, chunk) = fits ? (grown, chunk + (chunk == 1 ? 1 : 0)) : (fast, Math.Max(1, chunk / 3));
        }
    }

    private double Score(int[] fast) => Prospects(fast).FirstOrDefault()?.Error ?? double.PositiveInfinity;

    private List<Prospect> Judge(Fibres fibres, int refinements)
    {
        model.Budget.Check();
        Work += Cost / (MostRefinements + 1);
        var (previous, highest) = (0.0, Math.Min(options.HighestOrder, HighestForecast));
        return
        [
            .. (Forecast.Errors(run, fibres, highest) ?? [])
                .Select((forecast, i) => new Prospect(fibres, refinements, i + 1, previous = forecast + (i > 1 ? Survival * previous : 0)))
                .Where(prospect => prospect.Order >= Math.Min(options.LowestOrder, highest)),
        ];
    }
}
