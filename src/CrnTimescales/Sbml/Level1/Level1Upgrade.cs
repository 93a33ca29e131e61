using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml.Reading;
using static CrnTimescales.Sbml.Level1.InfixFormula;

namespace CrnTimescales.Sbml.Level1;

/// <summary>Rewrites a document of Level 1 as one of Level 2, in place, so that its elements keep their lines.</summary>
internal sealed class Level1Upgrade(XElement model, DiagnosticLog log)
{
    private readonly XNamespace core = model.Name.Namespace;
    private readonly Dictionary<string, XElement> laws = [];
    private readonly Dictionary<string, XElement> declared = [];

    public static void Upgrade(XElement root, DiagnosticLog log)
    {
        if (root.Given("level") == "1")
        {
            root.SetAttributeValue("level", "2");
            root.SetAttributeValue("version", "1");
            foreach (var old in root.Descendants(root.Name.Namespace + "annotations").ToList())
            {
                old.Name = root.Name.Namespace + "annotation";
            }

            root.Core().ToList().ForEach(model => new Level1Upgrade(model, log).Run());
        }
    }

    private static void Rename(XElement element, string from, string to)
    {
        if (element.Attribute(from) is { } old && element.Attribute(to) is null)
        {
            old.Remove();
            element.SetAttributeValue(to, old.Value);
        }
    }

    private static HashSet<string?> SpeciesOf(XElement? reaction, string side) =>
        [.. reaction?.List(side).Select(reference => reference.Given("species")) ?? []];

    private void Run()
    {
        var elements = SbmlPackages.Content(model).FindAll(element => element.Name.Namespace == core);
        elements.ForEach(UpgradeElement);
        foreach (
            var element in elements.Where(one =>
                one.Tag is "kineticLaw" or "assignmentRule" or "rateRule" or "algebraicRule"
            )
        )
        {
            var locals = element.List("listOfParameters").Select(local => local.Given("id")).ToHashSet();
            var text = element.Given("formula");
            if (text is { Length: > 0 })
            {
                element.Add(
                    Node("math", Formula(text, element, id => locals.Contains(id) || declared.ContainsKey(id)))
                );
            }
            else if (element.Tag != "kineticLaw")
            {
                log.Add(element, SbmlProblems.Missing(element.Tag, "formula"));
            }
        }

        MarkVariables();
        model.AddFirst(laws.Count > 0 ? new XElement(core + "listOfFunctionDefinitions", laws.Values) : null);
    }

    private void UpgradeElement(XElement element)
    {
        Rename(element, "specie", "species");
        switch (element.Tag)
        {
            case "unitDefinition":
                Rename(element, "name", "id");
                break;
            case "compartment":
                element.SetAttributeValue("size", element.Given("volume") ?? "1");
                Declare(element);
                break;
            case "specie" or "species":
                element.Name = core + "species";
                Rename(element, "units", "substanceUnits");
                Declare(element);
                break;
            case "parameter" or "reaction":
                Declare(element);
                break;
            case "unit":
                element.SetAttributeValue(
                    "kind",
                    element.Given("kind")?.Replace("liter", "litre").Replace("meter", "metre")
                );
                break;
            case "specieReference" or "speciesReference":
                element.Name = core + "speciesReference";
                if (element.Given("denominator") is { } below and not "1")
                {
                    var fraction = Apply(
                        "divide",
                        Node("cn", element.Given("stoichiometry") ?? "1"),
                        Node("cn", below)
                    );
                    element.Add(new XElement(core + "stoichiometryMath", Node("math", fraction)));
                    if (element.Number("denominator", log) is not { IsNumber: true, Value.Sign: > 0 })
                    {
                        log.Add(element, SbmlProblems.BadValue(below, "a positive denominator"));
                    }
                }

                break;
            case "parameterRule":
                UpgradeRule(element, "name");
                break;
            case "compartmentVolumeRule":
                UpgradeRule(element, "compartment");
                break;
            case "specieConcentrationRule" or "speciesConcentrationRule":
                UpgradeRule(element, "species");
                break;
        }
    }

    private void Declare(XElement element)
    {
        var id = element.Id("name", log);
        element.SetAttributeValue("name", null);
        element.SetAttributeValue("id", id);
        if (element.Parent?.Parent == model)
        {
            declared.TryAdd(id, element);
        }
    }

    private void UpgradeRule(XElement rule, string target)
    {
        var type = rule.Given("type") ?? "scalar";
        if (type is not ("scalar" or "rate"))
        {
            log.Add(rule, SbmlProblems.BadValue(type, "scalar or rate"));
        }

        rule.SetAttributeValue("variable", rule.Id(target, log));
        rule.SetAttributeValue(target, null);
        rule.Name = core + (type == "rate" ? "rateRule" : "assignmentRule");
    }

