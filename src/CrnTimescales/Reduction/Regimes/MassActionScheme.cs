using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>A step of mass action. Its sides list the places of their forms, in rising order.</summary>
/// <param name="Rate">Its flux.</param>
/// <param name="Constants">The names that are factors of its rate constant.</param>
/// <param name="From">Its reactants.</param>
/// <param name="To">Its products.</param>
internal sealed record SchemeStep(RationalFunction Rate, List<string> Constants, List<int> From, List<int> To)
{
    private bool UsesUpSomething => From.Exists(form => From.Count(one => one == form) > To.Count(one => one == form));

    /// <summary>Birth and death are no conversion, and so not each other's reverse.</summary>
    public bool Reverses(SchemeStep other) =>
        From.SequenceEqual(other.To) && To.SequenceEqual(other.From) && UsesUpSomething && other.UsesUpSomething;
}

/// <summary>
/// The reactions behind a field, read from the field alone, so that equations with their totals put in give the same
/// scheme as the network. Each step needs a rate constant of its own.
/// </summary>
/// <param name="Forms">The species, and then what is left of a total, such as e0 - C.</param>
/// <param name="Steps">Together they make the field.</param>
internal sealed record MassActionScheme(List<RationalFunction> Forms, List<SchemeStep> Steps)
{
    private const int LargestCoefficient = 9;

    /// <summary>Null if the field is not one of mass action.</summary>
    public static MassActionScheme? Of(GradedField graded)
    {
        var (rest, forms) = (graded.Exact, graded.Field.Species.ToList());
        var constants = graded.Network.Parameters.Select(one => graded.Variables.Find(one.Name)!.Value).ToList();
        var terms = new List<Process>();
        while (!rest.All(row => row.IsZero))
        {
            // A total such as e0 is linear in the field too, but has a rate constant beside it.
            var next = constants
                .Select(k => ProcessOf(graded, rest, k))
                .OfType<Process>()
                .MinBy(term => term.Constants.Count);
            if (next is null)
            {
                return null;
            }

            terms.Add(next);
            forms.AddRange([.. next.Reactants.Distinct().Except(forms)]);
            rest = [.. rest.Zip(next.Change, (row, change) => row - change * next.Rate)];
        }

        var steps = terms.ConvertAll(term => StepOf(graded, forms, term));
        return steps.Contains(null) ? null : new(forms, [.. steps.OfType<SchemeStep>()]);
    }

    private static Process? ProcessOf(GradedField graded, ImmutableArray<RationalFunction> rest, int constant)
    {
        var variables = graded.Variables;
        var column = rest.Select(row => variables.Partial(row, constant)).ToList();
        if (column.Find(entry => !entry.IsZero) is not { } lead || variables.DependsOn(lead, constant))
        {
            return null;
        }

        var (rate, reactants) = (graded.Ring.Variable(constant), new List<RationalFunction>());
        List<string> names = [variables.Name(constant)];
        foreach (var (factor, exponent) in lead.Factors())
        {
            if (factor is { TermCount: 1, Variables: [var only] } && variables[only].Role is Role.Parameter or Role.Eps)
            {
                names.Add(variables.Name(only));
                rate *= ((RationalFunction)factor).Pow(exponent);
            }
            else if (exponent > 0 && FormOf(graded, factor) is { } form)
            {
                reactants.AddRange(Enumerable.Repeat(form, exponent));
                rate *= form.Pow(exponent);
            }
            else
            {
                return null;
            }
        }

        var change = column.ConvertAll(entry => entry * graded.Ring.Variable(constant) / rate);
        return change.TrueForAll(entry => entry.IsConstant) ? new(rate, names, reactants, change) : null;
    }

    /// <summary>A species, or a constant less a sum of species, whichever its sign.</summary>
    private static RationalFunction? FormOf(GradedField graded, RationalFunction factor)
    {
        var slopes = graded.Species.Select(v => graded.Variables.Partial(factor, v)).Where(slope => !slope.IsZero);
        return graded.Field.Species.Contains(factor) ? factor
            : !slopes.Any() ? null
            : slopes.All(slope => slope.IsOne) ? -factor
            : slopes.All(slope => (-slope).IsOne) ? factor
            : null;
    }

    private static SchemeStep? StepOf(GradedField graded, List<RationalFunction> forms, Process term)
    {
        List<int> from = [.. term.Reactants.Select(form => forms.IndexOf(form)).Order()];
        var made = forms
            .Select(
                (form, place) =>
                    graded.Field.Space.LieDerivative(form, [.. term.Change]).Coefficient
                    + from.Count(one => one == place)
            )
            .ToList();
        return made.TrueForAll(count =>
            count is { IsInteger: true, Sign: >= 0 } && count <= (Rational)LargestCoefficient
        )
            ? new(
                term.Rate,
                term.Constants,
                from,
                [.. made.SelectMany((count, place) => Enumerable.Repeat(place, (int)count.Numerator))]
            )
            : null;
    }

    private sealed record Process(
        RationalFunction Rate,
        List<string> Constants,
        List<RationalFunction> Reactants,
        List<RationalFunction> Change
    );
}
