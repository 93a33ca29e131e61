using System.Globalization;
using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

internal static class AnnotationReader
{
    private const int HighestOrder = 1000;

    /// <summary>Our annotation of the model, or null in a file from elsewhere.</summary>
    public static NetworkAnnotation? Read(XElement model, DiagnosticLog log)
    {
        if (
            model
                .Child("annotation")
                ?.Children.Find(child => child is { Tag: "network", Namespace: SbmlVocabulary.Annotation })
            is not { } network
        )
        {
            return null;
        }

        var paragraphs = model.Child("notes")?.Child("body")?.Children;
        var annotation = new NetworkAnnotation(network, network.Given("eps"))
        {
            Title = model.Given("name")?.ReplaceLineEndings(" "),
            Units = AnnotatedUnits.Read(network, log),
            IsForeign = network.Given("source") == "sbml",
            Notes =
                paragraphs?.Exists(paragraph => paragraph.HasElements) == false
                    ? string.Join('\n', paragraphs.Select(paragraph => paragraph.Text))
                    : NotesText.Of(model.Child("notes")),
        };
        var math = new MathReader(new Dictionary<string, XElement>(), _ => false, new(log), log);
        foreach (var entry in network.Children)
        {
            switch (entry.Tag)
            {
                case "symbol":
                    annotation.Symbols[entry.Id("id", log)] = (NameOf(entry, log), Whole(entry, "small", log) ?? 0);
                    if (entry.Flag("positive", log))
                    {
                        annotation.Positive.Add(entry.Id("id", log));
                    }

                    if (entry.Flag("idle", log))
                    {
                        annotation.Idle.Add(entry.Id("id", log));
                    }

                    if (entry.Flag("intermediate", log))
                    {
                        annotation.Intermediates.Add(entry.Id("id", log));
                    }

                    break;
                case "yield":
                    annotation.Yields.Add(entry.Id("id", log));
                    break;
                case "compartment":
                    annotation.Generated.Add(entry.Id("id", log));
                    break;
                case "reaction":
                    annotation.Symbols[entry.Id("id", log)] = (NameOf(entry, log), 0);
                    annotation.Speeds[entry.Id("id", log)] = new(
                        (Whole(entry, "order", log) ?? 0, entry.Flag("massAction", log)),
                        Whole(entry, "backwardOrder", log) is { } order
                            ? (order, entry.Flag("backwardMassAction", log))
                            : null
                    );
                    break;
                case "chart":
                    var assignments = entry.Children.Select(assignment => new Definition(
                        assignment.Id("id", log),
                        math.MathOf(assignment, new(ci => Expr.Symbol(ci.Text.Trim()))) ?? Expr.Zero
                    ));
                    annotation.Charts.Add(new(Math.Max(Whole(entry, "level", log) ?? 1, 1), [.. assignments]));
                    break;
                default:
                    log.Add(entry, SbmlProblems.Unexpected(entry.Tag, network.Tag));
                    break;
            }
        }

        return annotation;
    }

    private static string NameOf(XElement entry, DiagnosticLog log)
    {
        var name = entry.Given("name") ?? entry.Id("id", log);
        if (name.Length == 0 || name.Any(char.IsControl))
        {
            log.Add(entry, SbmlProblems.BadValue(name, "a name"));
        }

        return name;
    }

    private static int? Whole(XElement entry, string attribute, DiagnosticLog log)
    {
        if (entry.Given(attribute) is not { } text)
        {
            return null;
        }

        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) || value > HighestOrder)
        {
            log.Add(entry, SbmlProblems.BadValue(text, "a small whole number"));
        }

        return value;
    }
}
