namespace CrnTimescales.Expressions.Tapes;

/// <summary>Writes expressions on a tape.</summary>
/// <param name="tape">Where the instructions go.</param>
/// <param name="leaf">What each symbol, eps and time stands for.</param>
internal sealed class ExprCompiler(TapeBuilder tape, Func<Expr, TapeValue> leaf)
{
    private readonly Dictionary<Expr, TapeValue> compiled = [];
    private readonly HashSet<TapeValue> truths = [TapeValue.Zero, TapeValue.One];
    private readonly Stack<Expr> pending = new();
    private readonly OverflowGuard guard = new();
    private OverflowScaling? scaling;
    private bool isScaled;

    /// <summary>Switches to be replaced by a ramp of the given width, for a solution that slides along them.</summary>
    public IReadOnlyDictionary<int, double>? Ramps { get; init; }

    /// <summary>False leaves steep powers and exponentials as they are written.</summary>
    public bool MayOverflow { get; init; } = true;

    /// <summary>The value of an expression in which every leaf is a number.</summary>
    public static double Evaluate(Expr expression, Func<Expr, double> leaf) =>
        new ExprCompiler(new TapeBuilder(0), node => TapeValue.Constant(leaf(node))).Compile(expression).Coefficient;

    /// <summary>Lets a name stand for a formula from here on.</summary>
    public void Define(string name, Expr value)
    {
        var symbol = Expr.Symbol(name);
        compiled[symbol] = Compile(value);
        guard.Define(symbol, value);
    }

    public TapeValue Compile(Expr root)
    {
        var outer = pending.Count;
        pending.Push(root);
        while (pending.Count > outer && pending.Peek() is var node)
        {
            var waiting = pending.Count;
            if (!compiled.ContainsKey(node))
            {
                for (var i = node.Arguments.Length - 1; i >= 0; i--)
                {
                    if (!compiled.ContainsKey(node.Arguments[i]))
                    {
                        pending.Push(node.Arguments[i]);
                    }
                }

                if (pending.Count > waiting)
                {
                    continue;
                }

                compiled[node] = Node(node);
            }

            pending.Pop();
        }

        return compiled[root];
    }

    private TapeValue Node(Expr node)
    {
        var u = new TapeValue[node.Arguments.Length];
        for (var i = 0; i < u.Length; i++)
        {
            u[i] = compiled[node.Arguments[i]];
        }

        var value = node.Kind switch
        {
            ExprKind.Number => TapeValue.Constant(node.Value.ToDouble()),
            ExprKind.Sum => tape.Sum(u),
            ExprKind.Product => Product(node, u),
            ExprKind.Power => tape.Power(u[0], u[1]),
            ExprKind.Call => Call(node.Function, u),
            _ => leaf(node),
        };
        if (MayOverflow && guard.Note(node, OverflowScaling.CanBeSteep(node) && IsSteep(node, value, u)) && !isScaled)
        {
            isScaled = true;
            (value, isScaled) = (Compile((scaling ??= guard.NewScaling(formula => formula)).Rewrite(node)), false);
        }

        return value;
    }

    // A constant within these sizes leaves room for the factors beside it.
    private static bool IsSteep(Expr node, TapeValue value, TapeValue[] u) =>
        value.IsConstant
            ? Math.Abs(value.Coefficient) is < 1e-150 or > 1e150 && u is not [{ IsZero: true }, ..]
            : node.Kind != ExprKind.Power
                || !u[1].IsConstant
                || Math.Abs(u[1].Coefficient) >= OverflowScaling.LowestSteepPower;

    private TapeValue Product(Expr product, TapeValue[] u)
    {
        var (above, below) = (TapeValue.One, TapeValue.One);
        for (var i = 0; i < u.Length; i++)
        {
            if (
                product.Arguments[i] is { Kind: ExprKind.Power, Arguments: [var basis, var exponent] }
                && compiled[exponent] == TapeValue.Constant(-1)
            )
            {
                below = tape.Multiply(below, compiled[basis]);
            }
            else
            {
                above = tape.Multiply(above, u[i]);
            }
        }

        var quotient = tape.Divide(above, below);
        return below != TapeValue.One && IsLogarithmToABase(product) ? tape.ToWhole(quotient) : quotient;
    }

