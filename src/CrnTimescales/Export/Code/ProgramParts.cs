using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The parts of a program that are the same in every language. In them, the model's parameters and constants are fields
/// of <c>p</c>, its variables are in <c>state</c>, and its unknowns in <c>unknowns</c>. Users' text stands only in line
/// comments and strings.
/// </summary>
internal sealed class ProgramParts
{
    /// <summary>The most pieces into which a program cuts a run.</summary>
    public const int MostPieces = 200_000;

    /// <summary>What a program says of a parameter outside its range, after the name, the value and the range.</summary>
    public const string Unmeasured = "where the error of this reduced model was measured";

    /// <summary>What it says of a run whose first row has a species below 0, by a millionth of the largest or more.</summary>
    public const string BelowZero = "a species starts below 0, so this reduced model does not hold at these values";

    /// <summary>Where Newton's method starts, for a comment.</summary>
    public const string Restarts =
        "If the last solution fails: the first guess, then 0, and then the flow of the residuals.";

    private readonly Dialect dialect;
    private readonly Network network;
    private readonly HashSet<Expr> nodes;
    private readonly SharedFormulas shared;
    private readonly List<Expr> written = [];
    private readonly Dictionary<string, Expr> unbounded = [];
    private readonly Dictionary<Expr, string> handedOn = [];

    public ProgramParts(ProgramModel model, Dialect dialect)
    {
        (Model, this.dialect, network) = (model, dialect, model.Network);
        (Species, Events) = ([.. model.Columns], ProgramEvent.Of(network));
        Expr[] initial = [.. network.Species.Select(species => species.Initial ?? Expr.Zero)];
        var (rates, residuals) = (network.RightHandSides(), Implicit?.Residuals ?? []);
        Expr[] flow = [.. rates, .. residuals];
        Expr[] roots = [.. flow, .. Species.Select(Expr.Symbol), .. network.Events.SelectMany(one => one.Formulas)];
        var definitions = model.DefinitionsFor(roots);
        var parameters = Offered([.. roots, .. initial]);
        nodes =
        [
            .. WithDefinitions([.. roots, .. initial])
                .Concat(parameters.Select(one => one.Value).OfType<Expr>())
                .Nodes(),
        ];
        (Expr, Expr?)[] eps = nodes.Contains(Expr.Eps) ? [(Expr.Eps, network.Eps)] : [];
        Parameters = [.. eps, .. parameters.Select(parameter => (Expr.Symbol(parameter.Name), parameter.Value))];

        Expr[] state = [.. Variables.Select((_, i) => RoutineWriter.Code(dialect.Given(dialect.Entry("state", i))))];
        Expr[] unknowns = [.. model.Unknowns.Select((_, i) => RoutineWriter.Code(dialect.Entry("unknowns", i)))];
        string[] inputs = [.. Variables, .. model.Unknowns.Select(unknown => unknown.Name)];
        string[] all = [.. network.Names().Union(inputs)];
        var reserved = $"{dialect.Reserved} p time state unknowns result slopes prepare".Split(' ');
        Writer = new(
            dialect,
            new(all, reserved.Concat(all.Select(Identifiers.Spell).Where(dialect.MayBeMacro))),
            network,
            [.. state, .. unknowns],
            [.. parameters.Select(one => new Definition(one.Name, one.Value ?? Expr.One))]
        );
        shared = new([.. state, .. unknowns]);
        Define(
            [.. inputs.Zip(state.Concat(unknowns), (name, entry) => new Definition(name, entry)), .. definitions],
            flow
        );

        Expr[] triggers = [.. network.Events.Select(one => one.Trigger)];
        FewestSteps = StepLimit.Of(model.Full);
        var switches = nodes.Contains(Expr.Time)
            ? SwitchFormulas.Of(WrittenOut([.. flow, .. triggers], definitions), node => inputs.Contains(node.Name))
            : [];
        var jumps = dialect.OffersRoots ? SwitchFormulas.Jumps(WithDefinitions(flow)).Where(shared.Varies) : [];
        Expr[] others = [.. jumps.Union(dialect.OffersRoots ? switches : [])];
        (Switches, Roots) = (switches.Length, triggers.Length + others.Length);

        Initial = Writer.Write(
            [],
            [.. model.DefinitionsFor(initial).Select(one => (Expr.Symbol(one.Name), one.Value))],
            Results(initial)
        );
        var byUnknowns = new SparseSlopes(shared, residuals, unknowns, mayLink: false);
        var dear = NewtonCoefficients.Of(
            shared,
            residuals.Concat(byUnknowns.Entries.Select(one => one.Value)),
            unknowns
        );
        CoefficientValues = Routine(dear, RoutineKind.Unguarded);
        handedOn = dear.Index()
            .ToDictionary(one => one.Item, one => dialect.Entry("unknowns", unknowns.Length + one.Index));
        ConstraintPattern = byUnknowns.Entries.Select(one => (one.Row, one.Column)).ToHashSet();
        Constraints = Routine(residuals, RoutineKind.Values, byUnknowns);
        Rates = Routine(rates);
        var slopes = new SparseSlopes(shared, flow, [.. state, .. unknowns], mayLink: true);
        (Slopes, SlopesSize) = (Routine([], RoutineKind.Unguarded, slopes), slopes.Size);
        AllSpecies = Routine(Species.Select(name => unbounded.GetValueOrDefault(name) ?? Expr.Symbol(name)));
        SwitchValues = Routine(switches, RoutineKind.Switches);
        Triggers = Routine(triggers);
        Jumps = Routine(others, RoutineKind.Switches);
        EventResults = [.. Events.Select(one => Routine(one.Results))];
        var constants = shared.Constants(written);
        Constants = Writer.Write([], constants, [], RoutineKind.Constants);
        ConstantNames = [.. constants.Select(one => Writer.Identifier(one.Leaf))];
    }

