using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>The errors that show only once the whole file is read: a name in two roles, or in none.</summary>
internal sealed class NameChecks(FileContents file)
{
    public void Run()
    {
        CheckRoles();
        CheckValues();
        foreach (var (name, given) in file.Scales)
        {
            var isKnown = file.Species.ContainsKey(name) || file.IsDeclared(name) || file.Uses.ContainsKey(name);
            if (!isKnown && !name.Contains(ConservedTotals.Suffix, StringComparison.Ordinal) && !file.MayBeUnread(name))
            {
                SizeReader.ReportUnknown(
                    file,
                    name,
                    given.Place,
                    file.Species.Keys.Select(one => one + ConservedTotals.Suffix)
                );
            }
        }

        foreach (var (name, place) in file.Intermediates)
        {
            RequireVariable(name, place, "be an intermediate", "name only species that the reactions make and use up");
        }

        // A parameter is positive already.
        foreach (var (name, place) in file.Positive)
        {
            if (file.Definitions.ContainsKey(name) || !(file.IsDeclared(name) || file.Uses.ContainsKey(name)))
            {
                RequireVariable(name, place, "be called positive", "name only variables that have equations");
            }
        }

        foreach (var (name, given) in file.Charts.Find(chart => chart.Level == 1)?.Assignments ?? [])
        {
            var remedy = "a chart gives species in terms of its coordinates";
            RequireVariable(name, given.Place, "be given by a chart", remedy);
        }

        foreach (var (name, place) in file.Uses)
        {
            if (
                name is [.. var stem, '\'']
                && file.IsVariable(stem)
                && !file.Species.ContainsKey(name)
                && !file.IsDeclared(name)
            )
            {
                var cause = $"the derivative {name} cannot stand in an expression";
                file.Report(place, Problem.BadDerivative, cause, $"write out the right-hand side of {stem}");
            }
        }
    }

    private void CheckRoles()
    {
        foreach (var (name, given) in file.Equations)
        {
            if (file.Reacting.TryGetValue(name, out var reaction))
            {
                var cause = $"'{name}' has an equation, and also takes part in the reaction on {reaction.Where}";
                var remedy = $"write these terms as reactions, such as: 0 -> {given.Place.Text} @ rate …";
                file.Report(given.Place, Problem.TwoRoles, cause, remedy);
            }
            else if (file.Fixed.TryGetValue(name, out var held))
            {
                var cause = $"'{name}' has an equation, and is held fixed on {held.Where}";
                file.Report(given.Place, Problem.TwoRoles, cause, "remove one of the two");
            }
        }

        foreach (var (name, given) in file.Definitions)
        {
            // One that a 'species' line has named before may stand in a reaction, which does not change it.
            var reacting = file.Reacting.GetValueOrDefault(name);
            var changing =
                (Equals(reacting, file.Species.GetValueOrDefault(name)) ? reacting : null)
                ?? file.Equations.GetValueOrDefault(name)?.Place;
            if ((changing ?? file.Declared.GetValueOrDefault(name)) is { } other)
            {
                var role = changing is null ? "a parameter" : "a species";
                var cause = $"'{name}' is defined here, and is {role} on {other.Where}";
                file.Report(given.Place, Problem.TwoRoles, cause, "rename one of the two");
            }
        }
    }

    private void CheckValues()
    {
        foreach (var (name, place) in file.Declared)
        {
            var isUsed = file.Uses.ContainsKey(name) || file.Species.ContainsKey(name) || file.MayBeUnread(name);
            if (file.IsVariable(name))
            {
                file.Report(
                    place,
                    Problem.TwoRoles,
                    $"'{name}' is a species, not a parameter",
                    file.WithoutKeyword.ContainsKey(name)
                        ? $"for its initial value, write: init {place.Text} = …  or, for an equation: "
                            + $"{place.Text}' = …  or, for a reaction, use <->"
                        : $"write 'init {place.Text} = …' for its initial value, "
                            + $"or 'const {place.Text}' to hold it fixed"
                );
            }
            else if (file.WithoutKeyword.ContainsKey(name) && (!isUsed || !file.Values[name].Value.IsNumber))
            {
                file.Report(
                    place,
                    Problem.UnknownStatement,
                    "this assignment has no keyword, and '=' is an arrow only on a line with '@'",
                    !isUsed && Spelling.Nearest(name, ["eps", .. file.Uses.Keys]) is { } meant
                        ? $"did you mean '{meant}'? {place.Write(meant)}"
                        : "start the line with 'param' for a value or 'let' for a definition, "
                            + "or write <-> for a reaction"
                );
            }
            else if (!isUsed && file.Fixed.ContainsKey(name) && !file.Values.ContainsKey(name) && place.Text[0] != '"')
            {
                file.ReportUnknownSpecies(name, place);
            }
        }

        foreach (var (name, given) in file.Initials)
        {
            if (!file.Fixed.ContainsKey(name))
            {
                var remedy = $"write 'param {given.Place.Text} = …' for a parameter's value";
                RequireVariable(name, given.Place, "have an initial value", remedy);
            }
            else if (!file.Values.TryAdd(name, given))
            {
                var cause = $"'{name}' already has a value, on {file.Values[name].Place.Where}";
                file.Report(given.Place, Problem.GivenTwice, cause, "remove one of the two");
            }
        }
    }

    private void RequireVariable(string name, Place place, string privilege, string remedy)
    {
        if (file.IsVariable(name))
        {
            return;
        }

        if (!file.IsDeclared(name) && !file.Uses.ContainsKey(name))
        {
            file.ReportUnknownSpecies(name, place);
        }
        else if (!file.MayBeUnread(name))
        {
            var cause = $"'{name}' is no species that changes, so it cannot {privilege}";
            file.Report(place, Problem.TwoRoles, cause, remedy);
        }
    }
}
