using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>Numbers to draw with, for whatever a file leaves open.</summary>
internal static class SampleValues
{
    private const int MostStated = 24;

    // Near 1, so that the declared speeds alone part the timescales; and unequal, so that nothing cancels by chance.
    private static readonly string[] Numbers = ["1", "1.5", "0.8", "1.2", "2", "0.6", "1.3"];

    /// <summary>The network with every value, and a sentence that states those which are not the file's.</summary>
    public static (Network Network, Prose? Statement) Complete(Network network)
    {
        static Expr Sample(int place) => Rational.Parse(Numbers[place % Numbers.Length]);
        var used = network
            .AllExpressions()
            .SelectMany(expression => expression.Symbols())
            .Concat(network.Steps.SelectMany(step => step.From).Select(reactant => reactant.Name))
            .ToHashSet();
        var values = network
            .Parameters.Where(parameter => parameter.Value is null && used.Contains(parameter.Name))
            .Select((parameter, i) => (parameter.Name, Value: Sample(i)))
            .ToList();

        // Where the file gives constants, its eps of 1 means that they are the physical ones.
        var needsEps = network.Eps.IsOne && network.Parameters.All(parameter => parameter.Value is null) && (values.Count > 0 || HasNoStart(network));
        network = needsEps ? network with { Eps = new Rational(1, 100) } : network;
        var starts = (HasNoStart(network) ? Seeds(network) : [])
            .Select((species, i) => (species.Name, Value: Sample(i) * network.Eps.Pow(species.Scale)))
            .ToList();
        var listed = Listed(values, needsEps ? network.Eps : null, starts);
        return (
            network.WithValues(values.Concat(starts).ToDictionary()),
            listed is null ? null : Prose.Of($"The file leaves values open, so the pictures use these samples: {listed}.")
        );
    }

    /// <summary>A sentence with the values that the file gives, unless they are too many for a caption.</summary>
    public static Prose? Given(Network network)
    {
        var values = network
            .Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => (parameter.Name, parameter.Value!))
            .ToList();
        var starts = network
            .Species.Where(species => species.Initial is { IsZero: false })
            .Select(species => (species.Name, species.Initial!))
            .ToList();
        return values.Count + starts.Count <= MostStated && Listed(values, network.Eps.IsOne ? null : network.Eps, starts) is { } listed
            ? Prose.Of($"The values given are {listed}.")
            : null;
    }

    private static Prose? Listed(List<(string Name, Expr Value)> values, Rational? eps, List<(string Name, Expr Value)> starts)
    {
        static Formula AsTyped(Expr value) =>
            value.IsNumber && Decimals.Exact(value.Value) is { } digits && !digits.Contains('e') ? new Words(digits) : (Formula)value;
        static Prose Stated(Expr name, Expr value) => Prose.Of($"{new Sequence([name, new Sign("="), AsTyped(value)])}");
        static IEnumerable<Prose> Each(List<(string Name, Expr Value)> pairs) => pairs.Select(pair => Stated(Expr.Symbol(pair.Name), pair.Value));
        List<Prose> constants = [.. Each(values), .. eps is { } size ? [Stated(Expr.Eps, size)] : Array.Empty<Prose>()];
        var start = starts.Count == 0 ? "" : Prose.Of($"{(constants.Count > 0 ? "; and " : "")}at the start, {Prose.List(Each(starts))}");
        return constants.Count + starts.Count == 0 ? null : Prose.Of($"{Prose.List(constants)}{start}");
    }

    private static bool HasNoStart(Network network) => network.Species.All(species => species.Initial is null);

    /// <summary>Species enough to set every reaction going, taken in the order of the file, and every variable of an equation.</summary>
    private static List<Species> Seeds(Network network)
    {
        var seeds = network.Species.Where(species => species.Equation is not null).ToList();
        var absent = network.Species.Except(seeds).ToDictionary(species => species.Name);
        var waiting = network.Steps.ToList();
        while (waiting.Count > 0)
        {
            var step = waiting.Find(next => !next.From.Any(reactant => absent.ContainsKey(reactant.Name))) ?? waiting[0];
            seeds.AddRange(step.From.Select(reactant => absent.GetValueOrDefault(reactant.Name)).OfType<Species>());
            step.From.Concat(step.To).ToList().ForEach(participant => absent.Remove(participant.Name));
            waiting.Remove(step);
        }

        return seeds;
    }
}