    public ProgramModel Model { get; }

    public RoutineWriter Writer { get; }

    public ImmutableArray<ProgramEvent> Events { get; }

    public ImmutableArray<string> Species { get; }

    public IEnumerable<string> Variables => network.Species.Select(species => species.Name);

    /// <summary>The number of variables.</summary>
    public int Size => network.Species.Length;

    /// <summary>Those that have a value or are in use, each after those that its value needs.</summary>
    public ImmutableArray<(Expr Leaf, Expr? Value)> Parameters { get; }

    /// <summary>Each parameter for whose range the model was made, with its identifier and the ends as literals.</summary>
    public IEnumerable<(Expr Leaf, string Name, string Low, string High)> Ranges =>
        from range in Model.Ranges
        join parameter in Parameters on range.Name equals parameter.Leaf.Name
        select (parameter.Leaf, Identifier(parameter.Leaf), dialect.Literal(range.Low), dialect.Literal(range.High));

    /// <summary>Whether a run warns of a species that starts below 0: none can in the full model, or does in this one.</summary>
    public bool ChecksSigns =>
        Model is { IsReduced: true, StartsNegative: false }
        && Species.Length == Model.Full.Species.Count(one => one.IsNonNegative)
        && !Species.SequenceEqual(Variables);

    public ImplicitPart? Implicit => Model.Implicit;

    public Routine Initial { get; }

    /// <summary>Sets what depends on the parameters alone.</summary>
    public Routine Constants { get; }

    public ImmutableArray<string> ConstantNames { get; }

    /// <inheritdoc cref="NewtonCoefficients"/>
    public Routine CoefficientValues { get; }

    /// <summary>How many values that gives.</summary>
    public int CoefficientCount => handedOn.Count;

    /// <summary>The residuals, and their derivatives by the unknowns.</summary>
    public Routine Constraints { get; }

    /// <summary>The derivatives among those that may not be zero.</summary>
    public IReadOnlySet<(int Row, int Column)> ConstraintPattern { get; }

    public Routine Rates { get; }

    /// <summary>The derivatives of the rates, the residuals and the links by the variables, unknowns and links.</summary>
    public Routine Slopes { get; }

    public int SlopesSize { get; }

    public Routine AllSpecies { get; }

    /// <inheritdoc cref="SwitchFormulas"/>
    public Routine SwitchValues { get; }

    /// <summary>How many values that gives.</summary>
    public int Switches { get; }

    public Routine Triggers { get; }

    /// <summary>Whole numbers that change where the rates jump, for a language that offers root functions.</summary>
    public Routine Jumps { get; }

    /// <summary>The number of those and of the triggers.</summary>
    public int Roots { get; }

    public ImmutableArray<Routine> EventResults { get; }

    /// <inheritdoc cref="StepLimit"/>
    public int? FewestSteps { get; }

    public string End => dialect.Literal(Model.Horizon ?? 1);

    public string AbsoluteTolerance => Figures.Write(Math.Max(1e-10 * (Model.SmallestSize ?? 1e-2), 1e-100), 1);

    /// <summary>How far below zero a solver may leave a variable, beside a millionth of the largest.</summary>
    public string Undershoot => Figures.Write(Math.Max(1e-6 * (Model.SmallestSize ?? 1e-2), 1e-96), 1);

    public string Guesses => string.Join(", ", Model.Unknowns.Select(unknown => dialect.Literal(unknown.Guess)));

    public static (string Iterations, string Accuracy, string Floor) Newton =>
        (
            Figures.Count(ConstraintSolver.MostIterations),
            Figures.Short(ConstraintSolver.Accuracy),
            Figures.Short(ConstraintSolver.Floor)
        );

    /// <summary>The words with which the file begins.</summary>
    public string Kind => Model.IsReduced ? "A reduced kinetic model" : "A kinetic model";

    /// <summary>What the residuals are, for a comment.</summary>
    public string Residuals =>
        (Model.IsReduced ? "What vanishes on the critical manifold" : "What the algebraic rules set to zero")
        + ", and its derivatives by the unknowns.";

    /// <summary>What <see cref="Slopes"/> gives, for a comment.</summary>
    public string Derivatives =>
        SlopesSize == Size
            ? "The formulas of the Jacobian."
            : "The Jacobian, with a further row and column for each unknown and for each long sum that is shared.";

