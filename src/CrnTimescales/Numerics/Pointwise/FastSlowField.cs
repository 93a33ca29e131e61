using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// A model's field as F0 + e·F1 + …, where e is eps over its actual value. So variables and time keep the user's units,
/// and a series is summed at e = 1. Time counts as slow. The variables are the species, except that where a
/// conservation law mixes scales, one large member also carries the small ones: the law then holds at every order. A
/// field serves one run at a time.
/// </summary>
internal sealed class FastSlowField
{
    private readonly TapeBuilder builder;
    private readonly TapeValue[] leading;
    private readonly TapeValue[] actual;

    // Variables = (I + carried)·species. The carriers are in an order in which that can be undone.
    private readonly SparseMatrix carried;
    private readonly int[] carriers;

    private FastSlowField(NumericModel model)
    {
        var size = model.Names.Length;
        int[] scales = [.. model.Network.Graded.Scales];
        var source = new TapeBuilder(size + 1);
        TapeValue Constant(Expr value) =>
            value.Kind == ExprKind.Symbol && model.Network.Graded.SmallParameters.TryGetValue(value.Name, out var order)
                ? source.Power(TapeBuilder.Input(size), TapeValue.Constant(order)).Times(model.ValueOf(value))
                : TapeValue.Constant(model.ValueOf(value));
        var tape = source.Build(
            model.WriteEquations(source, TapeBuilder.Input(size).Times(model.Eps), constant: Constant)
        );
        (Model, builder) = (model, new(size + 1));
        (Laws, carried) = SeparateScales(model, scales);

        var factoring = new EpsFactoring(builder, TapeBuilder.Input(size));
        FactoredValue Carry(FactoredValue[] values, int i, int sign) =>
            factoring.Sum([values[i], .. carried.Row(i).Select(entry => values[entry.Key].Times(sign * entry.Value))]);
        FactoredValue[] species = [.. scales.Select((scale, i) => FactoredValue.Of(TapeBuilder.Input(i), scale))];
        carriers =
        [
            .. Enumerable.Range(0, size).Where(i => !carried.ColumnsOf(i).IsEmpty).OrderByDescending(i => scales[i]),
        ];
        Array.ForEach(carriers, i => species[i] = Carry(species, i, -1));
        var rates = factoring.Run(tape, species, 0);

        // eps·time is the slow time, and is not small. But an equation that is slow by it alone stays slow.
        if (OpaqueSymbols.OrderOfTime(model.Network) is > 0 and var clock)
        {
            var timed = Outcome.Of(() => factoring.Run(tape, species, clock)).Value;
            rates = timed?.Zip(rates).All(pair => pair.First.Order == pair.Second.Order) == true ? timed : rates;
        }

        Array.ForEach([.. Enumerable.Reverse(carriers)], i => rates[i] = Carry(rates, i, 1));
        TimeShift = rates.Select((rate, i) => rate.IsZero ? (int?)null : rate.Order - scales[i]).Min() ?? 0;
        FactoredValue[] field = [.. rates.Select((rate, i) => factoring.AtOrder(rate, TimeShift + scales[i]))];

        (leading, actual) = ([.. field.Select(rate => rate.Leading)], [.. field.Select(rate => rate.Actual)]);
        Slow = new(builder, [.. field.Select(rate => rate.Rest)], size);
        TapeValue[] regular = [.. field.Select(rate => rate.Regular)];
        var needed = builder.Needed(regular);
        (HasSlowPart, IsForced) = (needed[TapeBuilder.Input(size).Register], needed[Tape.TimeRegister]);
        (Fast, Series, Switches) = (new(builder, leading, size), new(builder, regular), Switches.Of(builder, actual));
    }

    public NumericModel Model { get; }

    public int Size => leading.Length;

    /// <summary>The order in eps of the fastest term, which has been divided out.</summary>
    public int TimeShift { get; }

    public bool HasSlowPart { get; }

    /// <summary>The variables that also carry small species.</summary>
    public IReadOnlyList<int> Carriers => carriers;

    public bool IsForced { get; }

    /// <summary>The conservation laws, over the variables.</summary>
    public SparseMatrix Laws { get; }

    /// <summary>
    /// F0. Like every tape here, its inputs are the variables and then e, which is 0 at a base point.
    /// </summary>
    public TapeField Fast { get; }

    /// <summary>F - F0, at e = 1.</summary>
    public TapeField Slow { get; }

