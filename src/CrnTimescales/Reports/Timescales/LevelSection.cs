using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The detail of one slow manifold: its series, fibres, stability and branches.</summary>
internal sealed class LevelSection(Wording words, LevelFindings found, LeadingOrder outline)
{
    private const int MostFibreEntries = 24;

    private readonly Level level = found.Level;
    private readonly LevelSeries series = found.Series;
    private readonly LeadingTerms leading = new(found);

    public IEnumerable<Block> Blocks() =>
        [
            new Heading(
                1,
                Prose.Of(
                    $"Slow manifold {level.Number}: dimension {level.Space.Dimension}, "
                        + $"{BranchWording.Name(level.Stability.Kind)}"
                )
            ),
            .. words.InScaled(() =>
                [
                    .. Manifold(),
                    .. Flow(),
                    .. new StabilityWording(words).Blocks(level.Stability),
                    .. Fibres(),
                    .. Branches(),
                    .. new HiddenSection(words, found).Blocks(),
                    .. words.Meanings(),
                ]
            ),
            .. OtherLaws(),
            .. new ValiditySection(words, found).Blocks(),
            .. words.Meanings(),
        ];

    private IEnumerable<Block> Manifold()
    {
        var origin = level.Chart.IsUsers
            ? "On your chart, which was checked,"
            : level.Chart.Kind switch
            {
                ChartKind.Monomial => "Its equations are binomials, so it has a monomial chart:",
                ChartKind.Implicit when level.Chart.Named.Any() => "With your coordinates it is given implicitly:",
                ChartKind.Implicit => "No rational chart was found, so it is given implicitly:",
                _ => "It is a graph:",
            };
        var gauge = level.IsGraphGauge
            ? "the graph gauge, which leaves them uncorrected"
            : "the fibre gauge, where each correction lies along the fast fibres";
        yield return Paragraph.Of(
            $"{origin} {English.Agree(level.Space.Coordinates.Length, "the coordinate is", "the coordinates are")} "
                + $"{words.Names(level.Space.Coordinates)}. "
                + $"In "
                + $"{(level.Space.Coordinates.Length == 1 ? gauge.Replace("them", "it", StringComparison.Ordinal) : gauge)},"
        );

        var rows = words
            .Graded.Species.Select((v, s) => (Variable: v, Terms: series.Species.Select(order => order[s]).ToList()))
            .Where(row =>
                !row.Terms[0].Equals(words.Graded.Ring.Variable(row.Variable))
                || row.Terms.Skip(1).Any(term => !term.IsZero)
            )
            .ToList();
        yield return new Equations([
            .. rows.Select(row => new Equation(
                Embedded(row.Variable),
                words.Series(row.Terms.Select(leading.Shorten))
            )),
            .. level.Space.Constraints.Select(constraint => words.Balanced(constraint.Equation)),
            .. words.NamesUsed(),
        ]);
        if (!leading.Names.IsEmpty)
        {
            yield return new Paragraph(
                leading.Names.Length == 1
                    ? "To keep the formulas short, one leading term has a name:"
                    : "To keep the formulas short, these leading terms have names:"
            );
            yield return new Equations([
                .. leading.Names.Select(pair => new Equation(words.Printer.Symbol(pair.Name), words.Shown(pair.Value))),
            ]);
        }

        if (rows.Exists(row => level.Space.Coordinates.Contains(row.Variable)))
        {
            yield return new Paragraph(
                "On the right, a species' name is its value at the foot of the fibre, on the critical manifold."
            );
        }
    }

    private Formula Embedded(int species) =>
        level.Space.Coordinates.Contains(species)
            ? Formula.Of($"{new Words("corrected")}{words.Printer.Symbol(species)}")
            : words.Printer.Symbol(species);

    private IEnumerable<Block> Flow()
    {
        if (level.Order is not { } order)
        {
            yield break;
        }

        // A flow that starts beyond the order asked for still shows its first term.
        var flow = series
            .Flow.Concat(Enumerable.Range(0, order + 1).Skip(series.Flow.Length).Select(level.Flow))
            .ToList();
        yield return new Paragraph("The flow on it is");
        yield return new Equations([
            .. level
                .Space.Coordinates.Select((v, c) => (Variable: v, Place: c))
                .Where(c =>
                    words.Variables[c.Variable].Role != Role.Total || flow.Exists(term => !term[c.Place].IsZero)
                )
                .Select(c => new Equation(
                    new TimeDerivative(words.Variables.Name(c.Variable)),
                    words.Series(flow.Select(term => leading.Shorten(term[c.Place])))
                )),
            .. words.NamesUsed(),
        ]);
    }

    private IEnumerable<Block> OtherLaws() =>
        outline.OtherLaws() is { Count: > 0 } laws
            ?
            [
                new Heading(2, "The other species"),
                new Paragraph("They follow, to leading order and in actual concentrations, at the rates"),
                new Equations([.. laws, .. words.NamesUsed()]),
            ]
            : [];

    private IEnumerable<Block> Fibres()
    {
        var (fibres, above) = (series.Fibres, level.Field.Space.Coordinates);
        var directions = fibres[0].Rates.ColumnCount;
        yield return new Heading(2, "Fast fibres");
        var time =
            level.Field.Offset == 0
                ? null
                : Prose.Of(
                    $", in the time {Expr.Power(Expr.Eps, level.Field.Offset) * Expr.Symbol(words.Scaled.Time)}"
                );
        var dots = new Words("…");
        yield return Paragraph.Of(
            $"A small displacement $N·w$ off the manifold obeys ${new TimeDerivative("w")} = n·w${time}. "
                + $"The columns of $N = N_0 + eps·N_1 + {dots}$ span the fibres, "
                + $"and its rows are {words.Names(above)}. "
                + $"The eigenvalues of $n = n_0 + eps·n_1 + {dots}$ are the fast rates."
        );
        var rows = new List<Equation>();
        for (var i = 0; i < fibres.Length; i++)
        {
            var size =
                i == 0 ? Wording.ShortFormula : Wording.ShortFormula / Math.Max(1, above.Length * directions / 4);
            var (basis, rates) = (
                Shown(fibres[i].Basis, size),
                Shown([.. Enumerable.Range(0, directions).Select(fibres[i].Rates.Row)], size)
            );
            if (
                basis is null
                || rates is null
                || (i > 0 && above.Length * directions > MostFibreEntries && !words.IsFull)
            )
            {
                break;
            }

            rows.AddRange([new(Formula.Of($"N_{i}"), basis), new(Formula.Of($"n_{i}"), rates)]);
        }

        yield return rows.Count > 0 ? new Equations([.. rows]) : new Paragraph("Both are too long to show.");
    }

    private Formula? Shown(ImmutableArray<ImmutableArray<RationalFunction>> rows, int size)
    {
        var entries = rows.Select(row => row.Select(entry => words.Within(leading.Shorten(entry), size)).ToList())
            .ToList();
        return entries.Exists(row => row.Contains(null)) ? null
            : entries is [[{ } only]] ? only
            : entries.TrueForAll(row => row.TrueForAll(entry => entry!.IsZero)) ? Expr.Zero
            : (Formula)new Grid([.. entries.Select(row => row.OfType<Expr>().ToImmutableArray())]);
    }

    private IEnumerable<Block> Branches() =>
        level.Choice.All.Length < 2
            ? []
            :
            [
                new Heading(2, "Branches"),
                new Paragraph(new ChoiceWording(words, level).Reason()),
                new BranchWording(words).Table(level.Choice.All, level.Choice.Branch, level.Number),
            ];
}
