using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Explanation.Blackboard;
using static CrnTimescales.Reports.Timescales.Wording;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The steps that reduce one field. Those of a lower level are the same, and are told in fewer words.</summary>
internal sealed class LevelSteps(Blackboard board, LevelFindings findings)
{
    // P0 is square, and nothing below needs it, so it is shown only for a small network.
    private const int LargestProjectionShown = 4;

    private static readonly Notation Xi = new("xi");
    private static readonly Notation Q = new("Q");
    private static readonly Notation F0 = Symbol("F", 0),
        N0 = Symbol("N", 0),
        Phi0 = Symbol("phi", 0),
        Tangent = Symbol("Dphi", 0);
    private static readonly Notation Gradient = Symbol("Df", 0),
        Rates = Symbol("n", 0),
        Inverse = Rates with { Upper = "-1" };

    private readonly Level level = findings.Level;

    private bool IsFirst => level.Above is null;

    public void Write()
    {
        Manifold();
        FastDirections();
        Projection();
        var last = Math.Max(findings.Series.Flow.Length - 1, level.Order ?? 0) - level.Field.Offset;
        for (var order = 1; order <= last; order++)
        {
            Order(order);
        }

        if (IsFirst && findings.Series.Fibres.Length > 1)
        {
            Fibres();
        }
    }

    private void Manifold()
    {
        if (level.Above is { } above)
        {
            var first = level.Field.Offset - above.Field.Offset;
            board.Step(Prose.Of($"Start again, on slow manifold {above.Number}"));
            board.Say(
                Prose.Of(
                    $"The flow just found is itself a system with a small parameter, in the state "
                        + $"{Line(new Notation("x"), Is, board.Names(above.Space.Free))}. Divide it by its leading power of {Expr.Eps}, "
                        + $"so that {Symbol("r", first)} is the new {F0}, and {Symbol("r", first + 1)} the new {Symbol("F", 1)}. "
                        + $"The same steps then apply, with the same letters."
                )
            );
            board.Show(new Equation(F0, board.Vector(level.Field[0])));
        }
        else
        {
            board.Step("Find the critical manifold");
        }

        var branches = level.Choice.All.Length;
        board.Say(
            IsFirst ? Prose.Of($"At {Line(Expr.Eps, Is, Expr.Zero)} only {F0} acts, and the state can rest only at its zeros.") : null,
            branches > 1 ? Prose.Of($"The zeros of {F0} have {branches} branches. On the one that we follow,") : Prose.Of($"{F0} vanishes where")
        );
        board.Show(board.Words.Defining(level.Choice.Branch));
        var variables = level.Space.Variables;
        board.Say(
            Prose.Of(
                $"This is {(IsFirst ? "the" : "the next")} critical manifold, of dimension {level.Space.Dimension}. "
                    + $"Its {(level.Space.Free.Length == 1 ? "coordinate is" : "coordinates are")} {Line(Xi, Is, board.Names(level.Space.Free))}."
            ),
            IsFirst && level.Space.Free.Any(v => variables[v].Role == Role.Total)
                ? "A conserved total makes a good coordinate, because it never moves."
                : (Prose?)null,
            Roots(),
            level.Space.Constraints.IsEmpty
                ? null
                : Prose.Of(
                    $"The equations have no rational solution for {board.Names([.. level.Space.Constraints.Select(c => c.Variable)])}, "
                        + $"so that stays in the formulas as a function of {Xi}, and is differentiated implicitly."
                ),
            Prose.Of($"The chart {Phi0} gives the state at each point:")
        );
        board.StopAbbreviating();
        board.Show(new Equation(Phi0, board.Vector(level.Manifold.Embedding(0))));
        var species = board.Abbreviate(findings);
        board.Say(
            species.Count == 0
                ? null
                : Prose.Of(
                    $"From here on, {board.Words.Names(species)} {(species.Count == 1 ? "is short for its value" : "are short for their values")} at "
                        + $"that point."
                ),
            Prose.Of($"The columns of the Jacobian {Tangent} are the directions along the manifold:")
        );
        board.Show(new Equation(Tangent, board.Matrix(level.Manifold.Projections.Tangent)));
    }

    private Prose? Roots()
    {
        var variables = level.Space.Variables;
        var roots = variables
            .Plain(level.Manifold.Embedding(0).SelectMany(entry => entry.Variables))
            .Distinct()
            .Order()
            .Where(v => variables[v].RootOf is not null)
            .Select(v => Prose.Of($"{Line(board.Printer.Symbol(v), Is, board.Printer.Meaning(v))}"))
            .ToList();
        return roots.Count == 0 ? null : Prose.Of($"We write {Prose.List(roots)}, which keeps every formula rational.");
    }