    /// <summary>The whole field at e = 1.</summary>
    public TapeField Whole => field ??= new(builder, actual, Size);

    public TaylorTape Series { get; }

    public Switches? Switches { get; }

    /// <summary>The field of the model's graded system.</summary>
    public static FastSlowField Of(NumericModel model) => new(model);

    /// <summary>The variables for a state, followed by e = 0.</summary>
    public double[] ToVariables(ReadOnlySpan<double> state)
    {
        double[] variables = [.. state, 0];
        carried.AddProduct(1, state, variables);
        return variables;
    }

    public double[] ToState(ReadOnlySpan<double> variables)
    {
        var state = variables[..Size].ToArray();
        Array.ForEach(carriers, i => state[i] -= carried.RowTimes(i, state));
        return state;
    }

    /// <summary>
    /// Vectors whose span holds F0 everywhere: for each nonlinear term, its coefficient in each equation.
    /// </summary>
    public IEnumerable<Dictionary<int, double>> FastDirections()
    {
        // From the outputs backwards, each sum hands its coefficients on to its terms.
        var shares = new Dictionary<int, double>?[leading.Select(term => term.Register).DefaultIfEmpty().Max() + 1];
        void AddShare(TapeValue term, int row, double share)
        {
            var column = shares[term.Register] ??= [];
            var old = column.GetValueOrDefault(row);
            if (Math.Abs(column[row] = old + (share * term.Coefficient)) <= 1e-14 * Math.Abs(old))
            {
                column.Remove(row);
            }
        }

        for (var row = 0; row < Size; row++)
        {
            AddShare(leading[row], row, 1);
        }

        for (var register = shares.Length - 1; register >= builder.FirstResult; register--)
        {
            if (shares[register] is { } column && builder[register].Operation == Operation.Linear)
            {
                foreach (var term in builder.TermsOf(builder[register]))
                {
                    foreach (var (row, share) in column)
                    {
                        AddShare(term, row, share);
                    }
                }

                shares[register] = null;
            }
        }

        return shares
            .OfType<Dictionary<int, double>>()
            .Where(column => column.Count > 0)
            .OrderBy(column => column.Count);
    }

    /// <summary>Throws unless there are both fast and slow terms.</summary>
    public FastSlowField RequireSlowPart() =>
        HasSlowPart || Model.Network.Graded.IsSingularLimit
            ? this
            : throw new NoReductionException(
                "the model has no small parameter: every term is of the same order",
                "Mark reactions as fast or species as small, or let 'crn suggest' find a split."
            );

    private static (SparseMatrix Laws, SparseMatrix Carried) SeparateScales(NumericModel model, int[] scales)
    {
        var laws = model.Laws;
        var carriedBy = Array.ConvertAll(scales, _ => Enumerable.Empty<KeyValuePair<int, double>>());
        var kept = new List<IEnumerable<KeyValuePair<int, double>>>();
        foreach (
            var group in Enumerable
                .Range(0, laws.RowCount)
                .GroupBy(law => laws.Row(law).Min(entry => scales[entry.Key]))
        )
        {
            if (group.All(law => laws.Row(law).All(entry => scales[entry.Key] == group.Key)))
            {
                kept.AddRange(group.Select(laws.Row));
                continue;
            }

            // A carrier takes on the error of the small species, so it must be one that moves as soon as any does.
            // Of those the last carries, since it is most often a product that no rate depends on.
            var orders = model.Network.Graded.Terms.All.ToLookup(term => term.Row, term => term.Order);
            double Weight(int i) =>
                model.Absent.Members.Contains(model.Names[i])
                    ? 1e-200
                    : Math.Pow(1e12, ((double)i / scales.Length) - orders[i].Where(double.IsFinite).Append(10).Min());
            double[] weights = [.. scales.Select((scale, i) => scale == group.Key ? Weight(i) : 0)];
            var basis = new ReducedBasis(scales.Length);
            foreach (var law in group)
            {
                basis.Add(laws.Row(law), weights);
            }

            var rows = basis.ToMatrix();
            foreach (var (law, carrier) in basis.Pivots.Index())
            {
                carriedBy[carrier] = rows.Row(law).Where(entry => scales[entry.Key] > group.Key);
                kept.Add(rows.Row(law).Where(entry => scales[entry.Key] == group.Key));
            }
        }

        return (SparseMatrix.FromRows(scales.Length, kept), SparseMatrix.FromRows(scales.Length, carriedBy));
    }
}
