using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Results.Plots;

/// <summary>Numbers to draw with, for whatever a file leaves open.</summary>
/// <param name="Network">The network with every value.</param>
/// <param name="Constants">The parameters that the file gives no value.</param>
/// <param name="Eps">Null if it is the file's.</param>
/// <param name="Starts">The initial values, if the file gives none.</param>
internal sealed record SampleValues(
    Network Network,
    IReadOnlyList<(string Name, Expr Value)> Constants,
    Rational? Eps,
    IReadOnlyList<(string Name, Expr Value)> Starts
)
{
    // Near 1, so that the declared speeds alone part the timescales; and unequal, so that nothing cancels by chance.
    private static readonly string[] Numbers = ["1", "1.5", "0.8", "1.2", "2", "0.6", "1.3"];

    public bool IsEmpty => Constants.Count + Starts.Count == 0 && Eps is null;

    public static SampleValues For(Network network)
    {
        static Expr Sample(int place) => Rational.Parse(Numbers[place % Numbers.Length]);
        var used = network
            .AllExpressions()
            .SelectMany(expression => expression.Symbols())
            .Concat(network.Graded.Steps.SelectMany(step => step.From).Select(reactant => reactant.Name))
            .ToHashSet();
        var values = network
            .Parameters.Where(parameter => parameter.Value is null && used.Contains(parameter.Name))
            .Select((parameter, i) => (parameter.Name, Value: Sample(i)))
            .ToList();

        // Where the file gives constants, its eps of 1 means that they are the physical ones.
        var needsEps =
            network.Eps.IsOne
            && network.Parameters.All(parameter => parameter.Value is null)
            && (values.Count > 0 || HasNoStart(network));
        network = needsEps ? network with { Eps = new Rational(1, 100) } : network;
        var small = network.Graded.SmallParameters;
        var unit = needsEps || !network.Eps.IsOne ? network.Eps : new Rational(1, 100);
        values = values.ConvertAll(one => (one.Name, one.Value * unit.Pow(small.GetValueOrDefault(one.Name))));
        var starts = (HasNoStart(network) ? Seeds(network) : [])
            .Select((species, i) => (species.Name, Value: Sample(i) * network.Eps.Pow(network.Graded.ScaleOf(species))))
            .ToList();
        return new(
            network.WithValues(values.Concat(starts).ToDictionary()),
            values,
            needsEps ? network.Eps : null,
            starts
        );
    }

    private static bool HasNoStart(Network network) => network.Species.All(species => species.Initial is null);

    /// <summary>
    /// Species enough to set every reaction going, taken in the order of the file, and every variable of an equation.
    /// </summary>
    private static List<Species> Seeds(Network network)
    {
        var seeds = network.Species.Where(species => species.Equation is not null).ToList();
        var absent = network.Species.Except(seeds).ToDictionary(species => species.Name);
        var waiting = network.Graded.Steps.ToList();
        while (waiting.Count > 0)
        {
            var step =
                waiting.Find(next => !next.From.Any(reactant => absent.ContainsKey(reactant.Name))) ?? waiting[0];
            seeds.AddRange(step.From.Select(reactant => absent.GetValueOrDefault(reactant.Name)).OfType<Species>());
            step.From.Concat(step.To).ToList().ForEach(participant => absent.Remove(participant.Name));
            waiting.Remove(step);
        }

        return seeds;
    }
}
