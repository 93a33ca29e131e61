using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>Makes one reaction of its equation and the lines under it.</summary>
internal sealed class ChemkinReaction(Stretch at, ChemkinEquation equation, ChemkinOptions options, GasLog log)
{
    private ChemkinSide Left => equation.Left;

    private RateUnits Units => options.Units;

    public static void Read(
        List<Stretch> lines,
        SpeciesNames names,
        RateUnits units,
        ReactionList reactions,
        GasLog log
    )
    {
        var (at, numbers) = ChemkinEquation.Split(lines[0]);
        var (equation, options) = (ChemkinEquation.Parse(at, names), new ChemkinOptions(names, units, log));
        lines[1..].ForEach(options.Read);
        reactions.Add(
            new ChemkinReaction(at, equation, options, log).Build(reactions.NextNumber, numbers),
            at,
            options.IsDuplicate
        );
    }

    private static ImmutableArray<(string, double)> Pairs(OrderedDictionary<string, double> values) =>
        values.Count == 0 ? [] : [.. values.Select(pair => (pair.Key, pair.Value))];

    private GasReaction Build(int number, double[] numbers)
    {
        if ((Left.HasM, Left.Partner) != (equation.Right.HasM, equation.Right.Partner))
        {
            throw at.Refuse(
                GasProblems.Conflict("the two sides have different third bodies", "write the same +M or (+M) on each")
            );
        }

        if (Left.HasPhoton)
        {
            throw at.Refuse(
                GasProblems.Unsupported(
                    "this reaction absorbs light",
                    "remove HV, and put the light's intensity into A"
                )
            );
        }

        var orders = Pairs(options.Orders);
        var rate = Rate(numbers, RateUnits.Order(Left.Species, orders));
        return WithReverse(
            new(number, Left.Species, equation.Right.Species, rate) { ThirdBody = Body(rate), Orders = orders }
        );
    }

    private RateCoefficient Rate(double[] numbers, double order)
    {
        var (low, high) = (options["LOW"], options["HIGH"]);
        string?[] forms =
        [
            low is null ? null : "LOW",
            high is null ? null : "HIGH",
            options.Pressures.Count == 0 ? null : "PLOG",
            options["CHEB"] is null ? null : "CHEB",
        ];
        var named = forms.OfType<string>().ToList();
        if (named.Count > 1)
        {
            throw at.Refuse(
                GasProblems.Conflict(
                    $"the reaction has both {named[0]} and {named[1]}",
                    "keep one form of its dependence on pressure"
                )
            );
        }

        if ((low ?? high) is { } limit)
        {
            var orders = RateUnits.Limits(order, high is not null);
            return Left.Partner is null
                ? throw options
                    .PlaceOf(named[0])
                    .Refuse(
                        GasProblems.Conflict(
                            $"{named[0]} stands under a reaction without (+M)",
                            "write (+M) on both sides of the equation, or remove this"
                        )
                    )
                : new Falloff(
                    Units.Read(high is null ? limit : numbers, orders.Low),
                    Units.Read(high ?? numbers, orders.High),
                    options.Broadening,
                    high is not null
                );
        }

        if (named.Count == 0 && Left.Partner is { } partner)
        {
            throw at.Refuse(
                GasProblems.Incomplete(
                    $"the reaction has (+{partner}), and no LOW line with its limit at low pressure",
                    $"add a line LOW /A b E/, or write +{partner} if the rate is proportional to it"
                )
            );
        }

        foreach (var unused in (string[])["TROE", "SRI", .. named is ["CHEB"] ? [] : (string[])["TCHEB", "PCHEB"]])
        {
            if (options[unused] is not null)
            {
                log.Add(
                    options.PlaceOf(unused),
                    GasProblems.Ignored(
                        $"{unused} means nothing for a rate of this form, and is passed over",
                        "remove it, or add the lines that it belongs to"
                    )
                );
            }
        }

        if (named.Count > 0 && (Left.HasM || Left.Partner is not (null or "M")))
        {
            log.Add(
                at,
                GasProblems.Ignored(
                    $"the third body is passed over, since {named[0]} gives the whole dependence on pressure",
                    "remove it from both sides"
                )
            );
        }

        return named switch
        {
            ["PLOG"] => RateChecks.Table([
                .. options.Pressures.Select(row =>
                    (row[0] * GasMechanism.Atmosphere, Units.Read(row.AsSpan(1), order))
                ),
            ]),
            ["CHEB"] => Chebyshev(order),
            _ => Units.Read(numbers, order + (Left.HasM ? 1 : 0)),
        };
    }

