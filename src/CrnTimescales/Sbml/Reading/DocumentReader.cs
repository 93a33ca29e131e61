using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Checks that a document is SBML that we can follow, so that nothing in it is dropped silently.</summary>
internal static class DocumentReader
{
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

        foreach (var (name, value) in root.Attributes().Select(attribute => (attribute.Name, attribute.Value)))
        {
            // The one package that only brings Version 2's functions to Version 1 is read as they are.
            if (
                name.LocalName == "required"
                && value.Trim() is "true" or "1"
                && PackageName(name.NamespaceName) is not "l3v2extendedmath" and var package
            )
            {
                log.Add(root, SbmlProblems.Package(package));
            }
        }

        var model = root.Core().FirstOrDefault(child => child.Tag == "model")
            ?? throw log.Fatal(root, SbmlProblems.NoModel());
        CheckChildren(root, log);
        if (model.List("listOfEvents").ToList() is [var firstEvent, ..] events)
        {
            log.Add(
                firstEvent,
                ignoreEvents ? SbmlProblems.EventsIgnored(events.Count) : SbmlProblems.Events(events.Count)
            );
        }

        if (model.List("listOfConstraints").ToList() is [var firstConstraint, ..] constraints)
        {
            log.Add(firstConstraint, SbmlProblems.Constraints(constraints.Count));
        }

        return model;
    }

    // A package's namespace ends in its name and its version.
    private static string PackageName(string space) => space.Split('/') is [.., var name, _] ? name : space;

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
                child.Tag is "model" or "math" or "kineticLaw" or "stoichiometryMath" && !singles.Add(child.Tag);
            if (child.Tag == "algebraicRule")
            {
                log.Add(child, SbmlProblems.AlgebraicRule());
            }
            else if (
                repeats
                || !MayHold(parent.Tag, child.Tag)
                || (child.Namespace != parent.Namespace && child.Tag != "math")
            )
            {
                log.Add(child, SbmlProblems.Unexpected(child.Tag, parent.Tag));
            }
            else if (
                child.Tag
                is not (
                    "math"
                    or "listOfEvents"
                    or "listOfConstraints"
                    or "listOfUnitDefinitions"
                    or "listOfCompartmentTypes"
                    or "listOfSpeciesTypes"
                    or "listOfModifiers"
                )
            )
            {
                CheckChildren(child, log);
            }
        }
    }

    private static bool MayHold(string parent, string child) =>
        parent switch
        {
            "sbml" => child is "model",
            "model" => child
                is "listOfFunctionDefinitions"
                    or "listOfUnitDefinitions"
                    or "listOfCompartmentTypes"
                    or "listOfSpeciesTypes"
                    or "listOfCompartments"
                    or "listOfSpecies"
                    or "listOfParameters"
                    or "listOfInitialAssignments"
                    or "listOfRules"
                    or "listOfConstraints"
                    or "listOfReactions"
                    or "listOfEvents",
            "listOfFunctionDefinitions" => child is "functionDefinition",
            "listOfCompartments" => child is "compartment",
            "listOfSpecies" => child is "species",
            "listOfParameters" or "listOfLocalParameters" => child is "parameter" or "localParameter",
            "listOfInitialAssignments" => child is "initialAssignment",
            "listOfRules" => child is "assignmentRule" or "rateRule",
            "listOfReactions" => child is "reaction",
            "reaction" => child is "listOfReactants" or "listOfProducts" or "listOfModifiers" or "kineticLaw",
            "listOfReactants" or "listOfProducts" => child is "speciesReference",
            "speciesReference" => child is "stoichiometryMath",
            "kineticLaw" => child is "math" or "listOfParameters" or "listOfLocalParameters",
            "functionDefinition" or "initialAssignment" or "assignmentRule" or "rateRule" or "stoichiometryMath" => child is "math",
            _ => false,
        };
}
