using System.Runtime.InteropServices;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// Arithmetic that records itself. Constants are folded and repeats merged, but like terms of a sum are not gathered:
/// adding a slow rate constant to a fast one would round it away.
/// </summary>
internal sealed class TapeBuilder(int inputCount, int parameterCount = 0)
{
    private const int LargestMultipliedPower = 64;

    private readonly List<Instruction> instructions = [];
    private readonly List<TapeValue> terms = [];
    private readonly List<bool> readsInputs = [];
    private readonly Dictionary<Instruction, int> known = [];
    private readonly Dictionary<int, int> sumsByHash = [];
    private readonly List<Instruction> switches = [];

    public static TapeValue Time => new(1, Tape.TimeRegister);

    public int InputCount => inputCount;

    public int FirstResult => Tape.FirstInput + inputCount + parameterCount;

    /// <summary>The jumps that a solver must locate, each as the instruction that computes its value afresh.</summary>
    public IReadOnlyList<Instruction> Switches => switches;

    public Instruction this[int register] => instructions[register - FirstResult];

    public static TapeValue Input(int index) => new(1, Tape.FirstInput + index);

    /// <summary>A number that is constant in a run, and that the tape leaves open.</summary>
    public TapeValue Parameter(int index) => new(1, Tape.FirstInput + inputCount + index);

    public ReadOnlySpan<TapeValue> TermsOf(Instruction linear) => CollectionsMarshal.AsSpan(terms)[linear.A..linear.B];

    public bool ReadsInputs(int register) =>
        register < FirstResult
            ? register >= Tape.FirstInput && register < Tape.FirstInput + inputCount
            : readsInputs[register - FirstResult];

    public TapeValue Sum(params ReadOnlySpan<TapeValue> summands)
    {
        var (start, constantAt) = (terms.Count, -1);
        foreach (var term in summands)
        {
            if (term.IsConstant && constantAt >= 0)
            {
                terms[constantAt] = TapeValue.Constant(terms[constantAt].Coefficient + term.Coefficient);
            }
            else if (!term.IsZero)
            {
                constantAt = term.IsConstant ? terms.Count : constantAt;
                terms.Add(term);
            }
        }

        if (terms.Count - start > 1)
        {
            return new(1, Linear(start));
        }

        var only = terms.Count > start ? terms[start] : TapeValue.Zero;
        terms.RemoveRange(start, terms.Count - start);
        return only;
    }

    public TapeValue Multiply(TapeValue a, TapeValue b) =>
        a.IsConstant ? b.Times(a.Coefficient)
        : b.IsConstant ? a.Times(b.Coefficient)
        : Emit(new(Operation.Multiply, Math.Min(a.Register, b.Register), Math.Max(a.Register, b.Register)))
            .Times(a.Coefficient * b.Coefficient);

    public TapeValue Divide(TapeValue a, TapeValue b) =>
        (b.IsConstant ? a with { Coefficient = 1 } : Emit(new(Operation.Divide, a.Register, b.Register))).Times(
            a.Coefficient / b.Coefficient
        );

    public TapeValue Power(TapeValue basis, TapeValue exponent)
    {
        if (
            basis.IsConstant
            || !exponent.IsConstant
            || !double.IsInteger(exponent.Coefficient)
            || Math.Abs(exponent.Coefficient) > LargestMultipliedPower
        )
        {
            return Apply(new(Operation.Power, 0), basis, exponent);
        }

        // The coefficient goes inside, since its power alone might overflow.
        var (result, square) = (
            TapeValue.One,
            Math.Abs(exponent.Coefficient) > 2 ? new TapeValue(1, Materialise(basis)) : basis
        );
        for (var rest = (int)Math.Abs(exponent.Coefficient); rest > 0; rest >>= 1)
        {
            result = rest % 2 == 1 ? Multiply(result, square) : result;
            square = rest > 1 ? Multiply(square, square) : square;
        }

        return exponent.Coefficient < 0 ? Divide(TapeValue.One, result) : result;
    }

