using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Composition;

/// <summary>
/// Finds the model that each submodel stands for, in its own file or one beside it. A cycle, or a hierarchy that is
/// too large, is refused here, before anything is copied.
/// </summary>
internal sealed class ModelDefinitions
{
    private readonly DiagnosticLog log;
    private readonly Dictionary<InputFile, XElement> roots = [];
    private readonly Dictionary<XElement, (InputFile File, Dictionary<string, XElement> Models)> documents = [];
    private readonly Dictionary<XElement, XElement> models = [];
    private readonly Dictionary<XElement, Extent> extents = [];
    private readonly List<XElement> open = [];

    public ModelDefinitions(XElement model, InputFile file, DiagnosticLog log)
    {
        this.log = log;
        Admit(model.Parent!, file);
        Measure(model, model);
    }

    /// <summary>The model of a submodel, as that stands in its file.</summary>
    public XElement this[XElement submodel] => models[submodel];

    private void Admit(XElement root, InputFile file)
    {
        CompElements.CheckPlaces(root, log);
        var byId = new Dictionary<string, XElement>();
        var all = root.Comp("listOfModelDefinitions", "modelDefinition")
            .Concat(root.Comp("listOfExternalModelDefinitions", "externalModelDefinition"))
            .Concat(root.Core());
        foreach (var model in all)
        {
            if (model.Given("id") is { } id && !byId.TryAdd(id, model))
            {
                log.Add(model, SbmlProblems.Duplicate(id));
            }
        }

        log.ThrowIfErrors();
        (roots[file], documents[root]) = (root, (file, byId));
    }

    private Extent Measure(XElement model, XElement at)
    {
        if (extents.TryGetValue(model, out var known))
        {
            return known;
        }

        Enter(model, at);
        var parts = new Extent(0, 0, 0);
        foreach (var submodel in model.Submodels())
        {
            var definition = models[submodel] = Find(
                submodel.Document!.Root!,
                submodel.Required("modelRef", log),
                submodel
            );
            var part = Measure(definition, submodel);
            var prefixes = part.Elements * submodel.Id("id", log).Length;
            parts = new(
                parts.Elements + part.Elements,
                parts.Characters + part.Characters + prefixes,
                Math.Max(parts.Levels, part.Levels + 1)
            );
            if (parts.Elements > SbmlLimits.FlatElements || parts.Characters > SbmlLimits.FlatCharacters)
            {
                throw log.Fatal(submodel, CompProblems.TooLarge());
            }
        }

        open.RemoveAt(open.Count - 1);
        var own = model.DescendantsAndSelf().ToList();
        var characters = own.Sum(one =>
            one.Text.Length + one.Nodes().Count() * 4L + one.Attributes().Sum(given => given.Value.Length + 4L)
        );
        return extents[model] =
            parts.Levels <= SbmlLimits.Submodels
                ? new(parts.Elements + own.Count, parts.Characters + characters, parts.Levels)
                : throw log.Fatal(at, CompProblems.TooManyLevels());
    }

    private void Enter(XElement model, XElement at)
    {
        if (open.IndexOf(model) is >= 0 and var first)
        {
            throw log.Fatal(
                at,
                CompProblems.Cycle(open[first..].Append(model).Select(one => one.Given("id") ?? "model"))
            );
        }

        open.Add(open.Count <= SbmlLimits.Submodels ? model : throw log.Fatal(at, CompProblems.TooManyLevels()));
    }

    /// <summary>The model of an id, or without one the main model. An external definition may name another.</summary>
    private XElement Find(XElement root, string? id, XElement at)
    {
        var (file, byId) = documents[root];
        var model =
            (id is null ? root.Core().FirstOrDefault() : byId.GetValueOrDefault(id))
            ?? throw log.Fatal(at, CompProblems.NotFound(id ?? "model", $"a model of '{Path.GetFileName(file.Name)}'"));
        if (model.Tag != "externalModelDefinition")
        {
            return model;
        }

        Enter(model, at);
        var found = Find(Load(file, model), model.Given("modelRef"), model);
        open.RemoveAt(open.Count - 1);
        return found;
    }

    private XElement Load(InputFile from, XElement external)
    {
        var source = external.Required("source", log);
        InputFile file;
        try
        {
            var isFile = source.StartsWith("file:", StringComparison.OrdinalIgnoreCase);
            file = from.Beside(Uri.UnescapeDataString(isFile ? source["file:".Length..] : source));
        }
        catch (InputException refusal)
        {
            throw log.Fatal(external, CompProblems.External(refusal.Message, refusal.Remedy));
        }

        if (!roots.TryGetValue(file, out var root))
        {
            // What is not SBML is not parsed, so that no line of it is quoted in an error.
            root =
                file.Text.Contains("sbml") && XmlSource.IsXml(file.Text)
                    ? new XmlSource(file.Text, file.Name).Load()
                    : null;
            if (root is not { Tag: "sbml" } || root.Given("level") != "3")
            {
                throw log.Fatal(
                    external,
                    CompProblems.External($"'{file.Name}' is not SBML Level 3", "convert it to Level 3")
                );
            }

            SbmlPackages.Check(root, log);
            Admit(root, file);
        }

        return root;
    }

    private sealed record Extent(long Elements, long Characters, int Levels);
}
