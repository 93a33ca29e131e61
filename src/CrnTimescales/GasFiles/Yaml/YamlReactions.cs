using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>Reads the reactions of one section.</summary>
/// <param name="names">The phase's species.</param>
/// <param name="skipsSpecies">Whether a reaction with another species is left out, and no mistake.</param>
/// <param name="skipsBodies">The same for an efficiency.</param>
/// <param name="reactions">Where they go.</param>
/// <param name="log">For warnings.</param>
internal sealed class YamlReactions(
    SpeciesNames names,
    bool skipsSpecies,
    bool skipsBodies,
    ReactionList reactions,
    GasLog log
)
{
    // Those that may be left out, so that a slip in one would change the rate without a word.
    private static readonly string[] Optional =
    [
        "efficiencies",
        "default-efficiency",
        "orders",
        "units",
        "Troe",
        "SRI",
        "Tsang",
    ];

    public void Read(YamlValue entry, YamlUnits units)
    {
        var written = entry.Require("equation");
        if (YamlEquation.Parse(written, Find) is not { } equation || Orders(entry) is not { } orders)
        {
            return;
        }

        if (equation.IsReversible && !orders.IsEmpty)
        {
            throw written.At.Refuse(
                GasProblems.Conflict(
                    "the reaction has orders of its own, and runs both ways",
                    "write =>, and the reverse as another reaction"
                )
            );
        }

        CheckKeys(entry);
        var form = YamlRates.FormOf(entry, equation);
        if (
            form is YamlRateForm.Falloff or YamlRateForm.Activated != equation.Partner is not null
                && !(form == YamlRateForm.Chebyshev && equation.Partner == "M")
            || equation.HasM && form is not (YamlRateForm.Arrhenius or YamlRateForm.Chebyshev)
        )
        {
            throw written.At.Refuse(
                GasProblems.Conflict(
                    "the third body of the equation does not fit the type of the rate",
                    "write (+M) for 'falloff' and 'chemically-activated', + M for 'three-body', and neither for the others"
                )
            );
        }

        var (left, right) = (equation.Left, equation.Right);
        var (body, collider) = Body(entry, equation, form, orders);
        if (collider is not null)
        {
            (left, right) = (NamedCollider.Without(left, collider), NamedCollider.Without(right, collider));
        }

        var order = RateUnits.Order(left, orders) + (form == YamlRateForm.Arrhenius && body is not null ? 1 : 0);
        reactions.Add(
            new(reactions.NextNumber, left, right, YamlRates.Read(entry, form, order, units.Within(entry)))
            {
                IsReversible = equation.IsReversible,
                ThirdBody = body,
                Orders = orders,
            },
            written.At,
            entry.Flag("duplicate")
        );
    }

    private string? Find(string name, Stretch at) =>
        skipsSpecies || skipsBodies && IsPartner(name, at) ? names.Find(name) : names.Require(name, at);

    private static bool IsPartner(string name, Stretch equation) =>
        equation.Chars.Contains($"(+{name})", StringComparison.Ordinal)
        || equation.Chars.Contains($"(+ {name})", StringComparison.Ordinal);

    private ImmutableArray<(string Name, double Order)>? Orders(YamlValue entry)
    {
        if (entry["orders"] is not { } given)
        {
            return [];
        }

        var orders = new OrderedDictionary<string, double>();
        foreach (var (key, value) in given.Entries)
        {
            if (Find(key.Text, key.At) is not { } name)
            {
                return null;
            }

            orders[name] = GasNumbers.Count(value.Number, value.At).ToDouble();
        }

        return [.. orders.Select(pair => (pair.Key, pair.Value))];
    }

    // The third body, and the species of the equation that it stands for.
    private (ThirdBody? Body, string? Collider) Body(
        YamlValue entry,
        YamlEquation equation,
        YamlRateForm form,
        ImmutableArray<(string Name, double Order)> orders
    )
    {
        var (listed, usual) = (entry["efficiencies"], entry["default-efficiency"]);
        var given = Efficiencies(listed);
        if (form != YamlRateForm.Chebyshev && (equation.HasM || equation.Partner == "M"))
        {
            return (new(given, usual?.Number ?? 1), null);
        }

        var type = entry["type"]?.Text;
        var collider =
            form != YamlRateForm.Arrhenius || type == "elementary" ? null
            : given is [var (only, _)]
            && equation.Left.Any(member => member.Name == only)
            && equation.Right.Any(member => member.Name == only)
                ? only
            : type?.StartsWith("three-body", StringComparison.Ordinal) == true
                ? NamedCollider.Common(equation.Left, equation.Right)
                    ?? throw entry["type"]!.At.Refuse(
                        GasProblems.Conflict(
                            "the reaction is 'three-body', and has no one third body",
                            "write + M on both sides of the equation"
                        )
                    )
            : NamedCollider.Find(equation.Left, equation.Right);
        var named = form == YamlRateForm.Chebyshev ? null : equation.Partner ?? collider;
        if (given.Any(one => one.Name != named) || usual is not null && (named is null || usual.Number != 0))
        {
            throw (listed ?? usual)!.At.Refuse(
                GasProblems.Conflict(
                    "the reaction has efficiencies, and no M in its rate",
                    "write + M or (+M) on both sides of the equation, or remove them"
                )
            );
        }

        // A collider that has neither an efficiency nor an order may stay among the reactants and the products.
        return
            named is not null
            && (collider is null || given is [{ Efficiency: not 1 }] || orders.Any(one => one.Name == named))
            ? (new(given.IsEmpty ? [(named, 1)] : given, 0), collider)
            : (null, null);
    }

    private ImmutableArray<(string Name, double Efficiency)> Efficiencies(YamlValue? listed)
    {
        if (listed is null)
        {
            return [];
        }

        var given = new OrderedDictionary<string, double>();
        foreach (var (key, value) in listed.Entries)
        {
            if ((skipsBodies || skipsSpecies ? names.Find(key.Text) : names.Require(key.Text, key.At)) is { } name)
            {
                given[name] = value.Number;
            }
        }

        return [.. given.Select(pair => (pair.Key, pair.Value))];
    }

    // Cantera lets an entry hold keys of the author's own.
    private void CheckKeys(YamlValue entry)
    {
        foreach (var (key, _) in entry.Entries)
        {
            if (
                key.Text is not ("equation" or "rate-constant" or "note" or "type" or "duplicate")
                && !Optional.Contains(key.Text)
                && Spelling.Nearest(key.Text, Optional) is { } meant
            )
            {
                log.Add(
                    key.At,
                    GasProblems.Ignored(
                        $"{GasProblems.Quote(key.Text)} is no key of a reaction, and is passed over",
                        $"did you mean '{meant}'?"
                    )
                );
            }
        }
    }
}
