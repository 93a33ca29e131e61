using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>The errors that show only once the whole file is read: a name in two roles, or in none.</summary>
internal sealed class NameChecks(Draft draft)
{
    private DiagnosticLog Log => draft.Log;

    public void Run()
    {
        CheckRoles();
        CheckValues();
        foreach (var (name, given) in draft.Scales)
        {
            RequireVariable(name, given.Place, "be small", "a parameter is made small with eps, as in: let K = eps*K0");
        }

        foreach (var (name, given) in draft.Charts.Where(chart => chart.Level == 1).SelectMany(chart => chart.Assignments))
        {
            RequireVariable(name, given.Place, "be given by a chart", "a chart gives species in terms of its coordinates");
        }

        foreach (var (name, place) in draft.Uses)
        {
            if (name is [.. var stem, '\''] && draft.IsVariable(stem) && !draft.Species.ContainsKey(name) && !draft.IsDeclared(name))
            {
                Log.Add(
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
        foreach (var (name, given) in draft.Equations)
        {
            if (draft.Reacting.TryGetValue(name, out var reaction))
            {
                Log.Add(
                    given.Place,
                    Problem.TwoRoles,
                    $"'{name}' has an equation, and also takes part in the reaction on {reaction.Where}",
                    $"write these terms as reactions, such as: 0 -> {given.Place.Text} @ rate …"
                );
            }
            else if (draft.Fixed.TryGetValue(name, out var held))
            {
                Log.Add(given.Place, Problem.TwoRoles, $"'{name}' has an equation, and is held fixed on {held.Where}", "remove one of the two");
            }
        }

        foreach (var (name, given) in draft.Definitions)
        {
            var changing = draft.Reacting.GetValueOrDefault(name) ?? draft.Equations.GetValueOrDefault(name)?.Place;
            if ((changing ?? draft.Declared.GetValueOrDefault(name)) is { } other)
            {
                var role = changing is null ? "a parameter" : "a species";
                Log.Add(given.Place, Problem.TwoRoles, $"'{name}' is defined here, and is {role} on {other.Where}", "rename one of the two");
            }
        }
    }

    private void CheckValues()
    {
        foreach (var (name, place) in draft.Declared)
        {
            var isUsed = draft.Uses.ContainsKey(name) || draft.Species.ContainsKey(name) || draft.MayBeUnread(name);
            if (draft.IsVariable(name))
            {
                Log.Add(
                    place,
                    Problem.TwoRoles,
                    $"'{name}' is a species, not a parameter",
                    draft.Bare.ContainsKey(name)
                        ? $"for its initial value, write: init {place.Text} = …  or, for an equation: {place.Text}' = …  or, for a reaction, use <->"
                        : $"write 'init {place.Text} = …' for its initial value, or 'const {place.Text}' to hold it fixed"
                );
            }
            else if (draft.Bare.ContainsKey(name) && (!isUsed || !draft.Values[name].Value.IsNumber))
            {
                Log.Add(
                    place,
                    Problem.UnknownStatement,
                    "this assignment has no keyword, and '=' is an arrow only on a line with '@'",
                    !isUsed && Spelling.Nearest(name, ["eps", .. draft.Uses.Keys]) is { } meant
                        ? $"did you mean '{meant}'? {place.Write(meant)}"
                        : "start the line with 'param' for a value or 'let' for a definition, or write <-> for a reaction"
                );
            }
            else if (!isUsed && draft.Fixed.ContainsKey(name) && !draft.Values.ContainsKey(name) && place.Text[0] != '"')
            {
                draft.ReportUnknownSpecies(name, place);
            }
        }

        foreach (var (name, given) in draft.Initials)
        {
            if (!draft.Fixed.ContainsKey(name))
            {
                RequireVariable(name, given.Place, "have an initial value", $"write 'param {given.Place.Text} = …' for a parameter's value");
            }
            else if (!draft.Values.TryAdd(name, given))
            {
                Log.Add(
                    given.Place,
                    Problem.GivenTwice,
                    $"'{name}' already has a value, on {draft.Values[name].Place.Where}",
                    "remove one of the two"
                );
            }
        }
    }

    private void RequireVariable(string name, Place place, string privilege, string remedy)
    {
        if (draft.IsVariable(name))
        {
            return;
        }

        if (draft.IsDeclared(name) || draft.Uses.ContainsKey(name))
        {
            if (!draft.MayBeUnread(name))
            {
                Log.Add(place, Problem.TwoRoles, $"'{name}' is no species that changes, so it cannot {privilege}", remedy);
            }
        }
        else
        {
            draft.ReportUnknownSpecies(name, place);
        }
    }
}
