using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales;

/// <summary>
/// What <c>--set</c>, <c>--fast</c>, <c>--small</c>, <c>--positive</c> and <c>--intermediates</c> change. Each text may
/// be a list with commas.
/// </summary>
public sealed class NetworkChanges : WorkOptions
{
    /// <summary>New values of parameters, of <c>eps</c> and of species at time 0, by name.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>The same as typed, such as <c>k1=1/3</c>, which is exact.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>Reactions, directions such as <c>R1+</c>, or species that are fast. All else is then slow.</summary>
    public IReadOnlyList<string> Fast { get; init; } = [];

    /// <summary>Species, parameters and conserved totals of size eps. <c>H:2</c> is of size eps^2.</summary>
    public IReadOnlyList<string> Small { get; init; } = [];

    /// <summary>Variables of equations that are not negative, beside those that the file names.</summary>
    public IReadOnlyList<string> Positive { get; init; } = [];

    /// <summary>
    /// Species in steady state, in place of those that the file names. Without them, <see cref="Fast"/> and
    /// <see cref="Small"/> set the file's aside.
    /// </summary>
    public IReadOnlyList<string> Intermediates { get; init; } = [];

    internal Network Apply(Network network, Job job)
    {
        string[] values =
        [
            .. Values.Select(one => string.Create(CultureInfo.InvariantCulture, $"\"{one.Key}\"={one.Value:R}")),
            .. Set,
        ];
        var changed = network.Adjust(values, Fast, Small, Intermediates, job.Budget);
        if (changed.Split.Intermediates.Length > changed.Graded.Intermediates.Length)
        {
            job.Warn(
                "the model is a limit of infinitely fast reactions, so the intermediates change none of its orders",
                "to grade by them as well, name the fast reactions with --fast"
            );
        }

        changed = changed.WithPositive(changed.SplitNames(Positive).Select(changed.ResolveSpecies));
        if (Small.Count > 0 && SizeChecks.Refusal(changed) is { } refusal)
        {
            throw new InputException(refusal.Cause, refusal.Remedy);
        }

        foreach (var name in values.Length + Positive.Count > 0 ? NegativeValues.After(network, changed) : [])
        {
            job.Warn(NegativeValues.Warning(name), NegativeValues.Remedy(changed, name));
        }

        // The reader has warned of the file's own.
        static IEnumerable<Objection> Doubts(Network one) => Positivity.Doubts(one).Concat(SizeChecks.Doubts(one));
        var isChanged = values.Length + Small.Count + Positive.Count > 0;
        foreach (var doubt in isChanged ? Doubts(changed).Except(Doubts(network)) : [])
        {
            job.Warn(doubt.Cause, doubt.Remedy);
        }

        return changed;
    }
}