    /// <summary>The title and the note, as comments.</summary>
    public string Note =>
        string.Join('\n', Printable.Lines($"{network.Title}\n{network.Notes}".Trim()).Select(dialect.Remark));

    /// <summary>The cells of the first line of the CSV that the program prints.</summary>
    public IEnumerable<string> Headings => Species.Select(CsvText.Cell).Prepend("time");

    /// <summary>That line, as a literal.</summary>
    public string Header => Quoted([string.Join(',', Headings)]);

    public bool Calls(Function function) => nodes.Any(node => node.Kind == ExprKind.Call && node.Function == function);

    public string Identifier(Expr leaf) => Writer.Identifier(leaf);

    public string NameComment(Expr leaf) => Writer.NameComment(leaf, Identifier(leaf));

    public string Quoted(IEnumerable<string> texts) =>
        string.Join(", ", texts.Select(text => dialect.Quote(Printable.Line(text))));

    /// <summary>The texts as literals, each with a comma, and five to a line.</summary>
    public string Listed(IEnumerable<string> texts) =>
        string.Join("\n    ", texts.Chunk(5).Select(line => Quoted(line) + ", "))
            .Replace(" \n", "\n", StringComparison.Ordinal);

    /// <summary>The helpers that the formulas written so far need, each from its identifier.</summary>
    public string Helpers(Func<Helper, string, string> write) =>
        string.Concat(Writer.Helpers.Select(helper => write(helper.Key, helper.Value)));

    /// <summary>A parameter's value, with the others as fields of <c>p</c>.</summary>
    public string Formula(Expr formula) => Writer.Formula(formula, dialect.Field);

    /// <summary>A routine as the lines of a function, without their first indent.</summary>
    public string Body(Routine routine) => dialect.Lines(routine);

    private Expr[] WithDefinitions(Expr[] formulas) =>
        [.. formulas, .. Model.DefinitionsFor(formulas).Select(one => one.Value)];

    private ImmutableArray<Parameter> Offered(Expr[] roots)
    {
        var valued = network
            .Parameters.Where(one => one.Value is { IsNumber: true })
            .Select(one => Expr.Symbol(one.Name));
        var sorted = DependencyOrder.Sorted(network.Parameters, one => one.Name, one => one.Value);
        var complete = valued.ToHashSet();
        foreach (
            var one in sorted.Where(one =>
                one.Value?.Symbols().All(name => complete.Contains(Expr.Symbol(name))) == true
            )
        )
        {
            complete.Add(Expr.Symbol(one.Name));
        }

        return DependencyOrder.Sorted(
            sorted,
            one => one.Name,
            one => one.Value,
            [.. WithDefinitions(roots), .. complete]
        );
    }

    private void Define(Definition[] definitions, Expr[] flow)
    {
        var saturating = SaturatingVariables.Of(Model, WithDefinitions(flow));
        var values = definitions.ToDictionary(one => one.Name, one => one.Value);
        var decisive = nodes
            .Where(SharedFormulas.IsStep)
            .SelectMany(node => node.Arguments.Where((_, i) => node.Function != Function.Piecewise || i % 2 == 1));
        var asWritten = DependencyOrder.Reached(decisive, values.GetValueOrDefault).ToHashSet();
        foreach (var (name, value) in definitions)
        {
            var bounded = saturating.Contains(name) ? Expr.Call(Function.Max, value, 0) : value;
            if (saturating.Contains(name) && !Variables.Contains(name))
            {
                // Its own column shows what the total gives, so that a start below 0 is not hidden.
                unbounded[name] = value;
            }

            shared.Define(Expr.Symbol(name), bounded, asWritten.Contains(name));
        }
    }

    private List<Assignment> Results(IEnumerable<Expr> values) =>
        [.. values.Select((value, i) => new Assignment(dialect.Entry("result", i), null, value))];

    private Routine Routine(
        IEnumerable<Expr> results,
        RoutineKind kind = RoutineKind.Values,
        SparseSlopes? slopes = null
    )
    {
        List<Assignment> outputs =
        [
            .. Results(results),
            .. (slopes?.Entries ?? []).Select(one => new Assignment(
                dialect.Entry("slopes", one.Row, one.Column, slopes!.Size),
                null,
                one.Value
            )),
        ];
        var known = kind == RoutineKind.Switches ? [] : handedOn;
        var (steps, values) = shared.Steps(outputs.Select(output => output.Value), known.Keys);
        Expr[] formulas = [.. steps.Select(step => step.Value), .. values];
        written.AddRange(formulas);
        outputs = [.. outputs.Zip(values, (output, value) => output with { Value = value })];
        return Writer.Write(shared.Constants(formulas), steps, outputs, kind, known);
    }

    private ImmutableArray<Expr> WrittenOut(Expr[] formulas, ImmutableArray<Definition> definitions)
    {
        var expanded = new Dictionary<string, Expr>();
        foreach (var (name, value) in definitions.Where(one => shared.Varies(one.Value)))
        {
            expanded[name] = value.Substitute(expanded);
        }

        return formulas.Replace(leaf => expanded.GetValueOrDefault(leaf.Name));
    }
}
