using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Pictures;

namespace CrnTimescales.Reports.Ladders;

/// <summary>The modes' times against the time of the run, both logarithmic: as SVG, and on a grid.</summary>
internal sealed class LadderChart
{
    private const int Columns = 64;
    private const int MostRows = 20;
    private const int MostLines = 120;

    // Modes so much slower than the run are left out.
    private const double Beyond = 1e3;

    private readonly Ladder ladder;
    private readonly List<Modes> samples;
    private readonly double start;

    // The powers of ten between which the modes' times lie.
    private readonly int low;
    private readonly int high;

    private LadderChart(Ladder ladder, List<double> times)
    {
        (this.ladder, samples) = (ladder, [.. ladder.Samples.Where(modes => modes.Time > 0)]);
        start = Math.Min(samples[0].Time, ladder.Until / 10);
        (low, high) = (
            (int)Math.Floor(Math.Log10(times.Min()) - 0.01),
            (int)Math.Ceiling(Math.Log10(times.Max()) + 0.01)
        );
    }

    private enum Kind
    {
        Decays,
        Oscillates,
        Grows,
    }

    /// <summary>Null if there is no mode to draw.</summary>
    public static Gallery? Of(Ladder ladder)
    {
        var marks = ladder
            .Samples.Where(modes => modes.Time > 0)
            .SelectMany(modes => Marks(modes, ladder.Until))
            .ToList();
        if (marks.Count == 0)
        {
            return null;
        }

        var chart = new LadderChart(ladder, marks.ConvertAll(mark => mark.Time));
        const string Caption = "The modes' times along the run. A mode below the dotted line has had its time to act.";
        var isCut = ladder.Samples.Any(modes =>
            modes.Values.Where((_, k) => modes.Rate(k) * ladder.Until is > 0 and < 1 / Beyond).Any()
        );
        var caption = Prose.Join(
            Caption,
            isCut ? "Those over a thousand times slower than the run are not drawn." : null
        );
        var figure = PicturesSection.Plotted("timescales", (chart.Plot(), caption)) with { Data = null };
        return new([figure]) { WithoutSvg = [chart.OnGrid(), new Paragraph(caption)] };
    }

    private static IEnumerable<(int Rank, double Time, Kind Kind)> Marks(Modes modes, double until)
    {
        Kind KindOf(Complex value) =>
            Modes.Grows(value, modes.Rate(0)) ? Kind.Grows
            : Mode.Turns(value) ? Kind.Oscillates
            : Kind.Decays;
        return modes
            .Values.Select((value, k) => (Rank: k, Time: 1 / modes.Rate(k), KindOf(value)))
            .Where(mark => mark.Time <= Beyond * until);
    }

    private string Title(string name) => ladder.Network.ShownUnits.Headed(name, Dimension.OfTime);

    private Plot Plot()
    {
        var marks = samples
            .SelectMany(
                modes => Marks(modes, ladder.Until),
                (modes, mark) => (At: modes.Time, mark.Rank, mark.Time, mark.Kind)
            )
            .ToList();
        var lines = marks.ToLookup(mark => mark.Rank);
        var pen = new Pen(Colour.Series(0), lines.Count > 30 ? 0.7 : 1.6);

        // Lines that would run together are drawn once, so that no mode that stands apart is lost.
        var drawn = lines.DistinctBy(line =>
            lines.Count <= MostLines ? (line.Key, 0) : (Height(line.First().Time), Height(line.Last().Time))
        );
        int Height(double time) => (int)(MostLines * (Math.Log10(time) - low) / (high - low));
        IEnumerable<Curve> Dotted(Kind kind, string name, int colour)
        {
            var points = marks
                .Where(mark => mark.Kind == kind)
                .DistinctBy(mark => (mark.At, Height(mark.Time)))
                .ToList();
            return points.Count == 0
                ? []
                :
                [
                    new(
                        new(Colour.Series(colour), 3),
                        [.. points.SelectMany(mark => new[] { new[] { mark.At, mark.Time }, null })]
                    )
                    {
                        Name = name,
                        Dots = Dots.All,
                    },
                ];
        }

        return new(
            "The times of the modes along the run",
            [
                new(Title("time of the run"), new(start, 1.0001 * ladder.Until), IsLog: true),
                new(Title("time of the mode"), new(Math.Pow(10, low), Math.Pow(10, high)), IsLog: true),
            ],
            [
                new(
                    new(Colour.Faint, 1, "2 4"),
                    [
                        [start, start],
                        [ladder.Until, ladder.Until],
                    ]
                ),
                .. samples.Count == 1 ? Dotted(Kind.Decays, "decays", 0) : [new(pen, []) { Name = "a mode" }],
                .. drawn.Select(line => new Curve(
                    pen,
                    [
                        .. samples.Select(modes =>
                            line.Where(mark => mark.At == modes.Time)
                                .Select(mark => new[] { mark.At, mark.Time })
                                .FirstOrDefault()
                        ),
                    ]
                )),
                .. Dotted(Kind.Oscillates, "oscillates", 2),
                .. Dotted(Kind.Grows, "grows", 1),
            ]
        )
        {
            Bands =
            [
                .. ladder
                    .Snapshots.Select(snapshot => snapshot.Phase)
                    .OfType<Phase>()
                    .Where(_ => ladder.Snapshots.Length > 1)
                    .Select(
                        (phase, k) =>
                            new Band(
                                Math.Max(phase.From, start),
                                phase.To,
                                Colour.Faint,
                                $"phase {Figures.Count(k + 1)}",
                                Colour.Faint,
                                k % 2 * 0.08
                            )
                    ),
            ],
        };
    }

