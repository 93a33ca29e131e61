using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Pictures;

internal enum VertexKind
{
    Species,
    SmallSpecies,
    FixedSpecies,
    Nothing,
    Reaction,
}

/// <summary>A species or a reaction in the picture of a network. Only a reaction has an order or a mark.</summary>
internal sealed record Vertex(Label Label, VertexKind Kind, int Order = 0, bool IsMarked = false);

/// <summary>Joins two vertices, given by their places. A link with no arrowhead only influences a rate.</summary>
internal sealed record Link(int From, int To, int Order, bool PointsForward, bool PointsBack, string Count = "")
{
    public bool IsInfluence { get; init; }
}

/// <summary>A network as species and reactions, each joined only to the other kind.</summary>
internal sealed class ReactionGraph
{
    private const double WidestConstant = 5;
    private const int MostInfluences = 30;

    private readonly Typesetter typesetter;
    private readonly Dictionary<string, int> places = [];
    private readonly Dictionary<string, VertexKind> variables;
    private readonly Dictionary<string, Expr> definitions;
    private readonly HashSet<string> unknowns;

    /// <summary>The graph with a mark on each step or reaction whose label is given.</summary>
    public ReactionGraph(Network network, IReadOnlySet<string> marked, Typesetter typesetter)
    {
        this.typesetter = typesetter;
        variables = network.Species.ToDictionary(
            species => species.Name,
            species => network.Graded.ScaleOf(species) > 0 ? VertexKind.SmallSpecies : VertexKind.Species
        );
        unknowns = [.. network.Species.Where(species => species.Equation is not null).Select(species => species.Name)];
        HasSpeeds = network.Split.FastSpecies.IsEmpty;
        definitions = network.ExpandedDefinitions();
        var sizes = network.Graded.Sizes;
        Kinetics WithSpeed(Step step) => step.Kinetics with { Order = Math.Max(0, sizes.SpeedOf(step)) };
        foreach (var reaction in network.Graded.Marked.Select(one => one.WithLaws(WithSpeed)))
        {
            // The two directions share a box only where they would look the same.
            var boxes = reaction.Steps.GroupBy(step =>
                (step.Order, IsMarked: marked.Contains(step.Label) || marked.Contains(reaction.Label))
            );
            foreach (var alike in boxes)
            {
                AddReaction([.. alike], alike.Key.IsMarked);
            }
        }

        OmitsInfluences = Links.Count(link => link.IsInfluence) > MostInfluences;
        Links.RemoveAll(link => OmitsInfluences && link.IsInfluence);
        foreach (var species in network.Species.Where(species => species.Equation is not null))
        {
            AddEquation(species with { Equation = network.Graded.EquationOf(species) }, sizes);
        }
    }