    public TapeValue Smooth(Function function, TapeValue argument) =>
        Apply(new(Operation.Smooth, 0, 0, (int)function), argument, TapeValue.One);

    /// <inheritdoc cref="WholeNumbers"/>
    public TapeValue ToWhole(TapeValue value) => Apply(new(Operation.ToWhole, 0), value, TapeValue.One);

    public TapeValue Select(TapeValue truth, TapeValue a, TapeValue b) =>
        truth.IsConstant || a == b
            ? (truth.IsZero ? b : a)
            : Emit(new(Operation.Select, Materialise(a), Materialise(b), Materialise(truth)));

    /// <summary>
    /// A comparison or a floor. If it is a switch, a solver holds it fixed within a step and locates each change.
    /// </summary>
    public TapeValue Jump(Operation operation, TapeValue a, TapeValue b, bool isSwitch)
    {
        var live = new Instruction(operation, 0, 0, -1);
        if (a.IsConstant && b.IsConstant)
        {
            return Apply(live, a, b);
        }

        live = live with { A = MaterialiseExactly(a), B = MaterialiseExactly(b) };
        if (isSwitch && !switches.Contains(live))
        {
            switches.Add(live);
        }

        return Emit(isSwitch ? live with { C = switches.IndexOf(live) } : live);
    }

    public TapeValue Emit(Instruction instruction)
    {
        ref var register = ref CollectionsMarshal.GetValueRefOrAddDefault(known, instruction, out var isKnown);
        register = isKnown ? register : Append(instruction);
        return new(1, register);
    }

    /// <summary>Which registers the outputs need.</summary>
    public bool[] Needed(IEnumerable<TapeValue> outputs)
    {
        var needed = new bool[FirstResult + instructions.Count];
        foreach (var output in outputs)
        {
            needed[output.Register] = true;
        }

        for (var register = needed.Length - 1; register >= FirstResult; register--)
        {
            var step = this[register];
            if (needed[register] && step.Operation == Operation.Linear)
            {
                foreach (var term in TermsOf(step))
                {
                    needed[term.Register] = true;
                }
            }
            else if (needed[register])
            {
                needed[step.A] = needed[step.B] = needed[step.Operation == Operation.Select ? step.C : 0] = true;
            }
        }

        return needed;
    }

    /// <summary>Which registers are among the sources, or need one of them.</summary>
    public bool[] Reading(IEnumerable<int> sources)
    {
        var reads = new bool[FirstResult + instructions.Count];
        foreach (var source in sources)
        {
            reads[source] = true;
        }

        for (var register = FirstResult; register < reads.Length; register++)
        {
            var step = this[register];
            if (step.Operation == Operation.Linear)
            {
                foreach (var term in TermsOf(step))
                {
                    reads[register] |= reads[term.Register];
                }
            }
            else
            {
                reads[register] |=
                    reads[step.A] || reads[step.B] || (step.Operation == Operation.Select && reads[step.C]);
            }
        }

        return reads;
    }

    /// <summary>
    /// The denominators, the bases of high or broken powers and the functions' arguments in the outputs.
    /// </summary>
    public List<TapeValue> CurvedOperands(IEnumerable<TapeValue> outputs, bool withNumerators = false)
    {
        var (needed, operands) = (Needed(outputs), new List<TapeValue>());
        bool IsSquare(int register) =>
            register >= FirstResult && this[register] is { Operation: Operation.Multiply } step && step.A == step.B;
        for (var register = FirstResult; register < needed.Length; register++)
        {
            var step = this[register];
            if (needed[register] && step.Operation is Operation.Divide or Operation.Power)
            {
                operands.Add(new(1, step.B));
                operands.Add(new(1, withNumerators && ReadsInputs(step.B) ? step.A : 0));
            }

            if (
                needed[register]
                && (step.Operation is Operation.Power or Operation.Smooth || (IsSquare(register) && IsSquare(step.A)))
            )
            {
                operands.Add(new(1, step.A));
            }
        }

        return operands;
    }