    private void FastDirections()
    {
        var fast = level.Manifold.Projections.FastPart;
        board.Step("Find the fast directions, and test them");
        board.Say(
            IsFirst
                ? Prose.Of(
                    $"On the manifold, the Jacobian of {F0} factors as {Line(N0, Times, Gradient)}, "
                        + $"where {N0} now stands for a matrix with one column for each direction off the manifold. These columns span the fast fibres, "
                        + $"along which the state comes in. A small displacement along a fibre changes at the rates {Rates}:"
                )
                : Prose.Of($"The Jacobian of {F0} factors as before, and gives the fibres {N0} and their rates {Rates}:")
        );
        board.Show(
            new(Symbol("DF", 0), Line(N0, Times, Gradient, Is, board.Matrix(fast.Basis), Times, board.Matrix(fast.Gradient))),
            new(Rates, Line(Gradient, Times, N0, Is, board.Matrix(fast.Rates)))
        );
        var isScalar = fast.Rates.RowCount == 1;
        board.Say(
            level.Stability.Kind switch
            {
                StabilityKind.Attracting when isScalar => Prose.Of($"{Rates} is negative, so the manifold attracts."),
                StabilityKind.Attracting => Prose.Of($"Every eigenvalue of {Rates} has a negative real part, so the manifold attracts."),
                StabilityKind.Repelling => Prose.Of($"Every eigenvalue of {Rates} has a positive real part, so the manifold repels."),
                StabilityKind.Saddle => Prose.Of($"{Rates} has eigenvalues on both sides of the imaginary axis, so the manifold is a saddle."),
                _ when isScalar => Prose.Of(
                    $"The manifold attracts where {Rates} is negative and repels where it is positive. What follows fails where it is zero."
                ),
                _ => Prose.Of(
                    $"The manifold attracts where every eigenvalue of {Rates} has a negative real part. "
                        + $"What follows fails where a real part is zero."
                ),
            },
            level.Stability.IsUnconditional ? null : (Prose)"This holds wherever its concentrations are positive.",
            IsFirst ? Prose.Of($"By Fenichel's theorem, wherever no real part is zero, a slow manifold lies close by for small {Expr.Eps}.") : null
        );
    }

    private void Projection()
    {
        var (projections, p0) = (level.Manifold.Projections, Symbol("P", 0));
        var formula = Line(Expr.One, Minus, N0, Times, Inverse, Times, Gradient);
        board.Step("Project along the fibres");
        board.Say(
            IsFirst
                ? Prose.Of(
                    $"A slow push has a part along the fibres, which the fast motion undoes, and a part along the manifold, which lasts. "
                        + $"The projection {p0} keeps the second; in its formula, 1 is the identity matrix. "
                        + $"The matrix {Q} gives that part in the coordinates, so that {Line(p0, Is, Tangent, Times, Q)}:"
                )
                : Prose.Of($"Again {Line(p0, Is, Tangent, Times, Q)} keeps the part of a push that lies along the manifold:")
        );
        var isSmall = projections.Tangent.RowCount <= LargestProjectionShown;
        board.Show(
            new(p0, isSmall ? Line(formula, Is, board.Matrix((projections.Tangent * projections.Slow).Map(level.Space.Simplify))) : formula),
            new(Q, board.Matrix(projections.Slow))
        );
    }