    private static bool IsLogarithmToABase(Expr product) =>
        product.Arguments.Any(factor =>
            factor is { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Call, Function: Function.Log }, _] }
        );

    private TapeValue Smooth(Function function, TapeValue u) =>
        tape.Smooth(function, u) is var result && u.IsConstant
            ? TapeValue.Constant(WholeNumbers.OfConstant(function, u.Coefficient, result.Coefficient))
            : result;

    private TapeValue Call(Function function, TapeValue[] u) =>
        function switch
        {
            Function.Pi => TapeValue.Constant(Math.PI),
            Function.Infinity => TapeValue.Constant(double.PositiveInfinity),
            Function.NaN or Function.Delay => TapeValue.Constant(double.NaN),
            Function.Abs => tape.Select(Kink(u[0], TapeValue.Zero), u[0].Times(-1), u[0]),
            Function.Min => u.Aggregate((a, b) => tape.Select(Kink(b, a), b, a)),
            Function.Max => u.Aggregate((a, b) => tape.Select(Kink(a, b), b, a)),
            Function.Floor => Floor(u[0]),
            Function.Ceiling => Floor(u[0].Times(-1)).Times(-1),
            Function.Factorial => tape.Smooth(function, Floor(u[0])),
            Function.Quotient => Truncate(tape.Divide(u[0], u[1])),
            Function.Rem => tape.Sum(u[0], tape.Multiply(u[1], Truncate(tape.Divide(u[0], u[1]))).Times(-1)),
            Function.Lt => Compare(Operation.Less, u[0], u[1]),
            Function.Gt => Compare(Operation.Less, u[1], u[0]),
            Function.Leq => Compare(Operation.LessOrEqual, u[0], u[1]),
            Function.Geq => Compare(Operation.LessOrEqual, u[1], u[0]),
            Function.Eq => Compare(Operation.Equal, u[0], u[1]),
            Function.Neq => Not(Compare(Operation.Equal, u[0], u[1])),
            Function.Not => Not(Truth(u[0])),
            Function.And => u.Aggregate(TapeValue.One, (a, b) => AsTruth(tape.Select(a, Truth(b), TapeValue.Zero))),
            Function.Or => u.Aggregate(TapeValue.Zero, (a, b) => AsTruth(tape.Select(a, TapeValue.One, Truth(b)))),
            Function.Xor => u.Aggregate(TapeValue.Zero, (a, b) => AsTruth(tape.Select(a, Not(Truth(b)), Truth(b)))),
            Function.Piecewise => Piecewise(u),
            _ => Smooth(function, u[0]),
        };

    private TapeValue Piecewise(TapeValue[] u)
    {
        var result = u.Length % 2 == 1 ? u[^1] : TapeValue.Constant(double.NaN);
        for (var piece = (u.Length / 2) - 1; piece >= 0; piece--)
        {
            result = tape.Select(Truth(u[(2 * piece) + 1]), u[2 * piece], result);
        }

        return result;
    }

    // Step control copes with a corner that the state runs into. One in time alone can begin a pulse, which a long step
    // would miss. The choice of a scale against overflow makes no corner in the value.
    private TapeValue Kink(TapeValue a, TapeValue b) =>
        tape.Jump(Operation.Less, a, b, !isScaled && !tape.ReadsInputs(a.Register) && !tape.ReadsInputs(b.Register));

    // The model's numbers are exact decimals, so floor(0.3/0.1) is 3.
    private TapeValue Floor(TapeValue u) =>
        tape.Jump(Operation.Floor, u.IsConstant ? tape.ToWhole(u) : u, TapeValue.One, isSwitch: true);

    private TapeValue Truncate(TapeValue u) =>
        tape.Select(Compare(Operation.Less, u, TapeValue.Zero), Floor(u.Times(-1)).Times(-1), Floor(u));

    private TapeValue Compare(Operation operation, TapeValue a, TapeValue b)
    {
        var truth = tape.Jump(operation, a, b, isSwitch: true);
        if (!truth.IsConstant && Ramps is not null && Ramps.TryGetValue(tape[truth.Register].C, out var width))
        {
            // The ramp lies where the strict inequality holds, so that a guard such as S > 0 still keeps S from going
            // negative.
            var isStrict = operation == Operation.Less;
            var rise = tape.Sum(b, a.Times(-1)).Times((isStrict ? 1 : -1) / width);
            var capped = tape.Select(
                tape.Jump(Operation.Less, rise, TapeValue.One, isSwitch: false),
                rise,
                TapeValue.One
            );
            var ramp = tape.Select(
                tape.Jump(Operation.Less, rise, TapeValue.Zero, isSwitch: false),
                TapeValue.Zero,
                capped
            );
            truth = isStrict ? ramp : Not(ramp);
        }

        return AsTruth(truth);
    }

    private TapeValue Truth(TapeValue u) => truths.Contains(u) ? u : Not(Compare(Operation.Equal, u, TapeValue.Zero));

    private TapeValue Not(TapeValue truth) => AsTruth(tape.Sum(TapeValue.One, truth.Times(-1)));

    private TapeValue AsTruth(TapeValue truth)
    {
        truths.Add(truth);
        return truth;
    }
}