    private GridChart OnGrid()
    {
        var perDecade =
            high - low > MostRows
                ? 1.0 / (((high - low) / MostRows) + 1)
                : Math.Clamp((MostRows - 4) / (high - low), 1, 4);
        int Row(double time) => (int)Math.Round((Math.Log10(time) - low) * perDecade);
        double TimeAt(int column) => start * Math.Pow(ladder.Until / start, column / (Columns - 1.0));
        int Column(double time) =>
            (int)Math.Round((Columns - 1) * Math.Log(time / start) / Math.Log(ladder.Until / start));
        var rows = Enumerable
            .Range(0, Row(Math.Pow(10, high)) + 1)
            .Select(_ => new string(' ', Columns).ToCharArray())
            .ToList();
        for (var column = 0; column < Columns; column++)
        {
            if (column % 2 == 0 && rows.ElementAtOrDefault(Row(TimeAt(column))) is { } diagonal)
            {
                diagonal[column] = '.';
            }

            // Between two samples the nearer is drawn. A few snapshots say nothing of the times between them.
            var nearest = samples.MinBy(modes => Math.Abs(Math.Log(modes.Time / TimeAt(column))))!;
            var marks =
                samples.Count > ladder.Snapshots.Length || Column(nearest.Time) == column
                    ? Marks(nearest, ladder.Until)
                    : [];
            var brief = samples
                .Where(modes => modes != nearest && Column(modes.Time) == column)
                .SelectMany(modes => Marks(modes, ladder.Until))
                .Where(mark => mark.Kind != Kind.Decays);
            foreach (var cell in marks.Concat(brief).GroupBy(mark => Row(mark.Time), mark => mark.Kind))
            {
                rows[cell.Key][column] = cell.Max() switch
                {
                    Kind.Grows => '+',
                    Kind.Oscillates => '~',
                    _ => cell.Count() switch
                    {
                        1 => '-',
                        < 5 => '=',
                        _ => '#',
                    },
                };
            }
        }

        var powers = Enumerable
            .Range(-120, 240)
            .Select(power => (Value: Math.Pow(10, power), Text: Figures.Write(Math.Pow(10, power), 1), Power: power))
            .ToList();
        var stride = Math.Log10(ladder.Until / start) > 8 ? 2 : 1;
        (char Sign, string Meaning)[] keys =
        [
            ('-', "a mode"),
            ('=', "two to four"),
            ('#', "more"),
            ('~', "oscillates"),
            ('+', "grows"),
        ];
        return new(Title("time of the mode"), Title("time of the run"), [.. rows.Select(row => new string(row))])
        {
            RowLabels =
            [
                .. powers
                    .Where(one =>
                        one.Power >= low
                        && one.Power <= high
                        && double.IsInteger(Math.Round((one.Power - low) * perDecade, 6))
                    )
                    .Select(one => (Row(one.Value), one.Text)),
            ],
            ColumnLabels =
            [
                .. powers
                    .Where(one =>
                        one.Power % stride == 0 && one.Value > 0.999 * start && one.Value < 1.001 * ladder.Until
                    )
                    .Select(one => (Column(one.Value), one.Text)),
            ],
            Keys = [.. keys.Where(key => rows.Exists(row => row.Contains(key.Sign)))],
        };
    }
}
