using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>The errors that show only once the whole file is read: a name in two roles, or in none.</summary>
internal sealed class NameChecks(FileContents contents)
{
    public void Run()
    {
        CheckRoles();
        CheckValues();
        foreach (var (name, given) in contents.Scales)
        {
            RequireVariable(name, given.Place, "be small", "a parameter is made small with eps, as in: let K = eps*K0");
        }

        foreach (
            var (name, given) in contents.Charts.Where(chart => chart.Level == 1).SelectMany(chart => chart.Assignments)
        )
        {
            RequireVariable(name, given.Place, "be given by a chart", "a chart gives species in terms of its coordinates");
        }

        foreach (var (name, place) in contents.Uses)
        {
            if (
                name is [.. var stem, '\'']
                && contents.IsVariable(stem)
                && !contents.Species.ContainsKey(name)
                && !contents.IsDeclared(name)
            )
            {
                contents.Report(
                    place,
                    Problem.BadDerivative,
                    $"the derivative {name} cannot stand in an expression",
                    $"write out the right-hand side of {stem}"
                );
            }
        }
    }

    private void CheckRoles()
    {
        foreach (var (name, given) in contents.Equations)
        {
            if (contents.Reacting.TryGetValue(name, out var reaction))
            {
                contents.Report(
                    given.Place,
                    Problem.TwoRoles,
                    $"'{name}' has an equation, and also takes part in the reaction on {reaction.Where}",
                    $"write these terms as reactions, such as: 0 -> {given.Place.Text} @ rate …"
                );
            }
            else if (contents.Fixed.TryGetValue(name, out var held))
            {
                contents.Report(
                    given.Place,
                    Problem.TwoRoles,
                    $"'{name}' has an equation, and is held fixed on {held.Where}",
                    "remove one of the two"
                );
            }
        }

        foreach (var (name, given) in contents.Definitions)
        {
            var changing = contents.Reacting.GetValueOrDefault(name)
                ?? contents.Equations.GetValueOrDefault(name)?.Place;
            if ((changing ?? contents.Declared.GetValueOrDefault(name)) is { } other)
            {
                var role = changing is null ? "a parameter" : "a species";
                contents.Report(
                    given.Place,
                    Problem.TwoRoles,
                    $"'{name}' is defined here, and is {role} on {other.Where}",
                    "rename one of the two"
                );
            }
        }
    }

    private void CheckValues()
    {
        foreach (var (name, place) in contents.Declared)
        {
            var isUsed =
                contents.Uses.ContainsKey(name) || contents.Species.ContainsKey(name) || contents.MayBeUnread(name);
            if (contents.IsVariable(name))
            {
                contents.Report(
                    place,
                    Problem.TwoRoles,
                    $"'{name}' is a species, not a parameter",
                    contents.WithoutKeyword.ContainsKey(name)
                        ? $"for its initial value, write: init {place.Text} = …  or, for an equation: {place.Text}' = …  or, for a reaction, use <->"
                        : $"write 'init {place.Text} = …' for its initial value, or 'const {place.Text}' to hold it fixed"
                );
            }
            else if (contents.WithoutKeyword.ContainsKey(name) && (!isUsed || !contents.Values[name].Value.IsNumber))
            {
                contents.Report(
                    place,
                    Problem.UnknownStatement,
                    "this assignment has no keyword, and '=' is an arrow only on a line with '@'",
                    !isUsed && Spelling.Nearest(name, ["eps", .. contents.Uses.Keys]) is { } meant
                        ? $"did you mean '{meant}'? {place.Write(meant)}"
                        : "start the line with 'param' for a value or 'let' for a definition, or write <-> for a reaction"
                );
            }
            else if (
                !isUsed
                && contents.Fixed.ContainsKey(name)
                && !contents.Values.ContainsKey(name)
                && place.Text[0] != '"'
            )
            {
                contents.ReportUnknownSpecies(name, place);
            }
        }

        foreach (var (name, given) in contents.Initials)
        {
            if (!contents.Fixed.ContainsKey(name))
            {
                RequireVariable(name, given.Place, "have an initial value", $"write 'param {given.Place.Text} = …' for a parameter's value");
            }
            else if (!contents.Values.TryAdd(name, given))
            {
                contents.Report(
                    given.Place,
                    Problem.GivenTwice,
                    $"'{name}' already has a value, on {contents.Values[name].Place.Where}",
                    "remove one of the two"
                );
            }
        }
    }

    private void RequireVariable(string name, Place place, string privilege, string remedy)
    {
        if (contents.IsVariable(name))
        {
            return;
        }

        if (contents.IsDeclared(name) || contents.Uses.ContainsKey(name))
        {
            if (!contents.MayBeUnread(name))
            {
                contents.Report(
                    place,
                    Problem.TwoRoles,
                    $"'{name}' is no species that changes, so it cannot {privilege}",
                    remedy
                );
            }
        }
        else
        {
            contents.ReportUnknownSpecies(name, place);
        }
    }
}