    /// <summary>
    /// Level 1 does not say what is constant. An algebraic rule is taken to set a species that nothing else does, or
    /// else the parameters without a value, or else its only parameter or compartment.
    /// </summary>
    private void MarkVariables()
    {
        var rules = model.List("listOfRules").ToList();
        var variables = rules
            .Select(rule => declared.GetValueOrDefault(rule.Given("variable") ?? ""))
            .OfType<XElement>()
            .ToHashSet();
        var reacting = model
            .List("listOfReactions")
            .SelectMany(reaction =>
                SpeciesOf(reaction, "listOfReactants").Concat(SpeciesOf(reaction, "listOfProducts"))
            )
            .ToHashSet();
        foreach (var rule in rules.Where(rule => rule.Tag == "algebraicRule"))
        {
            var free = rule.Descendants()
                .Where(one => one.Tag == "ci")
                .Select(ci => declared.GetValueOrDefault(ci.Text))
                .OfType<XElement>()
                .Where(one => !variables.Contains(one))
                .Distinct()
                .ToList();
            var hasSpecies = free.Exists(one =>
                one.Tag == "species" && (!reacting.Contains(one.Given("id")) || one.Flag("boundaryCondition", log))
            );
            var others = free.FindAll(one => one.Tag is "parameter" or "compartment");
            var unset = others.FindAll(one => one.Tag == "parameter" && one.Given("value") is null);
            variables.UnionWith(unset.Count > 0 || hasSpecies || others.Count > 1 ? unset : others);
        }

        foreach (var variable in variables)
        {
            variable.SetAttributeValue("constant", "false");
        }
    }

    private XElement Formula(string text, XElement at, Func<string, bool> isDeclared) =>
        new InfixFormula(
            text,
            at,
            name => isDeclared(name) ? Node("ci", name) : Undeclared(name, at),
            (name, arguments) => Call(name, arguments, at),
            log
        ).Read();

    private XElement Undeclared(string name, XElement at)
    {
        var word = name.ToLowerInvariant();
        if (word is "time" || name is "t")
        {
            log.Add(at, Level1Problems.TakenAsTime(name));
            return Node("csymbol", new XAttribute("definitionURL", SbmlVocabulary.Symbols + "time"), name);
        }

        return word is "inf" or "nan" ? Node("cn", word)
            : MathOperators.Constant(word) is not null ? Node(word)
            : Node("ci", name);
    }

    // Tools that write Level 1 from a later level call MathML's other functions by their names.
    private XElement Call(string name, List<XElement> arguments, XElement at) =>
        (name.ToLowerInvariant(), arguments) switch
        {
            (("acos" or "asin" or "atan") and var word, _) => Apply("arc" + word[1..], arguments),
            ("ceil", _) => Apply("ceiling", arguments),
            ("log", [var radix, var x]) => Apply("log", Node("logbase", radix), x),
            ("log", _) => Apply("ln", arguments),
            ("log10", _) => Apply("log", arguments),
            ("pow", _) => Apply("power", arguments),
            ("sqr", _) => Apply("power", [.. arguments, Node("cn", "2")]),
            ("sqrt", _) => Apply("root", arguments),
            ("root", [var degree, var x]) => Apply("root", Node("degree", degree), x),
            ("piecewise", _) => Node(
                "piecewise",
                arguments.Chunk(2).Select(part => Node(part.Length == 2 ? "piece" : "otherwise", part.AsEnumerable()))
            ),
            ("mass" or "massi", _) => Apply("times", arguments),
            ("massr", _) => ReversibleMassAction(arguments, at),
            (var word, _) when MathOperators.Apply(word, [.. arguments.Select(_ => Expr.Time)], null) is not null =>
                Apply(word, arguments),
            (var word, _) => Node("apply", Node("ci", Define(word, at) ? word : name), arguments),
        };

    /// <summary>Version 1's massr(S…, P…, k1, k2). Only the reaction tells where its substrates end.</summary>
    private XElement ReversibleMassAction(List<XElement> arguments, XElement law)
    {
        var (reactants, products) = (SpeciesOf(law.Parent, "listOfReactants"), SpeciesOf(law.Parent, "listOfProducts"));
        var sides = arguments.SkipLast(2).ToLookup(one => (reactants.Contains(one.Text), products.Contains(one.Text)));
        return
            arguments is [.., var forward, var backward]
            && !sides.Contains((true, true))
            && !sides.Contains((false, false))
            ? Apply(
                "minus",
                Apply("times", [forward, .. sides[(true, false)]]),
                Apply("times", [backward, .. sides[(false, true)]])
            )
            : throw log.Fatal(
                law,
                Level1Problems.UnclearLaw("massr", "each species in it must be either a reactant or a product")
            );
    }

    /// <summary>Makes a predefined law a function definition, if there is one of this name.</summary>
    private bool Define(string name, XElement at)
    {
        if (PredefinedLaws.Misprint(name) is { } why)
        {
            throw log.Fatal(at, Level1Problems.UnclearLaw(name, why));
        }

        if (!laws.ContainsKey(name) && PredefinedLaws.Find(name) is var (arguments, formula))
        {
            var variables = arguments.Split(' ').Select(argument => Node("bvar", Node("ci", argument)));
            var lambda = Node("lambda", variables, Formula(formula, at, _ => true));
            laws[name] = new(core + "functionDefinition", new XAttribute("id", name), Node("math", lambda));
        }

        return laws.ContainsKey(name);
    }
}
