using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>
/// The phrases and formulas that the sections of an analysis share. A name means an actual value, except within
/// <see cref="InScaled"/>.
/// </summary>
/// <param name="findings">An analysis whose equations could be written as formulas.</param>
/// <param name="isFull">Whether long formulas are written out.</param>
internal sealed class Wording(Findings findings, bool isFull)
{
    /// <summary>In nodes of an expression: about two lines of text.</summary>
    public const int ShortFormula = 110;

    /// <summary>About a fifth of a screen.</summary>
    public const int LongFormula = 320;

    /// <summary>The leading flow is the answer, and may fill half a screen.</summary>
    public const int LongLaw = 800;

    /// <summary>In terms, for a condition within a sentence.</summary>
    public const int LargestCondition = 8;

    private readonly HashSet<string> used = [];
    private readonly HashSet<string> explained = [];
    private readonly Denominators denominators = new(findings.Network);
    private bool isScaled;

    public ScaledNames Scaled { get; } = new(findings);

    public Findings Findings => findings;

    public bool IsFull => isFull;

    public GradedField Graded => findings.Graded!;

    public VariableTable Variables => Graded.Variables;

    public Printer Printer => findings.Printer!;

    /// <summary>Whether any formula has been cut short or left out.</summary>
    public bool HasCut
    {
        get;
        private set
        {
            field = value;
            Whole?.HasCut |= value;
        }
    }

    /// <summary>After a change of scale, the wording of the analysis that it belongs to.</summary>
    public Wording? Whole { get; init; }

    public Prose Names(IEnumerable<int> indices) => Prose.List(indices, v => Printer.Symbol(v));

    /// <summary>The dimension counts the conserved totals, which a student holds fixed.</summary>
    public string Manifold(int dimension) =>
        string.Create(CultureInfo.InvariantCulture, $"a manifold of dimension {dimension}")
        + (Graded.Totals.Length, dimension - Graded.Totals.Length) switch
        {
            (0, _) or (_, < 0 or > 2) => "",
            var (totals, left) => $" ({left switch { 0 => "a point", 1 => "a curve", _ => "a surface" }} once "
                + $"{English.Agree(totals, "the total is", "the totals are")} fixed)",
        };

    /// <summary>The length of time, in the user's units, over which a flow of this order acts.</summary>
    public Prose Duration(int order) =>
        findings.InUsersTime(order) is { IsInteger: false } fraction
            ? Formula.Of($"t ~ {Expr.Power(Expr.Eps, -fraction)}")
            : Formula.Of($"t ~ eps^{-(int)findings.InUsersTime(order).Numerator}");

    public bool Fits(RationalFunction f, int size) =>
        isFull || (f.Size <= size && denominators.Shorten(Printer.Factored(f)).Size <= size);

    /// <summary>The formula, or null if it is longer than a reader would want.</summary>
    public Expr? Within(RationalFunction f, int size)
    {
        var formula = Fits(f, size) ? denominators.Shorten(Printer.Factored(f)) : null;
        HasCut |= formula is null;
        used.UnionWith(formula?.Symbols() ?? []);
        return formula;
    }

    /// <summary>From here on, a long denominator that several of these share is shown by a name.</summary>
    public void NameDenominators(IEnumerable<RationalFunction> functions) =>
        denominators.Name(functions.Where(f => f.Size <= LongLaw).Select(Printer.Factored));

    /// <summary>
    /// The meaning of each name of ours that a formula has shown, unless this section has given it already.
    /// </summary>
    public List<Equation> NamesUsed()
    {
        var meanings = new List<Equation>();
        void Explain(IEnumerable<Definition> names, bool areRoots)
        {
            foreach (var name in names.Reverse().Where(name => used.Contains(name.Name) && explained.Add(name.Name)))
            {
                used.UnionWith(name.Value.Symbols());
                var value = areRoots && !isScaled ? Scaled.InActual(name.Value) : name.Value;
                meanings.Insert(0, new Equation(Expr.Symbol(name.Name), value));
            }
        }

        Explain(denominators.Definitions, areRoots: false);

        // Beside the series, the chart itself says what a coordinate is.
        Explain(isScaled ? [] : RootCoordinates(), areRoots: true);
        Explain(findings.NamedRoots, areRoots: true);
        return meanings;
    }

    /// <summary>The rate of a variable, whose name then counts as shown.</summary>
    public TimeDerivative RateOf(int variable)
    {
        used.Add(Variables.Name(variable));
        return new(Variables.Name(variable));
    }

    /// <summary>The same, as blocks of their own.</summary>
    public IEnumerable<Block> Meanings() => Block.Under(new Paragraph("Here"), new Equations([.. NamesUsed()]));

