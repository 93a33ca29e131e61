using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Checks that a document is SBML that we can follow, so that nothing in it is dropped silently.</summary>
internal static class DocumentReader
{
    // The lists whose members make no part of the equations that we write.
    private const string Unread =
        "listOfConstraints listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes " + "listOfModifiers";

    public static XElement ModelElement(XElement root, bool ignoreEvents, DiagnosticLog log)
    {
        if (root.Tag != "sbml")
        {
            throw log.Fatal(root, SbmlProblems.NotSbml(root.Tag));
        }

        if (root.Given("level") is not ("2" or "3"))
        {
            throw log.Fatal(root, SbmlProblems.Level(root.Given("level")));
        }

        var model =
            root.Core().FirstOrDefault(child => child.Tag == "model") ?? throw log.Fatal(root, SbmlProblems.NoModel());
        if (ignoreEvents && model.List("listOfEvents").ToList() is [var firstEvent, ..] events)
        {
            log.Add(firstEvent, SbmlProblems.EventsIgnored(events.Count));
            events.Remove();
        }

        CheckChildren(root, log);
        if (model.List("listOfConstraints").ToList() is [var firstConstraint, ..] constraints)
        {
            log.Add(firstConstraint, SbmlProblems.Constraints(constraints.Count));
        }

        return model;
    }

    private static void CheckChildren(XElement parent, DiagnosticLog log)
    {
        var singles = new HashSet<string>();
        foreach (var child in parent.Children.Where(child => child.Tag is not ("notes" or "annotation")))
        {
            var isCore = child.Namespace == parent.Namespace || child.Namespace.Length == 0 || child.Tag == "math";
            if (!isCore)
            {
                continue;
            }

            var repeats =
                child.Tag
                    is "model"
                        or "math"
                        or "kineticLaw"
                        or "stoichiometryMath"
                        or "trigger"
                        or "delay"
                        or "priority"
                && !singles.Add(child.Tag);
            if (
                repeats
                || !MayHold(parent.Tag).Split(' ').Contains(child.Tag)
                || (child.Namespace != parent.Namespace && child.Tag != "math")
            )
            {
                log.Add(child, SbmlProblems.Unexpected(child.Tag, parent.Tag));
            }
            else if (child.Tag != "math" && !Unread.Split(' ').Contains(child.Tag))
            {
                CheckChildren(child, log);
            }
        }
    }

    private static string MayHold(string parent) =>
        parent switch
        {
            "sbml" => "model",
            "model" => "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes "
                + "listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules "
                + "listOfConstraints listOfReactions listOfEvents",
            "listOfFunctionDefinitions" => "functionDefinition",
            "listOfCompartments" => "compartment",
            "listOfSpecies" => "species",
            "listOfParameters" or "listOfLocalParameters" => "parameter localParameter",
            "listOfInitialAssignments" => "initialAssignment",
            "listOfRules" => "assignmentRule rateRule algebraicRule",
            "listOfReactions" => "reaction",
            "reaction" => "listOfReactants listOfProducts listOfModifiers kineticLaw",
            "listOfReactants" or "listOfProducts" => "speciesReference",
            "speciesReference" => "stoichiometryMath",
            "kineticLaw" => "math listOfParameters listOfLocalParameters",
            "functionDefinition" or "initialAssignment" or "assignmentRule" or "rateRule" => "math",
            "listOfEvents" => "event",
            "event" => "trigger delay priority listOfEventAssignments",
            "listOfEventAssignments" => "eventAssignment",
            "stoichiometryMath" or "algebraicRule" or "trigger" or "delay" or "priority" or "eventAssignment" => "math",
            _ => "",
        };
}
