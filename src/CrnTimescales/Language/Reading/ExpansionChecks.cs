using CrnTimescales.Expressions;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>Orders definitions and values so that each follows those it uses, and bounds what they expand to, without expanding them.</summary>
internal sealed class ExpansionChecks(FileContents contents)
{
    private readonly Dictionary<string, ExpandedShape> known = [];
    private double total;

    /// <summary>The definitions' names, in the file's order where that is possible.</summary>
    public List<string> Check()
    {
        var names = contents.Definitions.Keys.Concat(contents.Values.Keys).Concat(contents.Initials.Keys);
        var order = DependencyOrder.Of(names, name => ValueOf(name)?.Value, ReportCycle);
        if (contents.Log.HasErrors)
        {
            return [];
        }

        foreach (var name in order)
        {
            var given = ValueOf(name)!;
            known[name] = Admit(Measure(given.Value), given.Place);
        }

        foreach (var arrow in contents.Arrows)
        {
            foreach (var law in arrow.Backward is null ? [arrow.Forward] : new[] { arrow.Forward, arrow.Backward })
            {
                // A rate appears in the equation of each species that it changes.
                var species = arrow.Reactants.Length + arrow.Products.Length;
                total += species * ((law.Expression?.Size ?? 1) + (double)species);
                Admit(Measure(law.Expression ?? Expr.One), law.Place);
            }
        }

        foreach (
            var given in contents
                .Equations.Values.Concat(contents.Volumes.Values)
                .Concat(contents.Charts.SelectMany(chart => chart.Assignments.Values))
        )
        {
            Admit(Measure(given.Value), given.Place);
        }

        CheckVolumes(order);
        return DependencyOrder.Of(contents.Definitions.Keys, name =>
            contents.Definitions.GetValueOrDefault(name)?.Value
        );
    }

    private ExpandedShape Measure(Expr node)
    {
        if (node.Arguments.IsEmpty)
        {
            // A large number weighs on the arithmetic as a high power does.
            return node.Kind == ExprKind.Symbol && known.TryGetValue(node.Name, out var inner)
                ? new(inner.Size, inner.Depth + 1, Math.Max(1, inner.Degree))
                : new(1, 0, node.IsNumber ? NumberReader.Bits(node.Value) / 64.0 : 1);
        }

        var (size, depth, degree) = (1.0, 0, 0.0);
        foreach (var operand in node.Arguments)
        {
            var part = Measure(operand);
            (size, depth) = (size + part.Size, Math.Max(depth, part.Depth + 1));
            degree = node.Kind == ExprKind.Product ? degree + part.Degree : Math.Max(degree, part.Degree);
        }

        var power = node is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true } exponent] } ? Math.Abs(exponent.Value.ToDouble()) : 1;
        return new(size, depth, degree * Math.Max(1, power));
    }

    private WrittenValue? ValueOf(string name) =>
        contents.Definitions.GetValueOrDefault(name)
        ?? contents.Values.GetValueOrDefault(name)
        ?? contents.Initials.GetValueOrDefault(name);

    private ExpandedShape Admit(ExpandedShape extent, Place place)
    {
        total += extent.Size;
        var excess =
            extent.Size > Limits.ExpandedSize ? $"has more than {Limits.ExpandedSize} parts"
            : extent.Depth > Limits.ExpandedDepth ? $"nests more than {Limits.ExpandedDepth} deep"
            : extent.Degree > Limits.Degree ? $"has a degree above {Limits.Degree}"
            : total > Limits.ExpandedSizeOfFile ? $"brings the file to more than {Limits.ExpandedSizeOfFile} parts"
            : null;
        if (excess is not null)
        {
            contents.Report(
                place,
                Problem.ExpansionTooLarge,
                $"with its definitions and values put in, this expression {excess}",
                "simplify what it uses"
            );
            contents.Log.ThrowIfErrors();
        }

        return extent;
    }

    private void CheckVolumes(List<string> order)
    {
        if (contents.Volumes.Count == 0)
        {
            return;
        }

        var varying = new HashSet<string>(contents.Species.Keys.Where(contents.IsVariable));
        bool Varies(Expr value) =>
            value
                .Nodes()
                .Any(node =>
                    node.Kind == ExprKind.Time || (node.Kind == ExprKind.Symbol && varying.Contains(node.Name))
                );
        foreach (
            var name in order.Where(name =>
                contents.Definitions.TryGetValue(name, out var given) && Varies(given.Value)
            )
        )
        {
            varying.Add(name);
        }

        foreach (
            var given in contents.Volumes.Values.DistinctBy(given => given.Value).Where(given => Varies(given.Value))
        )
        {
            contents.Report(
                given.Place,
                Problem.BadValue,
                "a volume must be constant",
                "for one that changes, let the species be amounts"
            );
        }
    }

    private void ReportCycle(IEnumerable<string> cycle)
    {
        var (first, last) = (cycle.First(), cycle.Last());
        var message = first == last ? $"'{first}' needs itself" : $"'{first}' needs itself, through '{last}'";
        contents.Report(
            ValueOf(first)!.Place,
            Problem.Cycle,
            message,
            "solve for it, or give the new quantity another name"
        );
    }

    private sealed record ExpandedShape(double Size, int Depth, double Degree);
}