    private void Order(int order)
    {
        var (g, r, phi) = (Symbol("G", order), Symbol("r", order), Symbol("phi", order));
        board.Step(Prose.Of($"Solve at order {order}"));
        if (IsFirst && order == 1)
        {
            ConjugacyEquation();
        }
        else if (IsFirst && order == 2)
        {
            board.Say(
                Prose.Of(
                    $"{g} has four terms: the drift of the first correction as the state moves, the terms declared at this order, "
                        + $"the change in {Symbol("F", 1)} off the critical manifold, and the curvature of {F0}."
                )
            );
        }
        else if (order > 2)
        {
            board.Say(
                Prose.Of(
                    $"{g} is the coefficient of {EpsTo(order)} in "
                        + $"{Line(Applied(new Notation("F"), new Notation("phi")), Minus, new Notation("Dphi"), Times, new Notation("r"))}, "
                        + $"with the lower orders put in."
                )
            );
        }

        var phi1 = Symbol("phi", 1);
        Formula[] definition = order switch
        {
            1 => [Applied(Symbol("F", 1), Phi0), Is],
            2 =>
            [
                Minus,
                Symbol("Dphi", 1),
                Times,
                Symbol("r", 1),
                Plus,
                Symbol("F", 2),
                Plus,
                Symbol("DF", 1),
                Times,
                phi1,
                Plus,
                (Expr)new Rational(1, 2),
                Times,
                Applied(Symbol("D2F", 0), phi1, phi1),
                Is,
            ],
            _ => [],
        };
        board.Show(
            new(g, Line([.. definition, board.Vector(level.Manifold.Inhomogeneity(order))])),
            new(r, Line(Q, Times, g, Is, board.Vector(level.Manifold.Flow(order)))),
            new(phi, board.Vector(level.Manifold.Embedding(order)))
        );
        if (level.Space.IsZero(level.Manifold.Flow(order)))
        {
            board.Say(Prose.Of($"{r} is zero everywhere: at this order, nothing moves along the manifold."));
        }
        else if (level.Order is { } leading && order == leading - level.Field.Offset)
        {
            board.Say(
                Prose.Of(
                    $"So the leading flow on slow manifold {level.Number} is {Line(Xi, new Sign("′"), Is, EpsTo(leading), Times, r)}, "
                        + $"in the fast time of step 1."
                )
            );
        }
    }

    private void ConjugacyEquation()
    {
        var (g, r, phi) = (new Notation("G", "i"), new Notation("r", "i"), new Notation("phi", "i"));
        var (flow, embedding) = (new Notation("r"), new Notation("phi"));
        board.Say(
            Prose.Of(
                $"We seek the slow manifold {Line(embedding, Is, Phi0, Plus, Expr.Eps, Times, Symbol("phi", 1), Plus, new Sign("…"))} and its flow "
                    + $"{Line(Xi, new Sign("′"), Is, flow, Is, Expr.Eps, Times, Symbol("r", 1), Plus, new Sign("…"))}, "
                    + $"such that a point carried by {flow} moves just as the full equations say. That is the conjugacy equation, "
                    + $"{Line(new Notation("Dphi"), Times, flow, Is, Applied(new Notation("F"), embedding))}. At each order it is linear, "
                    + $"and its right side {g} is known from the orders before:"
            )
        );
        board.Show(new Equation(Line(Tangent, Times, r, Minus, Symbol("DF", 0), Times, phi), g));
        board.Say(
            Prose.Of(
                $"Its part along the manifold gives {Line(r, Is, Q, Times, g)}. Its part along the fibres gives the displacement "
                    + $"{Line(Minus, N0, Times, Rates with { Upper = "-2" }, Times, Gradient, Times, g)}."
            ),
            Prose.Of($"To make {phi} we may add any shift along the manifold."),
            level.IsGraphGauge ? "We add the one that leaves the coordinates uncorrected: the graph gauge."
                : level.Graded.Totals.IsEmpty ? "We add none: the fibre gauge."
                : "We add only what keeps the conserved totals exact: the fibre gauge."
        );
    }

    private void Fibres()
    {
        var (term, h, tilt) = (level.Fibres[1], Symbol("H", 1), Symbol("L", 1));
        board.Step("Correct the fast fibres");
        board.Say(
            Prose.Of(
                $"The same idea, applied to the linearised equations, gives the fibres {Line(N0, Plus, Expr.Eps, Times, Tangent, Times, tilt)} and "
                    + $"their rates {Line(Rates, Plus, Expr.Eps, Times, Symbol("n", 1))}. The right side is now {h}. "
                    + $"Its part along the manifold tilts the fibres, and its part along them changes their rates:"
            )
        );
        Formula Shown(Algebra.Matrix matrix) => matrix.Entries.All(entry => entry.IsZero) ? Expr.Zero : board.Matrix(matrix);
        board.Show(
            new(
                h,
                Line(
                    Symbol("DF", 1),
                    Times,
                    N0,
                    Plus,
                    Applied(Symbol("D2F", 0), Symbol("phi", 1), N0),
                    Minus,
                    Symbol("DN", 0),
                    Times,
                    Symbol("r", 1),
                    Is,
                    Shown(term.Inhomogeneity)
                )
            ),
            new(tilt, Line(Q, Times, h, Times, Inverse, Is, Shown(term.Tilt))),
            new(Symbol("n", 1), Line(Inverse, Times, Gradient, Times, h, Is, Shown(term.Rates)))
        );
    }
}
