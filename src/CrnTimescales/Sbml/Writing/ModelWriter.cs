using System.Globalization;
using System.Xml;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Writes the maths of a network. A species is where <see cref="Placement"/> says, or else a concentration in a
/// compartment whose size is its volume, so that the laws need no change.
/// </summary>
internal sealed class ModelWriter
{
    private readonly Network network;
    private readonly XmlWriter xml;
    private readonly SbmlIds ids;
    private readonly MathWriter math;
    private readonly UnitWriter units;
    private readonly HashSet<string> inVolumes;
    private readonly OrderedDictionary<string, Declared> quantities;
    private readonly List<(string Id, Expr Value)> initialAssignments = [];

    public ModelWriter(Network network, SbmlIds ids, XmlWriter xml)
    {
        (this.network, this.ids, this.xml) = (network, ids, xml);
        math = new(xml, ids, network.IsSingularLimit);
        units = new(network);
        inVolumes = [.. network.Species.Where(one => one.Volume is not null).Select(one => one.Name)];
        quantities = new(Quantities().Select(one => KeyValuePair.Create(one.Name, one)));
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
        xml.List("listOfSpecies", quantities.Values.Where(one => ids.Placement.IsSpecies(one.Name)), WriteSpecies);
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
                    .Species.Where(species => species.Equation is not null && !ids.Placement.IsStepwise(species.Name))
                    .Select(species => (Kind: "rateRule", species.Name, Value: species.Equation!))
            )
            .Select(rule => (rule.Kind, Id: (string?)ids[rule.Name], rule.Value))
            .Concat(network.Rules.Select(rule => (Kind: "algebraicRule", Id: (string?)null, Value: rule.Residual)));
        xml.List("listOfRules", rules, rule => WriteRule(rule.Kind, "variable", rule.Id, rule.Value));
        WriteReactions();
        xml.List("listOfEvents", network.Events, new EventWriter(xml, ids, math).Write);
    }

    private static string Text(bool flag) => flag ? "true" : "false";

    private IEnumerable<Declared> Quantities()
    {
        Declared Variable(Species one) =>
            new(
                one.Name,
                one.Initial ?? Expr.Zero,
                ids.Placement.IsStepwise(one.Name),
                ids.Placement.IsIdle(one.Name),
                one.Volume
            );
        return
        [
            .. network.Species.Select(Variable),
            .. network.Constants.Select(one => new Declared(one.Name, one.Value, IsBoundary: true, IsConstant: true)),
            .. network.Definitions.Select(one => new Declared(one.Name, null, IsBoundary: true, IsConstant: false)),
            .. network.Unknowns.Select(one => new Declared(one.Name, one.Value, IsBoundary: false, IsConstant: false)),
        ];
    }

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

    private void WriteCompartments() =>
        xml.List(
            "listOfCompartments",
            ids.Compartments,
            pair =>
            {
                var (volume, (id, isGenerated)) = pair;
                var own = isGenerated ? null : quantities.GetValueOrDefault(volume.Name);
                xml.Leaf(
                    "compartment",
                    ("id", id),
                    ("spatialDimensions", "3"),
                    ("size", Attribute(id, isGenerated ? volume : own?.Value)),
                    ("constant", Text(own?.IsConstant ?? true))
                );
            }
        );

    private void WriteSpecies(Declared species)
    {
        var (id, home) = (ids[species.Name], ids.Placement.HomeOf(species.Name));
        var (value, isAmount, size) = (species.Value, home?.IsAmount ?? false, Expr.Symbol(home?.Compartment ?? ""));

        // An amount may be given as a concentration, and a concentration as an amount.
        var other = home is null || value is null ? null : LawShapes.Without(value, isAmount ? size : 1 / size);
        var isOther = other is { IsNumber: true } && Decimals.Exact(other.Value) is not null;
        xml.Leaf(
            "species",
            ("id", id),
            ("name", ids.NameOf(species.Name)),
            ("compartment", ids.Compartments[home is null ? species.Volume ?? Expr.One : size].Id),
            (isAmount == isOther ? "initialConcentration" : "initialAmount", Attribute(id, isOther ? other : value)),
            ("substanceUnits", home?.SubstanceUnits),
            ("hasOnlySubstanceUnits", Text(isAmount)),
            ("boundaryCondition", Text(species.IsBoundary)),
            ("constant", Text(species.IsConstant)),
            ("conversionFactor", home?.ConversionFactor is { } factor ? ids[factor] : null)
        );
    }

    private void WriteParameters()
    {
        var own = quantities
            .Values.Where(one => !ids.Placement.IsSpecies(one.Name))
            .Where(one => !ids.Compartments.ContainsKey(Expr.Symbol(one.Name)))
            .Select(one => (Id: ids[one.Name], Name: ids.NameOf(one.Name), one.Value, one.IsConstant))
            .ToList();
        if (ids.Eps is { } eps)
        {
            own.Insert(own.FindLastIndex(one => one.IsConstant) + 1, (eps, null, network.Eps, true));
        }

        xml.List(
            "listOfParameters",
            own,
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

    private void WriteReactions()
    {
        using var list = ids.Labels.IsEmpty ? (IDisposable?)null : xml.Open("listOfReactions");
        foreach (var reaction in network.Reactions)
        {
            WriteReaction(reaction);
        }

        var source = network.Descriptions.Source;
        foreach (
            var (label, law) in source?.Idle.ExceptBy(network.Reactions.Select(one => one.Label), one => one.Label)
                ?? []
        )
        {
            using var element = xml.Open(
                "reaction",
                ("id", ids.OfReaction(label)),
                ("reversible", Text(source!.Labels[label].Given("reversible") is not ("false" or "0"))),
                ("fast", network.IsSingularLimit ? "false" : null)
            );
            if (law is not null)
            {
                WriteLaw([law], []);
            }
        }
    }

    private void WriteLaw(List<Expr> rates, IEnumerable<Participant> participants)
    {
        var modifiers = rates
            .SelectMany(rate => rate.Symbols())
            .Where(ids.Placement.IsSpecies)
            .Except(participants.Select(participant => participant.Name));
        xml.List("listOfModifiers", modifiers, name => xml.Leaf("modifierSpeciesReference", ("species", ids[name])));
        using var law = xml.Open("kineticLaw");
        math.Write(rates[0], rates.ElementAtOrDefault(1));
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
        var size = ids.Placement.FactorOn(reaction);
        var rates = reaction.Steps.Select(step => size * Expr.Power(Expr.Eps, step.Order) * step.Rate).ToList();

        // With units, a law must be an amount in a time, so it takes the one litre of the default compartment.
        if (
            network.Units is not null
            && !reaction.Reactants.Concat(reaction.Products).Any(one => inVolumes.Contains(one.Name))
            && ids.Compartments.ContainsKey(Expr.One)
        )
        {
            rates = rates.ConvertAll(rate => rate * Expr.Symbol(SbmlIds.DefaultCompartment));
        }

        WriteLaw(rates, reaction.Reactants.Concat(reaction.Products));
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

    private sealed record Declared(string Name, Expr? Value, bool IsBoundary, bool IsConstant, Expr? Volume = null);
}