    private ChebyshevFit Chebyshev(double order)
    {
        var (numbers, place) = (options.Chebyshev, options.PlaceOf("CHEB"));
        if (
            numbers is not [>= 1 and var rows, >= 1 and var columns, ..]
            || !double.IsInteger(rows)
            || !double.IsInteger(columns)
            || rows * columns != numbers.Count - 2
        )
        {
            throw place.Refuse(
                GasProblems.Incomplete(
                    numbers.Count < 2
                        ? "CHEB lacks its two counts"
                        : FormattableString.Invariant(
                            $"CHEB announces {numbers[0]} by {numbers[1]} coefficients, and has {numbers.Count - 2}"
                        ),
                    "give the counts for temperature and for pressure, and then that many coefficients"
                )
            );
        }

        // Without them, the ranges are Chemkin's defaults.
        var (temperatures, pressures) = (options["TCHEB"] ?? [300, 2500], options["PCHEB"] ?? [0.001, 100]);
        if (options["TCHEB"] is null || options["PCHEB"] is null)
        {
            log.Add(
                place,
                GasProblems.Doubtful(
                    "the fit lacks TCHEB or PCHEB, whose defaults are 300 to 2500 K and 0.001 to 100 atm",
                    "give both ranges"
                )
            );
        }

        return new(
            (temperatures[0], temperatures[1]),
            (pressures[0] * GasMechanism.Atmosphere, pressures[1] * GasMechanism.Atmosphere),
            RateUnits.Scaled(
                [.. numbers.Skip(2).Chunk((int)columns).Select(row => row.ToImmutableArray())],
                Units.Factor(order)
            )
        );
    }

    private ThirdBody? Body(RateCoefficient rate)
    {
        var given = Pairs(options.Efficiencies);
        if (rate is Falloff && Left.Partner is { } partner and not "M")
        {
            return options.Efficiencies.Keys.All(name => name == partner)
                ? new(given.IsEmpty ? [(partner, 1)] : given, 0)
                : throw options.FirstEfficiency.Refuse(
                    GasProblems.Conflict(
                        $"the reaction has efficiencies, and (+{partner}) as its only third body",
                        "write (+M), or remove them"
                    )
                );
        }

        if (rate is Falloff || rate is Arrhenius && Left.HasM)
        {
            return new(given);
        }

        if (!given.IsEmpty)
        {
            log.Add(
                options.FirstEfficiency,
                GasProblems.Ignored(
                    "the efficiencies are passed over, since the rate has no third body",
                    "remove them, or give the reaction its M"
                )
            );
        }

        return null;
    }

    private GasReaction WithReverse(GasReaction forward)
    {
        var (given, orders) = (options["REV"], Pairs(options.ReverseOrders));
        if (equation.Right.HasPhoton && equation.IsReversible)
        {
            log.Add(
                at,
                GasProblems.Doubtful(
                    "this reaction gives off light, and is taken to run forwards only",
                    "write it with =>"
                )
            );
        }

        if (given is [0, ..] || given is null && (!equation.IsReversible || equation.Right.HasPhoton))
        {
            return orders.IsEmpty || given is not null
                ? forward
                : throw options
                    .PlaceOf("RORD")
                    .Refuse(
                        GasProblems.Conflict(
                            "RORD stands under a reaction that runs forwards only",
                            "write <=>, or remove it"
                        )
                    );
        }

        var (order, reaction) = (
            RateUnits.Order(forward.Products, orders),
            forward with
            {
                IsReversible = true,
                ReverseOrders = orders,
            }
        );
        if (given is null)
        {
            // Only then has k over the equilibrium constant the dimension that the reverse rate needs.
            var change = RateUnits.Order(forward.Products, []) - RateUnits.Order(forward.Reactants, []);
            return Math.Abs(order - RateUnits.Order(forward.Reactants, forward.Orders) - change) < 1e-9
                ? reaction
                : throw at.Refuse(
                    GasProblems.Conflict(
                        "with these orders the reverse rate cannot follow from equilibrium: it would depend on the units",
                        "write =>, give REV, or shift the orders of both directions alike with FORD and RORD"
                    )
                );
        }

        if (forward.Rate is not Arrhenius)
        {
            log.Add(
                options.PlaceOf("REV"),
                GasProblems.Doubtful(
                    "REV is taken to hold at every pressure, although the forward rate depends on it",
                    "remove REV, so that the reverse rate follows from equilibrium"
                )
            );
        }

        return reaction with
        {
            Reverse = Units.Read(given, order + (forward is { Rate: Arrhenius, ThirdBody: not null } ? 1 : 0)),
        };
    }
}
