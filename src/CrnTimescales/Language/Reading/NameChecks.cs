using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>The errors that show only once the whole file is read: a name in two roles, or in none.</summary>
internal sealed class NameChecks(Draft draft)
{
    private DiagnosticLog Log => draft.Log;

    public static InputException UnknownFunction(Place call)
    {
        var name = call with { End = call.Start + call.Text.AsSpan().IndexOfAny(" ([{") };
        return name.Text.Length > 2 && Spelling.Nearest(name.Text, Functions.Names) is { } meant
            ? name.Refuse(Problem.UnknownFunction, $"{name.Quoted} is no function; did you mean '{meant}'?", name.Write(meant))
            : name.Refuse(Problem.UnknownFunction, $"{name.Quoted} is no function", "for a product, " + name.Write(name.Text + "*"));
    }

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

        var hasIons = draft.Presumptions.Count > 0 && draft.Species.Keys.Any(name => name[^1] is '+' or '-');
        draft.Presumptions.ForEach(presumption => Check(presumption, hasIons));
        foreach (var (name, place) in draft.Uses)
        {
            if (name is [.. var stem, '\''] && draft.IsVariable(stem) && !draft.Species.ContainsKey(name) && !IsDeclared(name))
            {
                Log.Add(place, Problem.BadDerivative, $"the derivative {name} cannot stand in an expression", $"write out the right-hand side of {stem}");
            }
        }
    }

    private bool IsDeclared(string name) => draft.Declared.ContainsKey(name) || draft.Definitions.ContainsKey(name);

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
                    $"write these terms as reactions, such as: 0 -> {given.Place.Text} @ rate …");
            }
            else if (draft.Fixed.TryGetValue(name, out var held))
            {
                Log.Add(given.Place, Problem.TwoRoles, $"'{name}' has an equation, and is held fixed on {held.Where}", "remove one of the two");
            }
        }

        foreach (var (name, given) in draft.Definitions)
        {
            var changing = draft.Reacting.GetValueOrDefault(name) ?? draft.Equations.GetValueOrDefault(name)?.Place;
            if ((changing ?? draft.Declared.GetValueOrDefault(name) ?? draft.Values.GetValueOrDefault(name)?.Place) is { } other)
            {
                var role = changing is null ? "a parameter" : "a species";
                Log.Add(given.Place, Problem.TwoRoles, $"'{name}' is defined here, and is {role} on {other.Where}", "rename one of the two");
            }
        }
    }

    private void CheckValues()
    {
        foreach (var (name, place) in draft.Declared.Concat(draft.Values.Select(value => KeyValuePair.Create(value.Key, value.Value.Place))).DistinctBy(d => d.Key))
        {
            var isUsed = draft.Uses.ContainsKey(name) || draft.Species.ContainsKey(name) || draft.MayBeUnread(name);
            if (draft.IsVariable(name))
            {
                Log.Add(place, Problem.TwoRoles, $"'{name}' is a species, not a parameter", draft.Bare.ContainsKey(name)
                    ? $"for its initial value, write: init {place.Line.Whole.With(place.Line.Text)}; for a reaction, use an arrow; for an equation, {place.Text}' = …"
                    : $"write 'init {place.Text} = …' for its initial value, or 'const {place.Text}' to hold it fixed");
            }
            else if (draft.Bare.ContainsKey(name) && (!isUsed || !draft.Values[name].Value.IsNumber))
            {
                Log.Add(place, Problem.UnknownStatement, "this assignment has no keyword, and '=' is an arrow only on a line with '@'",
                    !isUsed && Spelling.Nearest(name, ["eps", .. draft.Uses.Keys]) is { } meant
                        ? $"did you mean '{meant}'? {place.Write(meant)}"
                        : "start the line with 'param' for a value or 'let' for a definition, or write <-> for a reaction");
            }
            else if (!isUsed && draft.Fixed.ContainsKey(name) && !draft.Values.ContainsKey(name) && place.Text[0] != '"')
            {
                UnknownSpecies(name, place);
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
                Log.Add(given.Place, Problem.GivenTwice, $"'{name}' already has a value, on {draft.Values[name].Place.Where}", "remove one of the two");
            }
        }
    }

    private void RequireVariable(string name, Place place, string privilege, string remedy)
    {
        if (draft.IsVariable(name))
        {
            return;
        }

        if (IsDeclared(name) || draft.Uses.ContainsKey(name))
        {
            if (!draft.MayBeUnread(name))
            {
                Log.Add(place, Problem.TwoRoles, $"'{name}' is no species that changes, so it cannot {privilege}", remedy);
            }
        }
        else
        {
            UnknownSpecies(name, place);
        }
    }

    private void UnknownSpecies(string name, Place place)
    {
        if (!draft.MayBeUnread(name))
        {
            var meant = Spelling.Nearest(name, draft.Species.Keys) ?? (name.TrimEnd('0', '_') is var stem && draft.Species.ContainsKey(stem) ? stem : null);
            Log.Add(
                place,
                Problem.UnknownSpecies,
                $"no reaction or equation has a species '{name}'" + (meant is null ? "" : $"; did you mean '{meant}'?"),
                meant is null ? $"remove it, or declare it with: species {place.Text}" : place.Write(place.Text[0] == '[' ? $"[{meant}]" : meant));
        }
    }

    private void Check(Presumption presumption, bool hasIons)
    {
        var (name, usage, place) = presumption;
        var isKnown = draft.Species.ContainsKey(name) || IsDeclared(name);
        switch (usage)
        {
            case Usage.Concentration when !isKnown && (name.Contains('-') || Spelling.Nearest(name, name.Length > 2 ? draft.Species.Keys : []) is not null):
                UnknownSpecies(name, place);
                break;
            case Usage.Concentration when !isKnown && !draft.MayBeUnread(name):
                Log.Add(place, Problem.OrdinaryName, $"no reaction changes '{name}', so it is a constant", $"if that is meant, add the line: const {name}");
                break;
            case Usage.Call or Usage.FunctionOfTime when !isKnown && !draft.MayBeUnread(name + " "):
                Log.Add(UnknownFunction(place).Diagnostics[0], place.Line);
                break;
            case Usage.FunctionOfTime when !draft.Species.ContainsKey(name) && !draft.Definitions.ContainsKey(name):
                Log.Add(UnknownFunction(place).Diagnostics[0], place.Line);
                break;
            case Usage.Exponent when draft.Species.ContainsKey(name) && !place.Line.Text.StartsWith("param", StringComparison.Ordinal)
                && !place.Line.Text.StartsWith("init", StringComparison.Ordinal):
                Log.Add(place, Problem.DoubtfulReading, $"{place.Quoted} is a number here, though '{name}' is a species",
                    $"for a product, {place.Write(place.Text[..^name.Length] + "*" + name)}  or else: {place.With(place.Text.Insert(place.Text.Length - name.Length + 1, "+"))}");
                break;
            case Usage.LongArrow when hasIons:
                Log.Add(place, Problem.Ambiguous, $"this dash may be the charge of {name}-, or part of the arrow", $"{place.Write(place.Text + " ")}  or: {place.With(place.Text[..^1] + " ")}");
                break;
            case Usage.TouchingPlus when hasIons:
                Log.Add(place, Problem.DoubtfulReading, "this '+' joins two species, and is no charge", $"for an ion, {place.Write(place.Text + " +")}  or else: {place.With(place.Text[..^1] + " +")}");
                break;
        }
    }
}
