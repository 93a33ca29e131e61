using CrnTimescales.Expressions;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>
/// Orders definitions and values so that each follows those it uses, and bounds what they expand to, without expanding
/// them.
/// </summary>
internal sealed class ExpansionChecks(FileContents file)
{
    private readonly Dictionary<string, ExpandedShape> known = [];
    private readonly Dictionary<string, ExpandedShape> atStart = [];
    private double total;

    /// <summary>The definitions' names, in the file's order where that is possible.</summary>
    public List<string> Check()
    {
        var names = file.Definitions.Keys.Concat(file.Values.Keys).Concat(file.Initials.Keys);
        var order = DependencyOrder.Of(names, name => ValueOf(name)?.Value, ReportCycle);
        if (file.Log.HasErrors)
        {
            return [];
        }

        foreach (var name in order)
        {
            var given = ValueOf(name)!;
            ExpandedShape.Note(name, given.Value, file.IsVariable(name), atStart, known);
            Admit(file.Definitions.ContainsKey(name) ? known[name] : atStart[name], given.Place);
        }

        foreach (var arrow in file.Arrows)
        {
            foreach (var law in new[] { arrow.Forward, arrow.Backward }.OfType<WrittenLaw>())
            {
                // A rate appears in the equation of each species that it changes.
                var species = arrow.Reactants.Length + arrow.Products.Length;
                total += species * ((law.Expression?.Size ?? 1) + (double)species);
                Admit(Measure(law.Expression ?? Expr.One), law.Place);
            }
        }

        file.Yields.ForEach(written => Admit(Measure(written.Value), written.Place));
        file.Rules.ForEach(rule => Admit(Measure(rule.Residual), rule.Place));
        file.Events.ForEach(one => one.Event.Formulas.ToList().ForEach(formula => Admit(Measure(formula), one.Place)));
        var charts = file.Charts.SelectMany(chart => chart.Assignments.Values);
        foreach (var given in file.Equations.Values.Concat(file.Volumes.Values).Concat(charts))
        {
            Admit(Measure(given.Value), given.Place);
        }

        var definitions = DependencyOrder.Of(file.Definitions.Keys, Definition);
        CheckVolumes(definitions);
        return definitions;
    }

    private ExpandedShape Measure(Expr formula) => ExpandedShape.Of(formula, known);

    private WrittenValue? ValueOf(string name) =>
        file.Definitions.GetValueOrDefault(name)
        ?? file.Values.GetValueOrDefault(name)
        ?? file.Initials.GetValueOrDefault(name);

    private void Admit(ExpandedShape extent, Place place)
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
            var cause = $"with its definitions and values put in, this expression {excess}";
            file.Report(place, Problem.ExpansionTooLarge, cause, "simplify what it uses");
            file.Log.ThrowIfErrors();
        }
    }

    private void CheckVolumes(List<string> definitions)
    {
        var varying = file.Species.Keys.Where(file.IsVariable).Concat(file.Unknowns).ToHashSet();
        bool Varies(Expr value) =>
            value.HasDelay || value.Nodes().Any(node => node.Kind == ExprKind.Time || varying.Contains(node.Name));
        varying.UnionWith(file.Volumes.Count == 0 ? [] : definitions.Where(name => Varies(Definition(name)!)));
        foreach (var given in file.Volumes.Values.DistinctBy(given => given.Value).Where(given => Varies(given.Value)))
        {
            var cause = "a volume must be constant";
            file.Report(given.Place, Problem.BadValue, cause, "for one that changes, let the species be amounts");
        }
    }

    private Expr? Definition(string name) => file.Definitions.GetValueOrDefault(name)?.Value;

    private void ReportCycle(IEnumerable<string> cycle)
    {
        var (first, last) = (cycle.First(), cycle.Last());
        var message = first == last ? $"'{first}' needs itself" : $"'{first}' needs itself, through '{last}'";
        var cause = message;
        file.Report(ValueOf(first)!.Place, Problem.Cycle, cause, "solve for it, or give the new quantity another name");
    }
}
