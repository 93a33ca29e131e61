using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Laws;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The plots of a rate law against a concentration.</summary>
internal sealed class LawPlots(LawPictureData data, UnitSystem? units, Typesetter typesetter)
{
    private static readonly Pen Law = new(Colour.Series(0), 2.6);
    private static readonly Pen Guide = new(Colour.Faint, 1);

    public (Plot Plot, Prose Caption) Rate(RateCurve curve)
    {
        var (surface, varied, end) = (curve.Surface, Key(curve.Surface, curve.Varied), curve.Points[^1][0]);
        var rates = curve.Points.Select(point => point[1]).Where(double.IsFinite).Order().ToList();

        // A rate that grows without bound must not flatten the rest.
        var top =
            curve.Unsteady is not null || curve.Low?.Order.Sign < 0
                ? 1.5 * rates[rates.Count * 9 / 10]
                : 1.2 * rates[^1];
        Curve[] Limit(Asymptote? limit, string where, int colour) =>
            limit is null || !curve.Bends
                ? []
                :
                [
                    new(
                        new(Colour.Series(colour), 1.6, "6 4"),
                        [.. curve.Points.Select(point => new[] { point[0], limit.At(point[0]) })]
                    )
                    {
                        Name = where + varied + $": order {limit.Order}".Replace('-', '−'),
                    },
                ];
        var plot = new Plot(
            "The rate against a concentration",
            [
                new(varied + Unit(Dimension.OfConcentration), new(0, end)),
                new(RateKey(surface) + Unit(Dimension.OfRate), new(Math.Max(-top, Math.Min(0, rates[0])), top)),
            ],
            [
                new(Law, curve.Points) { Name = "the law" },
                .. Limit(curve.Low, "low ", 1),
                .. Limit(curve.High, "high ", 2),
            ]
        )
        {
            Bands = curve.Unsteady is { } past
                ? [new(past.Min, past.Max, Colour.Series(1), "no steady state", Colour.Faint, 0.15)]
                : [],
        };
        var limits =
            plot.Curves.Length > 1
                ? Prose.Of(
                    $"The dashed {English.Agree(plot.Curves.Length - 1, "line is its limit", "lines are its limits")}."
                )
                : null;
        var order =
            !curve.Bends && curve.Low is { } same
                ? Prose.Of($"At both ends it is of order {same.Order.ToString()}.")
                : null;
        return (
            plot,
            Caption(
                Prose.Of($"The rate against {Symbol(surface, curve.Varied)}{Others(surface, curve.Varied)}."),
                limits,
                order
            )
        );
    }

    public (Plot Plot, Prose Caption) FallOff(FallOff curve)
    {
        var (surface, least, most) = (curve.Surface, curve.Points[0][0], curve.Points[^1][0]);
        var dimension = Dimension.OfConstant(curve.Orders.Aggregate(Rational.Zero, (sum, one) => sum + one.Order));
        var (body, bottom) = (Key(surface, curve.Body), curve.Points[0][1]);
        static Label Constant(string index) => new([new("k", IsItalic: true), new(index, -1)]);
        var plot = new Plot(
            "The fall-off curve",
            [
                new(body + Unit(Dimension.OfConcentration), new(least, most), IsLog: true),
                new(Constant("eff") + Unit(dimension), new(bottom, 4 * curve.High), IsLog: true),
            ],
            [
                new(Law, curve.Points) { Name = "the law" },
                new(
                    new(Colour.Series(1), 1.6, "6 4"),
                    [
                        [least, curve.Low * least],
                        [most, curve.Low * most],
                    ]
                )
                {
                    Name = "low pressure: " + Constant("0") + body,
                },
                new(
                    new(Colour.Series(2), 1.6, "6 4"),
                    [
                        [least, curve.High],
                        [most, curve.High],
                    ]
                )
                {
                    Name = "high pressure: " + Constant("∞"),
                },
                new(
                    new(Colour.Ink, 1, "2 3"),
                    [
                        [curve.Half, curve.High / 2],
                        [curve.Half, bottom],
                    ]
                )
                {
                    Name = "half-way",
                    Dots = Dots.Start,
                },
            ]
        );
        var divisor = Expr.Product(curve.Orders.Select(one => Expr.Power(Symbol(surface, one.Place), one.Order)));
        var rate = Formula.Of(
            $"{new Words(surface.Sign < 0 ? "−" : "")}{new TimeDerivative(surface.Law.Names[surface.Target])}"
        );
        return (
            plot,
            Caption(
                Prose.Of($"The fall-off curve, on logarithmic axes. The effective constant is {rate} over {divisor}."),
                Prose.Of(
                    $"At high pressure it tends to {Figures.Short(curve.High) + units.Suffix(dimension)}, and it is "
                        + $"half of that at {Stated(surface, curve.Body, curve.Half)}."
                )
            )
        );
    }

