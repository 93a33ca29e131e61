using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Every id of a model, with what its own element says.</summary>
internal sealed class Declarations
{
    private readonly DiagnosticLog log;

    public Declarations(XElement model, DiagnosticLog log)
    {
        this.log = log;
        foreach (
            var element in model
                .List("listOfFunctionDefinitions")
                .Where(element => !Functions.TryAdd(element.Id("id", log), element))
        )
        {
            log.Add(element, SbmlProblems.Duplicate(element.Id("id", log)));
        }

        foreach (var element in model.List("listOfCompartments"))
        {
            Declare(element, QuantityKind.Compartment, "size").IsPoint =
                element.Number("spatialDimensions", log) is { IsZero: true };
        }

        foreach (var element in model.List("listOfSpecies"))
        {
            var species = Declare(element, QuantityKind.Species, "initialConcentration");
            species.InitialAmount = element.Number("initialAmount", log);
            species.HasOnlySubstanceUnits = element.Flag("hasOnlySubstanceUnits", log);
            species.IsHeld = element.Flag("boundaryCondition", log) | element.Flag("constant", log);
            if (species is { Value: not null, InitialAmount: not null })
            {
                log.Add(element, SbmlProblems.TwoStarts(species.Id));
            }
        }

        foreach (var element in model.List("listOfParameters"))
        {
            Declare(element, QuantityKind.Parameter, "value");
        }

        foreach (var reaction in model.List("listOfReactions"))
        {
            Declare(reaction, QuantityKind.Reaction, "").AssignmentRule = Expr.Zero;

            // Level 2 gives a species reference's id no value.
            foreach (
                var reference in References(reaction)
                    .Where(reference => model.IsLevel3 && reference.Given("id") is not null)
            )
            {
                Declare(reference, QuantityKind.Stoichiometry, "stoichiometry");
            }
        }
    }

    public OrderedDictionary<string, Quantity> Quantities { get; } = [];

    public Dictionary<string, XElement> Functions { get; } = [];

    private static IEnumerable<XElement> References(XElement reaction) =>
        reaction.List("listOfReactants").Concat(reaction.List("listOfProducts"));

    private Quantity Declare(XElement element, QuantityKind kind, string valueAttribute)
    {
        var quantity = new Quantity(element.Id("id", log), kind, element)
        {
            Value = element.Number(valueAttribute, log),
        };
        if (!Quantities.TryAdd(quantity.Id, quantity))
        {
            log.Add(element, SbmlProblems.Duplicate(quantity.Id));
        }

        return quantity;
    }
}