    public List<Vertex> Vertices { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>False where it is species that are fast, so that a reaction has no speed of its own.</summary>
    public bool HasSpeeds { get; }

    /// <summary>
    /// Whether the links that only influence a reaction's rate are left out, because they would bury the others.
    /// </summary>
    public bool OmitsInfluences { get; }

    /// <summary>
    /// The links that must run against the layers if there is to be no cycle. Those of two-way reactions give way last,
    /// since nothing else shows which side is which.
    /// </summary>
    public HashSet<Link> Backward()
    {
        var twoWay = Links.Where(link => link.PointsBack).Select(link => link.To).ToHashSet();
        var next = Vertices.ConvertAll(_ => new List<int>());
        bool Reaches(int from, int to, HashSet<int> seen) =>
            from == to || (seen.Add(from) && next[from].Exists(on => Reaches(on, to, seen)));
        var backward = new HashSet<Link>();
        foreach (
            var link in Links
                .OrderBy(link => link.IsInfluence)
                .ThenBy(link => !twoWay.Contains(link.From) && !twoWay.Contains(link.To))
        )
        {
            var isBackward = Reaches(link.To, link.From, []);
            next[isBackward ? link.To : link.From].Add(isBackward ? link.From : link.To);
            backward.UnionWith(isBackward ? [link] : []);
        }

        return backward;
    }

    private static int PowerOfEps(Expr term) =>
        term.Factors.Sum(factor =>
            factor switch
            {
                { Kind: ExprKind.Eps } => 1,
                { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Eps }, { IsNumber: true } power] } => (int)
                    power.Value.ToDouble(),
                _ => 0,
            }
        );

    private void AddReaction(Step[] steps, bool isMarked)
    {
        var (step, isTwoWay) = (steps[0], steps.Length > 1 || steps[0].Reaction.HasNetRate);
        var constants = steps
            .Select(each => Label.Of(typesetter, new InlineFormula(each.Kinetics.Expression)))
            .ToList();
        var label =
            steps.All(each => each.Kinetics is { IsMassAction: true, Expression.IsNumber: false })
            && constants.TrueForAll(constant => constant.Width <= WidestConstant)
                ? constants.Aggregate((a, b) => a + ", " + b)
                : Label.Of(
                    typesetter,
                    step.Reaction.Gas is not null
                        ? Scheme.Of(step, isTwoWay)
                        : new InlineFormula(new Words(steps.Length > 1 ? step.Reaction.Label : step.Label))
                );
        var box = Add(
            new(
                label.Called(typesetter.Descriptions.OfLabel(step.Reaction.Label)),
                VertexKind.Reaction,
                step.Order,
                isMarked
            )
        );
        var catalysts = step.From.Intersect(step.To).ToList();
        IEnumerable<(int Place, string Count)> Ends(ImmutableArray<Participant> side) =>
            side.Except(catalysts).ToList() is { Count: > 0 } changed
                ? changed.Select(each => (Place(each.Name), each.Coefficient.IsOne ? "" : each.Amount.ToString()))
            : side.IsEmpty || catalysts.Count == 0 ? [(Add(new("∅", VertexKind.Nothing)), "")]
            : [];
        Links.AddRange(Ends(step.From).Select(end => new Link(end.Place, box, step.Order, false, isTwoWay, end.Count)));
        Links.AddRange(Ends(step.To).Select(end => new Link(box, end.Place, step.Order, true, false, end.Count)));
        var inRate = steps
            .SelectMany(each => each.Kinetics.Expression.Substitute(definitions).Symbols())
            .Where(variables.ContainsKey);
        var drawn = step.From.Concat(isTwoWay ? step.To : []).Select(participant => participant.Name);
        AddInfluences(catalysts.Select(catalyst => catalyst.Name).Union(inRate.Except(drawn)), box, step.Order);
    }

    // A differential equation has one box for each power of eps that multiplies its terms.
    private void AddEquation(Species species, ParameterSizes sizes)
    {
        foreach (
            var terms in species
                .Equation!.Substitute(definitions)
                .Terms.GroupBy(term => Math.Max(0, PowerOfEps(term) + sizes.OrderOf(term)))
        )
        {
            var box = Add(new(Label.EpsPower(terms.Key), VertexKind.Reaction, terms.Key));
            Links.Add(new(box, Place(species.Name), terms.Key, true, false));
            AddInfluences(
                terms.SelectMany(term => term.Symbols()).Distinct().Where(variables.ContainsKey),
                box,
                terms.Key
            );
        }
    }

    private void AddInfluences(IEnumerable<string> names, int box, int order) =>
        Links.AddRange(names.Select(name => new Link(Place(name), box, order, false, false) { IsInfluence = true }));

    private int Place(string name) =>
        places.TryGetValue(name, out var place)
            ? place
            : places[name] = Add(
                new(
                    Label.Of(typesetter, Name(name)).Called(typesetter.Descriptions.OfSymbol(name)),
                    variables.GetValueOrDefault(name, VertexKind.FixedSpecies)
                )
            );

    private Inline Name(string name) =>
        unknowns.Contains(name) ? new InlineFormula(Expr.Symbol(name)) : new Chemical(name);

    private int Add(Vertex vertex)
    {
        Vertices.Add(vertex);
        return Vertices.Count - 1;
    }
}
