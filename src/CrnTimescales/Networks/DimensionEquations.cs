using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A dimension times powers of unknown ones, which are numbered.</summary>
internal sealed record DimensionForm(Dimension Known, ImmutableSortedDictionary<int, Rational> Unknowns)
{
    public static implicit operator DimensionForm(Dimension known) =>
        new(known, ImmutableSortedDictionary<int, Rational>.Empty);

    /// <summary>This times a power of another.</summary>
    public DimensionForm Times(DimensionForm other, Rational power)
    {
        var unknowns = Unknowns;
        foreach (var (unknown, own) in other.Unknowns)
        {
            var sum = unknowns.GetValueOrDefault(unknown) + own * power;
            unknowns = sum.IsZero ? unknowns.Remove(unknown) : unknowns.SetItem(unknown, sum);
        }

        return new(Known * other.Known.Pow(power), unknowns);
    }

    public DimensionForm Pow(Rational power) => ((DimensionForm)Dimension.None).Times(this, power);
}

/// <summary>Equations between dimensions. They are linear in the powers, and each is eliminated as it comes.</summary>
internal sealed class DimensionEquations(Budget? budget)
{
    private readonly Dictionary<int, DimensionForm> solved = [];
    private int unknowns;

    public DimensionForm NewUnknown() =>
        new(Dimension.None, ImmutableSortedDictionary<int, Rational>.Empty.Add(unknowns++, 1));

    /// <summary>What the equations so far make it, or null if they leave it open.</summary>
    public Dimension? ValueOf(DimensionForm form) => Reduce(form) is { Unknowns.IsEmpty: true } one ? one.Known : null;

    /// <summary>Adds an equation, unless it contradicts those before it.</summary>
    public bool Equate(DimensionForm left, DimensionForm right)
    {
        var ratio = Reduce(left.Times(right, -1));
        if (ratio.Unknowns.IsEmpty)
        {
            return ratio.Known == Dimension.None;
        }

        var (pivot, power) = ratio.Unknowns.Last();
        solved[pivot] = (ratio with { Unknowns = ratio.Unknowns.Remove(pivot) }).Pow(-1 / power);
        return true;
    }

    // Each unknown is solved in earlier ones, so the last that is solved goes first, and none comes back.
    private DimensionForm Reduce(DimensionForm form)
    {
        var pending = new SortedSet<int>(form.Unknowns.Keys.Where(solved.ContainsKey));
        while (pending.Count > 0)
        {
            budget?.Check();
            var last = pending.Max;
            pending.Remove(last);
            if (form.Unknowns.TryGetValue(last, out var power))
            {
                form = (form with { Unknowns = form.Unknowns.Remove(last) }).Times(solved[last], power);
                pending.UnionWith(solved[last].Unknowns.Keys.Where(solved.ContainsKey));
            }
        }

        return form;
    }
}