    /// <summary>A tape of only those instructions that the outputs need.</summary>
    public Tape Build(IReadOnlyList<TapeValue> outputs)
    {
        var needed = Needed(outputs);
        var place = new int[needed.Length];
        var (count, termCount) = (0, 0);
        for (var register = FirstResult; register < needed.Length; register++)
        {
            count += needed[register] ? 1 : 0;
            termCount += needed[register] && this[register] is { Operation: Operation.Linear } sum ? sum.B - sum.A : 0;
        }

        var (kept, keptTerms) = (
            ImmutableArray.CreateBuilder<Instruction>(count),
            ImmutableArray.CreateBuilder<TapeValue>(termCount)
        );
        for (var register = 0; register < needed.Length; register++)
        {
            place[register] = Math.Min(register, FirstResult + kept.Count);
            if (register < FirstResult || !needed[register])
            {
                continue;
            }

            var step = this[register];
            if (step.Operation == Operation.Linear)
            {
                kept.Add(new(Operation.Linear, keptTerms.Count, keptTerms.Count + step.B - step.A));
                foreach (var term in TermsOf(step))
                {
                    keptTerms.Add(term with { Register = place[term.Register] });
                }
            }
            else
            {
                kept.Add(
                    new(
                        step.Operation,
                        place[step.A],
                        place[step.B],
                        step.Operation == Operation.Select ? place[step.C] : step.C
                    )
                );
            }
        }

        return new(
            inputCount,
            ImmutableCollectionsMarshal.AsArray(kept.MoveToImmutable())!,
            ImmutableCollectionsMarshal.AsArray(keptTerms.MoveToImmutable())!,
            [.. outputs.Select(output => output with { Register = place[output.Register] })],
            new double[parameterCount]
        );
    }

    private TapeValue Apply(Instruction instruction, TapeValue a, TapeValue b) =>
        a.IsConstant && b.IsConstant
            ? TapeValue.Constant(instruction.Apply(a.Coefficient, b.Coefficient))
            : Emit(instruction with { A = Materialise(a), B = Materialise(b) });

    private int Materialise(TapeValue term)
    {
        if (term.Coefficient == 1)
        {
            return term.Register;
        }

        terms.Add(term);
        return Linear(terms.Count - 1);
    }

    // 49 * (1/49) is less than 1, and floor(time/49) must still be 1 at time 49.
    private int MaterialiseExactly(TapeValue term)
    {
        var divisor = Math.Round(1 / term.Coefficient);
        return !term.IsConstant && Math.Abs(divisor) > 1 && 1 / divisor == term.Coefficient
            ? Emit(new(Operation.Divide, term.Register, Materialise(TapeValue.Constant(divisor)))).Register
            : Materialise(term);
    }

    /// <summary>The register for the sum of the terms from <paramref name="start"/> on.</summary>
    private int Linear(int start)
    {
        var sum = new Instruction(Operation.Linear, start, terms.Count);
        var hash = 0;
        foreach (var term in TermsOf(sum))
        {
            hash = HashCode.Combine(hash, term.Coefficient.GetHashCode(), term.Register);
        }

        if (sumsByHash.TryGetValue(hash, out var register) && TermsOf(this[register]).SequenceEqual(TermsOf(sum)))
        {
            terms.RemoveRange(start, terms.Count - start);
            return register;
        }

        return sumsByHash[hash] = Append(sum);
    }

    private int Append(Instruction step)
    {
        var reads =
            step.Operation != Operation.Linear
            && (
                ReadsInputs(step.A)
                || ReadsInputs(step.B)
                || (step.Operation == Operation.Select && ReadsInputs(step.C))
            );
        foreach (var term in step.Operation == Operation.Linear ? TermsOf(step) : [])
        {
            reads |= ReadsInputs(term.Register);
        }

        instructions.Add(step);
        readsInputs.Add(reads);
        return FirstResult + instructions.Count - 1;
    }
}
