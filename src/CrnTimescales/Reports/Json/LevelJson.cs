using System.Text.Json;
using CrnTimescales.Algebra;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reports.Json;

/// <summary>One entry of <c>levels</c>.</summary>
internal sealed class LevelJson(
    Utf8JsonWriter json,
    JsonFormulas spelling,
    LevelFindings found,
    ReductionOptions options
)
{
    // In terms.
    private const int LongestRatesBesidePools = 5000;

    private readonly Level level = found.Level;
    private readonly LevelSeries series = found.Series;

    public static void WriteStability(Utf8JsonWriter json, JsonFormulas spelling, Stability? stability)
    {
        json.WriteString("stability", stability?.Kind.Kebab() ?? "not-hyperbolic");
        if (stability is { Conditions.IsEmpty: false })
        {
            json.WriteTexts("attractsWherePositive", stability.Conditions.Select(spelling.Plain));
        }

        if (stability is { Provided.IsEmpty: false })
        {
            json.WriteTexts("positiveWhere", stability.Provided.Select(spelling.Plain));
        }
    }

    public static void WriteBranches(
        Utf8JsonWriter json,
        JsonFormulas spelling,
        ImmutableArray<Branch> branches,
        Branch? followed
    ) =>
        json.WriteObjects(
            "branches",
            branches,
            branch =>
            {
                json.WriteTexts("equations", branch.Equations.Select(equation => spelling.Plain(equation)));
                json.WriteNumber("dimension", branch.Dimension);
                WriteStability(json, spelling, branch.Stability);
                json.WriteBoolean("followed", branch == followed);
            }
        );

    public static void WriteManifold(Utf8JsonWriter json, JsonFormulas spelling, CompactLevel level)
    {
        json.WriteNumber("dimension", level.Space.Dimension);
        json.WriteTexts("coordinates", level.Space.Coordinates.Select(spelling.Of));
        if (!level.Space.Constraints.IsEmpty)
        {
            json.WriteTexts(
                "constraints",
                level.Space.Constraints.Select(constraint => spelling.Plain(constraint.Equation))
            );
        }

        json.WriteString("chart", level.Chart.Kind.Kebab());
        json.WriteString("gauge", level.Gauge.IsGraph ? "graph" : "fibre");
        WriteStability(json, spelling, level.Stability);
        json.WriteTexts(
            "hyperbolicityLostAt",
            level
                .Stability.LostWhere.Concat(level.Stability.LostOnBoundary)
                .Select(equation => spelling.Plain(equation))
        );
    }

    /// <summary>The two actions write the series of an entry of N, and of n.</summary>
    public static void WriteFibres(
        Utf8JsonWriter json,
        JsonFormulas spelling,
        CompactLevel level,
        Action<int, int> writeBasis,
        Action<int, int> writeRate
    )
    {
        var directions = Enumerable.Range(0, level.Fast.Rates.ColumnCount).ToList();
        json.WriteNumber("timeOrder", level.Field.Offset);
        json.WriteFields(
            "basis",
            level.Field.Space.Coordinates.Index(),
            row => json.WriteArray(spelling.Of(row.Item), directions, column => writeBasis(row.Index, column))
        );
        json.WriteArray(
            "matrix",
            directions,
            row => json.WriteArray(null, directions, column => writeRate(row, column))
        );
    }

    public void WriteFields(Outline? outline)
    {
        var species = level.Graded.Species;
        var compact = found.Compact is { } parts ? new CompactJson(json, spelling, parts, options.Order) : null;
        WriteManifold(json, spelling, CompactLevel.Of(level));
        if (compact is not null)
        {
            compact.WriteSeries();
        }
        else
        {
            if (options.Form == SeriesForm.Compact)
            {
                json.WriteMap("parts", []);
            }

            WriteSeries("embedding", species, series.Species);
            WriteSeries("flow", level.Space.Coordinates, series.Flow);
        }

        var hasPools = outline is not null && level.Above is null && options.Form == SeriesForm.Compact;
        if (!hasPools || found.Laws.Rates.Sum(rate => (long)rate.Size) <= LongestRatesBesidePools)
        {
            json.WriteMap(
                "rates",
                species.Zip(found.Laws.Rates, (v, rate) => (spelling.Of(v), spelling.Factored(rate)))
            );
        }

        if (hasPools)
        {
            CompactJson.WritePools(json, spelling, outline!.Pools);
        }

        json.WriteObject("fibres", found.Compact?.Fibres.IsEmpty == false ? compact!.WriteFibres : WriteFibres);
        WriteBranches(json, spelling, level.Choice.All, level.Choice.Branch);
        WriteRemarks();
    }

    private void WriteSeries(
        string name,
        ImmutableArray<int> variables,
        ImmutableArray<ImmutableArray<RationalFunction>> orders
    ) =>
        json.WriteFields(
            name,
            variables.Index(),
            one =>
                json.WriteArray(
                    spelling.Of(one.Item),
                    orders,
                    order => json.WriteFormula(order[one.Index], spelling.Of)
                )
        );

    private void WriteFibres()
    {
        void Write(Func<FibreOrder, RationalFunction> entry) =>
            json.WriteArray(null, series.Fibres, order => json.WriteFormula(entry(order), spelling.Of));
        WriteFibres(
            json,
            spelling,
            CompactLevel.Of(level),
            (row, column) => Write(order => order.Basis[row][column]),
            (row, column) => Write(order => order.Rates[row, column])
        );
    }

    private void WriteRemarks()
    {
        json.WriteString("check", found.Check.Kebab());
        if (found.Validity is { } validity)
        {
            json.WriteObject(
                "validity",
                () =>
                {
                    json.WriteTexts("slowRates", validity.Slow.Select(spelling.Plain));
                    json.WriteTexts("fastRates", validity.Fast.Select(spelling.Plain));
                    if (validity.Feedbacks is { } feedbacks)
                    {
                        json.WriteObjects(
                            "feedbacks",
                            feedbacks,
                            ring =>
                            {
                                json.WriteString("product", spelling.Plain(ring.Product));
                                json.WriteNumber("length", ring.Length);
                            }
                        );
                    }

                    if (validity.Shares is { } shares)
                    {
                        json.WriteTexts("smallShares", shares.Select(spelling.Plain));
                    }
                }
            );
        }

        if (found.Start is { } start)
        {
            json.WriteObject(
                "start",
                () =>
                {
                    json.WriteMap(
                        "initial",
                        level.Graded.Species.Zip(start.Initial, (v, initial) => (spelling.Of(v), spelling.Of(initial)))
                    );
                    json.WriteMap(
                        "coordinates",
                        start.Solved.Select(pair => (spelling.Of(pair.Variable), spelling.Plain(pair.Value)))
                    );
                    json.WriteTexts("equations", start.Remaining.Select(equation => spelling.Plain(equation)));
                }
            );
        }

        if (found.ClassicalReduction is { Differences.IsEmpty: false } hand)
        {
            json.WriteMap(
                "handMethod",
                hand.Differences.Select(difference =>
                    (spelling.Of(level.Graded.Species[difference.Species]), spelling.Factored(difference.Rate))
                )
            );
        }
    }
}