    public (Plot Plot, Prose Caption) Reciprocal(ReciprocalLines family)
    {
        var (surface, lines) = (family.Surface, family.Lines);
        var left = -1.15 / lines.Min(line => line.Km);
        var right = Math.Max(-1.2 * left, 2 / lines[0].Km);
        var top = 1.05 * lines.Max(line => line.At(right));
        var bottom = -0.12 * top;
        IEnumerable<Curve> Drawn(ReciprocalLine line, int k) =>
            [
                new(
                    new(Colour.Series(k), 2.2),
                    [
                        [0, line.Intercept],
                        [right, line.At(right)],
                    ]
                )
                {
                    Name = family.By is { } by
                        ? Key(surface, by) + " = " + Label.Number(line.Level) + units.Suffix(Dimension.OfConcentration)
                        : null,
                    Dots = Dots.Start,
                    Group = k,
                },
                new(
                    new(Colour.Series(k), 1.3, "5 4"),
                    [
                        [0, line.Intercept],
                        [left, line.At(left)],
                    ]
                )
                {
                    Group = k,
                },
                new(
                    new(Colour.Series(k)),
                    [
                        [-1 / line.Km, 0],
                    ]
                )
                {
                    Dots = Dots.All,
                    Group = k,
                },
            ];
        var plot = new Plot(
            "The Lineweaver-Burk plot",
            [
                new("1/" + Key(surface, family.Substrate) + Unit(Dimension.OfConcentration.Pow(-1)), new(left, right)),
                new("1/" + new Label([new("v", IsItalic: true)]) + Unit(Dimension.OfRate.Pow(-1)), new(bottom, top)),
            ],
            [
                new(
                    Guide,
                    [
                        [0, bottom],
                        [0, top],
                    ]
                ),
                new(
                    Guide,
                    [
                        [left, 0],
                        [right, 0],
                    ]
                ),
                .. lines.SelectMany(Drawn),
            ]
        );
        var levels = family.By is { } other
            ? Prose.Of($" at {English.Number(lines.Length)} levels of {Symbol(surface, other)}")
            : null;
        var rate = Formula.Of(
            $"v = {new Words(surface.Sign < 0 ? "−" : "")}{new TimeDerivative(surface.Law.Names[surface.Target])}"
        );
        return (
            plot,
            Caption(
                Prose.Of($"The Lineweaver-Burk plot of {rate}{levels}{Others(surface, family.Substrate, family.By)}."),
                Prose.Of($"A line cuts the axes at its apparent $1 /V_max$ and $-1 /K_m$."),
                family.Pattern switch
                {
                    LinePattern.MeetOnRateAxis => Prose.Of($"The lines meet on the $1 /v$ axis."),
                    LinePattern.Parallel => "The lines are parallel.",
                    LinePattern.MeetOnSubstrateAxis => "With these values the lines meet on the horizontal axis.",
                    LinePattern.MeetOnTheLeft => Prose.Of($"The lines meet to the left of the $1 /v$ axis."),
                    _ => null,
                }
            )
        );
    }

    private static Expr Symbol(RateSurface surface, int place) => Expr.Symbol(surface.Law.Names[place]);

    private Prose Caption(params IEnumerable<Prose?> sentences) =>
        Prose.Join([.. sentences, data.IsIllustrative ? "The values are illustrative." : null]);

    private Label Key(RateSurface surface, int place) => Label.Concentration(typesetter, surface.Law.Names[place]);

    private Label RateKey(RateSurface surface) =>
        (surface.Sign < 0 ? "−d" : "d") + Key(surface, surface.Target) + "/dt";

    private string Unit(Dimension dimension) => units.Headed("", dimension);

    private Prose Stated(RateSurface surface, int place, double value) =>
        Formula.Of($"{(Formula)Symbol(surface, place)} = {new Words(units.Measure(value, 1, 0))}");

    private Prose? Others(RateSurface surface, params int?[] varied) =>
        data.Places.Where(place => !varied.Contains(place)).ToList() is [_, ..] others
            ? Prose.Of($", with {Prose.List(others, place => Stated(surface, place, surface.Given[place]))}")
            : null;
}