    /// <summary>Blocks that are in the analysis' own variables and time, with a hat on each that is scaled.</summary>
    public List<Block> InScaled(Func<IEnumerable<Block>> write)
    {
        BeginSection(inScaled: true);
        var blocks = write().ToList();
        BeginSection(inScaled: false);
        var sums = denominators
            .Definitions.Where(sum => sum.Value.Symbols().Any(name => !Scaled.ScaleOf(name).IsZero))
            .Select(sum => sum.Name)
            .ToHashSet();
        var hats = new Renaming(name => sums.Contains(name) ? name + Scaled.Suffix : Scaled.Of(name), Scaled.Time);
        return blocks.ConvertAll(hats.Of);
    }

    /// <summary>
    /// The value of something of size eps^scale, given in the scaled variables, as it is written here.
    /// </summary>
    public RationalFunction FromScaled(RationalFunction f, int scale = 0) => isScaled ? f : Graded.InActual(f, scale);

    /// <summary>The same for a function of which only the sign matters.</summary>
    public RationalFunction Condition(RationalFunction f) => isScaled ? f : Graded.ActualCondition(f);

    public Formula Shown(RationalFunction f) => ShownUpTo(f, LongFormula);

    public Formula ShownUpTo(RationalFunction f, int size) =>
        Within(f, size) is { } formula
            ? formula
            : new Words(string.Create(CultureInfo.InvariantCulture, $"a formula of {f.Size:N0} terms"));

    /// <summary>
    /// A series, cut before its first long coefficient. Its leading term may be longer than the others.
    /// </summary>
    public Formula Series(IEnumerable<RationalFunction> coefficients)
    {
        var (all, shown) = (coefficients.ToList(), new List<Expr>());
        foreach (var coefficient in all)
        {
            if (
                Within(coefficient, shown.TrueForAll(term => term.IsZero) ? LongFormula : ShortFormula)
                is not { } formula
            )
            {
                break;
            }

            shown.Add(formula);
        }

        return shown.Count == 0 ? Shown(all[0]) : new PowerSeries([.. shown], shown.Count);
    }

    /// <summary>f = 0, with each term on the side where it is positive.</summary>
    public Equation Balanced(Polynomial f, string relation = "=")
    {
        if (!isFull && f.TermCount > ShortFormula / 4)
        {
            HasCut = true;
            return new Equation(
                new Words(string.Create(CultureInfo.InvariantCulture, $"a polynomial of {f.TermCount:N0} terms")),
                Expr.Zero,
                relation
            );
        }

        var (left, right) = Printer.Balanced(f);
        used.UnionWith(left.Symbols().Concat(right.Symbols()));
        return new Equation(left, right, relation);
    }

    /// <summary>
    /// The conditions for positive concentrations that are short, and say more than that a total suffices.
    /// </summary>
    public Prose? Provisos(Stability stability) =>
        stability
            .Provided.Where(f => f.Size <= LargestCondition && f.Variables.All(v => Variables[v].Role != Role.Total))
            .ToList()
            is { Count: > 0 } conditions
            ? Inline(conditions.Select(Condition).Select(Positive))
            : null;

    /// <summary>"f = 0 or g = 0", or null if there are none.</summary>
    public Prose? AnyZero(ImmutableArray<Polynomial> factors) =>
        factors.IsEmpty ? null : Inline(factors.Select(f => Vanishing(f)), "or");

    /// <summary>A variable of which only a bound is known.</summary>
    public Equation AtMost(int variable, int order) =>
        new(Printer.Symbol(variable), new PowerSeries([], (int)Math.Floor((double)order / Printer.EpsRoot)));

    /// <summary>f &gt; 0.</summary>
    public Equation Positive(RationalFunction f) =>
        f.DenominatorFactors.IsEmpty
            ? Balanced(f.Coefficient.Sign < 0 ? -f.Numerator : f.Numerator, ">")
            : new Equation(Shown(f), Expr.Zero, ">");

    public static Prose Inline(Equation equation) =>
        new Sequence([equation.Left, new Sign(equation.Relation), equation.Right]);

    public static Prose Inline(IEnumerable<Equation> equations, string conjunction = "and") =>
        Prose.List(equations.Select(Inline), conjunction);

    /// <summary>The equations of a branch, in the variables of the level above.</summary>
    public IEnumerable<Equation> Defining(Branch branch) =>
        branch
            .Solved.Select(pair => new Equation(
                Printer.Symbol(pair.Variable),
                Shown(FromScaled(pair.Value, Variables[pair.Variable].Scale))
            ))
            .Concat(branch.Piece.Space.Constraints.Select(constraint => Vanishing(constraint.Equation)));

    /// <summary>f = 0, for a polynomial in the scaled variables.</summary>
    public Equation Vanishing(Polynomial f) =>
        Balanced(Condition(f) is var actual && actual.Equals((RationalFunction)f) ? f : actual.Numerator);

    private void BeginSection(bool inScaled)
    {
        isScaled = inScaled;
        used.Clear();
        explained.Clear();
    }

    private List<Definition> RootCoordinates() =>
        [
            .. used.Select(Variables.Find)
                .OfType<int>()
                .Where(v => Variables[v] is { Role: Role.Coordinate, RootOf: not null })
                .Order()
                .Select(v => new Definition(Variables.Name(v), Printer.Meaning(v))),
        ];
}
