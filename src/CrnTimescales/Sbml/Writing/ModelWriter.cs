using System.Globalization;
using System.Xml;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Writes each species as a concentration in a compartment whose size is its volume, so that the laws need no change.
/// </summary>
internal sealed class ModelWriter
{
    private readonly Network network;
    private readonly XmlWriter xml;
    private readonly SbmlIds ids;
    private readonly MathWriter math;
    private readonly UnitWriter units;
    private readonly HashSet<string> inVolumes;
    private readonly HashSet<string> speciesNames;
    private readonly List<(string Id, Expr Value)> initialAssignments = [];

    public ModelWriter(Network network, XmlWriter xml)
    {
        (this.network, this.xml, ids) = (network, xml, new(network));
        math = new(xml, ids, network.IsSingularLimit);
        units = new(network);
        inVolumes = [.. network.Species.Where(one => one.Volume is not null).Select(one => one.Name)];
        speciesNames =
        [
            .. network.Species.Select(species => species.Name),
            .. network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name),
            .. network.Definitions.Where(definition => definition.IsSpecies).Select(definition => definition.Name),
            .. network.Rules.Where(rule => rule.IsSpecies).Select(rule => rule.Unknown),
        ];
    }

    public void Write()
    {
        var version = network.IsSingularLimit ? "1" : "2";
        using var sbml = xml.OpenIn(
            $"http://www.sbml.org/sbml/level3/version{version}/core",
            "sbml",
            ("level", "3"),
            ("version", version)
        );
        using var model = xml.Open(
            "model",
            ("name", network.Title),
            ("substanceUnits", units.Substance),
            ("timeUnits", units.Time),
            ("volumeUnits", units.Litre),
            ("extentUnits", units.Substance)
        );
        WriteNotes();
        AnnotationWriter.Write(network, ids, xml);
        units.Write(xml);
        WriteCompartments();
        WriteSpecies();
        WriteParameters();
        initialAssignments.AddRange(ids.Yields.Values);
        xml.List(
            "listOfInitialAssignments",
            initialAssignments,
            assignment => WriteRule("initialAssignment", "symbol", assignment.Id, assignment.Value)
        );
        var rules = network
            .Definitions.Select(definition => (Kind: "assignmentRule", definition.Name, definition.Value))
            .Concat(
                network
                    .Species.Where(species => species.Equation is not null)
                    .Select(species => (Kind: "rateRule", species.Name, Value: species.Equation!))
            )
            .Select(rule => (rule.Kind, Id: (string?)ids[rule.Name], rule.Value))
            .Concat(network.Rules.Select(rule => (Kind: "algebraicRule", Id: (string?)null, Value: rule.Residual)));
        xml.List("listOfRules", rules, rule => WriteRule(rule.Kind, "variable", rule.Id, rule.Value));
        xml.List("listOfReactions", network.Reactions, WriteReaction);
        xml.List("listOfEvents", network.Events, new EventWriter(xml, ids, math).Write);
    }

    private static string Text(bool flag) => flag ? "true" : "false";

    private void WriteNotes()
    {
        if (network.Notes is { } notes)
        {
            using var element = xml.Open("notes");
            using var body = xml.OpenIn("http://www.w3.org/1999/xhtml", "body");
            foreach (var line in notes.Split('\n'))
            {
                xml.WriteElementString("p", XmlWriting.Legal(line));
            }
        }
    }

    /// <summary>The text of a value's attribute. What is no decimal gets an initial assignment instead.</summary>
    private string? Attribute(string id, Expr? value)
    {
        // An attribute holds a double, so a number beyond those is written exactly only as a formula.
        if (value is { IsNumber: true, IsZero: false } && value.Value.ToDouble() is var near && !double.IsNormal(near))
        {
            initialAssignments.Add((id, value));
            return !double.IsInfinity(near) ? "0"
                : near > 0 ? "INF"
                : "-INF";
        }

        var text = value is { IsNumber: true } ? Decimals.Exact(value.Value) : null;
        if (text is null && value is not null)
        {
            initialAssignments.Add((id, value));
        }

        return text;
    }

    private void WriteCompartments()
    {
        var values = network.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        xml.List(
            "listOfCompartments",
            ids.Compartments,
            pair =>
            {
                var (volume, (id, isGenerated)) = pair;
                var size = Attribute(id, isGenerated ? volume : values[volume.Name]);
                xml.Leaf("compartment", ("id", id), ("spatialDimensions", "3"), ("size", size), ("constant", "true"));
            }
        );
    }

    private void WriteSpecies()
    {
        // An algebraic rule might be matched to a species that nothing changes, unless that is constant.
        var reacting = network.Reactions.SelectMany(one => one.Reactants.Concat(one.Products), (_, one) => one.Name);
        var idle = network.Rules.IsEmpty
            ? []
            : network.Species.Where(one => one.Equation is null).Select(one => one.Name).Except(reacting).ToHashSet();
        IEnumerable<(string Name, Expr? Volume, Expr? Value, bool IsBoundary, bool IsConstant)> all =
        [
            .. network.Species.Select(species =>
                (species.Name, species.Volume, species.Initial ?? Expr.Zero, false, idle.Contains(species.Name))
            ),
            .. network
                .Parameters.Where(parameter => parameter.IsFixedSpecies)
                .Select(held => (held.Name, Expr.One, held.Value, true, true)),
            .. network
                .Definitions.Where(one => one.IsSpecies)
                .Select(one => (one.Name, Expr.One, (Expr?)null, true, false)),
            .. network
                .Unknowns.Where(one => speciesNames.Contains(one.Name))
                .Select(one => (one.Name, Expr.One, one.Value, false, false)),
        ];
        xml.List(
            "listOfSpecies",
            all,
            species =>
                xml.Leaf(
                    "species",
                    ("id", ids[species.Name]),
                    ("name", ids.NameOf(species.Name)),
                    ("compartment", ids.Compartments[species.Volume ?? Expr.One].Id),
                    ("initialConcentration", Attribute(ids[species.Name], species.Value)),
                    ("hasOnlySubstanceUnits", "false"),
                    ("boundaryCondition", Text(species.IsBoundary)),
                    ("constant", Text(species.IsConstant))
                )
        );
    }

    private void WriteParameters()
    {
        IEnumerable<(string Id, string? Name, Expr? Value, bool IsConstant)> all =
        [
            .. network
                .Constants.Where(parameter =>
                    !parameter.IsFixedSpecies && !ids.Compartments.ContainsKey(Expr.Symbol(parameter.Name))
                )
                .Select(parameter => (ids[parameter.Name], ids.NameOf(parameter.Name), parameter.Value, true)),
            .. ids.Eps is { } eps ? [(eps, null, network.Eps, true)] : Array.Empty<(string, string?, Expr?, bool)>(),
            .. network
                .Definitions.Where(one => !one.IsSpecies)
                .Select(one => (ids[one.Name], ids.NameOf(one.Name), (Expr?)null, false)),
            .. network
                .Unknowns.Where(one => !speciesNames.Contains(one.Name))
                .Select(one => (ids[one.Name], ids.NameOf(one.Name), one.Value, false)),
        ];
        xml.List(
            "listOfParameters",
            all,
            parameter =>
                xml.Leaf(
                    "parameter",
                    ("id", parameter.Id),
                    ("name", parameter.Name),
                    ("value", Attribute(parameter.Id, parameter.Value)),
                    ("units", parameter.Id == ids.Eps ? units.Plain : units.Of(parameter.Name ?? parameter.Id)),
                    ("constant", Text(parameter.IsConstant))
                )
        );
    }

    private void WriteRule(string kind, string attribute, string? id, Expr formula)
    {
        using var rule = xml.Open(kind, (attribute, id));
        math.Write(formula);
    }

    private void WriteReaction(Reaction reaction)
    {
        bool IsFast(Step step) => network.Graded.Sizes.SpeedOf(step) == 0;
        var isFast = reaction.Steps.All(IsFast);
        if (network.IsSingularLimit && !isFast && reaction.Steps.Any(IsFast))
        {
            throw new InputException(
                $"SBML cannot make just one direction of '{reaction.Label}' infinitely fast",
                "write it as two reactions"
            );
        }

        var id = ids.Of(reaction);
        using var element = xml.Open(
            "reaction",
            ("id", id),
            ("name", id == reaction.Label ? null : reaction.Label),
            ("reversible", Text(reaction.IsReversible)),
            ("fast", network.IsSingularLimit ? Text(isFast) : null)
        );
        xml.List("listOfReactants", reaction.Reactants, reactant => WriteParticipant(reactant, reaction));
        xml.List("listOfProducts", reaction.Products, product => WriteParticipant(product, reaction));
        var rates = reaction.Steps.Select(step => Expr.Power(Expr.Eps, step.Order) * step.Rate).ToList();
        var modifiers = rates
            .SelectMany(rate => rate.Symbols())
            .Where(speciesNames.Contains)
            .Except(reaction.Reactants.Concat(reaction.Products).Select(participant => participant.Name));
        xml.List("listOfModifiers", modifiers, name => xml.Leaf("modifierSpeciesReference", ("species", ids[name])));
        using var law = xml.Open("kineticLaw");

        // With units, a law must be an amount in a time, so it takes the one litre of the default compartment.
        if (
            network.Units is not null
            && !reaction.Reactants.Concat(reaction.Products).Any(one => inVolumes.Contains(one.Name))
            && ids.Compartments.ContainsKey(Expr.One)
        )
        {
            rates = rates.ConvertAll(rate => rate * Expr.Symbol(SbmlIds.DefaultCompartment));
        }

        math.Write(rates[0], rates.ElementAtOrDefault(1));
    }

    private void WriteParticipant(Participant participant, Reaction reaction)
    {
        var stoichiometry =
            Decimals.Exact(participant.Coefficient)
            ?? participant.Coefficient.ToDouble().ToString("R", CultureInfo.InvariantCulture);
        xml.Leaf(
            "speciesReference",
            ("id", participant.Yield is null ? null : ids.Yields[(reaction.Label, participant.Name)].Id),
            ("species", ids[participant.Name]),
            ("stoichiometry", participant.Yield is null ? stoichiometry : null),
            ("constant", "true")
        );
    }
}
